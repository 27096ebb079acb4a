package dense

// Close lowers every entry to the cost of the best path of any number of links,
// by blocked Floyd–Warshall (Venkataraman, Sahni and Mukhopadhyaya 2003).
func (m *Matrix) FloydWarshall() {
	m.t.Stage(1, m.width)
	for k := range m.width {
		// 1. Close the diagonal tile.
		pivot := m.at(k, k)
		m.closeTile(pivot, min(side, m.size-k*side))

		// 2. Extend its row and column through it.
		m.t.For(m.width, 1, func(_, i, _ int) {
			if i > k || i < k && !m.symmetric {
				m.multiply(m.at(k, i), pivot, m.at(k, i))
			}
			if i < k || i > k && !m.symmetric {
				m.multiply(m.at(i, k), m.at(i, k), pivot)
			}
			if m.symmetric && i != k {
				m.mirror(min(i, k), max(i, k))
			}
		})

		// 3. Update the rest from that row and column.
		m.each(func(i, j int) {
			if i != k && j != k {
				m.multiply(m.at(i, j), m.at(i, k), m.at(k, j))
			}
		})
		m.t.Advance(1)
	}
}

// closeTile closes the paths within one tile. A few vector squarings are quicker
// than one scalar Floyd–Warshall, unless the tile is mostly padding.
func (m *Matrix) closeTile(cells *tile, size int) {
	if size < side/2 || !m.norm.Additive && !m.norm.Bottleneck() {
		relax(cells, cells, cells, size, &m.norm)
		return
	}
	before := new(tile)
	for links := 1; links < size && (links == 1 || *before != *cells); links *= 2 {
		*before = *cells
		m.multiply(cells, cells, cells)
	}
}
