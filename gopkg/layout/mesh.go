package layout

import (
	"math"

	"graphspine/gopkg/task"
)

const (
	none = -1 // no node, or no side
	// frameRadius puts the frame far enough from the first node that no node ever comes near it.
	frameRadius = 200
	// leastArea is the doubled area below which no triangle is squeezed. It is far above the
	// rounding errors in an area, so the sign of an area can be trusted.
	leastArea = 1e-7
	// keptShare is the share of its area that a triangle keeps, at least, when a corner moves.
	keptShare = 0.3
	flipDepth = 6 // how far one flip may set off others
)

// mesh is a triangulation of the nodes that have been placed, in which every branch is a side of
// two triangles. Sides of triangles cannot cross while every triangle has a positive area. So a
// node only has to look at the triangles around it to know that its move makes no crossing.
//
// Triangle i has the sides 3i, 3i+1 and 3i+2, which run anticlockwise. Three extra nodes frame all
// the others, and each node that is added brings two triangles: those of node v are 2v and 2v+1.
type mesh struct {
	points   []Point // of the nodes, and then of the frame
	leaving  []int32 // for each node, one side that starts at it
	start    []int32 // for each side, the node at which it starts
	twin     []int32 // for each side, the opposite side of the next triangle; none on the frame
	isBranch []bool  // for each side
}

func nextSide(side int32) int32 {
	if side%3 == 2 {
		return side - 2
	}
	return side + 1
}

func previousSide(side int32) int32 { return nextSide(nextSide(side)) }

// newMesh returns a mesh with room for n nodes, of which node 0 is placed at the origin.
func newMesh(n int) *mesh {
	sides := 3 * (2*n + 1)
	m := &mesh{
		points:   task.Make[Point](n + 3),
		leaving:  task.Make[int32](n + 3),
		start:    task.Make[int32](sides),
		twin:     task.Make[int32](sides),
		isBranch: task.Make[bool](sides),
	}
	var frame [3]border
	for i := range frame {
		m.points[n+i] = scaled(direction(2*math.Pi*float64(i)/3), frameRadius)
		frame[i] = border{start: int32(n + i), outer: none}
	}
	m.fan(0, frame[:], []int32{0, 1, int32(2 * n)}, none, none)
	return m
}

// end returns the node at which a side ends.
func (m *mesh) end(side int32) int32 { return m.start[nextSide(side)] }

// apex returns the corner of a side's triangle that is not on the side.
func (m *mesh) apex(side int32) int32 { return m.start[previousSide(side)] }

// turn returns the next side, anticlockwise, that starts at the same node.
func (m *mesh) turn(side int32) int32 { return m.twin[previousSide(side)] }

// around appends the sides that start at a node, anticlockwise.
func (m *mesh) around(sides []int32, node int32) []int32 {
	first := m.leaving[node]
	sides = append(sides, first)
	for side := m.turn(first); side != first; side = m.turn(side) {
		sides = append(sides, side)
	}
	return sides
}

// sideBetween returns the side from one node to another, which must exist.
func (m *mesh) sideBetween(from, to int32) int32 {
	side := m.leaving[from]
	for m.end(side) != to {
		side = m.turn(side)
	}
	return side
}

// border is a side of a region that is about to be divided into triangles anew.
type border struct {
	start    int32
	outer    int32 // its twin, outside the region
	isBranch bool
}

func (m *mesh) border(side int32) border {
	return border{m.start[side], m.twin[side], m.isBranch[side]}
}

// set makes a side of a new triangle take the place of a border.
func (m *mesh) set(side int32, b border) {
	m.start[side], m.twin[side], m.isBranch[side] = b.start, b.outer, b.isBranch
	m.leaving[b.start] = side
	if b.outer != none {
		m.twin[b.outer] = side
	}
}

// fan fills a region with a triangle from the node to each border. The sides from the node to its
// parent and to its child are branches.
func (m *mesh) fan(node int32, borders []border, triangles []int32, parent, child int32) {
	for i, b := range borders {
		following := (i + 1) % len(borders)
		corner := borders[following].start
		isBranch := corner == parent || corner == child
		inward, outward := 3*triangles[i]+1, 3*triangles[following]+2
		m.set(3*triangles[i], b)
		m.set(inward, border{corner, outward, isBranch})
		m.set(outward, border{node, inward, isBranch})
	}
	for _, triangle := range triangles {
		m.improve(3*triangle, flipDepth)
	}
}

