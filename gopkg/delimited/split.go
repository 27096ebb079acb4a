package delimited

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"unicode"
	"unicode/utf8"
)

// splitter splits rows into cells.
type splitter struct {
	separator byte
	// stops has each of the two bytes that separate cells eight times. Only blanks have two.
	stops [2]uint64
	// mayPad says of each byte whether it can be the first or last of some padding.
	mayPad [256]bool
	cells  [][]byte
}

// outcome says whether a row could be split.
type outcome int

const (
	complete      outcome = iota
	unclosedQuote         // the text ends inside a quoted cell
	faultyQuote           // more of the cell follows its closing quote
)

const (
	eachByte      = 0x0101010101010101 // times a byte, this gives eight of it
	highBits      = 0x80 * eachByte
	noBreakSpace  = "\u00a0"
	noBreakLength = len(noBreakSpace)
)

func newSplitter(separator byte) splitter {
	s := splitter{separator: separator}
	s.stops = [2]uint64{uint64(separator) * eachByte, uint64(separator) * eachByte}
	s.mayPad[' '], s.mayPad['\t'] = true, separator != '\t'
	if separator == Blanks {
		s.stops[1] = '\t' * eachByte
	} else {
		s.mayPad[noBreakSpace[0]], s.mayPad[noBreakSpace[1]] = true, true
	}
	return s
}

func isLineEnd(b byte) bool { return b == '\n' || b == '\r' }

func isCommentMark(b byte) bool { return b == '#' || b == '%' }

// split returns the cells of the row that starts at a position, without the empty ones at its end,
// and where the next row starts. A comment has no cells. The list is valid until the next call.
func (s *splitter) split(text []byte, at int) (cells [][]byte, next int, _ outcome) {
	if text[at] <= '%' && isComment(text[at:]) { // blanks and both marks are that low
		return nil, lineEnd(text, at), complete
	}
	cells = s.cells[:0]
	for more := true; more; at++ {
		var cell []byte
		if at < len(text) && s.mayPad[text[at]] {
			at = s.skipPadding(text, at)
		}
		if at < len(text) && text[at] == '"' {
			var result outcome
			if cell, at, result = s.quotedCell(text, at); result != complete {
				return nil, 0, result
			}
		} else {
			start := at
			at = s.cellEnd(text, at)
			if cell = text[start:at]; len(cell) > 0 && s.mayPad[cell[len(cell)-1]] {
				cell = s.trimPadding(cell)
			}
		}
		cells = append(cells, cell)
		more = at < len(text) && !isLineEnd(text[at])
	}
	if cap(cells) > cap(s.cells) {
		s.cells = cells
	}
	for len(cells) > 0 && len(cells[len(cells)-1]) == 0 {
		cells = cells[:len(cells)-1]
	}
	if at < len(text) && text[at] == '\n' {
		at++ // the second half of CR LF, or a blank line
	}
	return cells, min(at, len(text)), complete
}

// isComment reports whether a line starts with %%, or with marks that a blank follows. A line that
// starts with #tag is no comment, since that may be a label.
func isComment(line []byte) bool {
	for len(line) > 0 && (line[0] == ' ' || line[0] == '\t') {
		line = line[1:]
	}
	if len(line) == 0 || !isCommentMark(line[0]) {
		return false
	}
	rest := bytes.TrimLeft(line, "#%")
	following, _ := utf8.DecodeRune(rest)
	isControlSeparator := 0x1c <= following && following <= 0x1f // which Python counts as blanks
	return len(rest) == 0 || unicode.IsSpace(following) || isControlSeparator ||
		bytes.HasPrefix(line, []byte("%%"))
}

// cellEnd returns the position of the next separator or line end, or else the end of the text.
func (s *splitter) cellEnd(text []byte, at int) int {
	// Eight bytes are tested at once. Taking 1 from each byte of x borrows at the first that is 0.
	zeros := func(x uint64) uint64 { return (x - eachByte) &^ x }
	for ; at+8 <= len(text); at += 8 {
		word := binary.LittleEndian.Uint64(text[at:])
		found := zeros(word^s.stops[0]) | zeros(word^s.stops[1]) |
			zeros(word^('\n'*eachByte)) | zeros(word^('\r'*eachByte))
		if found &= highBits; found != 0 {
			return at + bits.TrailingZeros64(found)/8
		}
	}
	for at < len(text) && !s.endsCell(text[at]) {
		at++
	}
	return at
}

func (s *splitter) endsCell(b byte) bool {
	return b == byte(s.stops[0]) || b == byte(s.stops[1]) || isLineEnd(b)
}

// quotedCell returns what is inside the quotes that open at a position, and where the cell ends.
func (s *splitter) quotedCell(text []byte, at int) (cell []byte, end int, _ outcome) {
	hasQuotes := false
	for end = at + 1; ; end++ {
		distance := bytes.IndexByte(text[end:], '"')
		if distance < 0 {
			return nil, 0, unclosedQuote
		}
		if end += distance + 1; end == len(text) || text[end] != '"' {
			break
		}
		hasQuotes = true
	}
	if cell = text[at+1 : end-1]; hasQuotes {
		cell = bytes.ReplaceAll(cell, []byte(`""`), []byte(`"`))
	}
	if end < len(text) && !s.endsCell(text[end]) {
		if end = s.skipPadding(text, end); end < len(text) && !s.endsCell(text[end]) {
			return nil, 0, faultyQuote
		}
	}
	return cell, end, complete
}

// skipPadding returns the position after any padding that starts at the given one.
func (s *splitter) skipPadding(text []byte, at int) int {
	for at < len(text) && s.mayPad[text[at]] {
		switch {
		case text[at] < utf8.RuneSelf:
			at++
		case bytes.HasPrefix(text[at:], []byte(noBreakSpace)):
			at += noBreakLength
		default:
			return at
		}
	}
	return at
}

// trimPadding returns a cell without the padding at its end.
func (s *splitter) trimPadding(cell []byte) []byte {
	for len(cell) > 0 && s.mayPad[cell[len(cell)-1]] {
		switch {
		case cell[len(cell)-1] < utf8.RuneSelf:
			cell = cell[:len(cell)-1]
		case bytes.HasSuffix(cell, []byte(noBreakSpace)):
			cell = cell[:len(cell)-noBreakLength]
		default:
			return cell
		}
	}
	return cell
}
