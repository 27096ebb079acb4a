// Package dense finds all-pairs path costs on a tiled matrix, with vector kernels.
package dense

import (
	"fmt"
	"math"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

var inf = math.Inf(1)

// Matrix holds a cost for each pair of linked nodes, tile by tile. When it is
// symmetric, only the tiles on and above the diagonal are kept up to date.
type Matrix struct {
	t         *task.Task
	norm      graph.Norm
	multiply  product
	number    []uint32 // a node's row
	size      int      // rows in use
	width     int      // tiles in a row
	symmetric bool
	tiles     []tile
}

// Bytes is the memory that one matrix takes for that many linked nodes.
func Bytes(nodes int) float64 {
	padded := float64((nodes + side - 1) / side * side)
	return 8 * padded * padded
}

// NewMatrix holds the direct links of a graph weighted by cost. It refuses at
// once unless the given number of such matrices would fit in memory.
func NewMatrix(t *task.Task, g *graph.Edges, norm graph.Norm, kernel Kernel, copies int) *Matrix {
	m := &Matrix{t: t, norm: norm, multiply: kernel.product(norm), symmetric: !g.Directed}
	m.number, m.size = g.NumberLinked(t)
	m.width = (m.size + side - 1) / side
	task.Reserve(fmt.Sprintf(`a dense method on %d nodes (method="sparse" does without the matrix)`, m.size),
		float64(copies)*Bytes(m.size))
	m.tiles = task.Make[tile](m.width * m.width)
	m.each(func(i, j int) {
		cells := m.at(i, j)
		for c := range cells {
			cells[c] = inf
		}
	})
	// Each part owns the cells of some rows of tiles, so parallel edges cannot race.
	parts := min(t.Threads(), 1+g.Len()/task.Block, 4)
	t.For(parts, 1, func(_, part, _ int) {
		owns := make([]bool, m.width)
		for i := part; i < m.width; i += parts {
			owns[i] = true
		}
		t.Serial(g.Len(), func(lo, hi int) {
			for e := lo; e < hi; e++ {
				if i, j := m.place(g.Source[e], g.Target[e]); g.IsLink(e) && owns[i/side] {
					if cell := m.cell(i, j); g.Weight[e] < *cell {
						*cell = g.Weight[e]
					}
				}
			}
		})
	})
	for i := range uint32(m.size) {
		*m.cell(i, i) = norm.Zero
		for j := i - i%side; j < i && m.symmetric; j++ {
			*m.cell(i, j) = *m.cell(j, i)
		}
	}
	return m
}

// Cost returns the entry for two different linked nodes.
func (m *Matrix) Cost(source, target uint32) float64 { return *m.cell(m.place(source, target)) }

func (m *Matrix) place(source, target uint32) (i, j uint32) {
	i, j = m.number[source], m.number[target]
	if m.symmetric {
		return min(i, j), max(i, j)
	}
	return i, j
}

func (m *Matrix) cell(i, j uint32) *float64 {
	return &m.at(int(i/side), int(j/side))[i%side*side+j%side]
}

func (m *Matrix) at(i, j int) *tile { return &m.tiles[i*m.width+j] }

// each visits the tiles that are kept up to date, in parallel.
func (m *Matrix) each(visit func(i, j int)) {
	m.t.For(m.width*m.width, max(1, m.width/4), func(_, lo, hi int) {
		for index := lo; index < hi; index++ {
			if i, j := index/m.width, index%m.width; i <= j || !m.symmetric {
				m.t.Check()
				visit(i, j)
			}
		}
	})
}

// mirror overwrites tile (j, i) with the transpose of tile (i, j).
func (m *Matrix) mirror(i, j int) {
	from, to := m.at(i, j), m.at(j, i)
	for row := range side {
		for column, cost := range from[row*side : (row+1)*side] {
			to[column*side+row] = cost
		}
	}
}
