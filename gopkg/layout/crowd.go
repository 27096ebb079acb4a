package layout

import (
	"math"

	"graphspine/gopkg/task"
)

// reach is the distance at which two nodes stop pushing each other away. It can be short, because
// the smaller trees have already spread the mass evenly.
const reach = 2.6

// crowd finds the push on each node from the nodes near it. It sorts them into square cells as wide
// as the reach, so that it has to look into nine cells only.
type crowd struct {
	corner        Point
	columns, rows int
	cellStart     []int32 // where each cell's members start, row after row
	members       []member
}

type member struct {
	body
	node int32
}

// cellOf returns the cell of a point. One outside the grid counts as in the nearest cell.
func (c *crowd) cellOf(p Point) (column, row int) {
	p = scaled(p-c.corner, 1/reach)
	return max(0, min(int(real(p)), c.columns-1)), max(0, min(int(imag(p)), c.rows-1))
}

// sort puts the placed nodes of a sketch into their cells.
func (c *crowd) sort(s *sketch) {
	c.corner = -s.page
	c.columns = int(math.Ceil(2 * real(s.page) / reach))
	c.rows = int(math.Ceil(2 * imag(s.page) / reach))
	c.cellStart = task.Grow(c.cellStart[:0], c.columns*c.rows+1)
	c.members = task.Grow(c.members[:0], len(s.placed))
	clear(c.cellStart)
	cell := func(node int32) int {
		column, row := c.cellOf(s.points[node])
		return row*c.columns + column
	}
	for _, node := range s.placed {
		c.cellStart[cell(node)]++
	}
	for i := 1; i < len(c.cellStart); i++ {
		c.cellStart[i] += c.cellStart[i-1]
	}
	for _, node := range s.placed {
		end := &c.cellStart[cell(node)]
		*end--
		c.members[*end] = member{body{s.points[node], s.weight(node)}, node}
	}
}

// push returns the load on a member from the others. The push between two is the product of their
// masses over their distance, and fades to nothing at the reach.
func (c *crowd) push(m member) load {
	var force Point
	var stiffness float64
	column, row := c.cellOf(m.at)
	left, right := max(column-1, 0), min(column+2, c.columns)
	inverse := 1 / (reach * reach)
	for r := max(row-1, 0); r < min(row+2, c.rows); r++ {
		first := r * c.columns
		for _, other := range c.members[c.cellStart[first+left]:c.cellStart[first+right]] {
			gap := m.at - other.at
			squared := squaredLength(gap)
			fade := 1 - squared*inverse
			fade = (fade + math.Abs(fade)) / 2 // 0 beyond the reach, without a jump in the code
			strength := other.mass * fade / (squared + softening)
			force += scaled(gap, strength)
			stiffness += strength
		}
	}
	stiffness -= m.mass / softening // a member has met itself
	stiffness = m.mass * (0.5*stiffness + 1)
	return load{force: scaled(force, m.mass), xx: stiffness, yy: stiffness}
}

// softening keeps the push between two nodes finite as they meet.
const softening = 1e-6
