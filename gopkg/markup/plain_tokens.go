package markup

// The standard tokenizer takes most of the time of reading a large file, though nearly all of such a
// file is plain tags and plain text. This file takes those, and leaves the rest of a piece to the
// standard one from the first token that is anything else, or is at fault.

import (
	"bytes"
	"unicode/utf8"
	"unsafe"

	"graphspine/gopkg/task"
)

// isNameByte and isTextByte say which bytes a plain name and plain text may have. A line end counts
// for neither, so that only the blanks and text between tags have lines to count.
var isNameByte, isTextByte = func() (name, text [256]bool) {
	for b := range 256 {
		name[b] = b|0x20 >= 'a' && b|0x20 <= 'z' || b >= '0' && b <= '9' || b == '_' || b == '.' || b == '-'
		text[b] = b == '\t' || b >= ' ' && b != '<' && b != '&' && b != ']'
	}
	return name, text
}()

// plainScanner reads the plain tokens at the start of a piece.
type plainScanner struct {
	*piece
	at int
}

// takePlainTokens adds tokens for as long as they are plain.
func (p *piece) takePlainTokens() {
	// The two characters that XML forbids above the controls both start with these bytes.
	if !utf8.Valid(p.text) || bytes.Contains(p.text, []byte("\xef\xbf")) {
		return
	}
	for s := (plainScanner{piece: p}); s.at < len(p.text); p.used = s.at {
		tokens, values, names := len(p.tokens), len(p.values), len(p.names)
		if isTag := p.text[s.at] == '<'; isTag && !s.tag() || !isTag && !s.characters() {
			for _, name := range p.names[names:] {
				delete(p.known, name)
			}
			p.tokens, p.values, p.names = p.tokens[:tokens], p.values[:values], p.names[:names]
			return
		}
	}
}

// run takes the bytes of a kind.
func (s *plainScanner) run(kind *[256]bool) []byte {
	rest, end := s.text[s.at:], 0
	for end < len(rest) && kind[rest[end]] {
		end++
	}
	s.at += end
	return rest[:end]
}

// takes reports whether a byte comes next, and if so takes it.
func (s *plainScanner) takes(b byte) bool {
	isNext := s.at < len(s.text) && s.text[s.at] == b
	if isNext {
		s.at++
	}
	return isNext
}

// name takes a name, and returns its index without any prefix.
func (s *plainScanner) name(isAttribute bool) (index uint32, ok bool) {
	text := s.run(&isNameByte)
	if ok = len(text) > 0 && text[0] >= 'A'; ok && s.takes(':') {
		ok = string(text) != "xmlns"
		text = s.run(&isNameByte)
	}
	if !ok || len(text) == 0 {
		return 0, false
	}
	return s.index(localName{unsafe.String(&text[0], len(text)), isAttribute}), true
}

// tag takes a tag on one line, with one space before each attribute.
func (s *plainScanner) tag() bool {
	s.at++
	isEnd := s.takes('/')
	element, ok := s.name(false)
	if !ok {
		return false
	}
	if !isEnd {
		s.add(startTag, element)
		for s.takes(' ') && s.at < len(s.text) && isNameByte[s.text[s.at]] {
			if !s.attribute() {
				return false
			}
		}
		isEnd = s.takes('/')
	}
	if !s.takes('>') {
		return false
	}
	if s.afterEndTag = isEnd; isEnd {
		s.add(endTag, element)
	}
	return true
}

func (s *plainScanner) attribute() bool {
	name, ok := s.name(true)
	if !ok || !s.takes('=') || !s.takes('"') {
		return false
	}
	value := s.text[s.at:]
	for i, b := range value {
		if b == '"' {
			s.values, s.at = appendText(s.values, value[:i]), s.at+i+1
			s.add(attribute, name)
			return true
		}
		if !isTextByte[b] {
			break
		}
	}
	return false
}

// characters takes the text up to the next tag.
func (s *plainScanner) characters() bool {
	lines := 0
	for {
		if text := s.run(&isTextByte); !s.afterEndTag {
			s.values = appendText(s.values, text)
		}
		if bytes.HasPrefix(s.text[s.at:], []byte("\r\n")) {
			s.at++
		}
		if !s.takes('\n') {
			break
		}
		if lines++; !s.afterEndTag {
			s.values = task.Append(s.values, '\n')
		}
	}
	if s.at < len(s.text) && s.text[s.at] != '<' {
		return false
	}
	if !s.afterEndTag {
		s.add(characters, 0)
	}
	s.lines += lines
	return true
}
