package files

// This file finds the cause and the line of a fault in CSV. The fast reader knows neither, so the
// lines are read once more, after it has failed.

import (
	"bytes"
	stdcsv "encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"

	"graphspine/gopkg/graph"
)

var errNotUTF8 = errors.New("the text is not UTF-8, which is all that a cluster reads")

// checkHeader refuses a first line that cannot be the header of edges.
func (format Format) checkHeader(names []string) error {
	line := strings.Join(names, "")
	if strings.ContainsRune(line, 0) {
		return graph.Errorf("this is not plain text; a cluster reads only uncompressed UTF-8")
	}
	// The whole file would be its header. Carriage returns at the end of a line hide no rows.
	if strings.ContainsRune(strings.TrimRight(line, "\r"), '\r') {
		return graph.Errorf(`the lines end in \r alone; a cluster reads only \n and \r\n`)
	}
	if len(names) == 1 {
		return graph.Errorf("the header %q has no %q in it; name the separator with separator=",
			names[0], format.Separator)
	}
	return nil
}

// requireUTF8 fails if a column is text in another encoding.
func requireUTF8(column arrow.Array) error {
	if text, isText := column.(*array.String); isText && text.Len() > 0 {
		if !utf8.Valid(text.ValueBytes()) {
			return errNotUTF8
		}
	}
	return nil
}

// locateCSVFault returns the fault with its line, if that is among the bytes from start to end.
func (format Format) locateCSVFault(
	fault error, f *os.File, schema *arrow.Schema, start, end int64,
) error {
	reader := stdcsv.NewReader(io.NewSectionReader(f, start, end-start))
	reader.Comma, reader.FieldsPerRecord = rune(format.Separator[0]), schema.NumFields()
	weight := slices.IndexFunc(schema.Fields(), func(field arrow.Field) bool {
		return field.Type.ID() == arrow.FLOAT64
	})
	at := func(line int, cause any) error {
		return fmt.Errorf("line %d: %v", linesBefore(f, start)+line, cause)
	}
	for {
		cells, err := reader.Read()
		if malformed, is := errors.AsType[*stdcsv.ParseError](err); is {
			if errors.Is(err, stdcsv.ErrFieldCount) {
				return at(malformed.StartLine, fmt.Sprintf("there are %d cells, but the header has %d",
					len(cells), schema.NumFields()))
			}
			return at(malformed.StartLine, malformed.Err)
		}
		if err != nil {
			return fault
		}
		line, _ := reader.FieldPos(0)
		if errors.Is(fault, errNotUTF8) && !utf8.ValidString(strings.Join(cells, " ")) {
			return at(line, fault)
		}
		if weight >= 0 && cells[weight] != "" {
			if _, err := strconv.ParseFloat(cells[weight], 64); err != nil {
				return at(line, fmt.Sprintf("the weight %q is not a number", cells[weight]))
			}
		}
	}
}

// linesBefore counts the line ends before an offset.
func linesBefore(f *os.File, offset int64) (lines int) {
	before, block := io.NewSectionReader(f, 0, offset), make([]byte, 1<<20)
	for {
		size, err := before.Read(block)
		lines += bytes.Count(block[:size], []byte{'\n'})
		if err != nil {
			return lines
		}
	}
}
