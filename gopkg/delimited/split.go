package delimited

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// splitter splits the rows of a text into cells.
type splitter struct {
	*Dialect
	stopBytes stopBytes
	stops     stops // of the text

	// These say of each byte whether it can be the first or last of some padding, whether a cell
	// that starts or ends with it needs a closer look, and whether a comment can start with it.
	mayPad, isUntidy, mayStartComment [256]bool

	cells [][]byte
	// These describe the last row: how many cells it had with the empty ones at its end, and how
	// many lines it took.
	written, lines int
}

const (
	noBreakSpace = "\u00a0"
	// unfinished stands for the end of a row or cell whose quote the text does not close.
	unfinished = -1
	// sheetWidth is how many cells each row of a spreadsheet has.
	sheetWidth = 1 << 14
)

func newSplitter(dialect *Dialect) splitter {
	first := dialect.Separator[0]
	s := splitter{Dialect: dialect, stopBytes: stopBytes{first, first, '\n', '\r'}}
	s.mayPad[' '], s.mayPad['\t'] = true, first != '\t'
	if dialect.Separator == Blanks {
		s.stopBytes[1] = '\t'
	} else if dialect.Separator != noBreakSpace {
		s.mayPad[noBreakSpace[0]], s.mayPad[noBreakSpace[1]] = true, true
	}
	// A stop is only a separator's first byte, so a longer one always needs the closer look.
	looksAtAll := len(dialect.Separator) > 1 || dialect.QuoteIsGuess
	for b := range s.isUntidy {
		s.isUntidy[b] = looksAtAll || s.mayPad[b] || s.isQuote(byte(b))
	}
	for _, b := range []byte(" \t#%" + dialect.CommentMarks) {
		s.mayStartComment[b] = true
	}
	return s
}

func isLineEnd(b byte) bool { return b == '\n' || b == '\r' }

func isCommentMark(b byte) bool { return b == '#' || b == '%' }

func (s *splitter) isQuote(b byte) bool { return s.Quote != "" && b == s.Quote[0] }

// nextLine returns the position after the next line end, or else the end of the text.
func nextLine(text []byte, at int) int {
	for at < len(text) && !isLineEnd(text[at]) {
		at++
	}
	if at+1 < len(text) && text[at] == '\r' && text[at+1] == '\n' {
		at++
	}
	return min(at+1, len(text))
}

func countLineEnds(text []byte) int {
	count := func(end string) int { return bytes.Count(text, []byte(end)) }
	return count("\n") + count("\r") - count("\r\n")
}

// start prepares to split the rows of a text.
func (s *splitter) start(text []byte) { s.stops = s.stops.find(text, s.stopBytes) }

// split returns the cells of the row that starts at a position, without the empty ones at its end,
// and where the next row starts. The list is valid until the next call.
func (s *splitter) split(text []byte, at int) (cells [][]byte, next int, fault *Fault) {
	cells, s.lines = s.cells[:0], 1
	for {
		end := s.stops.next(at)
		cell := text[at:end]
		if len(cell) == 0 || s.isUntidy[cell[0]] || s.isUntidy[cell[len(cell)-1]] {
			if cell, end, fault = s.untidyCell(text, at); fault != nil || end == unfinished {
				return nil, unfinished, fault
			}
		}
		cells = append(cells, cell)
		if end == len(text) || isLineEnd(text[end]) {
			if len(cell) == 0 && s.Separator == Blanks && end > 0 && s.mayPad[text[end-1]] {
				cells = cells[:len(cells)-1] // Blanks at the end of a line are no cell.
			}
			next = nextLine(text, end)
			break
		}
		at = end + len(s.Separator)
	}
	if cap(cells) > cap(s.cells) {
		s.cells = cells
	}
	s.written = len(cells)
	for len(cells) > 0 && len(cells[len(cells)-1]) == 0 {
		cells = cells[:len(cells)-1]
	}
	if s.Sheet {
		s.written, s.lines = sheetWidth, 1
	}
	return cells, next, nil
}

// splitComment is split for one line, in which a faulty quote only means that it has no cells.
func (s *splitter) splitComment(text []byte, at int) (cells [][]byte, next int) {
	next = nextLine(text, at)
	cells, _, _ = s.split(text[:next], at)
	s.lines = 1
	return cells, next
}

