package dense

// FloydWarshall lowers every entry, in place, to the cost of the best path of any number of
// links. It is the blocked form of the algorithm (Venkataraman, Sahni and Mukhopadhyaya 2003),
// which takes about as long as one matrix product.
func (m *Matrix) FloydWarshall() {
	m.t.Stage(1, m.width)
	for k := range m.width {
		// 1. Find the best paths within the tile on the diagonal.
		pivot := m.tileAt(k, k)
		m.solveTile(pivot, min(side, m.size-k*side))

		// 2. Extend the paths in its row and column through it.
		m.t.For(m.width, 1, func(_, i, _ int) {
			if i > k || i < k && !m.symmetric {
				m.multiply(m.tileAt(k, i), pivot, m.tileAt(k, i))
			}
			if i < k || i > k && !m.symmetric {
				m.multiply(m.tileAt(i, k), m.tileAt(i, k), pivot)
			}
			if m.symmetric && i != k {
				m.mirror(min(i, k), max(i, k))
			}
		})

		// 3. Update the rest from that row and column.
		m.forEachTile(func(i, j int) {
			if i != k && j != k {
				m.multiply(m.tileAt(i, j), m.tileAt(i, k), m.tileAt(k, j))
			}
		})
		m.t.Advance(1)
	}
}

// solveTile finds the best paths among the first size nodes of a tile on the diagonal. A few
// vector squarings are quicker than one scalar Floyd–Warshall, unless the tile is mostly padding
// or the norm has no vector product.
func (m *Matrix) solveTile(cells *tile, size int) {
	if size < side/2 || !m.norm.Additive && !m.norm.Bottleneck() {
		relax(cells, cells, cells, size, &m.norm)
		return
	}
	before := new(tile)
	for links := 1; links < size; links *= 2 {
		if links > 1 && *before == *cells {
			break // the last squaring changed nothing
		}
		*before = *cells
		m.multiply(cells, cells, cells)
	}
}
