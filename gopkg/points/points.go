// Package points answers questions about the complete graph on a set of rows, without ever holding
// it: its minimum spanning trees, each row's nearest neighbours, and the pairs within a distance.
//
// Each metric has one definition, which alone decides, so every method gives the same edges and
// keeps every tie. The methods only find candidates. Identical rows are set aside first. Vectors
// of few dimensions then go into a k-d tree. Everything else is divided into cells of rows that lie
// close together, and a quick bound rules out nearly all the pairs of two cells.
package points

import (
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Source is rows with a distance between any two: a [Set], [Profiles] or [Subsets].
type Source interface {
	open(t *task.Task) (space, error)
}

// space is a source that has been checked. A pair's key is its distance times a sign, which is −1
// for a maximum tree. Its level is what a sieve bounds, and rises with the key.
type space interface {
	size() int
	distance(i, j uint32) float64
	// weigh fills in the distances of some edges, which may be quicker than one at a time.
	weigh(edges []edge)
	// bytes is the same for two rows only if they have the same distances from all.
	bytes(i uint32) []byte
	// level returns the greatest that a pair can have whose key is at most this.
	level(key float64) float64

	// divide returns, for each of some points, the number of one of so many parts that it lies in.
	divide(t *task.Task, points []uint32, parts int) []uint32
	// summary returns a space with a point in the midst of each cell.
	summary(t *task.Task, cells []*cell) space
	// prepare makes a cell ready for sieves.
	prepare(c *cell)
	newSieve(sign float64) sieve
}

// sieve is one thread's memory for comparing cells, as [tiles.Sieve] describes.
type sieve interface {
	sift(rows, columns *cell, rowLimits, columnLimits []float64, take func(row, column int, least float64))
	// guess fills a matrix with numbers that are roughly in the order of the keys of a cell's pairs.
	guess(c *cell, matrix []float32)
	// closer may return a better bound for a pair that sift has just found.
	closer(row, column int, least float64) float64
}

// AllPairs returns the complete graph: an edge from each point to each later one, in that order.
func AllPairs(t *task.Task, source Source) (_ graph.Edges, err error) {
	defer task.Recover(&err)
	s, err := source.open(t)
	if err != nil {
		return graph.Edges{}, err
	}
	n := s.size()
	if err := graph.CheckSize(float64(n), float64(n)*float64(n-1)/2); err != nil {
		return graph.Edges{}, err
	}
	g := graph.New(n, n*(n-1)/2, false)
	t.Stage(1, g.Len())
	t.For(n, 1, func(_, i, _ int) {
		e := i * (2*n - i - 1) / 2
		for j := uint32(i + 1); int(j) < n; j++ {
			g.Source[e], g.Target[e], g.Weight[e] = uint32(i), j, s.distance(uint32(i), j)
			e++
		}
		t.Advance(n - 1 - i)
	})
	return g, nil
}