// isComment reports whether the first line of a text is one; see [Dialect]. A line that starts with
// #tag is no comment, since that may be a label.
func (s *splitter) isComment(text []byte) bool {
	line := bytes.TrimLeft(text, " \t")
	if len(line) > 0 && strings.IndexByte(s.CommentMarks, line[0]) >= 0 {
		return true
	}
	if !startsAsComment(line) {
		return false
	}
	firstCell, _, _ := bytes.Cut(text[:nextLine(text, 0)], []byte(s.Separator))
	return !slices.Contains(s.Labels, string(bytes.TrimSpace(firstCell)))
}

// startsAsComment reports whether a text starts with %%, or with marks that a blank follows.
func startsAsComment(text []byte) bool {
	if len(text) == 0 || !isCommentMark(text[0]) {
		return false
	}
	rest := bytes.TrimLeft(text, "#%")
	following, _ := utf8.DecodeRune(rest)
	return len(rest) == 0 || unicode.IsSpace(following) || bytes.HasPrefix(text, []byte("%%"))
}

// cellEnd returns the position of the next separator or line end, or else the end of the text.
func (s *splitter) cellEnd(text []byte, at int) int {
	at = s.stops.next(at)
	for len(s.Separator) > 1 && at < len(text) && !isLineEnd(text[at]) &&
		!bytes.HasPrefix(text[at:], []byte(s.Separator)) {
		at = s.stops.next(at + 1)
	}
	return at
}

// untidyCell returns a cell that may have padding or quotes, without them, and where it ends.
func (s *splitter) untidyCell(text []byte, at int) (cell []byte, end int, fault *Fault) {
	if at = s.skipPadding(text, at); at < len(text) && s.isQuote(text[at]) {
		cell, end, fault = s.quotedCell(text, at)
	} else {
		end = s.cellEnd(text, at)
		cell = s.trimPadding(text[at:end])
	}
	if s.QuoteIsGuess && bytes.ContainsAny(cell, "\"'\r\n") {
		fault = newFault("the first rows have their cells in single quotes, and this one differs",
			"say which quotes the file has with {quote}")
	}
	return cell, end, fault
}

// afterQuotes returns the position after the quote that closes the one at a position.
func afterQuotes(text []byte, at int) int {
	for end := at + 1; ; end++ {
		distance := bytes.IndexByte(text[end:], text[at])
		if distance < 0 {
			return unfinished
		}
		if end += distance + 1; end == len(text) || text[end] != text[at] {
			return end
		}
	}
}

// quotedCell returns what is inside the quotes that open at a position, and where the cell ends.
func (s *splitter) quotedCell(text []byte, at int) (cell []byte, end int, _ *Fault) {
	if end = afterQuotes(text, at); end == unfinished {
		return nil, unfinished, nil
	}
	quote, quoted := text[at], text[at:end]
	if cell = quoted[1 : len(quoted)-1]; bytes.IndexByte(cell, quote) >= 0 {
		cell = bytes.ReplaceAll(cell, []byte{quote, quote}, []byte{quote})
	}
	if s.stops.next(at) < end { // Only then can it hold a line end.
		s.lines += countLineEnds(cell)
	}
	cellEnd := s.cellEnd(text, end)
	if len(s.trimPadding(text[end:cellEnd])) > 0 {
		return nil, unfinished, newFault(
			fmt.Sprintf("text follows the closing quote of %.40s", quoted),
			"a quote inside a quoted cell is written twice",
			"if quotes are plain letters in this file, {pass} {quote=none}")
	}
	return cell, cellEnd, nil
}

// skipPadding returns the position after any padding that starts at the given one.
func (s *splitter) skipPadding(text []byte, at int) int {
	for at < len(text) && s.mayPad[text[at]] {
		switch {
		case text[at] < utf8.RuneSelf:
			at++
		case bytes.HasPrefix(text[at:], []byte(noBreakSpace)):
			at += len(noBreakSpace)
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
			cell = cell[:len(cell)-len(noBreakSpace)]
		default:
			return cell
		}
	}
	return cell
}
