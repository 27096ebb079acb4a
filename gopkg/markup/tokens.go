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

type token struct {
	kind        tokenKind
	line        int // counted from 0 within its piece
	name, value string
}

// piece is a stretch of XML that is tokenized by itself.
type piece struct {
	text []byte

	tokens      []token
	used, lines int // the bytes and line ends up to the end of the last whole token
	fault       *xml.SyntaxError
	truncated   bool // the fault is only that the text ends inside a token
}

// cut splits text into pieces of about the given size, each but the first starting at a "<".
func cut(text []byte, size int) (pieces []piece) {
	for len(text) > 0 {
		end := min(size, len(text))
		if next := bytes.IndexByte(text[end:], '<'); next >= 0 {
			end += next
		} else {
			end = len(text)
		}
		pieces, text = append(pieces, piece{text: text[:end]}), text[end:]
	}
	return pieces
}

func (p *piece) tokenize(t *task.Task) {
	decoder := xml.NewDecoder(bytes.NewReader(p.text))
	// The text is UTF-8 already, whatever its declaration says.
	decoder.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil }
	p.tokens = task.Make[token](min(len(p.text)/10, 1<<16))[:0]
	afterEndTag := false
	for {
		t.Check()
		next, err := decoder.RawToken()
		line, _ := decoder.InputPos()
		if err != nil {
			p.stop(err, line)
			return
		}
		switch next := next.(type) {
		case xml.StartElement:
			afterEndTag = false
			p.add(startTag, next.Name.Local, "")
			for _, a := range next.Attr {
				if a.Name.Space != "xmlns" {
					p.add(attribute, a.Name.Local, a.Value)
				}
			}
		case xml.EndElement:
			afterEndTag = true
			p.add(endTag, next.Name.Local, "")
		case xml.CharData:
			if !afterEndTag {
				p.add(characters, "", string(next))
			}
		}
		p.used, p.lines = int(decoder.InputOffset()), line-1
	}
}

func (p *piece) add(kind tokenKind, name, value string) {
	p.tokens = task.Append(p.tokens, token{kind, p.lines, name, value})
}

// stop records why the tokenizer ended.
func (p *piece) stop(err error, line int) {
	if errors.Is(err, io.EOF) {
		return
	}
	fault, ok := errors.AsType[*xml.SyntaxError](err)
	if !ok {
		fault = &xml.SyntaxError{Msg: err.Error(), Line: line}
	}
	p.fault, p.truncated = fault, strings.HasPrefix(fault.Msg, "unexpected EOF")
}
