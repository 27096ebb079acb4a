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

// csvSchema reads a file's header line. The columns of the edge are numbers. All others are
// text, so that they pass through unchanged.
func (format Format) csvSchema(f *os.File) (*arrow.Schema, error) {
	if format.Separator == "" {
		return nil, graph.Errorf("CSV needs a separator")
	}
	reader := stdcsv.NewReader(io.NewSectionReader(f, 0, csvPieceBytes))
	reader.Comma, reader.LazyQuotes = rune(format.Separator[0]), true
	names, err := reader.Read()
	if err != nil {
		return nil, err
	}
	// A byte order mark stays in the first name, and keeps its quotes from being removed.
	names[0] = strings.Trim(names[0], "\ufeff\"")
	edgeColumns, err := format.edgeColumns(names)
	if err != nil {
		return nil, err
	}

	idType := arrow.PrimitiveTypes.Int64
	if format.Unsigned {
		idType = arrow.PrimitiveTypes.Uint64
	}
	edgeTypes := []arrow.DataType{idType, idType, arrow.PrimitiveTypes.Float64}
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
	schema, err := format.csvSchema(f)
	if err != nil {
		return nil, err
	}
	rangeStart := int64(piece.Part) * csvPieceBytes
	start := nextLineStart(f, max(rangeStart, 1), piece.Size) // The header starts at byte 0.
	end := nextLineStart(f, rangeStart+csvPieceBytes, piece.Size)
	reader := csv.NewReader(io.NewSectionReader(f, start, end-start), schema,
		csv.WithComma(rune(format.Separator[0])),
		csv.WithChunk(batchRows),
		csv.WithNullReader(false, ""),
	)
	return func() (arrow.Record, error) {
		more := reader.Next()
		if err := reader.Err(); err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		if !more {
			return nil, nil
		}
		return reader.Record(), nil
	}, nil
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
