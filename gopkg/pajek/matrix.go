package pajek

import (
	"errors"
	"math"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// matrix starts a section that lists the cells of a matrix, whose rows may wrap across lines.
func (p *parser) matrix(section linkRun) {
	var cells []float64
	var lineEnds []int // how many cells had been read at the end of each line
	p.readLine = func() {
		cells = p.numbers(cells)
		lineEnds = task.Append(lineEnds, len(cells))
	}
	p.endSection = func() { p.addMatrix(section, cells, lineEnds) }
}

// addMatrix adds a link for each cell that is neither 0 nor NaN. The matrix of a two-mode network
// may be square too, but it usually has a row for each vertex of the first mode, and a column for
// each of the second.
func (p *parser) addMatrix(section linkRun, cells []float64, lineEnds []int) {
	n := p.network
	n.Weighted = true
	size := n.links.Nodes
	rows, columns := size, size
	if 0 < n.FirstMode && n.FirstMode < size {
		rows, columns = n.FirstMode, size-n.FirstMode
		width := columns // of a row as it was written
		if len(lineEnds) == rows && lineEnds[0] > columns && evenlySpaced(lineEnds) {
			width = lineEnds[0]
			p.warn("the rows of the %d × %d matrix have %d values; the last of each are ignored",
				rows, columns, width)
		}
		if len(cells) == rows*width {
			for i, w := range cells {
				if w != 0 && !math.IsNaN(w) && i%width < columns {
					n.add(section, uint32(i/width), uint32(rows+i%width), w)
				}
			}
			return
		}
	}
	if len(cells) != size*size {
		p.fail("the %d × %d matrix that ends here has %d values", rows, columns, len(cells))
	}
	p.addSquareMatrix(section, &graph.Matrix{Size: size, Cells: cells, Noise: 1e-9})
}

// addSquareMatrix adds the links of a matrix: edges if it is symmetric, and otherwise arcs.
func (p *parser) addSquareMatrix(section linkRun, matrix *graph.Matrix) {
	section.Directed = !matrix.Symmetric(p.t)
	if typos := matrix.Typos(p.t); typos != nil {
		p.warn("the matrix that ends here is read as directed only because %d of its pairs "+
			"differ, first in row %d, column %d", typos.Count, typos.Row+1, typos.Column+1)
	}
	g, _, err := matrix.Edges(p.t, !section.Directed)
	if _, badInput := errors.AsType[*graph.InputError](err); badInput {
		p.fail("%v", err)
	} else if err != nil {
		task.Abort(err) // a cancellation or a lack of memory keeps its type
	}
	for e := range g.Len() {
		p.network.add(section, g.Source[e], g.Target[e], g.Weight[e])
	}
}

// evenlySpaced reports whether all lines have as many cells as the first, given where each ends.
func evenlySpaced(ends []int) bool {
	for i, end := range ends {
		if end != (i+1)*ends[0] {
			return false
		}
	}
	return true
}
