// Package layout gives a graph's nodes positions in the plane. Weights, direction, loops and
// repeated edges play no part, and an edge is about one unit long. Each connected component is
// laid out by itself, and the components are then packed side by side. A seed gives the same
// picture on any number of threads.
package layout

import (
	"math/rand/v2"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Method names an algorithm. The empty name means Auto.
type Method string

// The methods.
const (
	Auto        Method = "auto"        // the same as Stress
	Stress      Method = "stress"      // distances in the plane follow the numbers of hops
	ForceAtlas2 Method = "forceatlas2" // slower, and pulls clusters apart
)

// Point is the position (x, y) as the number x + iy, so that points can be added and rotated.
type Point = complex128

// tiny is added to a divisor that would be zero where two points coincide.
const tiny = 1e-18

func squaredLength(p Point) float64 { return real(p)*real(p) + imag(p)*imag(p) }

func scaled(p Point, factor float64) Point { return complex(real(p)*factor, imag(p)*factor) }

// component is a connected graph without loops or repeated edges. It numbers its nodes from 0.
type component struct {
	nodes  []uint32 // what each of its nodes is in the whole graph
	edges  graph.Edges
	lists  *graph.Adjacency
	points []Point // the position of each of its nodes
	size   Point   // the width and height of its box
}

// Positions lays out a graph, and returns the position of each node.
func Positions(t *task.Task, g *graph.Edges, method Method, seed uint64) (_ []Point, err error) {
	defer task.Recover(&err)
	passes := stressPasses
	switch method {
	case "", Auto, Stress:
	case ForceAtlas2:
		passes += forcePasses
	default:
		return nil, graph.Errorf("unknown method %q: use %q, %q or %q",
			method, Auto, Stress, ForceAtlas2)
	}
	if err := g.Validate(t); err != nil {
		return nil, err
	}
	components := split(t, g)
	t.Stage(1, g.Nodes*passes)
	t.For(len(components), 1, func(_, i, _ int) {
		c := &components[i]
		c.lists = c.edges.Adjacency(t, task.Filled(t, c.edges.Len(), true))
		c.stress(t, rand.New(rand.NewPCG(seed, uint64(i))))
		if method == ForceAtlas2 && len(c.nodes) > 3 {
			c.forceAtlas(t)
		}
		c.fitBox()
	})
	points := task.Make[Point](g.Nodes)
	pack(components, func(c *component, corner Point) {
		for i, node := range c.nodes {
			points[node] = c.points[i] + corner
		}
	})
	return points, nil
}

// split returns the connected components, in the order of their first nodes.
func split(t *task.Task, g *graph.Edges) (components []component) {
	undirected := *g
	undirected.Directed = false
	task.Reserve("the layout", 400*float64(g.Nodes))
	componentOf := undirected.Components(t)
	first := undirected.FirstOfPair(t)
	number := task.Make[uint32](g.Nodes) // of each node within its component
	for node, i := range componentOf {
		if int(i) == len(components) {
			components = task.Append(components, component{})
		}
		c := &components[i]
		number[node] = uint32(len(c.nodes))
		c.nodes = task.Append(c.nodes, uint32(node))
		c.edges.Nodes = len(c.nodes)
	}
	t.Serial(g.Len(), func(lo, hi int) {
		for e := lo; e < hi; e++ {
			if u, v := g.Source[e], g.Target[e]; u != v && int(first[e]) == e {
				components[componentOf[u]].edges.Append(number[u], number[v], 1)
			}
		}
	})
	return components
}
