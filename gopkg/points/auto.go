package points

// This file chooses the method, and asks the k-d tree. What counts is the dimension of the data
// themselves, so it tries samples. Costs are in nanoseconds of processor time for each point.

import (
	"math"
	"math/rand/v2"
	"slices"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/internal/prefetch"
	"graphspine/gopkg/points/internal/kdtree"
	"graphspine/gopkg/points/internal/tiles"
	"graphspine/gopkg/task"
)

const (
	// Up to so many dimensions the tree always wins. Beyond the others, it is not worth a trial.
	surelyTreeDimensions                  = 3
	mostTreeDimensions, mostTreeNeighbors = 128, 64
)

// answer returns the edges between distinct rows, with their keys, in the order of [AllPairs].
func (q *question) answer() graph.Edges {
	if len(q.distinct) < 2 {
		return graph.New(q.size(), 0, false)
	}
	vectors, areVectors := q.space.(*vectorSpace)
	if !areVectors || q.sign() < 0 || q.method == Cells || q.tree == "" && q.neighbors == 0 {
		return q.byCells()
	}
	if tree, limit := q.treeIfQuicker(vectors); tree != nil {
		if g, isDone := q.byTree(tree, vectors, limit); isDone {
			return g
		}
	} else if q.method == Approximate {
		return q.approximately(vectors)
	}
	return q.byCells()
}

// treeIfQuicker returns a k-d tree or nil, and the work in a round for which it should give up.
func (q *question) treeIfQuicker(s *vectorSpace) (tree *kdtree.Tree, limit float64) {
	d := s.images.Dimensions
	switch {
	case q.method == KDTree || d <= surelyTreeDimensions && q.neighbors <= mostTreeNeighbors:
		return q.newTree(s, q.distinct), math.Inf(1)
	case d > mostTreeDimensions || q.neighbors > mostTreeNeighbors:
		return nil, 0
	}
	random := rand.New(rand.NewPCG(0, 0))
	// The cost of a box or a point in the first search includes that of the usual later ones, which
	// count for more as the dimensions grow.
	limit = q.costByCells(s, random) / (11 + 1.5*float64(d) + 0.12*float64(d*d))
	// A tree of many dimensions takes time to build, and can only do worse than that of a sample.
	if sample := sampleOf(random, q.distinct, len(q.distinct)/8); d > 8 && len(sample) > 1 {
		if q.newTree(s, sample).Trial(max(q.neighbors, 5), limit) > limit {
			return nil, 0
		}
	}
	if tree = q.newTree(s, q.distinct); tree.Trial(max(q.neighbors, 5), limit) > limit {
		return nil, 0
	}
	return tree, 1.5 * limit
}

// costByCells estimates the cost of that method. It skips the pairs that are a few cells apart.
func (q *question) costByCells(s *vectorSpace, random *rand.Rand) float64 {
	const tried, sampledInCell, cellsApart = 8, 4, 3.2
	n, d := len(q.distinct), s.images.Dimensions
	sample := sampleOf(random, q.distinct, sampledInCell*n/usualCell+sampledInCell+1)
	distances, near := make([]float64, len(sample)), 0
	for _, point := range sampleOf(random, q.distinct, tried) {
		for i, other := range sample {
			distances[i] = math.Sqrt(s.level(s.distance(point, other)))
		}
		slices.Sort(distances)
		count, _ := slices.BinarySearch(distances, cellsApart*distances[sampledInCell])
		near += count
	}
	pairs := float64(n) / 2 * float64(near) / float64(tried*len(sample))
	return 8000 + 30*float64(d) + pairs*tiles.Nanoseconds(d)
}

func (q *question) newTree(s *vectorSpace, points []uint32) *kdtree.Tree {
	d := s.images.Dimensions
	images := task.Make[float64](d * len(points))
	q.t.For(len(points), task.Block/8, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			values, factor := s.images.Row(points[i])
			for k, value := range values {
				images[i*d+k] = value * factor
			}
		}
	})
	return kdtree.New(q.t, d, images, task.Clone(points), s.tolerance)
}

func (q *question) byTree(
	tree *kdtree.Tree, vectors *vectorSpace, limit float64,
) (_ graph.Edges, isDone bool) {
	var lists [][]edge
	if q.tree != "" {
		q.t.Within(0.8, func() { lists = tree.Span(q.distance, q.tree.keepsTies(), limit) })
		if lists == nil {
			return graph.Edges{}, false
		}
	}
	if q.neighbors > 0 {
		lists = append(lists, tree.Nearest(min(q.neighbors, len(q.distinct)-1))...)
	}
	g := inOrder(q.t, q.size(), lists...)
	q.t.For(g.Len(), 256, func(_, lo, hi int) {
		// Fetching them all at once spares each distance its wait for the memory.
		for _, target := range g.Target[lo:hi] {
			prefetch.Slice(vectors.vector(target))
		}
		for e := lo; e < hi; e++ {
			g.Weight[e] = q.distance(g.Source[e], g.Target[e])
		}
	})
	if q.neighbors > 0 {
		g, _ = q.reduce(&g)
	}
	return g, true
}
