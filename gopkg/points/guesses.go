package points

// This file finds the first edges of a search. It takes a sieve's bounds for distances, since any
// edges will do, and good ones only save time.

import (
	"math"

	"graphspine/gopkg/task"
)

// guessWithin finds about the edges that the answer would have if there were only this cell.
func (w *worker) guessWithin(c *cell) {
	n, neighbors := len(c.points), w.neighbors
	if w.links > 0 {
		neighbors = 2*w.links/len(w.distinct) + 1
	}
	if neighbors = min(neighbors, n-1); neighbors == 0 && w.tree == "" {
		return
	}
	w.guesses = task.Grow(w.guesses[:0], n*n)
	guesses := w.guesses
	w.sieve.guess(c, guesses)
	link := func(i, j uint32) { w.propose(c.points[i], c.points[j], math.Inf(1)) }
	defer w.weighProposed()
	if w.tree != "" {
		prim(guesses, n, link)
	}
	if neighbors == 0 {
		return
	}
	nearest := make([]uint32, neighbors)
	for i := range n {
		w.rows = infinite(w.rows, neighbors)
		limit := math.Inf(1)
		for j, guess := range guesses[i*n:][:n] {
			if float64(guess) < limit && j != i {
				limit = insert(w.rows, nearest, float64(guess), uint32(j))
			}
		}
		for _, j := range nearest {
			link(uint32(i), j)
		}
	}
}

// prim links the points of a matrix of distances by a minimum spanning tree (Prim 1957).
func prim(matrix []float32, n int, link func(i, j uint32)) {
	type outsider struct {
		distance       float32
		point, nearest uint32
	}
	outside := make([]outsider, n-1)
	for i := range outside {
		outside[i] = outsider{math.MaxFloat32, uint32(i + 1), 0}
	}
	for newest := uint32(0); len(outside) > 0; {
		row, next, least := matrix[int(newest)*n:][:n], 0, float32(math.MaxFloat32)
		for i := range outside {
			o := &outside[i]
			if distance := row[o.point]; distance < o.distance {
				o.distance, o.nearest = distance, newest
			}
			if o.distance < least {
				next, least = i, o.distance
			}
		}
		newest = outside[next].point
		link(newest, outside[next].nearest)
		outside[next] = outside[len(outside)-1]
		outside = outside[:len(outside)-1]
	}
}

// guessBetween finds about the shortest edge between two cells.
func (w *worker) guessBetween(a, b *cell) {
	u, v, best := a.points[0], b.points[0], math.Inf(1)
	rows, columns := w.noLimits(a, b)
	w.sieve.sift(a, b, rows, columns, func(row, column int, least float64) {
		if least < best {
			u, v, best = a.points[row], b.points[column], least
		}
		rows[row] = best
	})
	w.propose(u, v, math.Inf(1))
	w.weighProposed()
}
