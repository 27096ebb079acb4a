package pajek

import (
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// scanner cuts text into lines and lines into words. Words are views of the text.
type scanner struct {
	text string // what follows the current line
	rest string // what is left of the current line
	line int    // the number of the current line, from 1

	warnings []Warning
}

// fail unwinds to Parse with an error about the current line.
func (s *scanner) fail(format string, args ...any) {
	task.Abort(graph.AtLine(max(s.line, 1), graph.Errorf(format, args...)))
}

// warn notes a fault that Pajek itself forgives, and that published files have.
func (s *scanner) warn(format string, args ...any) {
	const enough = 5
	if len(s.warnings) < enough {
		s.warnings = append(s.warnings, Warning{s.line, fmt.Sprintf(format, args...)})
	}
}

// nextLine moves to the next line, and reports whether there is one. A line ends at LF, CR or CRLF.
func (s *scanner) nextLine() bool {
	if s.text == "" {
		return false
	}
	end := lineEnd(s.text)
	s.rest, s.text = s.text[:end], s.text[end:]
	if strings.HasPrefix(s.text, "\r\n") {
		s.text = s.text[2:]
	} else if s.text != "" {
		s.text = s.text[1:]
	}
	s.line++
	return true
}

// lineEnd returns the index of the first CR or LF, or the length of the text. It looks a window at
// a time: a file may have only one of the two, and a search for the other would read it all.
func lineEnd(text string) int {
	const window = 256
	for start := 0; start < len(text); start += window {
		part := text[start:min(start+window, len(text))]
		end := strings.IndexByte(part, '\n')
		if end >= 0 {
			part = part[:end]
		}
		if cr := strings.IndexByte(part, '\r'); cr >= 0 {
			end = cr
		}
		if end >= 0 {
			return start + end
		}
	}
	return len(text)
}

// peek returns the first byte of the next word, or 0 at the end of the line or a comment.
func (s *scanner) peek() byte {
	for s.rest != "" && s.rest[0] <= ' ' {
		s.rest = s.rest[1:]
	}
	if s.rest == "" || s.rest[0] == '%' {
		return 0
	}
	return s.rest[0]
}

// atEnd reports whether the rest of the line is empty or a comment. It serves where no
// label or colour can follow, since those may start with #.
func (s *scanner) atEnd() bool { return s.peek() == 0 || s.peek() == '#' }

// bareWord takes the next word as it stands, up to white space. At the end of a line it is empty.
func (s *scanner) bareWord() (word string) {
	if s.peek() == 0 {
		return ""
	}
	rest, end := s.rest, 1
	for end < len(rest) && rest[end] > ' ' {
		end++
	}
	word, s.rest = rest[:end], rest[end:]
	return word
}

// word takes the next word, which may be quoted, and decodes its character references.
func (s *scanner) word() string {
	if s.peek() != '"' {
		return unescape(s.bareWord())
	}
	for end := 1; end < len(s.rest); end++ {
		if s.rest[end] != '"' {
			continue
		}
		// igraph and NetworkX write a quote within a label as \". But a label may also end in a
		// backslash, so the last quote of the line always closes it.
		if s.rest[end-1] != '\\' || strings.IndexByte(s.rest[end+1:], '"') < 0 {
			word := strings.ReplaceAll(s.rest[1:end], `\"`, `"`)
			s.rest = s.rest[end+1:]
			return unescape(word)
		}
	}
	if s.text == "" {
		s.fail("the file ends inside a quote: %.40s", s.rest)
	}
	s.warn("a quote is not closed, so the text runs to the end of the line: %.40s", s.rest)
	word := strings.TrimSpace(s.rest[1:])
	s.rest = ""
	return unescape(word)
}

var reference = regexp.MustCompile(`&#[0-9]{1,7};`)

// unescape decodes numeric character references, such as &#269; for č.
func unescape(word string) string {
	if !strings.Contains(word, "&#") {
		return word
	}
	return reference.ReplaceAllStringFunc(word, func(match string) string {
		code, _ := strconv.Atoi(match[2 : len(match)-1]) // the pattern allows only digits
		if !utf8.ValidRune(rune(code)) {
			return match
		}
		return string(rune(code))
	})
}

// float takes the next word if it is a number, with a decimal point or comma. Otherwise it takes
// nothing, and returns NaN and false.
func (s *scanner) float() (float64, bool) {
	before := s.rest
	word := s.bareWord()
	if integer, ok := parseDigits(word); ok {
		return float64(integer), true
	}
	if word == "" {
		return math.NaN(), false
	}
	value, err := strconv.ParseFloat(word, 64)
	if err != nil {
		value, err = strconv.ParseFloat(strings.Replace(word, ",", ".", 1), 64)
	}
	if err != nil {
		s.rest = before
		return math.NaN(), false
	}
	return value, true
}

// peekInexactInteger returns the next word, without taking it, if it is an integer that a float64
// cannot hold exactly. Otherwise it returns "".
func (s *scanner) peekInexactInteger() string {
	const exactDigits = 15
	if len(s.rest) <= exactDigits {
		return ""
	}
	before := s.rest
	word := s.bareWord()
	s.rest = before
	if len(word) <= exactDigits || len(word) > 300 || strings.IndexByte(word, '.') >= 0 {
		return ""
	}
	if integer, ok := new(big.Int).SetString(word, 10); ok {
		if _, accuracy := integer.Float64(); accuracy != big.Exact {
			return word
		}
	}
	return ""
}

// parseDigits parses a word of 1 to 18 decimal digits, which cannot overflow.
func parseDigits(word string) (value int, ok bool) {
	for i := range len(word) {
		digit := word[i] - '0'
		if digit > 9 {
			return 0, false
		}
		value = 10*value + int(digit)
	}
	return value, word != "" && len(word) <= 18
}
