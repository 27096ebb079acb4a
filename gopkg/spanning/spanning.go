package spanning

import (
	"github.com/RoaringBitmap/roaring"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Span checks the input and returns the rows of its spanning forest of least
// distance, or with maximum set, of greatest weight. For similarities the two
// are the same forest.
func Prune(t *task.Task, g *graph.Edges, similarity graph.Similarity, maximum bool) (*roaring.Bitmap, error) {
	if err := g.RequireUndirected("a spanning forest"); err != nil {
		return nil, err
	}
	g, err := g.Distances(t, similarity, true)
	if err != nil {
		return nil, err
	}
	return Forest(t, NegatedIfMaximum(t, g, similarity, maximum)).Bitmap(t), nil
}

// NegatedIfMaximum turns distances round where the forest of greatest weight is wanted.
func NegatedIfMaximum(t *task.Task, g *graph.Edges, similarity graph.Similarity, maximum bool) *graph.Edges {
	if maximum && similarity == graph.Distance {
		return g.Reweighted(t, func(w float64) float64 { return -w })
	}
	return g
}
