package files

// This file reads the node ids of CSV. They are integers only if they are written as a program
// would write them. Otherwise 007 and 7 would become one node, which on one machine they do not.

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/memory"
)

// textIDError reports a node id that is no integer, in files that were taken to have integers.
type textIDError struct{ column, id string }

// Error names the id, and says how to read such ones.
func (e *textIDError) Error() string {
	return fmt.Sprintf("the %s %q is not a plain integer, as the ids in the first lines are; "+
		"to read all ids as text, pass text_ids=True to read_csv", e.column, e.id)
}

// idType is the type of the sources and the targets of CSV.
func (format Format) idType() arrow.DataType {
	switch {
	case format.TextIDs:
		return arrow.BinaryTypes.String
	case format.Unsigned:
		return arrow.PrimitiveTypes.Uint64
	}
	return arrow.PrimitiveTypes.Int64
}

// parseIDs converts the cells of the named column to the format's type of id. Spaces around an id
// are no part of it, and an empty cell is missing.
func (format Format) parseIDs(column string, cells *array.String) (arrow.Array, error) {
	builder := array.NewBuilder(memory.DefaultAllocator, format.idType())
	builder.Reserve(cells.Len())
	for row := range cells.Len() {
		id := strings.Trim(cells.Value(row), " \t")
		if id == "" {
			builder.AppendNull()
		} else if !appendID(builder, id) {
			return nil, &textIDError{column: column, id: strings.Clone(id)}
		}
	}
	return builder.NewArray(), nil
}

// appendID reports whether an id is of the builder's type, and if so appends it.
func appendID(builder array.Builder, id string) bool {
	var err error
	switch builder := builder.(type) {
	case *array.StringBuilder:
		builder.Append(id)
		return true
	case *array.Int64Builder:
		var value int64
		value, err = strconv.ParseInt(id, 10, 64)
		builder.Append(value)
	case *array.Uint64Builder:
		var value uint64
		value, err = strconv.ParseUint(id, 10, 64)
		builder.Append(value)
	}
	digits := strings.TrimPrefix(id, "-")
	return err == nil && (id == "0" || digits[0] != '0' && digits[0] != '+')
}
