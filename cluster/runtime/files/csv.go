package files

import (
	"bufio"
	stdcsv "encoding/csv"
	"errors"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/csv"

	"graphspine/gopkg/graph"
)

const (
	// csvPieceBytes is the length of the ranges of bytes that a CSV file is cut into.
	csvPieceBytes = 16 << 20
	// csvBytesPerRow is a guess at the length of a line, since counting would read the file.
	csvBytesPerRow = 20
)

func (format Format) csvRowsByPart(f *os.File, size int64) (rows []int, err error) {
	if _, err := format.csvSchema(f); err != nil {
		return nil, err
	}
	for left := size; left > 0; left -= csvPieceBytes {
		rows = append(rows, int(min(left, csvPieceBytes)/csvBytesPerRow))
	}
	return rows, nil
}

// csvSchema reads a file's header line. The ids have the format's type, and the weights are
// numbers. All other columns are text, so that they pass through unchanged.
func (format Format) csvSchema(f *os.File) (*arrow.Schema, error) {
	if format.Separator == "" {
		return nil, graph.Errorf("CSV needs a separator")
	}
	reader := stdcsv.NewReader(io.NewSectionReader(f, 0, csvPieceBytes))
	reader.Comma, reader.LazyQuotes = rune(format.Separator[0]), true
	names, err := reader.Read()
	if errors.Is(err, io.EOF) {
		return nil, graph.Errorf("the file is empty, and has not even a header")
	}
	if err == nil {
		err = format.checkHeader(names)
	}
	if err != nil {
		return nil, err
	}
	// A byte order mark stays in the first name, and keeps its quotes from being removed.
	names[0] = strings.Trim(names[0], "\ufeff\"")
	edgeColumns, err := format.edgeColumns(names)
	if err != nil {
		return nil, err
	}

	edgeTypes := []arrow.DataType{format.idType(), format.idType(), arrow.PrimitiveTypes.Float64}
	fields := make([]arrow.Field, len(names))
	for i, name := range names {
		fields[i] = arrow.Field{Name: name, Type: arrow.BinaryTypes.String, Nullable: true}
		if which := slices.Index(edgeColumns, i); which >= 0 {
			fields[i].Type = edgeTypes[which]
		}
	}
	return arrow.NewSchema(fields, nil), nil
}

func (format Format) csvBatches(f *os.File, piece Piece) (batches, error) {
	rangeStart := int64(piece.Part) * csvPieceBytes
	return format.csvBatchesBetween(f, rangeStart, rangeStart+csvPieceBytes, piece.Size)
}

// csvBatchesBetween returns the rows whose lines start in a range of the bytes of a file.
func (format Format) csvBatchesBetween(f *os.File, from, to, size int64) (batches, error) {
	schema, err := format.csvSchema(f)
	if err != nil {
		return nil, err
	}
	// The ids are read as text, and then converted.
	cells := schema.Fields()
	var idColumns []int
	for _, name := range []string{format.Source, format.Target} {
		if found := schema.FieldIndices(name); len(found) > 0 {
			idColumns, cells[found[0]].Type = append(idColumns, found[0]), arrow.BinaryTypes.String
		}
	}
	start := nextLineStart(f, max(from, headerStart(f)+1), size)
	end := nextLineStart(f, to, size)
	reader := csv.NewReader(io.NewSectionReader(f, start, end-start), arrow.NewSchema(cells, nil),
		csv.WithComma(rune(format.Separator[0])),
		csv.WithChunk(batchRows),
		csv.WithNullReader(false, ""),
	)
	return func() (_ arrow.Record, err error) {
		more := reader.Next()
		if err := reader.Err(); err != nil && !errors.Is(err, io.EOF) {
			return nil, format.locateCSVFault(err, f, schema, start, end)
		}
		if !more {
			return nil, nil
		}
		columns := slices.Clone(reader.Record().Columns())
		for _, i := range idColumns {
			if err := requireUTF8(columns[i]); err != nil {
				return nil, format.locateCSVFault(err, f, schema, start, end)
			}
			if columns[i], err = format.parseIDs(cells[i].Name, columns[i].(*array.String)); err != nil {
				return nil, err
			}
		}
		return array.NewRecord(schema, columns, reader.Record().NumRows()), nil
	}, nil
}

// startsWithTextIDs reports whether a node id in the first lines of CSV is not an integer. Any
// other fault in them is left for the job that reads them.
func (format Format) startsWithTextIDs(f *os.File, size int64) bool {
	const sampleBytes = 1 << 16
	next, err := format.csvBatchesBetween(f, 0, sampleBytes, size)
	if err == nil {
		_, err = next()
	}
	_, found := errors.AsType[*textIDError](err)
	return found
}

// headerStart returns the offset of the header, which is the first line that is not empty.
func headerStart(f *os.File) (offset int64) {
	reader := bufio.NewReader(io.NewSectionReader(f, 0, csvPieceBytes))
	for ; ; offset++ {
		if b, err := reader.ReadByte(); err != nil || (b != '\n' && b != '\r') {
			return offset
		}
	}
}

// nextLineStart returns the offset of the first line that starts at or after the given
// positive offset, or the size of the file if there is none.
func nextLineStart(f *os.File, offset, size int64) int64 {
	if offset >= size {
		return size
	}
	// A line starts at the offset itself if the byte before it is a line end.
	reader := bufio.NewReader(io.NewSectionReader(f, offset-1, size))
	skipped, _ := reader.ReadBytes('\n') // The file may end before the line does.
	return offset - 1 + int64(len(skipped))
}
