package graph

import (
	"math"
	"slices"

	"github.com/RoaringBitmap/roaring"

	"graphspine/gopkg/internal/keyed"
	"graphspine/gopkg/task"
)

// Matrix is a graph as a square matrix of weights. A cell that holds NaN is no link.
type Matrix struct {
	Size      int       // the number of rows, and of columns
	Cells     []float64 // row after row
	ZeroLinks bool      // whether a 0 off the diagonal is a link
	Noise     float64   // the relative difference up to which mirrored cells count as equal
}

// NearlyEqual reports whether two weights differ by at most the share noise of each.
func NearlyEqual(a, b, noise float64) bool {
	gap := math.Abs(a - b)
	return a == b || gap <= noise*math.Abs(a) && gap <= noise*math.Abs(b)
}

func (m *Matrix) isLink(w float64) bool { return !math.IsNaN(w) && (w != 0 || m.ZeroLinks) }

// Symmetric reports whether the matrix equals its transpose but for noise.
func (m *Matrix) Symmetric(t *task.Task) bool {
	const band = 32 // rows at a time, so that reading down a column stays in cache
	n := m.Size
	differs := make([]bool, t.Threads())
	t.For(n, band, func(worker, lo, hi int) {
		for j := lo; j < n && !differs[worker]; j++ {
			for i := lo; i < min(hi, j); i++ {
				a, b := m.Cells[i*n+j], m.Cells[j*n+i]
				if a != b && !NearlyEqual(a, b, m.Noise) && (m.isLink(a) || m.isLink(b)) {
					differs[worker] = true
				}
			}
		}
	})
	return !slices.Contains(differs, true)
}

// Typos are the few pairs of mirrored cells that differ in a matrix that is otherwise
// symmetric. They are more likely mistakes than a sign that the graph is directed.
type Typos struct {
	Count       int // how many pairs differ
	Row, Column int // where the first of them is, above the diagonal
}

// typoShare is the share of the linked pairs up to which differences are typos.
const typoShare = 0.1

// LookLikeTypos reports whether, of the linked pairs of mirrored cells, some differ but so few
// that they look like mistakes. A single pair counts even among the six pairs of four nodes.
func LookLikeTypos(differing, linked int) bool {
	few := float64(differing) <= typoShare*float64(linked)
	single := differing == 1 && linked >= 6
	return differing > 0 && (few || single)
}

// Typos returns the mirrored cells that seem to differ by mistake. It returns nil if the matrix
// is symmetric, or if so many differ that it is plainly directed.
func (m *Matrix) Typos(t *task.Task) *Typos {
	n, linked := m.Size, 0
	var typos Typos
	for i := range n {
		t.Check()
		for j := i + 1; j < n; j++ {
			a, b := m.Cells[i*n+j], m.Cells[j*n+i]
			if !m.isLink(a) && !m.isLink(b) {
				continue
			}
			linked++
			if !NearlyEqual(a, b, m.Noise) {
				if typos.Count == 0 {
					typos.Row, typos.Column = i, j
				}
				typos.Count++
			}
		}
		// Give up early if too many differ even for a matrix in which every pair is linked.
		if typos.Count > 0 && !LookLikeTypos(typos.Count, n*(n-1)/2) {
			return nil
		}
	}
	if !LookLikeTypos(typos.Count, linked) {
		return nil
	}
	return &typos
}

// Edges lists the links in row order, and counts the zeros that it met off the diagonal. With
// upper set it reads only the upper triangle, and the graph is undirected. A cell on the diagonal
// is a loop unless it is 0 or NaN.
func (m *Matrix) Edges(t *task.Task, upper bool) (g Edges, zeros int, err error) {
	defer task.Recover(&err)
	n := m.Size
	if n < 0 || n > MaxSize || len(m.Cells) != n*n {
		return g, 0, Errorf("a square matrix of size %d cannot have %d cells", n, len(m.Cells))
	}
	grain := max(1, task.Block/max(n, 1))
	row := func(i int) (first int, cells []float64) {
		if upper {
			first = i
		}
		return first, m.Cells[i*n+first : (i+1)*n]
	}
	// Count the links of each row first, so that the rows can then be written in parallel.
	next, rowZeros := make([]uint32, n), make([]int, n)
	t.For(n, grain, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			first, cells := row(i)
			links := uint32(0)
			for j, w := range cells {
				if w == 0 {
					if first+j == i {
						continue
					}
					rowZeros[i]++
				}
				links += uint32(Bit(m.isLink(w)))
			}
			next[i] = links
		}
	})
	total := 0
	for i := range n {
		total += int(next[i])
		zeros += rowZeros[i]
	}
	if err := CheckSize(float64(n), float64(total)); err != nil {
		return g, 0, err
	}
	g = New(n, keyed.Offsets([][]uint32{next}), !upper)
	g.Trusted = true
	t.For(n, grain, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			first, cells := row(i)
			e := next[i]
			for j, w := range cells {
				if m.isLink(w) && (w != 0 || first+j != i) {
					g.Source[e], g.Target[e], g.Weight[e] = uint32(i), uint32(first+j), w
					e++
				}
			}
		}
	})
	return g, zeros, nil
}

// MarkCells returns a square matrix, row after row, with a 1 in the cell of each of the given
// edges. With mirror set, it marks the cell of the reverse too. No two edges may share a cell.
func (g *Edges) MarkCells(t *task.Task, edges *roaring.Bitmap, mirror bool) []uint8 {
	n := g.Nodes
	cells := task.Make[uint8](n * n)
	t.For(g.Len(), 8*task.Block, func(_, lo, hi int) {
		rows := edges.Iterator()
		rows.AdvanceIfNeeded(uint32(lo))
		for rows.HasNext() && int(rows.PeekNext()) < hi {
			e := rows.Next()
			u, v := int(g.Source[e]), int(g.Target[e])
			cells[u*n+v] = 1
			if mirror {
				cells[v*n+u] = 1
			}
		}
	})
	return cells
}
