package pathfinder

import (
	"math"
	"slices"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Sweep returns, for each edge, the largest of the exponents at which it is kept,
// or NaN. The networks are nested, so each is sought only between two that are
// known: first that of the least exponent, and then the others by bisection.
func Sweep(t *task.Task, g *graph.Edges, exponents []float64, o Options) ([]float64, error) {
	for _, o.R = range exponents {
		if err := o.Check(); err != nil {
			return nil, err
		}
	}
	exponents = slices.Compact(slices.Sorted(slices.Values(exponents)))
	largest, left := task.Filled(t, g.Len(), math.NaN()), len(exponents)
	var between func(exponents []float64, middle int, outer, inner graph.Mask) error
	between = func(exponents []float64, middle int, outer, inner graph.Mask) error {
		if len(exponents) == 0 {
			return nil
		}
		o.R = exponents[middle]
		p, err := NewProblem(t, g, o)
		if err != nil {
			return err
		}
		var kept graph.Mask
		p.outer, p.inner = outer, inner
		t.Within(1/math.Sqrt(float64(left)), func() { kept, _, err = p.Solve(o.Method) })
		if left--; err != nil {
			return err
		}
		t.For(g.Len(), task.Block, func(_, lo, hi int) {
			for e := lo; e < hi; e++ {
				if kept[e] && !(largest[e] > p.R) {
					largest[e] = p.R
				}
			}
		})
		below, above := exponents[:middle], exponents[middle+1:]
		inner = p.inner // which Solve may have found
		if err := between(below, len(below)/2, outer, kept); err != nil {
			return err
		}
		return between(above, len(above)/3, kept, inner)
	}
	return largest, between(exponents, 0, nil, nil)
}
