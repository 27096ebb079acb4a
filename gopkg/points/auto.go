package points

// This file chooses the method, and asks the k-d tree.

import (
	"math"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/internal/prefetch"
	"graphspine/gopkg/points/internal/kdtree"
	"graphspine/gopkg/points/internal/tiles"
	"graphspine/gopkg/task"
)

// Beyond these, a k-d tree is not worth building in order to try it.
const mostTreeDimensions, mostTreeNeighbors = 24, 64

// answer returns the edges between distinct rows, with their keys, in the order of [AllPairs].
func (q *question) answer() graph.Edges {
	if len(q.distinct) < 2 {
		return graph.New(q.size(), 0, false)
	}
	vectors, areVectors := q.space.(*vectorSpace)
	if !areVectors || q.sign() < 0 || q.method == Cells || q.tree == "" && q.neighbors == 0 {
		return q.byCells()
	}
	if q.method == KDTree || vectors.images.Dimensions <= mostTreeDimensions && q.neighbors <= mostTreeNeighbors {
		if tree := q.newTree(vectors); q.method == KDTree || q.isQuicker(tree, vectors.images.Dimensions) {
			return q.byTree(tree, vectors)
		}
	}
	if q.method == Approximate {
		return q.approximately(vectors)
	}
	return q.byCells()
}

func (q *question) newTree(s *vectorSpace) *kdtree.Tree {
	d := s.images.Dimensions
	images := task.Make[float64](d * len(q.distinct))
	q.t.For(len(q.distinct), task.Block/8, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			values, factor := s.images.Row(q.distinct[i])
			for k, value := range values {
				images[i*d+k] = value * factor
			}
		}
	})
	return kdtree.New(q.t, d, images, task.Clone(q.distinct), s.tolerance)
}

// isQuicker tries the tree on a sample, since what counts is the dimension of the data themselves.
// The figures are nanoseconds of processor time for each point.
func (q *question) isQuicker(tree *kdtree.Tree, dimensions int) bool {
	byCells := 2500 + tiles.Nanoseconds(dimensions)*float64(len(q.distinct))/2
	perLook := (2 + 0.5*float64(dimensions)) * 2
	return perLook*tree.Trial(max(q.neighbors, 5), byCells/perLook) <= byCells
}

func (q *question) byTree(tree *kdtree.Tree, vectors *vectorSpace) graph.Edges {
	var lists [][]edge
	if q.tree != "" {
		q.t.Within(1/(1+math.Min(1, float64(q.neighbors))), func() {
			lists = tree.Span(q.distance, q.tree.keepsTies())
		})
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
	return g
}
