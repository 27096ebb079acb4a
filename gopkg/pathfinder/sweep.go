package pathfinder

import (
	"math"
	"slices"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Sweep returns, for each edge, the largest of the exponents r at which it is in PFNET(r, q), or
// NaN if there is none. It ignores o.R.
//
// Raising r only removes edges, so each network is sought only between two that are known: first
// that of the least exponent, and then the others by bisection.
func Sweep(t *task.Task, g *graph.Edges, exponents []float64, o Options) (_ []float64, err error) {
	defer task.Recover(&err)
	for _, r := range exponents {
		o.R = r
		if err := o.Check(); err != nil {
			return nil, err
		}
	}
	if err := g.Validate(t); err != nil {
		return nil, err
	}
	exponents = slices.Compact(slices.Sorted(slices.Values(exponents)))
	s := &sweep{t: t, g: *g, options: o, unsolved: len(exponents)}
	s.g.Trusted = true // so that the ends are not checked again for each exponent
	s.largest = task.Filled(t, g.Len(), math.NaN())
	if err := s.solve(exponents, 0, nil, nil); err != nil {
		return nil, err
	}
	return s.largest, nil
}

// sweep is a call of Sweep that is under way.
type sweep struct {
	t        *task.Task
	g        graph.Edges
	options  Options
	unsolved int       // how many exponents are left
	largest  []float64 // for each edge, the largest exponent so far at which it is kept
}

// solve prunes at each of some rising exponents, starting with the one at index first. All their
// networks lie within outer and contain inner, either of which may be nil.
func (s *sweep) solve(exponents []float64, first int, outer, inner graph.Mask) error {
	if len(exponents) == 0 {
		return nil
	}
	o := s.options
	o.R = exponents[first]
	p, err := NewProblem(s.t, &s.g, o)
	if err != nil {
		return err
	}
	if math.IsInf(p.R, 1) {
		// It was found from rounded distances, which may tie where the weights themselves do not.
		inner = nil
	}
	p.outer, p.inner = outer, inner

	// The early networks have the loosest bounds, so they get more of the progress bar.
	var kept graph.Mask
	s.t.Within(1/math.Sqrt(float64(s.unsolved)), func() { kept, _, err = p.Solve(o.Method) })
	if err != nil {
		return err
	}
	s.unsolved--
	largest := s.largest
	s.t.For(len(kept), task.Block, func(_, lo, hi int) {
		for e := lo; e < hi; e++ {
			if kept[e] && !(largest[e] > p.R) { // written so that it also replaces NaN
				largest[e] = p.R
			}
		}
	})

	inner = p.inner // Solve may have found one where there was none
	below, above := exponents[:first], exponents[first+1:]
	if err := s.solve(below, len(below)/2, outer, kept); err != nil {
		return err
	}
	return s.solve(above, len(above)/3, kept, inner)
}
