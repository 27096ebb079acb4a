package dense

import (
	"math/bits"
	"sync/atomic"

	"graphspine/gopkg/task"
)

// Products is the number of matrix products that Power takes at most.
func Products(links int) int { return bits.Len(uint(links)) + bits.OnesCount(uint(links)) - 2 }

// Copies is the number of matrices that Power holds at once.
func Copies(links int) int { return 1 + min(2, Products(links)) }

// Power returns the costs of the best paths of at most the given number of links,
// by repeated squaring: Binary Pathfinder (Guerrero-Bote et al. 2006).
func (m *Matrix) Power(links int) *Matrix {
	if links >= m.size {
		links = 1 << bits.Len(uint(m.size)) // as good as any more, and needs only squarings
	}
	tiles := m.width * m.width
	if m.symmetric {
		tiles = m.width * (m.width + 1) / 2
	}
	m.t.Stage(1, Products(links)*tiles)
	m.complete()
	power, spare := m, (*Matrix)(nil)
	times := func(factor *Matrix) (changed bool) {
		if spare == nil || spare == m {
			fresh := *m
			fresh.tiles = task.Make[tile](len(m.tiles))
			spare = &fresh
		}
		changed = spare.setProduct(power, factor)
		power, spare = spare, power
		return changed
	}
	for bit := bits.Len(uint(links)) - 2; bit >= 0; bit-- {
		if !times(power) {
			break // more links would shorten nothing either
		}
		if links>>bit&1 == 1 {
			times(m)
		}
	}
	return power
}

// setProduct makes m the product of a and b, and reports whether it differs from a.
func (m *Matrix) setProduct(a, b *Matrix) bool {
	var changed atomic.Bool
	a.complete()
	m.each(func(i, j int) {
		out := m.at(i, j)
		*out = *a.at(i, j)
		for k := range m.width {
			m.t.Check()
			m.multiply(out, a.at(i, k), b.at(k, j))
		}
		if *out != *a.at(i, j) {
			changed.Store(true)
		}
		m.t.Advance(1)
	})
	return changed.Load()
}

// complete fills in the tiles below the diagonal of a symmetric matrix.
func (m *Matrix) complete() {
	if m.symmetric {
		m.each(func(i, j int) {
			if i < j {
				m.mirror(i, j)
			}
		})
	}
}