// addLeaf places a node at a point inside the triangle of a side, with a branch to its parent,
// which is a corner of that triangle.
func (m *mesh) addLeaf(node, parent, side int32, at Point) {
	m.points[node] = at
	borders := [...]border{m.border(side), m.border(nextSide(side)), m.border(previousSide(side))}
	m.fan(node, borders[:], []int32{side / 3, 2 * node, 2*node + 1}, parent, none)
}

// divideBranch places a node at a point on the branch between its parent and its child.
func (m *mesh) divideBranch(node, parent, child int32, at Point) {
	m.points[node] = at
	side := m.sideBetween(child, parent)
	twin := m.twin[side]
	borders := m.quadrilateral(side)
	m.fan(node, borders[:], []int32{side / 3, twin / 3, 2 * node, 2*node + 1}, parent, child)
}

// quadrilateral returns the borders of the two triangles that share a side, from the side's end.
func (m *mesh) quadrilateral(side int32) [4]border {
	twin := m.twin[side]
	return [...]border{
		m.border(nextSide(side)), m.border(previousSide(side)),
		m.border(nextSide(twin)), m.border(previousSide(twin)),
	}
}

// improve replaces a side by the other diagonal of its two triangles, if that makes them fatter
// (a Delaunay flip). Fat triangles leave the nodes room to move. A branch is never replaced.
func (m *mesh) improve(side int32, depth int) {
	twin := m.twin[side]
	if twin == none || m.isBranch[side] || depth == 0 {
		return
	}
	from, to := m.points[m.start[side]], m.points[m.start[twin]]
	left, right := m.points[m.apex(side)], m.points[m.apex(twin)]
	// This has the sign of the sine of the sum of the two angles that face the side.
	sine := imag((to - left) * conjugate(from-left) * (from - right) * conjugate(to-right))
	if sine >= 0 || cross(right-from, left-from) < leastArea || cross(left-to, right-to) < leastArea {
		return
	}
	borders := m.quadrilateral(side)
	first, second := side-side%3, twin-twin%3
	m.set(first, borders[1])
	m.set(first+1, borders[2])
	m.set(second, borders[3])
	m.set(second+1, borders[0])
	m.set(first+2, border{borders[3].start, second + 2, false})
	m.set(second+2, border{borders[1].start, first + 2, false})
	for _, outer := range [...]int32{first, first + 1, second, second + 1} {
		m.improve(outer, depth-1)
	}
}

// improveAll improves the triangles that the nodes brought.
func (m *mesh) improveAll(nodes []int32) {
	for _, node := range nodes {
		for side := 6 * node; side < 6*node+6; side++ {
			if m.twin[side] > side {
				m.improve(side, flipDepth)
			}
		}
	}
}

// move moves a node as much of a step as its triangles allow, and returns the step that it took.
// The sides are those around the node.
func (m *mesh) move(node int32, sides []int32, step Point) Point {
	at := m.points[node]
	// limit returns the far side of a triangle, and how much of its doubled area it may lose.
	limit := func(side int32) (far Point, spare float64) {
		corner := m.points[m.end(side)]
		far = m.points[m.apex(side)] - corner
		area := cross(far, at-corner)
		return far, max(0, area-max(keptShare*area, leastArea))
	}
	// First the step slides along whatever is in its way, so that the node does not stick.
	blocked := false
	for _, side := range sides {
		far, spare := limit(side)
		if over := cross(step, far) - spare; over > 0 {
			step += scaled(far*1i, over/squaredLength(far))
			blocked = true
		}
	}
	// Sliding along one side may have led into another.
	if blocked {
		for _, side := range sides {
			far, spare := limit(side)
			if loss := cross(step, far); loss > spare {
				step = scaled(step, spare/loss)
			}
		}
	}
	m.points[node] += step
	return step
}
