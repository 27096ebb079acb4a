// Package layout places a graph's nodes in the plane. Weights and direction play no
// part, and an edge is about one unit long. A seed gives the same picture on any number
// of threads.
package layout

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Method names an algorithm.
type Method string

// The methods.
const (
	Stress      Method = "stress"
	ForceAtlas2 Method = "forceatlas2"
)

// Point is x + iy.
type Point = complex128

func square(p Point) float64 { return real(p)*real(p) + imag(p)*imag(p) }

func scaled(p Point, factor float64) Point { return complex(real(p)*factor, imag(p)*factor) }

// component is a connected graph without loops or repeats, over numbers of its own.
type component struct {
	nodes  []uint32 // in the whole graph
	edges  graph.Edges
	lists  *graph.Adjacency
	points []Point
	size   Point // of its box
}

// Place lays out each component, and packs them side by side.
func Place(t *task.Task, g *graph.Edges, method Method, seed uint64) []Point {
	parts := split(t, g)
	t.Stage(1, g.Nodes*stressPasses*(1+8*int(graph.Bit(method == ForceAtlas2))))
	t.For(len(parts), 1, func(_, i, _ int) {
		c := &parts[i]
		c.lists = c.edges.Adjacency(t, task.Filled(t, c.edges.Len(), true))
		c.stress(t, rand.New(rand.NewPCG(seed, uint64(i))))
		if method == ForceAtlas2 && len(c.nodes) > 3 {
			c.forceAtlas(t)
		}
		c.frame()
	})
	points := task.Make[Point](g.Nodes)
	pack(parts, func(c *component, corner Point) {
		for i, node := range c.nodes {
			points[node] = c.points[i] + corner
		}
	})
	return points
}

func split(t *task.Task, g *graph.Edges) (parts []component) {
	plain := *g
	plain.Directed = false
	task.Reserve("the layout", 400*float64(g.Nodes))
	part, first, local := plain.Components(t), plain.FirstOfPair(t), task.Make[uint32](g.Nodes)
	for node, i := range part {
		if int(i) == len(parts) {
			parts = task.Append(parts, component{})
		}
		c := &parts[i]
		local[node], c.nodes, c.edges.Nodes = uint32(len(c.nodes)), task.Append(c.nodes, uint32(node)), len(c.nodes)+1
	}
	t.Serial(g.Len(), func(lo, hi int) {
		for e := lo; e < hi; e++ {
			if u, v := g.Source[e], g.Target[e]; u != v && int(first[e]) == e {
				parts[part[u]].edges.Append(local[u], local[v], 1)
			}
		}
	})
	return parts
}

// frame turns a component so that it lies along x, and moves it into a box with a margin.
func (c *component) frame() {
	var center, moment Point
	for _, p := range c.points {
		center += scaled(p, 1/float64(len(c.points)))
	}
	for _, p := range c.points {
		moment += (p - center) * (p - center)
	}
	sin, cos := math.Sincos(-math.Atan2(imag(moment), real(moment)) / 2)
	var left, right, top, bottom float64
	for i, p := range c.points {
		p = (p - center) * complex(cos, sin)
		c.points[i], left, right, top, bottom = p, min(left, real(p)), max(right, real(p)), min(top, imag(p)), max(bottom, imag(p))
	}
	for i := range c.points {
		c.points[i] -= complex(left-margin, top-margin)
	}
	c.size = complex(right-left+2*margin, bottom-top+2*margin)
}

const margin = 0.4

// pack fills columns from the tallest component down, into a picture about 3 wide by 2.
func pack(parts []component, put func(c *component, corner Point)) {
	if len(parts) == 0 {
		return
	}
	largest := slices.MaxFunc(parts, func(a, b component) int { return cmp.Compare(len(a.nodes), len(b.nodes)) })
	density := float64(len(largest.nodes)) / (real(largest.size) * imag(largest.size))
	area := 0.0
	for i := range parts {
		// A large network is far denser than a pair or a triangle. Drawn to one scale, the
		// crumbs around it would take most of the picture.
		c := &parts[i]
		own := float64(len(c.nodes)) / (real(c.size) * imag(c.size))
		crumb := max(0.45, math.Pow(min(1, float64(len(c.nodes)+20)/float64(len(largest.nodes))), 0.3))
		if shrink := min(math.Sqrt(2.5*own/density), crumb); shrink < 1 {
			for k := range c.points {
				c.points[k] = scaled(c.points[k], shrink)
			}
			c.size = scaled(c.size, shrink)
		}
		area += real(c.size) * imag(c.size)
	}
	slices.SortStableFunc(parts, func(a, b component) int {
		return cmp.Or(cmp.Compare(imag(b.size), imag(a.size)), cmp.Compare(real(b.size), real(a.size)))
	})
	// fill takes the next components into a box, row by row, for as long as they fit.
	var fill func(corner Point, width, height float64)
	fill = func(corner Point, width, height float64) {
		for len(parts) > 0 && real(parts[0].size) <= width && imag(parts[0].size) <= height {
			c := &parts[0]
			parts = parts[1:]
			put(c, corner)
			fill(corner+complex(real(c.size), 0), width-real(c.size), imag(c.size))
			corner, height = corner+complex(0, imag(c.size)), height-imag(c.size)
		}
	}
	height := max(imag(parts[0].size), math.Sqrt(area/1.5))
	for x := 0.0; len(parts) > 0; {
		width := 0.0 // of the widest that may share the column
		for i, stacked := 0, 0.0; i < len(parts) && stacked+imag(parts[i].size) <= height; i++ {
			width, stacked = max(width, real(parts[i].size)), stacked+imag(parts[i].size)
		}
		fill(complex(x, 0), width, height)
		x += width
	}
}
