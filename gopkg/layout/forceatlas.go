package layout

import (
	"math"
	"slices"

	"graphspine/gopkg/task"
)

// cell is a square of the Barnes–Hut tree, which is stored in preorder.
type cell struct {
	center     Point // of mass
	mass, side float64
	next       int // the cell after its subtree
}

type body struct {
	at   Point
	mass float64
}

// build appends the tree of the bodies, which it reorders.
func build(cells []cell, bodies []body, corner Point, side float64) []cell {
	if len(bodies) == 0 {
		return cells
	}
	own := cell{side: side}
	for _, b := range bodies {
		own.center, own.mass = own.center+scaled(b.at, b.mass), own.mass+b.mass
	}
	index := len(cells)
	own.center, cells = scaled(own.center, 1/own.mass), task.Append(cells, cell{})
	if half := side / 2; len(bodies) > 1 && side > 1e-6 {
		for column, part := range divide(bodies, func(p Point) bool { return real(p) < real(corner)+half }) {
			for row, quarter := range divide(part, func(p Point) bool { return imag(p) < imag(corner)+half }) {
				cells = build(cells, quarter, corner+complex(float64(column)*half, float64(row)*half), half)
			}
		}
	} else {
		own.side = 0
	}
	own.next = len(cells)
	cells[index] = own
	return cells
}

func divide(bodies []body, first func(Point) bool) [2][]body {
	count := 0
	for i, b := range bodies {
		if first(b.at) {
			bodies[i], bodies[count] = bodies[count], b
			count++
		}
	}
	return [2][]body{bodies[:count], bodies[count:]}
}

// repulsion is the force on a unit mass.
func repulsion(cells []cell, at Point) (force Point) {
	for i := 0; i < len(cells); {
		c := &cells[i]
		gap := at - c.center
		if distance := square(gap); c.side*c.side > distance {
			i++
		} else if i = c.next; distance > 1e-12 {
			force += scaled(gap, c.mass/distance)
		}
	}
	return force
}

// forceAtlas runs ForceAtlas2 (Jacomy, Venturini, Heymann and Bastian 2014) from the
// stress layout: nodes repel by their degrees, and edges pull like springs.
func (c *component) forceAtlas(t *task.Task) {
	const passes, repel = 8 * stressPasses, 2
	n := len(c.nodes)
	bodies, forces, previous := task.Make[body](n), task.Make[Point](n), task.Make[Point](n)
	mass := func(node int) float64 { return float64(1 + c.lists.Degree(uint32(node))) }
	for i := range c.points {
		c.points[i] = scaled(c.points[i], math.Sqrt(float64(n)))
	}
	var cells []cell
	for pass, speed := 0, 1.0; pass < passes; pass++ {
		reach := 0.0
		for i, p := range c.points {
			bodies[i], reach = body{p, mass(i)}, max(reach, math.Abs(real(p)), math.Abs(imag(p)))
		}
		cells = build(cells[:0], bodies, complex(-reach, -reach), 2*reach)
		forces, previous = previous, forces
		t.For(n, 256, func(_, lo, hi int) {
			for i := lo; i < hi; i++ {
				p := c.points[i]
				gravity := scaled(p, 1/math.Sqrt(square(p)+1e-18))
				forces[i] = scaled(scaled(repulsion(cells, p), repel)-gravity, mass(i))
				for _, arc := range c.lists.Of(uint32(i)) {
					forces[i] += c.points[arc.Node] - p
				}
			}
			t.Advance(hi - lo)
		})
		// Nodes that swing to and fro slow down, and slow the others.
		swing := func(i int) float64 { return mass(i) * math.Sqrt(square(forces[i]-previous[i])) }
		swinging, traction := 1e-18, 0.0
		for i := range forces {
			swinging, traction = swinging+swing(i), traction+mass(i)*math.Sqrt(square(forces[i]+previous[i]))/2
		}
		speed = min(1.5*speed, traction/swinging)
		for i, force := range forces {
			c.points[i] += scaled(force, speed/(1+math.Sqrt(speed*swing(i)))/math.Sqrt(mass(i)))
		}
	}
	lengths := task.Make[float64](c.edges.Len())
	for e := range lengths {
		lengths[e] = square(c.points[c.edges.Source[e]] - c.points[c.edges.Target[e]])
	}
	slices.Sort(lengths)
	for i := range c.points {
		c.points[i] = scaled(c.points[i], 1/math.Sqrt(lengths[len(lengths)/2]+1e-18))
	}
}
