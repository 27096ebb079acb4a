package files

// This file reads the rows of CSV with package delimited, as one machine does.

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/memory"

	"graphspine/gopkg/delimited"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Description says how to read a CSV file. The caller works it out from the file's [Roots.Sample].
type Description struct {
	// Its Skipped lines reach down to the first edge. Its Roles only tell the columns of text from those
	// that are not read, since the [Format] names the ends and the weights.
	delimited.Description
	Names    []string `json:"names"`    // of the columns
	Encoding string   `json:"encoding"` // by its name in Python
}

// csvBlockBytes is how much text makes a batch.
const csvBlockBytes = 1 << 20

// csvReader reads one piece.
type csvReader struct {
	*delimited.Reader
	format Format
	roles  []delimited.Role
	schema *arrow.Schema // of the columns that are read
	block  []byte
}

// newCSVReader prepares to read a piece. The ids have the format's type, and the weights are
// numbers. All other columns are text, so that they pass through unchanged.
func (format Format) newCSVReader(piece Piece) (*csvReader, error) {
	described := piece.Description
	if described == nil || len(described.Names) != len(described.Roles) {
		return nil, graph.Errorf("the CSV file has no description")
	}
	edgeColumns, err := format.edgeColumns(described.Names)
	if err != nil {
		return nil, err
	}
	r := &csvReader{format: format, roles: slices.Clone(described.Roles)}
	for i, column := range edgeColumns {
		r.roles[column] = []delimited.Role{delimited.Source, delimited.Target, delimited.Weight}[i]
	}
	types := map[delimited.Role]arrow.DataType{
		delimited.Source: format.idType(), delimited.Target: format.idType(),
		delimited.Weight: arrow.PrimitiveTypes.Float64, delimited.Text: arrow.BinaryTypes.LargeString,
	}
	var fields []arrow.Field
	for i, role := range r.roles {
		if kind := types[role]; kind != nil {
			fields = append(fields, arrow.Field{Name: described.Names[i], Type: kind, Nullable: true})
		}
	}
	r.schema, r.block = arrow.NewSchema(fields, nil), make([]byte, csvBlockBytes)

	description := described.Description
	if description.Roles = r.roles; piece.Start > 0 {
		description.Skipped = 0
	}
	r.Reader, err = delimited.NewReader(description, nil)
	return r, err
}

// next reads a block of a text, and reports whether that was its last. If the text is final, no
// other follows it. With a fault, it still returns the rows before that.
func (r *csvReader) next(
	t *task.Task, text io.Reader, isFinal bool,
) (rows *delimited.Rows, isLast bool, err error) {
	size := 0
	for size < len(r.block) && err == nil { // io.ReadFull would hide that an archive is cut short.
		var more int
		more, err = text.Read(r.block[size:])
		size += more
	}
	if isLast = errors.Is(err, io.EOF); err != nil && !isLast {
		return nil, true, err
	}
	rows, err = r.Feed(t, r.block[:size], isLast && isFinal)
	return rows, isLast, err
}

// csvBatches returns the rows of a piece that has been surveyed.
func (format Format) csvBatches(t *task.Task, f *os.File, piece Piece) (batches, error) {
	reader, err := format.newCSVReader(piece)
	if err != nil {
		return nil, err
	}
	text, err := piece.text(f, piece.Start, piece.End)
	if err != nil {
		return nil, err
	}
	isLast := false
	return func() (batch arrow.Record, err error) {
		for batch == nil && err == nil && !isLast {
			var rows *delimited.Rows
			if rows, isLast, err = reader.next(t, text, true); err == nil && rows.Count > 0 {
				batch, err = reader.batch(rows)
			}
		}
		if fault, is := errors.AsType[*delimited.Fault](err); is {
			fault.Line += piece.LinesBefore
		}
		return batch, err
	}, nil
}

// batch returns rows as Arrow columns, which share their memory.
func (r *csvReader) batch(rows *delimited.Rows) (arrow.Record, error) {
	if err := requireExactWeights(rows); err != nil {
		return nil, err
	}
	view := func(kind arrow.DataType, parts ...[]byte) arrow.Array {
		buffers := []*memory.Buffer{nil} // The first would mark the nulls.
		for _, part := range parts {
			buffers = append(buffers, memory.NewBufferBytes(part))
		}
		return array.MakeFromData(array.NewData(kind, rows.Count, buffers, nil, 0, 0))
	}
	var columns []arrow.Array
	for i, role := range r.roles {
		isID := role == delimited.Source || role == delimited.Target
		switch cells := &rows.Texts[i]; {
		case role == delimited.Weight:
			columns = append(columns, view(arrow.PrimitiveTypes.Float64, arrow.GetBytes(rows.Weights)))
		case isID && !r.format.TextIDs:
			ids, row := r.format.integerIDs(cells)
			if row >= 0 {
				return nil, notAnInteger(role, cells.Cell(row), rows.Line(row))
			}
			columns = append(columns, view(r.format.idType(), arrow.GetBytes(ids)))
		case isID || role == delimited.Text:
			offsets := arrow.GetBytes(cells.Offsets)
			columns = append(columns, view(arrow.BinaryTypes.LargeString, offsets, cells.Text))
		}
	}
	return array.NewRecord(r.schema, columns, int64(rows.Count)), nil
}

// requireExactWeights refuses an integer that was rounded. Only one machine can hold those.
func requireExactWeights(rows *delimited.Rows) error {
	for _, large := range rows.Large {
		held := strconv.FormatFloat(rows.Weights[large.Row], 'f', 0, 64)
		if strings.TrimLeft(held, "-") != strings.TrimLeft(large.Text, "+-0") && held != "0" {
			cause := fmt.Sprintf("the weight %.40s is not exact as float64", large.Text)
			return &delimited.Fault{Line: rows.Line(large.Row), Cause: cause}
		}
	}
	return nil
}
