package pajek

import (
	"math"
	"slices"
	"strings"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

var shapes = []string{"ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman"}

var vertexKeys = []string{
	"shape", "time", "ic", "bc", "lc", "x_fact", "y_fact", "s_size", "phi", "r", "q", "bw",
	"la", "lr", "lphi", "fos", "font",
}

// isForeign reports whether Pajek itself has no such parameter for a vertex.
func isForeign(p Parameter) bool { return !slices.Contains(vertexKeys, strings.ToLower(p.Key)) }

// vertex turns a word into a vertex's row.
func (p *parser) vertex(word string) uint32 {
	id, ok := digits(word)
	switch nodes := p.network.links.Nodes; {
	case word == "":
		p.fail("a link needs two vertices")
	case !ok:
		p.fail("expected the number of a vertex, found %.40q", word)
	case id > nodes && p.network.uncounted:
		if id > p.maxNodes {
			p.tooMany(word)
		}
		p.network.links.Nodes = id
	case id < 1 || id > nodes:
		p.fail("there is no vertex %d; *Vertices declares 1 to %d", id, nodes)
	}
	return uint32(id - 1)
}

// vertexReader reads lines such as: 3 "label" 0.1 0.2 0.5 box ic Red [1-4]
func (p *parser) vertexReader() func() {
	v := &p.network.Vertices
	var seen map[uint32]bool // needed only once the lines are out of order
	return func() {
		row := p.vertex(p.bare())
		if seen == nil && len(v.Rows) > 0 && row <= v.Rows[len(v.Rows)-1] {
			seen = map[uint32]bool{}
			for _, earlier := range v.Rows {
				seen[earlier] = true
			}
		}
		if seen != nil {
			if seen[row] {
				p.fail("vertex %d is described twice; is an *Edges or *Arcs line missing?", row+1)
			}
			seen[row] = true
		}
		if p.peek() == 0 {
			return
		}
		label := p.word()
		v.Rows, v.Labels = task.Append(v.Rows, row), task.Append(v.Labels, label)
		position := p.position()
		placed := !math.IsNaN(position[0])
		start := len(v.Parameters)
		v.Parameters = p.parameters(v.Parameters, row, true)
		// Some programs write the coordinates after the parameters. Other words before
		// numbers are more likely the rest of a label that lacks its quotes.
		if !placed && !p.atEnd() && !slices.ContainsFunc(v.Parameters[start:], isForeign) {
			rest := p.rest
			if position = p.position(); math.IsNaN(position[1]) {
				p.rest = rest
			}
			v.Parameters = p.parameters(v.Parameters, row, true)
		}
		p.requireEnd()
		for axis, value := range position {
			v.Coordinates[axis] = task.Append(v.Coordinates[axis], value)
		}
	}
}

// position reads up to three coordinates. Those that are missing are NaN.
func (p *parser) position() (position [3]float64) {
	for axis := range position {
		position[axis], _ = p.real()
	}
	return position
}

func (p *parser) requireEnd() {
	if !p.atEnd() {
		p.fail("expected a parameter such as a colour, found %.40q; quote labels that hold spaces", p.word())
	}
}

// parameters reads pairs of key and value, a time span, and for a vertex a shape. A word
// without a value is a vertex's shape or a link's label. It stops before a number.
func (p *parser) parameters(list []Parameter, row uint32, vertex bool) []Parameter {
	for first := true; !p.atEnd() && !startsNumber(p.peek()); first = false {
		if p.peek() == '[' {
			span, rest, closed := strings.Cut(p.rest[1:], "]")
			if !closed {
				p.fail("a time span is not closed: %.40s", p.rest)
			}
			p.rest, list = rest, task.Append(list, Parameter{row, "time", span, true})
			continue
		}
		key := p.word()
		switch alone := p.peek() == 0; {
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

// links starts a section of links, whose header may name a relation: *Arcs :2 "likes"
func (p *parser) links(kind string) {
	n := p.network
	section := run{Relation: NoRelation, Directed: strings.HasPrefix(kind, "*arcs")}
	if p.peek() == ':' {
		p.rest = p.rest[1:]
		section.Relation = p.relation(p.bare())
		if name := p.word(); name != "" {
			n.Relations[section.Relation] = name
		}
	}
	n.sawArcs, n.sawEdges = n.sawArcs || section.Directed, n.sawEdges || !section.Directed
	// start reads a line's first vertex, and the relation that may stand before it.
	start := func() (run, uint32) {
		line, word := section, p.bare()
		if id, ok := digits(word); ok && id >= 1 && id <= n.links.Nodes {
			return line, uint32(id - 1)
		}
		if prefix, rest, found := strings.Cut(word, ":"); found {
			line.Relation, word = p.relation(prefix), rest
			if word == "" {
				word = p.bare()
			}
		}
		if strings.HasSuffix(kind, "list") {
			word = strings.TrimPrefix(word, "-")
		}
		return line, p.vertex(word)
	}
	switch kind {
	case "*matrix":
		p.matrix(section)
	case "*arcslist", "*edgeslist":
		p.read = func() {
			for line, source := start(); !p.atEnd(); {
				n.add(line, source, p.vertex(strings.TrimPrefix(p.bare(), "-")), 1)
			}
		}
	default:
		if n.links.Len() == 0 { // most files have one such section, with a link on each line
			lines, _, _ := strings.Cut(p.text, "*")
			room := graph.New(0, min(strings.Count(lines, "\n")+1, len(lines)/4), false)
			n.links.Source, n.links.Target, n.links.Weight = room.Source[:0], room.Target[:0], room.Weight[:0]
		}
		p.read, p.finish = func() { p.link(start()) }, p.checkWords
	}
}

func (p *parser) relation(word string) int {
	number, ok := digits(word)
	if !ok || number > graph.MaxSize {
		p.fail("expected the number of a relation, found %.40q", word)
	}
	if p.network.Relations == nil {
		p.network.Relations = map[int]string{}
	}
	if _, known := p.network.Relations[number]; !known {
		p.network.Relations[number] = ""
	}
	return number
}

// link reads the rest of a line such as: 1 2 0.5 c Blue
func (p *parser) link(line run, source uint32) {
	n := p.network
	target, weight := p.vertex(p.bare()), 1.0
	row := uint32(n.links.Len())
	if word := p.roundedWhole(); word != "" {
		n.parameters = task.Append(n.parameters, Parameter{row, ExactWeight, word, true})
	}
	value, weighted := p.real()
	if weighted {
		if math.IsNaN(value) {
			p.fail("the weight is NaN; remove the line or give it a weight")
		}
		weight, n.Weighted = value, true
	}
	if !p.atEnd() {
		if words := strings.Fields(p.rest); !weighted && len(words) == 1 && p.peek() != '[' && n.wordLine == 0 {
			n.word, n.wordLine = words[0], p.number
		}
		n.parameters = p.parameters(n.parameters, row, false)
		p.requireEnd()
	}
	n.add(line, source, target, weight)
}

// checkWords refuses a word in the place of a weight, such as NA, unless other links show
// that the network has no weights. Then it is the link's label.
func (p *parser) checkWords() {
	if n := p.network; n.wordLine > 0 && (n.Weighted || n.links.Len() == 1) {
		p.number = n.wordLine
		p.fail("%.40q is neither a number nor a parameter with a value", n.word)
	}
}

// matrix reads a section of numbers, which may wrap across lines.
func (p *parser) matrix(section run) {
	n := p.network
	size, first := n.links.Nodes, n.FirstMode
	rows, columns := size, size
	if first > 0 {
		rows, columns = first, size-first
	}
	var cells []float64
	var ends []int // of each line's cells
	p.read = func() {
		cells = p.numbers(cells)
		ends = task.Append(ends, len(cells))
	}
	p.finish = func() {
		n.Weighted = true
		width := columns
		if len(ends) == rows && first > 0 && ends[0] > columns && evenlySpaced(ends) {
			width = ends[0]
			p.warn("the rows of the %d × %d matrix have %d values; the last of each are ignored", rows, columns, width)
		}
		if first > 0 && len(cells) == rows*width {
			for i, w := range cells {
				if w != 0 && !math.IsNaN(w) && i%width < columns {
					n.add(section, uint32(i/width), uint32(first+i%width), w)
				}
			}
			return
		}
		if len(cells) != size*size {
			p.fail("the %d × %d matrix that ends here has %d values", rows, columns, len(cells))
		}
		matrix := graph.Matrix{Size: size, Cells: cells, Noise: 1e-9}
		section.Directed = !matrix.Symmetric(p.t)
		if typos := matrix.Typos(p.t); typos != nil {
			p.warn("the matrix that ends here is read as directed only because %d of its pairs differ, "+
				"first in row %d, column %d", typos.Count, typos.Row+1, typos.Column+1)
		}
		g, _, err := matrix.Edges(p.t, !section.Directed)
		if err != nil {
			p.fail("%v", err)
		}
		for e := range g.Len() {
			n.add(section, g.Source[e], g.Target[e], g.Weight[e])
		}
	}
}

func evenlySpaced(ends []int) bool {
	for i, end := range ends {
		if end != (i+1)*ends[0] {
			return false
		}
	}
	return true
}
