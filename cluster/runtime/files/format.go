package files

import (
	"os"
	"slices"

	"github.com/apache/arrow/go/v17/arrow/array"

	"graphspine/gopkg/graph"
)

// Format says how to read a set of files as edges.
type Format struct {
	CSV       bool   // whether the files are CSV with a header line, and not Parquet
	Separator string // the one byte between the cells of CSV
	Unsigned  bool   // whether the node ids of CSV are uint64, and not int64

	// These name the columns of an edge. If Weight is empty, every edge weighs 1.
	Source, Target, Weight string
}

// batchRows is the most rows that are read from a file at a time.
const batchRows = 1 << 16

// edgeColumns finds the source, the target and the weight, in that order, among the names
// of a file's columns. It leaves out a column that the format does not name.
func (format Format) edgeColumns(names []string) (indices []int, err error) {
	for _, name := range []string{format.Source, format.Target, format.Weight} {
		if i := slices.Index(names, name); i >= 0 {
			indices = append(indices, i)
		} else if name != "" {
			return nil, graph.Errorf(
				"there is no column %q, only %q; name them with source=, target= and weight=",
				name, names)
		}
	}
	return indices, nil
}

// rowsByPart checks a file's columns, and returns the number of rows in each of its pieces.
func (format Format) rowsByPart(f *os.File, size int64) ([]int, error) {
	if format.CSV {
		return format.csvRowsByPart(f, size)
	}
	return format.parquetRowsByPart(f)
}

// recordReader returns a reader of all rows of a piece, whether kept or not. It gives every
// column if allColumns is set, and otherwise at least those of the edge.
func (format Format) recordReader(
	f *os.File, piece Piece, allColumns bool,
) (array.RecordReader, error) {
	if format.CSV {
		return format.csvRecordReader(f, piece)
	}
	return format.parquetRecordReader(f, piece, allColumns)
}
