package pajek

import (
	"slices"
	"strings"

	"graphspine/gopkg/task"
)

// shapes are the words that name the shape of a vertex without a key before them.
var shapes = []string{
	"ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman",
}

// vertexKeys are the parameters of a vertex that Pajek knows.
var vertexKeys = []string{
	"shape", "time", "ic", "bc", "lc", "x_fact", "y_fact", "s_size", "phi", "r", "q", "bw",
	"la", "lr", "lphi", "fos", "font",
}

// isForeign reports whether Pajek itself has no such parameter for a vertex.
func isForeign(p Parameter) bool { return !slices.Contains(vertexKeys, strings.ToLower(p.Key)) }

// parameters appends to list the parameters that come next on the line, up to the first number.
// Most are a key and a value, and a time span is in brackets. A word without a value is the shape
// of a vertex, or the label of a link.
func (p *parser) parameters(list []Parameter, row uint32, vertex bool) []Parameter {
	for first := true; !p.atEnd() && !startsNumber(p.peek()); first = false {
		if p.peek() == '[' {
			span, rest, closed := strings.Cut(p.rest[1:], "]")
			if !closed {
				p.fail("a time span is not closed: %.40s", p.rest)
			}
			p.rest = rest
			list = task.Append(list, Parameter{row, "time", span, true})
			continue
		}
		key := p.word()
		alone := p.peek() == 0 // no value follows
		switch {
		case vertex && (slices.Contains(shapes, strings.ToLower(key)) || first && alone):
			list = task.Append(list, Parameter{row, "shape", key, true})
		case alone && !vertex:
			list = task.Append(list, Parameter{row, "l", key, true})
		case alone || key == "" || key == ExactWeight:
			p.fail("%.40q is neither a number nor a parameter with a value", key)
		default:
			quoted := p.peek() == '"'
			list = task.Append(list, Parameter{row, key, p.word(), quoted})
		}
	}
	return list
}

func startsNumber(first byte) bool { return strings.IndexByte("0123456789+-.,", first) >= 0 }

// requireEnd fails unless the rest of the line is empty or a comment.
func (p *parser) requireEnd() {
	if !p.atEnd() {
		p.fail("expected a parameter such as a colour, found %.40q; quote labels that hold spaces",
			p.word())
	}
}
