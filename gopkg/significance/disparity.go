package significance

import (
	"math"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// disparityTest is the disparity filter (Serrano, Boguñá and Vespignani 2009). If a node of degree
// k split its strength s at random, a share of w or more would have the probability
// (1 − w/s)^(k−1). An edge takes the lesser p of its two ends.
func disparityTest(t *task.Task, g *graph.Edges, s *sums, ceiling float64) test {
	outCuts := disparityCuts(t, s.out, ceiling)
	inCuts := outCuts
	if g.Directed {
		inCuts = disparityCuts(t, s.in, ceiling)
	}
	return func(e int) Score {
		u, v, w := g.Source[e], g.Target[e], g.Weight[e]
		if w < outCuts[u] && w < inCuts[v] {
			return 1
		}
		return scoreOfLog(min(s.out[u].logDisparity(w), s.in[v].logDisparity(w)))
	}
}

// logDisparity returns log p for one of the end's links.
func (n *end) logDisparity(w float64) float64 {
	switch {
	case n.degree == 1:
		return 0
	case w < n.top || w <= n.rest: // so w/s is at most a half
		return float64(n.degree-1) * math.Log1p(-w/n.strength())
	case n.rest/n.top < leastPlainScore:
		return float64(n.degree-1) * (graph.Log(n.rest) - graph.Log(n.top))
	}
	return float64(n.degree-1) * math.Log(n.rest/n.strength())
}

// disparityCuts returns for each end a weight below which p is surely above the ceiling. That
// spares most edges their logarithms.
func disparityCuts(t *task.Task, ends []end, ceiling float64) []float64 {
	const margin = 1 - 1e-6 // for rounding
	cuts, logCeiling := task.Make[float64](len(ends)), graph.Log(ceiling)
	t.For(len(ends), task.Block/4, func(_, lo, hi int) {
		for node := lo; node < hi; node++ {
			cuts[node] = math.Inf(1)
			if n := &ends[node]; n.degree > 1 {
				cuts[node] = -math.Expm1(logCeiling/float64(n.degree-1)) * n.strength() * margin
			}
		}
	})
	return cuts
}
