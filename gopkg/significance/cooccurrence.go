package significance

import (
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Cooccurrence returns a score for each pair of items. The nodes of g are the items, and an edge's
// weight is how many of the documents its two ends share. The p-value is that of sharing so many
// or more, if each item fell into its own count of documents at random: Fisher's exact test.
func Cooccurrence(
	t *task.Task, g *graph.Edges, counts []float64, documents int,
) (_ []Score, err error) {
	defer task.Recover(&err)
	if err := g.Validate(t); err != nil {
		return nil, err
	}
	if len(counts) != g.Nodes {
		return nil, graph.Errorf("there are %d items and %d counts", g.Nodes, len(counts))
	}
	scores := task.Make[Score](g.Len())
	t.For(g.Len(), task.Block/8, func(_, lo, hi int) {
		for e := lo; e < hi; e++ {
			d := hypergeometric{all: float64(documents), a: counts[g.Source[e]], b: counts[g.Target[e]]}
			shared := g.Weight[e]
			if !(shared >= d.least() && shared <= min(d.a, d.b)) {
				task.Abort(graph.EdgeErrorf(e, "items in %v and %v of %d documents cannot share %v",
					d.a, d.b, documents, shared))
			}
			scores[e] = upperTail(t, d, shared)
		}
	})
	return scores, nil
}
