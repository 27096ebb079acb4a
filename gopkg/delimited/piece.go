package delimited

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"graphspine/gopkg/numbering"
)

// piece turns some whole lines into rows. It only reads the dictionary, so many can run at once.
type piece struct {
	*Description
	dictionary *numbering.Dictionary // nil if the ends are not numbered
	splitter   splitter
	// The positions of the columns by role. Those that the table lacks are -1.
	ends           [2]int
	weight         int
	texts, empties []int

	// The results of parse. Their lines count from 0.
	rows        Rows
	pending     numbering.Pending // the ends in rows that have no number yet
	used, lines int               // the bytes and lines before any row that is unfinished or at fault
	fault       *Fault            // its Line counts from that row

	nextRowLine int // the line on which the next row needs no jump
	comments    commentCount
	labels      [2][numbering.Batch][]byte // of the last rows, which are yet to be looked up
	batched     int                        // how many those are

	// A run of tidy rows has its cells here, by column. The spans are nil if no row can be tidy.
	spans   [][numbering.Batch]span
	rowEnds [numbering.Batch]uint32
}

func newPiece(description *Description, dictionary *numbering.Dictionary) *piece {
	roles := description.Roles
	p := &piece{
		Description: description,
		splitter:    newSplitter(&description.Dialect),
		ends:        [2]int{slices.Index(roles, Source), slices.Index(roles, Target)},
		weight:      slices.Index(roles, Weight),
	}
	if p.ends[0] >= 0 {
		p.dictionary = dictionary
	}
	for column, role := range roles {
		switch {
		case role == Text, (role == Source || role == Target) && dictionary == nil:
			p.texts = append(p.texts, column)
		case role == Empty:
			p.empties = append(p.empties, column)
		}
	}
	if len(roles) > 0 && len(p.empties) == 0 && len(p.Separator) == 1 && !p.QuoteIsGuess {
		p.spans = make([][numbering.Batch]span, len(roles))
	}
	return p
}

// parse reads a text of whole lines.
func (p *piece) parse(text []byte) {
	p.rows.clear(len(p.Roles))
	p.pending.Clear()
	p.used, p.lines, p.fault = 0, 0, nil
	p.nextRowLine, p.comments, p.batched = -1, commentCount{}, 0
	s := &p.splitter
	s.start(text)
	if p.dictionary != nil {
		// The pending list points into these columns, so they must not move as they grow.
		mostRows := s.stops.count()
		for end := range p.rows.Ends {
			p.rows.Ends[end] = slices.Grow(p.rows.Ends[end], mostRows)
		}
		defer p.lookUp()
	}
	validBytes := validUTF8(text)
	for {
		if p.addTidyRows(text[:min(validBytes, math.MaxInt32)]); p.used == len(text) {
			return
		}
		isComment := s.mayStartComment[text[p.used]] && s.isComment(text[p.used:])
		var cells [][]byte
		var next int
		if isComment {
			cells, next = s.splitComment(text, p.used)
		} else if cells, next, p.fault = s.split(text, p.used); p.fault != nil || next == unfinished {
			return
		}
		switch {
		case next > validBytes:
			p.fault = p.notUTF8(text[p.used:], validBytes-p.used)
		case isComment:
			p.passOver(cells, false)
		case len(cells) > 0:
			p.fault = p.addRow(cells)
		}
		if p.fault != nil {
			return
		}
		p.used, p.lines = next, p.lines+s.lines
	}
}

// validUTF8 returns how many bytes at the start of a text are UTF-8.
func validUTF8(text []byte) (length int) {
	if utf8.Valid(text) {
		return len(text)
	}
	for {
		r, size := utf8.DecodeRune(text[length:])
		if r == utf8.RuneError && size == 1 {
			return length
		}
		length += size
	}
}

// notUTF8 returns the fault of a byte, in a text that starts with the byte's row.
func (p *piece) notUTF8(text []byte, at int) *Fault {
	fault := newFault("the text is not UTF-8", "mend that line, or {pass} {encoding}")
	line := text[bytes.LastIndexAny(text[:at], "\r\n")+1 : nextLine(text, at)]
	fault.Line, fault.Kind, fault.Evidence = countLineEnds(text[:at]), NotUTF8, slices.Clone(line)
	return fault
}

// passOver lists a comment, if it has several cells.
func (p *piece) passOver(cells [][]byte, isTag bool) {
	if len(cells) > 1 && p.comments.admit(isTag) {
		comment := Comment{Line: p.lines, Width: p.splitter.written, IsTag: isTag}
		for _, cell := range cells {
			comment.Cells = append(comment.Cells, string(cell))
		}
		p.rows.Comments = append(p.rows.Comments, comment)
	}
}

