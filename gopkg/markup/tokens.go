package markup

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"graphspine/gopkg/task"
)

type tokenKind uint8

const (
	startTag tokenKind = iota
	attribute
	characters
	endTag
)

// token holds no pointer, so the collector need not scan the many that there are.
type token struct {
	kind tokenKind
	line uint32 // counted from 0 within its piece
	name uint32 // an index into the piece's names
	end  int    // where its value ends in the piece's values, and the next token's starts
}

// piece is a stretch of XML that is tokenized by itself. Its slices are reused for the next block.
type piece struct {
	text []byte

	tokens []token
	values []byte // the text of the tokens, one after another
	names  []localName
	known  map[localName]uint32 // the indices of the names

	afterEndTag bool // Text after an end tag belongs to no row.

	used, lines int // how many bytes and line ends there are up to the end of the last whole token
	fault       *xml.SyntaxError
	truncated   bool // the fault is only that the text ends inside a token
}

// localName is the name of an element or an attribute, without its namespace prefix.
type localName struct {
	text      string
	attribute bool
}

// cut splits text into parts of about the given size, each but the first starting at a "<".
func cut(text []byte, size int) (parts [][]byte) {
	for len(text) > 0 {
		end := min(size, len(text))
		if next := bytes.IndexByte(text[end:], '<'); next >= 0 {
			end += next
		} else {
			end = len(text)
		}
		parts, text = append(parts, text[:end]), text[end:]
	}
	return parts
}

// takesPlainTokens is off only in a test, which compares the two ways.
var takesPlainTokens = true

// tokenize replaces the content of the piece with the tokens of text, up to the first fault.
func (p *piece) tokenize(t *task.Task, text []byte) {
	*p = piece{text: text, tokens: p.tokens[:0], values: p.values[:0]}
	p.known = map[localName]uint32{}
	if takesPlainTokens {
		p.takePlainTokens()
	}
	usedBefore, linesBefore := p.used, p.lines
	decoder := xml.NewDecoder(bytes.NewReader(text[usedBefore:]))
	// The text is UTF-8 already, whatever its declaration says.
	decoder.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil }
	for {
		t.Check()
		next, err := decoder.RawToken()
		line, _ := decoder.InputPos()
		if err != nil {
			p.stop(err, linesBefore, line)
			return
		}
		switch next := next.(type) {
		case xml.StartElement:
			p.afterEndTag = false
			p.add(startTag, p.index(localName{next.Name.Local, false}))
			for _, a := range next.Attr {
				if a.Name.Space != "xmlns" {
					p.values = appendText(p.values, a.Value)
					p.add(attribute, p.index(localName{a.Name.Local, true}))
				}
			}
		case xml.EndElement:
			p.afterEndTag = true
			p.add(endTag, p.index(localName{next.Name.Local, false}))
		case xml.CharData:
			if !p.afterEndTag {
				p.values = appendText(p.values, []byte(next))
				p.add(characters, 0)
			}
		}
		p.used, p.lines = usedBefore+int(decoder.InputOffset()), linesBefore+line-1
	}
}

// index finds a name, or adds it. Most documents have so few that a scan beats a map.
func (p *piece) index(name localName) uint32 {
	const few = 8
	for i, known := range p.names[:min(few, len(p.names))] {
		if known == name {
			return uint32(i)
		}
	}
	index, found := p.known[name]
	if !found {
		index = uint32(len(p.names))
		name.text = strings.Clone(name.text) // It may lie in the text, which will be overwritten.
		p.names = task.Append(p.names, name)
		p.known[name] = index
	}
	return index
}

// add appends a token. Its value is what was added to values since the token before.
func (p *piece) add(kind tokenKind, name uint32) {
	p.tokens = task.Append(p.tokens, token{kind, uint32(p.lines), name, len(p.values)})
}

// stop records why the tokenizer ended.
func (p *piece) stop(err error, linesBefore, line int) {
	if errors.Is(err, io.EOF) {
		return
	}
	fault, ok := errors.AsType[*xml.SyntaxError](err)
	if !ok {
		fault = &xml.SyntaxError{Msg: err.Error(), Line: line}
	}
	fault.Line += linesBefore
	p.fault, p.truncated = fault, strings.HasPrefix(fault.Msg, "unexpected EOF")
}
