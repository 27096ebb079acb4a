package delimited

import (
	"bytes"
	"unicode"
	"unicode/utf8"
)

// splitter splits the rows of a text into cells.
type splitter struct {
	stopBytes stopBytes
	stops     stops // of the text
	// mayPad says of each byte whether it can be the first or last of some padding.
	mayPad [256]bool
	cells  [][]byte
	// written is how many cells the last row had, with the empty ones at its end.
	written int
}

// outcome says whether a row could be split.
type outcome int

const (
	complete      outcome = iota
	unclosedQuote         // the text ends inside a quoted cell
	faultyQuote           // more of the cell follows its closing quote
)

const (
	noBreakSpace  = "\u00a0"
	noBreakLength = len(noBreakSpace)
)

func newSplitter(separator byte) splitter {
	s := splitter{stopBytes: stopBytes{separator, separator, '\n', '\r'}}
	s.mayPad[' '], s.mayPad['\t'] = true, separator != '\t'
	if separator == Blanks {
		s.stopBytes[1] = '\t'
	} else {
		s.mayPad[noBreakSpace[0]], s.mayPad[noBreakSpace[1]] = true, true
	}
	return s
}

func isLineEnd(b byte) bool { return b == '\n' || b == '\r' }

func isCommentMark(b byte) bool { return b == '#' || b == '%' }

// start prepares to split the rows of a text.
func (s *splitter) start(text []byte) { s.stops = s.stops.find(text, s.stopBytes) }

// split returns the cells of the row that starts at a position, without the empty ones at its end,
// and where the next row starts. A comment has no cells. The list is valid until the next call.
func (s *splitter) split(text []byte, at int) (cells [][]byte, next int, _ outcome) {
	if text[at] <= '%' && isComment(text[at:]) { // blanks and both marks are that low
		return nil, lineEnd(text, at), complete
	}
	cells = s.cells[:0]
	for more := true; more; at++ {
		end := s.stops.next(at)
		cell := text[at:end]
		if len(cell) == 0 || s.mayPad[cell[0]] || cell[0] == '"' || s.mayPad[cell[len(cell)-1]] {
			var result outcome
			if cell, end, result = s.untidyCell(text, at); result != complete {
				return nil, 0, result
			}
		}
		cells, at = append(cells, cell), end
		more = at < len(text) && !isLineEnd(text[at])
	}
	if cap(cells) > cap(s.cells) {
		s.cells = cells
	}
	s.written = len(cells)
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

func (s *splitter) endsCell(b byte) bool {
	return b == s.stopBytes[0] || b == s.stopBytes[1] || isLineEnd(b)
}

// untidyCell returns a cell that may have padding or quotes, without them, and where it ends.
func (s *splitter) untidyCell(text []byte, at int) (cell []byte, end int, _ outcome) {
	if at = s.skipPadding(text, at); at < len(text) && text[at] == '"' {
		return s.quotedCell(text, at)
	}
	end = s.stops.next(at)
	return s.trimPadding(text[at:end]), end, complete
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