// addRow stores a row that has cells, or nothing of it if it is at fault.
func (p *piece) addRow(cells [][]byte) *Fault {
	width := len(p.Roles)
	if width == 0 {
		for _, cell := range cells {
			p.rows.Texts[0].add(cell)
		}
		p.rows.Lengths = append(p.rows.Lengths, uint32(len(cells)))
		p.rows.Widths = append(p.rows.Widths, uint32(p.splitter.written))
		p.countRows(1)
		return nil
	}
	if len(cells) != width {
		fits := 1 < len(cells) && len(cells) < width && width <= p.splitter.written
		if p.EdgeList && !fits && len(cells[0]) > 0 && isCommentMark(cells[0][0]) {
			p.passOver(cells, true)
			return nil
		}
		if len(cells) > width {
			return newFault(fmt.Sprintf("%d cells where other rows have %d", len(cells), width),
				"quote any cell that holds the separator")
		}
		if p.FullRows && !p.Sheet && p.splitter.written < width {
			return newFault(fmt.Sprintf("%d cells where other rows have %d", p.splitter.written, width))
		}
		for len(cells) < width {
			cells = append(cells, nil)
		}
	}
	for _, i := range p.empties {
		if len(cells[i]) > 0 {
			return newFault(shown(cells[i])+" stands in a column that is empty in the first rows",
				"delete it, or name the columns in a header")
		}
	}
	if p.ends[0] >= 0 && (len(cells[p.ends[0]]) == 0 || len(cells[p.ends[1]]) == 0) {
		end := Target
		if len(cells[p.ends[0]]) == 0 {
			end = Source
		}
		return newFault(fmt.Sprintf("the %s is missing", end), "drop that row or fill it in")
	}
	if p.weight >= 0 {
		weight, ok := parsePlainNumber(cells[p.weight], p.Decimal == ",")
		if !ok {
			var fault *Fault
			if weight, fault = p.unusualWeight(cells[p.weight]); fault != nil {
				return fault
			}
		}
		p.rows.Weights = append(p.rows.Weights, weight)
	}
	for _, i := range p.texts {
		p.rows.Texts[i].add(p.unescaped(cells[i]))
	}
	if p.dictionary != nil {
		p.labels[0][p.batched] = p.unescaped(cells[p.ends[0]])
		p.labels[1][p.batched] = p.unescaped(cells[p.ends[1]])
		if p.batched++; p.batched == numbering.Batch {
			p.lookUp()
		}
	}
	p.countRows(1)
	return nil
}

// countRows counts rows that take a line each, but for the last.
func (p *piece) countRows(count int) {
	if p.lines != p.nextRowLine {
		p.rows.jump(p.rows.Count, p.lines)
	}
	p.rows.Count += count
	p.nextRowLine = p.lines + count
}

// unusualWeight reads the next row's weight, which is no plain number.
func (p *piece) unusualWeight(cell []byte) (float64, *Fault) {
	weight, fault := ParseNumber(cell, p.Decimal)
	if fault == nil && math.IsNaN(weight) {
		fault = newFault("the weight is missing", "fill it in or drop the edge")
	}
	if text := strings.TrimSpace(string(cell)); fault == nil && isLargeInteger(text) {
		p.rows.Large = append(p.rows.Large, LargeInteger{p.rows.Count, text})
	}
	return weight, fault
}

// unescaped takes an apostrophe off a cell such as '=1+1, in an edge list.
func (p *piece) unescaped(cell []byte) []byte {
	if len(cell) > 0 && cell[0] == '\'' && p.EdgeList && isFormula(cell) {
		return cell[1:]
	}
	return cell
}

func isFormula(cell []byte) bool {
	cell = bytes.TrimLeft(cell, "'")
	return len(cell) > 0 && strings.IndexByte("=+-@\t\r", cell[0]) >= 0
}

// lookUp appends the numbers of the batched labels to the rows.
func (p *piece) lookUp() {
	var labels [2][][]byte
	var numbers [2][]uint32
	for end, before := range p.rows.Ends {
		p.rows.Ends[end] = before[:len(before)+p.batched]
		labels[end], numbers[end] = p.labels[end][:p.batched], p.rows.Ends[end][len(before):]
	}
	p.dictionary.LookUp(labels, numbers, &p.pending)
	p.batched = 0
}
