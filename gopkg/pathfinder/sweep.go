package pathfinder

import (
	"math"
	"slices"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Sweep returns, for each edge, the largest of the exponents at which it is kept,
// or NaN. The networks are nested, so each is sought only within the one before.
func Sweep(t *task.Task, g *graph.Edges, exponents []float64, o Options) ([]float64, error) {
	for _, o.R = range exponents {
		if err := o.Check(); err != nil {
			return nil, err
		}
	}
	largest := task.Filled(t, g.Len(), math.NaN())
	var kept, union graph.Mask
	for i, r := range slices.Compact(slices.Sorted(slices.Values(exponents))) {
		o.R = r
		p, err := NewProblem(t, g, o)
		if err != nil {
			return nil, err
		}
		p.within, p.union = kept, union
		t.Within(1/math.Sqrt(float64(len(exponents)-i)), func() { kept, _, err = p.Solve(o.Method) })
		if err != nil {
			return nil, err
		}
		union = p.union
		t.For(g.Len(), task.Block, func(_, lo, hi int) {
			for e := lo; e < hi; e++ {
				if kept[e] {
					largest[e] = r
				}
			}
		})
	}
	return largest, nil
}
