package dense

import (
	"math/bits"
	"sync/atomic"

	"graphspine/gopkg/task"
)

// Products returns how many matrix products [Matrix.Power] takes at most for that many links.
func Products(links int) int { return bits.Len(uint(links)) + bits.OnesCount(uint(links)) - 2 }

// Copies returns how many matrices [Matrix.Power] holds at once for that many links.
func Copies(links int) int { return 1 + min(2, Products(links)) }

// Power returns the costs of the best paths of at most the given number of links, by repeated
// squaring: Binary Pathfinder (Guerrero-Bote et al. 2006). It takes a number of products that is
// logarithmic in the links. The costs in m stay as they are, and for one link the result is m.
func (m *Matrix) Power(links int) *Matrix {
	if links >= m.size {
		// No best path has that many links, so any greater number gives the same costs. A power
		// of two needs only squarings.
		links = 1 << bits.Len(uint(m.size))
	}
	tiles := m.width * m.width
	if m.symmetric {
		tiles = m.width * (m.width + 1) / 2
	}
	m.t.Stage(1, Products(links)*tiles)
	m.fillLowerTiles()
	// Products go to power and spare by turns. They never go to m, which is a factor again later.
	power, spare := m, (*Matrix)(nil)
	multiplyBy := func(factor *Matrix) (changed bool) {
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
		if !multiplyBy(power) {
			break // more links would shorten nothing either
		}
		if links>>bit&1 == 1 {
			multiplyBy(m)
		}
	}
	return power
}

// setProduct makes m the product of a and b, and reports whether it differs from a.
func (m *Matrix) setProduct(a, b *Matrix) bool {
	var changed atomic.Bool
	a.fillLowerTiles()
	m.forEachTile(func(i, j int) {
		out := m.tileAt(i, j)
		*out = *a.tileAt(i, j)
		for k := range m.width {
			m.t.Check()
			m.multiply(out, a.tileAt(i, k), b.tileAt(k, j))
		}
		if *out != *a.tileAt(i, j) {
			changed.Store(true)
		}
		m.t.Advance(1)
	})
	return changed.Load()
}

// fillLowerTiles fills in the tiles below the diagonal of a symmetric matrix.
func (m *Matrix) fillLowerTiles() {
	if m.symmetric {
		m.forEachTile(func(i, j int) {
			if i < j {
				m.mirror(i, j)
			}
		})
	}
}
