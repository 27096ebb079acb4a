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

	pieces []piece

	// An element gets its row only once its text is complete.
	held       []heldItem // the element, and then its attributes
	heldValues []byte     // of the attributes
	heldText   []byte
	heldLine   int
	sawRoot    bool
}

type heldItem struct {
	name uint32
	end  int // of its value in heldValues
}

// NewXML returns a parser at the start of a document.
func NewXML() *XML { return &XML{builder: newBuilder(), pieceBytes: 64 << 10, line: 1} }

// Feed parses the next block, and returns the rows that are new. They are valid until the
// next call. After the last block, the document must be complete.
func (x *XML) Feed(t *task.Task, block string, last bool) (*Tree, error) {
	err := task.Guard(func() error {
		x.clear()
		x.waiting = appendText(x.waiting, block)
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
	task.Reserve("reading this file", 4*float64(len(text)))
	parts := cut(text, x.pieceBytes)
	x.pieces = task.Grow(x.pieces[:0], len(parts))
	t.For(len(parts), 1, func(_, i, _ int) {
		own := x.pieces[i] // neighbouring pieces share a cache line, so each thread works on a copy
		own.tokenize(t, parts[i])
		x.pieces[i] = own
	})
	for i := range x.pieces {
		p := &x.pieces[i]
		// A cut can fall inside a comment or a CDATA section. Then the rest is one piece.
		recut := p.truncated && used+len(p.text) < len(text)
		if recut {
			p.tokenize(t, text[used:])
		}
		x.consume(p)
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

// consume checks that a piece's tokens nest, and adds their rows.
func (x *XML) consume(p *piece) {
	numbers := task.Make[uint32](len(p.names))
	for i, name := range p.names {
		if name.attribute {
			name.text = "@" + name.text
		}
		numbers[i] = x.number(name.text)
	}
	start := 0
	for _, token := range p.tokens {
		line, value := x.line+int(token.line), p.values[start:token.end]
		start = token.end
		switch token.kind {
		case startTag:
			x.startElement(numbers[token.name], line)
		case attribute:
			x.heldValues = appendText(x.heldValues, value)
			x.held = task.Append(x.held, heldItem{numbers[token.name], len(x.heldValues)})
		case characters:
			if len(x.held) > 0 {
				x.heldText = appendText(x.heldText, value)
			}
		case endTag:
			x.endElement(numbers[token.name], line)
		}
	}
}

func (x *XML) startElement(name uint32, line int) {
	if len(bytes.TrimSpace(x.heldText)) == 0 { // mere indentation
		x.heldText = x.heldText[:0]
	}
	x.release()
	if len(x.open) == 0 && x.sawRoot {
		fail(line, "<%.40s> follows the end of the document", x.Names[name])
	}
	x.held, x.heldLine, x.sawRoot = append(x.held, heldItem{name: name}), line, true
}

func (x *XML) endElement(name uint32, line int) {
	x.release()
	if len(x.open) == 0 {
		fail(line, "</%.40s> closes nothing", x.Names[name])
	}
	if top := x.open[len(x.open)-1]; top.name != name {
		fail(line, "</%.40s> comes before the end of <%.40s>, which line %d opens",
			x.Names[name], x.Names[top.name], top.line)
	}
	x.open = x.open[:len(x.open)-1]
}

// release gives the held element and its attributes their rows, and opens it.
func (x *XML) release() {
	if len(x.held) == 0 {
		return
	}
	x.Text = appendText(x.Text, x.heldText)
	x.open = task.Append(x.open, x.add(x.held[0].name, x.heldLine, false))
	for i, a := range x.held[1:] {
		x.Text = appendText(x.Text, x.heldValues[x.held[i].end:a.end])
		x.add(a.name, x.heldLine, false)
	}
	x.held, x.heldValues, x.heldText = x.held[:0], x.heldValues[:0], x.heldText[:0]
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
