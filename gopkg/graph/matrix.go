package graph

import (
	"math"

	"github.com/RoaringBitmap/roaring"

	"graphspine/gopkg/internal/keyed"
	"graphspine/gopkg/task"
)

// Matrix is a square matrix of weights in row order. NaN is no link.
type Matrix struct {
	Size      int
	Cells     []float64
	ZeroLinks bool    // whether a 0 off the diagonal is a link
	Noise     float64 // the relative difference up to which mirrored cells are equal
}

// NearlyEqual reports whether two mirrored cells are equal but for relative noise.
func NearlyEqual(a, b, noise float64) bool {
	gap := math.Abs(a - b)
	return a == b || gap <= noise*math.Abs(a) && gap <= noise*math.Abs(b)
}

func (m *Matrix) holds(w float64) bool { return !math.IsNaN(w) && (w != 0 || m.ZeroLinks) }

// Symmetric reports whether the matrix equals its transpose but for noise.
func (m *Matrix) Symmetric(t *task.Task) bool {
	const band = 32 // rows at a time, so that reading down a column stays in cache
	n := m.Size
	differs := make([]bool, t.Threads())
	t.For(n, band, func(worker, lo, hi int) {
		for j := lo; j < n && !differs[worker]; j++ {
			for i := lo; i < min(hi, j); i++ {
				a, b := m.Cells[i*n+j], m.Cells[j*n+i]
				if a != b && !NearlyEqual(a, b, m.Noise) && (m.holds(a) || m.holds(b)) {
					differs[worker] = true
				}
			}
		}
	})
	for _, d := range differs {
		if d {
			return false
		}
	}
	return true
}

// Typos are the few pairs of mirrored cells that differ in a matrix that is otherwise
// symmetric. They are more likely typing errors than a direction.
type Typos struct {
	Count       int
	Row, Column int // of the first
}

// typoShare is the share of the linked pairs up to which differences are typos.
const typoShare = 0.1

// LookLikeTypos reports whether so few of the linked pairs differ that they look like errors.
// One pair is enough among the six of four items.
func LookLikeTypos(differing, linked int) bool {
	return differing > 0 && (float64(differing) <= typoShare*float64(linked) || differing == 1 && linked >= 6)
}

// Typos finds them, or returns nil if the matrix is symmetric or plainly is not.
func (m *Matrix) Typos(t *task.Task) *Typos {
	n, linked := m.Size, 0
	var typos Typos
	for i := range n {
		t.Check()
		for j := i + 1; j < n; j++ {
			a, b := m.Cells[i*n+j], m.Cells[j*n+i]
			if !m.holds(a) && !m.holds(b) {
				continue
			}
			if linked++; !NearlyEqual(a, b, m.Noise) {
				if typos.Count++; typos.Count == 1 {
					typos.Row, typos.Column = i, j
				}
			}
		}
		if typos.Count > 0 && !LookLikeTypos(typos.Count, n*(n-1)/2) {
			return nil
		}
	}
	if !LookLikeTypos(typos.Count, linked) {
		return nil
	}
	return &typos
}

// Edges lists the links in row order, from the upper triangle alone if upper is
// set. It also counts the zeros that it met off the diagonal. A non-zero cell on
// the diagonal is a loop.
func (m *Matrix) Edges(t *task.Task, upper bool) (g Edges, zeros int, err error) {
	n := m.Size
	grain := max(1, task.Block/max(n, 1))
	row := func(i int) (first int, cells []float64) {
		if upper {
			first = i
		}
		return first, m.Cells[i*n+first : (i+1)*n]
	}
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
				links += uint32(Bit(m.holds(w)))
			}
			next[i] = links
		}
	})
	total := 0
	for i := range n {
		total, zeros = total+int(next[i]), zeros+rowZeros[i]
	}
	if err := CheckSize(float64(n), float64(total)); err != nil {
		return g, 0, err
	}
	g = New(n, keyed.Offsets([][]uint32{next}), !upper)
	t.For(n, grain, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			first, cells := row(i)
			e := next[i]
			for j, w := range cells {
				if m.holds(w) && (w != 0 || first+j != i) {
					g.Source[e], g.Target[e], g.Weight[e] = uint32(i), uint32(first+j), w
					e++
				}
			}
		}
	})
	return g, zeros, nil
}

// Cells returns a square matrix with a 1 for each of the given edges, and with
// mirror set, for its reverse. No two edges may share a cell.
func (g *Edges) MarkCells(t *task.Task, edges *roaring.Bitmap, mirror bool) []uint8 {
	n := g.Nodes
	cells := task.Make[uint8](n * n)
	t.For(g.Len(), 8*task.Block, func(_, lo, hi int) {
		rows := edges.Iterator()
		for rows.AdvanceIfNeeded(uint32(lo)); rows.HasNext() && int(rows.PeekNext()) < hi; {
			e := rows.Next()
			u, v := int(g.Source[e]), int(g.Target[e])
			if cells[u*n+v] = 1; mirror {
				cells[v*n+u] = 1
			}
		}
	})
	return cells
}
