package files

import (
	"bufio"
	"context"
	stdcsv "encoding/csv"
	"errors"
	"hash/crc32"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/csv"
	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/apache/arrow/go/v17/parquet/file"
	"github.com/apache/arrow/go/v17/parquet/pqarrow"

	"graphspine/gopkg/graph"
)

// Format says how to read a set of files.
type Format struct {
	CSV                    bool
	Separator              string
	Unsigned               bool // CSV ids are uint64, not int64
	Source, Target, Weight string
}

// Piece is the unit that is dealt to a worker: a Parquet row group, the CSV lines that
// start in a range of bytes, or without a path, rows of a graph that the caller holds.
type Piece struct {
	Position int // in the whole input
	Path     string
	Size     int64
	Checksum uint32 // of the file's ends; with the size, it tells files of one name apart
	Part     int    // the row group or range
	Rows     int    // an estimate for CSV
	// Kept and Branch are Roaring sets of rows. If Kept is set, the others were pruned.
	Kept, Branch []byte
}

const (
	csvPieceBytes = 16 << 20
	batchRows     = 1 << 16
)

func (r Roots) open(path string) (f *os.File, identity Piece, err error) {
	root, _, rest := r.split(path)
	name, err := root.inside(rest)
	if err != nil {
		return nil, identity, err
	}
	if f, err = root.dir.Open(name); err != nil {
		return nil, identity, graph.Errorf("%v", err)
	}
	identity.Path = path
	if identity.Size, err = f.Seek(0, io.SeekEnd); err != nil {
		return nil, identity, errors.Join(err, f.Close())
	}
	ends := make([]byte, min(identity.Size, 1<<16))
	for _, at := range []int64{0, identity.Size - int64(len(ends))} {
		_, _ = f.ReadAt(ends, at) // a fault shows when the rows are read
		identity.Checksum = crc32.Update(identity.Checksum, crc32.IEEETable, ends)
	}
	return f, identity, nil
}

// List cuts the files that match a pattern into pieces, and checks their columns.
func (r Roots) List(pattern string, format Format) (pieces []Piece, err error) {
	root, prefix, rest := r.split(pattern)
	names, err := root.match(rest)
	if err != nil {
		return nil, err
	}
	for _, name := range names {
		f, piece, err := r.open(prefix + name)
		if err != nil {
			return nil, err
		}
		rows, err := format.parts(f, piece.Size)
		if err := errors.Join(err, f.Close()); err != nil {
			return nil, graph.Errorf("%s: %v", name, err)
		}
		for piece.Part, piece.Rows = range rows {
			pieces = append(pieces, piece)
		}
	}
	return pieces, nil
}

// parts returns the rows in each piece of a file.
func (format Format) parts(f *os.File, size int64) (rows []int, err error) {
	if format.CSV {
		for left := size; left > 0; left -= csvPieceBytes {
			rows = append(rows, int(min(left, csvPieceBytes)/20))
		}
		_, err := format.csvSchema(f)
		return rows, err
	}
	reader, _, err := format.parquetReader(f)
	if err != nil {
		return nil, err
	}
	meta := reader.ParquetReader().MetaData()
	for _, group := range meta.RowGroups {
		rows = append(rows, int(group.NumRows))
	}
	return rows, nil
}

// columns finds the source, target and weight; the last is left out if there is none.
func (format Format) columns(names []string) (found []int, err error) {
	for _, name := range []string{format.Source, format.Target, format.Weight} {
		if i := slices.Index(names, name); i >= 0 {
			found = append(found, i)
		} else if name != "" {
			return nil, graph.Errorf("there is no column %q, only %q; name them with source=, target= and weight=", name, names)
		}
	}
	return found, nil
}

func (format Format) parquetReader(f *os.File) (*pqarrow.FileReader, []int, error) {
	parquet, err := file.NewParquetReader(f)
	if err != nil {
		return nil, nil, err
	}
	var names []string
	for i := range parquet.MetaData().Schema.NumColumns() {
		names = append(names, parquet.MetaData().Schema.Column(i).Path())
	}
	columns, err := format.columns(names)
	if err != nil {
		return nil, nil, err
	}
	reader, err := pqarrow.NewFileReader(parquet, pqarrow.ArrowReadProperties{BatchSize: batchRows}, memory.DefaultAllocator)
	return reader, columns, err
}

// csvSchema reads the header. Other columns are text, so that they pass through unchanged.
func (format Format) csvSchema(f *os.File) (*arrow.Schema, error) {
	reader := stdcsv.NewReader(io.NewSectionReader(f, 0, csvPieceBytes))
	reader.Comma, reader.LazyQuotes = rune(format.Separator[0]), true
	names, err := reader.Read()
	if err != nil {
		return nil, err
	}
	names[0] = strings.Trim(names[0], "\ufeff\"")
	columns, err := format.columns(names)
	fields := make([]arrow.Field, len(names))
	for i, name := range names {
		fields[i] = arrow.Field{Name: name, Type: arrow.BinaryTypes.String, Nullable: true}
		switch role := slices.Index(columns, i); {
		case role == 2:
			fields[i].Type = arrow.PrimitiveTypes.Float64
		case role >= 0 && format.Unsigned:
			fields[i].Type = arrow.PrimitiveTypes.Uint64
		case role >= 0:
			fields[i].Type = arrow.PrimitiveTypes.Int64
		}
	}
	return arrow.NewSchema(fields, nil), err
}

// lineAfter is where the first line that starts at or after an offset does.
func lineAfter(f *os.File, offset, size int64) int64 {
	if offset >= size {
		return size
	}
	rest, _ := bufio.NewReader(io.NewSectionReader(f, offset-1, size)).ReadBytes('\n') // the file may end first
	return offset - 1 + int64(len(rest))
}

// scan passes a piece's rows to each: all columns, or at least the edge's own.
func (r Roots) scan(piece Piece, format Format, all bool, each func(arrow.Record) error) error {
	f, identity, err := r.open(piece.Path)
	if err != nil {
		return err
	}
	defer func() { _ = f.Close() }() // it was only read
	if identity.Size != piece.Size || identity.Checksum != piece.Checksum {
		return graph.Errorf("%s has changed since it was listed; read it again", piece.Path)
	}
	var records array.RecordReader
	if format.CSV {
		var schema *arrow.Schema
		if schema, err = format.csvSchema(f); err == nil {
			at := int64(piece.Part) * csvPieceBytes
			start, end := lineAfter(f, max(at, 1), piece.Size), lineAfter(f, at+csvPieceBytes, piece.Size)
			records = csv.NewReader(io.NewSectionReader(f, start, end-start), schema,
				csv.WithComma(rune(format.Separator[0])), csv.WithChunk(batchRows), csv.WithNullReader(false, ""))
		}
	} else {
		var reader *pqarrow.FileReader
		var columns []int
		if reader, columns, err = format.parquetReader(f); err == nil {
			if all {
				columns = nil
			}
			records, err = reader.GetRecordReader(context.Background(), columns, []int{piece.Part})
		}
	}
	if err != nil {
		return graph.Errorf("%s: %v", piece.Path, err)
	}
	defer records.Release()
	for records.Next() && records.Err() == nil {
		if err := each(records.Record()); err != nil {
			return err
		}
	}
	if err := records.Err(); err != nil && !errors.Is(err, io.EOF) {
		return graph.Errorf("%s: %v", format.name(piece), err)
	}
	return nil
}
