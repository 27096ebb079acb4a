// Package delimited reads the body of a table in delimited text, such as CSV, into columns. It
// takes the text a block at a time and on all threads, numbers the labels of edge ends as it goes,
// and parses the weights. So the text is never held whole.
//
// A line ends with LF, CR or both. Quotes follow RFC 4180, and a cell loses the blanks outside
// them. Comments, blank lines and empty cells at the end of a row are passed over.
//
// The caller has already worked out the separator and the meaning of the columns. If the text does
// not fit them, the reader only says so, and leaves it to the caller to find out why.
package delimited

import (
	"bytes"
	"errors"
	"slices"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/numbering"
	"graphspine/gopkg/task"
)

// Role says how the cells of a column are read.
type Role string

// The roles. A table has both a Source and a Target or neither, and at most one Weight.
const (
	Text   Role = "text"   // as they are
	Source Role = "source" // as labels, which are numbered together with the targets
	Target Role = "target"
	Weight Role = "weight" // as numbers
	Unused Role = "unused" // not at all
)

// Blanks, as a separator, stands for any run of spaces and tabs.
const Blanks = ' '

// Layout describes a table.
type Layout struct {
	Separator    byte   // an ASCII character other than a quote or a line end
	Roles        []Role // one for each column
	DecimalComma bool   // whether the weights have a comma, not a point, before their decimals
	// Ragged allows rows that are short, and fills them with empty cells. A short or long row that
	// starts with # or % is then a comment if it has one cell, or if blanks separate the cells.
	// Otherwise it is irregular, unless it was written with empty cells up to the width. Without
	// Ragged, no row may start so.
	Ragged bool
}

// The ways in which text may not fit its layout. The reader is of no use after either.
var (
	// ErrIrregular is a row of the wrong width, or a faulty quote.
	ErrIrregular = errors.New("a row does not fit the table")
	// ErrUnusualWeight is a weight that is not a plain finite number, or is an integer that a float
	// may not hold exactly.
	ErrUnusualWeight = errors.New("a weight is not a plain number")
)

// Strings is a column of text, whose cell i is Text[Offsets[i]:Offsets[i+1]].
type Strings struct {
	Offsets []int64
	Text    []byte
}

// Rows are the rows of one block, with a field for each role that the layout has.
type Rows struct {
	Count   int
	Ends    [2][]uint32 // the numbers of the sources and the targets
	Weights []float64
	Texts   []Strings // for each column, though only those of the role Text have cells
}

// Reader reads one table. It is not safe for concurrent use.
type Reader struct {
	Labels *numbering.Dictionary // of the ends so far

	layout Layout
	rest   []byte    // the start of a row that the last block did not finish
	pieces []*parser // these and rows are kept from block to block, to save allocations
	rows   Rows
}

const (
	// pieceBytes is about how much text one thread takes at a time.
	pieceBytes = 1 << 16
	// longestRow is in bytes. A longer one is taken for a quote that is never closed.
	longestRow = 1 << 24
)

// NewReader checks a layout, and returns a reader for it.
func NewReader(layout Layout) (_ *Reader, err error) {
	defer task.Recover(&err)
	if separator := layout.Separator; separator >= 0x80 || isLineEnd(separator) || separator == '"' {
		return nil, graph.Errorf("%q cannot be a separator", separator)
	}
	count := map[Role]int{}
	for _, role := range layout.Roles {
		if !slices.Contains([]Role{Text, Source, Target, Weight, Unused}, role) {
			return nil, graph.Errorf("unknown role %q of a column", role)
		}
		count[role]++
	}
	if len(count) == 0 || count[Source] != count[Target] || max(count[Source], count[Weight]) > 1 {
		return nil, graph.Errorf("the roles %q are not those of a table", layout.Roles)
	}
	return &Reader{Labels: numbering.NewDictionary(), layout: layout}, nil
}

// Feed reads the next block of UTF-8 text, which may end anywhere. It returns the rows that are now
// complete. They are valid until the next call.
func (r *Reader) Feed(t *task.Task, block []byte, last bool) (_ *Rows, err error) {
	defer task.Recover(&err)
	r.rows.clear(len(r.layout.Roles))
	// The row that is under way is finished apart, which saves copying the whole block after it.
	if len(r.rest) > 0 {
		firstLine := block[:lineEnd(block, 0)]
		block = block[len(firstLine):]
		if err := r.read(t, append(r.rest, firstLine...), last && len(block) == 0); err != nil {
			return nil, err
		}
		if len(r.rest) > 0 {
			block = append(r.rest, block...)
		}
	}
	if err := r.read(t, block, last); err != nil {
		return nil, err
	}
	if len(r.rest) > longestRow || last && len(r.rest) > 0 {
		return nil, ErrIrregular
	}
	return &r.rows, nil
}

// read adds the complete rows of a text that starts at a row, and keeps what is left in r.rest.
func (r *Reader) read(t *task.Task, text []byte, last bool) error {
	end := len(text)
	if !last {
		end = bytes.LastIndexAny(text, "\r\n") + 1
	}
	done, err := r.readPieces(t, text[:end], pieceBytes)
	if err == nil && done < end {
		// A quoted cell holds a line end, so the later pieces may not have started at a row.
		var more int
		more, err = r.readPieces(t, text[done:end], end)
		done += more
	}
	r.rest = slices.Clone(text[done:])
	return err
}

// readPieces cuts whole lines into pieces of about the given size, and parses them in parallel. It
// adds their rows, up to one that runs past the end of its piece. It returns the bytes used.
func (r *Reader) readPieces(t *task.Task, text []byte, size int) (used int, err error) {
	cuts := []int{0}
	for at := 0; at < len(text); {
		at = lineEnd(text, min(at+size, len(text)))
		cuts = append(cuts, at)
	}
	for len(r.pieces) < len(cuts)-1 {
		r.pieces = append(r.pieces, newParser(&r.layout, r.Labels))
	}
	pieces := r.pieces[:len(cuts)-1]
	t.For(len(pieces), 1, func(_, i, _ int) { pieces[i].parse(text[cuts[i]:cuts[i+1]]) })
	for i, piece := range pieces {
		if piece.err != nil {
			return 0, piece.err
		}
		r.Labels.Add(t, &piece.pending)
		r.rows.append(&piece.rows)
		if used += piece.used; used < cuts[i+1] {
			break
		}
	}
	return used, nil
}

// lineEnd returns the position after the next CR or LF, or else the end of the text.
func lineEnd(text []byte, at int) int {
	for at < len(text) && !isLineEnd(text[at]) {
		at++
	}
	return min(at+1, len(text))
}

// clear removes all rows, and keeps the memory.
func (rows *Rows) clear(width int) {
	if rows.Texts == nil {
		rows.Texts = make([]Strings, width)
	}
	rows.Count, rows.Weights = 0, rows.Weights[:0]
	rows.Ends = [2][]uint32{rows.Ends[0][:0], rows.Ends[1][:0]}
	for i, column := range rows.Texts {
		rows.Texts[i] = Strings{append(column.Offsets[:0], 0), column.Text[:0]}
	}
}

// append adds other rows at the end.
func (rows *Rows) append(other *Rows) {
	rows.Count += other.Count
	rows.Weights = append(rows.Weights, other.Weights...)
	for end := range rows.Ends {
		rows.Ends[end] = append(rows.Ends[end], other.Ends[end]...)
	}
	for i, more := range other.Texts {
		column := &rows.Texts[i]
		for _, offset := range more.Offsets[1:] {
			column.Offsets = append(column.Offsets, int64(len(column.Text))+offset)
		}
		column.Text = append(column.Text, more.Text...)
	}
}
