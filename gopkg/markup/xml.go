package markup

import (
	"bytes"
	"encoding/xml"
	"strings"

	"graphspine/gopkg/task"
)

// XML parses a UTF-8 document that arrives in blocks.
//
// The standard library's tokenizer does all but the plainest lexing. It knows only the five built-in entities
// and never reads a DTD, so a document can neither expand nor fetch anything. It is slow, so
// each block is cut into pieces that are tokenized in parallel.
//
// Names lose their namespace prefix. An element's text is what precedes its first child.
type XML struct {
	builder
	pieceBytes int // about how long a piece is

	waiting []byte // text that does not yet form a whole token
	line    int    // the line on which that text starts
	retryAt int    // how long it must have grown before it is tried again

	pieces []piece

	// An element gets its row only once its text is complete. Until then it is held here.
	held       []heldItem // the element, and then its attributes
	heldValues []byte     // the values of the attributes, one after another
	heldText   []byte
	heldLine   int

	sawRoot bool // whether the outermost element has started
}

type heldItem struct {
	name uint32
	end  int // where its value ends in heldValues
}

// NewXML returns a parser at the start of a document.
func NewXML() *XML { return &XML{builder: newBuilder(), pieceBytes: 64 << 10, line: 1} }

// Feed parses the next block, and returns the rows that are new. They are valid until the next
// call. With last set, the document must be complete. After an error the parser is of no more use.
func (x *XML) Feed(t *task.Task, block string, last bool) (_ *Tree, err error) {
	defer task.Recover(&err)
	x.clear()
	x.waiting = appendText(x.waiting, block)
	if last || len(x.waiting) >= x.retryAt {
		used := x.parse(t, last)
		left := copy(x.waiting, x.waiting[used:])
		x.waiting = x.waiting[:left]
		x.retryAt = 2 * left // so that one huge token does not take quadratic time
	}
	if last {
		x.finish()
	}
	return &x.Tree, nil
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
		// Neighbouring pieces share a cache line, so each thread works on a copy.
		own := x.pieces[i]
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
			fail(x.line+p.fault.Line-1, "%s", describeFault(p.fault))
		}
		used, x.line = used+p.used, x.line+p.lines
		if recut {
			break
		}
	}
	return used
}

func describeFault(fault *xml.SyntaxError) string {
	if strings.HasPrefix(fault.Msg, "invalid character entity") {
		return fault.Msg + "; write & as &amp;, and note that declared entities are not expanded"
	}
	return "this is not well-formed XML: " + fault.Msg
}

// consume checks that a piece's tokens nest, and adds their rows.
func (x *XML) consume(p *piece) {
	indices := task.Make[uint32](len(p.names))
	for i, name := range p.names {
		if name.attribute {
			name.text = "@" + name.text
		}
		indices[i] = x.nameIndex(name.text)
	}
	start := 0
	for _, token := range p.tokens {
		line, value := x.line+int(token.line), p.values[start:token.end]
		start = token.end
		switch token.kind {
		case startTag:
			x.startElement(indices[token.name], line)
		case attribute:
			x.heldValues = appendText(x.heldValues, value)
			x.held = task.Append(x.held, heldItem{indices[token.name], len(x.heldValues)})
		case characters:
			if len(x.held) > 0 {
				x.heldText = appendText(x.heldText, value)
			}
		case endTag:
			x.endElement(indices[token.name], line)
		}
	}
}

func (x *XML) startElement(name uint32, line int) {
	if len(bytes.TrimSpace(x.heldText)) == 0 { // mere indentation
		x.heldText = x.heldText[:0]
	}
	x.addHeld()
	if len(x.open) == 0 && x.sawRoot {
		fail(line, "<%.40s> follows the end of the document", x.Names[name])
	}
	x.held = append(x.held, heldItem{name: name})
	x.heldLine, x.sawRoot = line, true
}

func (x *XML) endElement(name uint32, line int) {
	x.addHeld()
	if len(x.open) == 0 {
		fail(line, "</%.40s> closes nothing", x.Names[name])
	}
	if top := x.open[len(x.open)-1]; top.name != name {
		fail(line, "</%.40s> comes before the end of <%.40s>, which line %d opens",
			x.Names[name], x.Names[top.name], top.line)
	}
	x.open = x.open[:len(x.open)-1]
}

// addHeld gives the held element and its attributes their rows, and opens it.
func (x *XML) addHeld() {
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

// finish checks that the document is complete.
func (x *XML) finish() {
	x.addHeld()
	if !x.sawRoot {
		fail(x.line, "the file holds no XML element")
	}
	if len(x.open) > 0 {
		top := x.open[len(x.open)-1]
		fail(x.line, "the file ends before the end of <%.40s>, which line %d opens; "+
			"it may have been cut short", x.Names[top.name], top.line)
	}
}
