package markup

import (
	"bytes"
	"encoding/xml"
	"strings"

	"graphspine/gopkg/task"
)

// XML parses a UTF-8 document that arrives in blocks.
//
// The standard library's tokenizer does the lexing. It knows only the five built-in entities
// and never reads a DTD, so a document can neither expand nor fetch anything. It is slow, so
// each block is cut into pieces that are tokenized in parallel.
//
// Names lose their namespace prefix. An element's text is what precedes its first child.
type XML struct {
	builder
	pieceBytes int

	waiting []byte // text that does not yet form a whole token
	line    int    // where it starts
	retryAt int    // how long it must be before it is tried again

	// An element gets its row only once its text is complete.
	held     []token // its start, and then its attributes
	heldText []byte
	sawRoot  bool
}

// NewXML returns a parser at the start of a document.
func NewXML() *XML { return &XML{builder: newBuilder(), pieceBytes: 128 << 10, line: 1} }

// Feed parses the next block, and returns the rows that are new. They are valid until the
// next call. After the last block, the document must be complete.
func (x *XML) Feed(t *task.Task, block string, last bool) (*Tree, error) {
	err := task.Guard(func() error {
		x.clear()
		x.waiting = task.Grow(x.waiting, len(block))
		copy(x.waiting[len(x.waiting)-len(block):], block)
		if last || len(x.waiting) >= x.retryAt {
			used := x.parse(t, last)
			x.waiting = x.waiting[:copy(x.waiting, x.waiting[used:])]
			x.retryAt = 2 * len(x.waiting) // so that one huge token does not take quadratic time
		}
		if last {
			x.finish()
		}
		return nil
	})
	return &x.Tree, err
}

// parse turns what it can of the waiting text into rows, and returns how many bytes that was.
func (x *XML) parse(t *task.Task, last bool) (used int) {
	text := x.waiting
	if !last { // the final tag, or the text before it, may go on in the next block
		text = text[:max(0, bytes.LastIndexByte(text, '<'))]
	}
	task.Reserve("reading this file", 8*float64(len(text)))
	pieces := cut(text, x.pieceBytes)
	t.For(len(pieces), 1, func(_, i, _ int) { pieces[i].tokenize(t) })
	for _, p := range pieces {
		// A cut can fall inside a comment or a CDATA section. Then the rest is one piece.
		recut := p.truncated && used+len(p.text) < len(text)
		if recut {
			p = piece{text: text[used:]}
			p.tokenize(t)
		}
		x.consume(p.tokens)
		if p.truncated && last {
			fail(x.line+p.lines, "the file ends inside a tag; it may have been cut short")
		}
		if p.fault != nil && !p.truncated {
			fail(x.line+p.fault.Line-1, "%s", explain(p.fault))
		}
		used, x.line = used+p.used, x.line+p.lines
		if recut {
			break
		}
	}
	return used
}

func explain(fault *xml.SyntaxError) string {
	if strings.HasPrefix(fault.Msg, "invalid character entity") {
		return fault.Msg + "; write & as &amp;, and note that declared entities are not expanded"
	}
	return "this is not well-formed XML: " + fault.Msg
}

// consume checks that the tokens nest, and adds their rows.
func (x *XML) consume(tokens []token) {
	for _, token := range tokens {
		token.line += x.line
		switch token.kind {
		case startTag:
			if len(bytes.TrimSpace(x.heldText)) == 0 { // mere indentation
				x.heldText = x.heldText[:0]
			}
			x.release()
			if len(x.open) == 0 && x.sawRoot {
				fail(token.line, "<%.40s> follows the end of the document", token.name)
			}
			x.held, x.sawRoot = append(x.held, token), true
		case attribute:
			x.held = task.Append(x.held, token)
		case characters:
			if len(x.held) > 0 {
				x.heldText = task.Grow(x.heldText, len(token.value))
				copy(x.heldText[len(x.heldText)-len(token.value):], token.value)
			}
		case endTag:
			x.release()
			if len(x.open) == 0 {
				fail(token.line, "</%.40s> closes nothing", token.name)
			}
			if top := x.open[len(x.open)-1]; x.Names[top.name] != token.name {
				fail(token.line, "</%.40s> comes before the end of <%.40s>, which line %d opens",
					token.name, x.Names[top.name], top.line)
			}
			x.open = x.open[:len(x.open)-1]
		}
	}
}

// release gives the held element and its attributes their rows, and opens it.
func (x *XML) release() {
	if len(x.held) == 0 {
		return
	}
	start := x.held[0]
	element := x.add(x.number(start.name), start.line, string(x.heldText), false)
	x.open = task.Append(x.open, element)
	for _, a := range x.held[1:] {
		x.add(x.number("@"+a.name), start.line, a.value, false)
	}
	x.held, x.heldText = x.held[:0], x.heldText[:0]
}

func (x *XML) finish() {
	x.release()
	if !x.sawRoot {
		fail(x.line, "the file holds no XML element")
	}
	if len(x.open) > 0 {
		top := x.open[len(x.open)-1]
		fail(x.line, "the file ends before the end of <%.40s>, which line %d opens; it may have been cut short",
			x.Names[top.name], top.line)
	}
}
