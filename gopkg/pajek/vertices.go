package pajek

import (
	"math"
	"slices"

	"graphspine/gopkg/task"
)

// vertex turns the number of a vertex, which counts from 1, into its node, which counts from 0.
func (p *parser) vertex(word string) uint32 {
	id, ok := parseDigits(word)
	switch nodes := p.network.links.Nodes; {
	case word == "":
		p.fail("a link needs two vertices")
	case !ok:
		p.fail("expected the number of a vertex, found %.40q", word)
	case id > nodes && p.network.uncounted:
		if id > p.maxNodes {
			p.failTooMany(word)
		}
		p.network.links.Nodes = id
	case id < 1 || id > nodes:
		p.fail("there is no vertex %d; *Vertices declares 1 to %d", id, nodes)
	}
	return uint32(id - 1)
}

// vertexReader returns a function that reads a line such as:
//
//	3 "label" 0.1 0.2 0.5 box ic Red [1-4]
func (p *parser) vertexReader() func() {
	v := &p.network.Vertices
	var seen map[uint32]bool // needed only once the lines are out of order
	return func() {
		row := p.vertex(p.bareWord())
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
		hasPosition := !math.IsNaN(position[0])
		start := len(v.Parameters)
		v.Parameters = p.parameters(v.Parameters, row, true)
		// Some programs write the coordinates after the parameters. Other words before
		// numbers are more likely the rest of a label that lacks its quotes.
		if !hasPosition && !p.atEnd() && !slices.ContainsFunc(v.Parameters[start:], isForeign) {
			rest := p.rest
			position = p.position()
			if math.IsNaN(position[1]) { // a single number is no position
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
		position[axis], _ = p.float()
	}
	return position
}
