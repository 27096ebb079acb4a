package pajek

import (
	"math"
	"slices"
	"strings"

	"graphspine/gopkg/graph"
)

var shapes = []string{"ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman"}

// vertex turns a word into a vertex's row.
func (p *parser) vertex(word string) uint32 {
	id, ok := digits(word)
	switch nodes := p.network.links.Nodes; {
	case word == "":
		p.fail("a link needs two vertices")
	case !ok:
		p.fail("expected the number of a vertex, found %.40q", word)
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
		v.Rows, v.Labels = push(v.Rows, row), push(v.Labels, label)
		for axis := range v.Coordinates {
			value, _ := p.real()
			v.Coordinates[axis] = push(v.Coordinates[axis], value)
		}
		v.Parameters = p.parameters(v.Parameters, row, true)
	}
}

// parameters reads the rest of a line: pairs of key and value, a time span, and for
// a vertex a shape.
func (p *parser) parameters(list []Parameter, row uint32, vertex bool) []Parameter {
	for first := true; p.peek() != 0; first = false {
		if p.peek() == '[' {
			span, rest, closed := strings.Cut(p.rest[1:], "]")
			if !closed {
				p.fail("a time span is not closed: %.40s", p.rest)
			}
			p.rest, list = rest, push(list, Parameter{row, "time", span})
			continue
		}
		key := p.word()
		lower := strings.ToLower(key)
		switch alone := p.peek() == 0; {
		case key == "" || strings.ContainsAny(key[:1], "0123456789+-.,"):
			p.fail("expected a parameter such as a colour, found %.40q; quote labels that hold spaces", key)
		case vertex && (slices.Contains(shapes, lower) || first && alone):
			list = push(list, Parameter{row, "shape", key})
		case alone:
			p.fail("%.40q is neither a number nor a parameter with a value", key)
		default:
			list = push(list, Parameter{row, key, p.word()})
		}
	}
	return list
}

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
			for line, source := start(); p.peek() != 0; {
				n.add(line, source, p.vertex(strings.TrimPrefix(p.bare(), "-")), 1)
			}
		}
	default:
		if n.links.Len() == 0 { // most files have one such section, with a link on each line
			lines, _, _ := strings.Cut(p.text, "*")
			room := graph.New(0, min(strings.Count(lines, "\n")+1, len(lines)/4), false)
			n.links.Source, n.links.Target, n.links.Weight = room.Source[:0], room.Target[:0], room.Weight[:0]
		}
		p.read = func() { p.link(start()) }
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
	if value, ok := p.real(); ok {
		if math.IsNaN(value) {
			p.fail("the weight is NaN; remove the line or give it a weight")
		}
		weight, n.Weighted = value, true
	}
	if p.peek() != 0 {
		n.parameters = p.parameters(n.parameters, uint32(n.links.Len()), false)
	}
	n.add(line, source, target, weight)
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
		ends = push(ends, len(cells))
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
