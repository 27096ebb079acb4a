package significance

import (
	"math"
	"slices"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// marginalTest is the marginal likelihood filter (Dianati 2016). Each of the T units of weight
// falls on a pair with a probability of ab/2T², for ends of the strengths a and b, or in a
// directed graph ab/T². The p-value is the probability of w units or more.
func marginalTest(t *task.Task, g *graph.Edges, s *sums) (test, error) {
	const counts = "the marginal likelihood filter takes weights as counts"
	fractional := graph.Where(t, g.Len(), func(e int) bool {
		return isLink(g, e) && g.Weight[e] != math.Floor(g.Weight[e])
	})
	if e := slices.Index(fractional, true); e >= 0 {
		return nil, graph.WithRemedies(
			graph.EdgeErrorf(e, "the weight %v is not a whole number, but %s", g.Weight[e], counts),
			"give the counts", "or use {model=disparity}")
	}
	if s.total > 1<<53 {
		return nil, graph.Errorf("%s, and these add up to %v, which is more than a float "+
			"can count; scale them down", counts, s.total)
	}
	pairs := s.total * s.total
	if !g.Directed {
		pairs *= 2
	}
	return func(e int) Score {
		a, b := s.out[g.Source[e]].strength(), s.in[g.Target[e]].strength()
		return upperTail(t, binomial{trials: s.total, p: min(a*b/pairs, 1)}, g.Weight[e])
	}, nil
}
