package files

// This file reads the node ids of CSV. They are integers only if they are written as a program
// would write them. Otherwise 007 and 7 would become one node, which on one machine they do not.

import (
	"fmt"
	"strconv"
	"unsafe"

	"github.com/apache/arrow/go/v17/arrow"

	"graphspine/gopkg/delimited"
)

// idType is the type of the sources and the targets of CSV.
func (format Format) idType() arrow.DataType {
	switch {
	case format.TextIDs:
		return arrow.BinaryTypes.LargeString
	case format.Unsigned:
		return arrow.PrimitiveTypes.Uint64
	}
	return arrow.PrimitiveTypes.Int64
}

// integerIDs returns the bits of each id as the format's type of integer. It also returns the first
// row that holds no such integer, or -1. No cell may be empty.
func (format Format) integerIDs(cells *delimited.Strings) (ids []uint64, otherRow int) {
	ids = make([]uint64, len(cells.Offsets)-1)
	for row := range ids {
		cell := cells.Cell(row)
		id := unsafe.String(&cell[0], len(cell))
		var err error
		if format.Unsigned {
			ids[row], err = strconv.ParseUint(id, 10, 64)
		} else {
			var signed int64
			signed, err = strconv.ParseInt(id, 10, 64)
			ids[row] = uint64(signed)
		}
		if err != nil || id[0] == '+' || id[0] == '0' && id != "0" || id[0] == '-' && id[1] == '0' {
			return nil, row
		}
	}
	return ids, -1
}

// notAnInteger is the fault of an id in a column other than those that were surveyed.
func notAnInteger(end delimited.Role, id []byte, line int) error {
	return &delimited.Fault{
		Line:     line,
		Cause:    fmt.Sprintf("the %s %.40q is not a plain integer, as the table's ids are", end, id),
		Remedies: []string{"to read all ids as text, {pass} {text_ids=True} to read_csv"},
	}
}
