package layout

import "graphspine/gopkg/task"

// body is a node that repels others.
type body struct {
	at   Point
	mass float64
}

// cell is a square of a Barnes–Hut quadtree. From far enough away, all the bodies in it act as
// one. The tree is a list of cells in preorder.
type cell struct {
	center Point // of the mass of its bodies
	mass   float64
	side   float64 // its width, or 0 for a leaf
	next   int     // the index of the first cell after its subtree
}

// appendTree appends to cells the tree of the bodies, which lie in the square with the given corner
// and side. It reorders the bodies.
func appendTree(cells []cell, bodies []body, corner Point, side float64) []cell {
	if len(bodies) == 0 {
		return cells
	}
	var root cell
	for _, b := range bodies {
		root.center += scaled(b.at, b.mass)
		root.mass += b.mass
	}
	root.center = scaled(root.center, 1/root.mass)
	index := len(cells)
	cells = task.Append(cells, cell{})
	if len(bodies) > 1 && side > 1e-6 { // bodies that coincide could never be separated
		root.side = side
		half := side / 2
		inFirstColumn := func(p Point) bool { return real(p) < real(corner)+half }
		inFirstRow := func(p Point) bool { return imag(p) < imag(corner)+half }
		for column, part := range partition(bodies, inFirstColumn) {
			for row, quarter := range partition(part, inFirstRow) {
				offset := complex(float64(column)*half, float64(row)*half)
				cells = appendTree(cells, quarter, corner+offset, half)
			}
		}
	}
	root.next = len(cells)
	cells[index] = root
	return cells
}

// partition reorders the bodies, and returns those that meet the condition and then the others.
func partition(bodies []body, condition func(Point) bool) [2][]body {
	count := 0
	for i, b := range bodies {
		if condition(b.at) {
			bodies[i], bodies[count] = bodies[count], b
			count++
		}
	}
	return [2][]body{bodies[:count], bodies[count:]}
}

// repulsion is the force of all the bodies on a unit mass at the given point.
func repulsion(cells []cell, at Point) (force Point) {
	for i := 0; i < len(cells); {
		c := &cells[i]
		gap := at - c.center
		squared := squaredLength(gap)
		if c.side*c.side > squared {
			i++ // the cell is too near to act as one body, so go on to its children
			continue
		}
		i = c.next
		if squared > 1e-12 { // a body does not repel itself
			force += scaled(gap, c.mass/squared)
		}
	}
	return force
}
