// Package points prunes the complete graph on a set of vectors, without ever holding it.
//
// An edge is in no minimum spanning tree if some path joins its ends by shorter edges, and that
// stays true whatever edges come later. So the pairs are looked at in rounds, and the tree of the
// earlier rounds rules out nearly all the pairs of the next. Each round pairs a random sample of
// the points with all that are left, and is as large as all the rounds before it. It then leaves
// only a few candidates for each point, much as in the algorithm of Karger, Klein and Tarjan (1995).
//
// A pair is ruled out by a dot product in float32, with a bound on its error. Only the candidates
// get their distances in float64, which alone decide. The time is quadratic in the points.
package points

import (
	"math"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Metric says how the distance between two vectors is found.
type Metric string

// The metrics.
const (
	Euclidean Metric = "euclidean"
	Cosine    Metric = "cosine" // 1 less the cosine of the angle
)

// Set is a number of vectors of equal length.
type Set struct {
	Dimensions int
	// Values holds one vector after another. Their squares must neither overflow nor all vanish.
	Values []float64
	Metric Metric
}

// space is a set that has been checked.
type space struct {
	Set
	size    int
	squares []float64 // the squared length of each vector
}

func newSpace(t *task.Task, set Set) (*space, error) {
	if set.Dimensions < 1 || len(set.Values)%set.Dimensions != 0 {
		return nil, graph.Errorf("%d values are not vectors of %d dimensions",
			len(set.Values), set.Dimensions)
	}
	if set.Metric != Euclidean && set.Metric != Cosine {
		return nil, graph.Errorf("unknown metric %q: use %q or %q", set.Metric, Euclidean, Cosine)
	}
	s := &space{Set: set, size: len(set.Values) / set.Dimensions}
	if err := graph.CheckSize(float64(s.size), 0); err != nil {
		return nil, err
	}
	s.squares = task.Make[float64](s.size)
	t.For(s.size, 256, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			s.squares[i] = dot(s.vector(uint32(i)), s.vector(uint32(i)))
		}
	})
	// The cosine multiplies two squared lengths, so they need a narrower range.
	least, most := 0.0, 0x1p1020
	if set.Metric == Cosine {
		least, most = 0x1p-500, 0x1p500
	}
	for i, square := range s.squares {
		if !(least <= square && square <= most) {
			return nil, graph.Errorf("vector %d has the length %v", i, math.Sqrt(square))
		}
	}
	return s, nil
}

func (s *space) vector(i uint32) []float64 {
	return s.Values[int(i)*s.Dimensions:][:s.Dimensions]
}

// dot adds in order. Its conversion forbids a fused multiply-add, so that every machine rounds
// alike.
func dot(x, y []float64) (sum float64) {
	for k, value := range x {
		sum += float64(value * y[k])
	}
	return sum
}

// distance is the definition of the distance between two points.
func (s *space) distance(i, j uint32) float64 {
	x, y := s.vector(i), s.vector(j)
	if s.Metric == Cosine {
		// For whole numbers, both sides of the division are exact. Equal angles then tie.
		product := dot(x, y)
		squared := min(product*product/(s.squares[i]*s.squares[j]), 1)
		return 1 - math.Copysign(math.Sqrt(squared), product)
	}
	sum := 0.0
	for k, value := range x {
		sum += float64((value - y[k]) * (value - y[k]))
	}
	return math.Sqrt(sum)
}

// AllPairs returns the complete graph: an edge from each point to each later one, in that order.
func AllPairs(t *task.Task, set Set) (_ graph.Edges, err error) {
	defer task.Recover(&err)
	s, err := newSpace(t, set)
	if err != nil {
		return graph.Edges{}, err
	}
	n := s.size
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
