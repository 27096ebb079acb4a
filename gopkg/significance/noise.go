package significance

import (
	"math"

	"graphspine/gopkg/graph"
)

// noiseTest is the noise-corrected backbone (Coscia and Neffke 2017). An edge's lift is its weight
// over the weight that the strengths a and b of its ends predict, ab/N. N is the sum of all
// strengths, which counts an undirected edge twice. The p-value is the normal tail of
// (lift − 1)/(lift + 1), divided by its standard deviation under a beta-binomial model of the weight.
func noiseTest(g *graph.Edges, s *sums) (test, error) {
	total := s.total
	if !g.Directed {
		total *= 2
	}
	if s.links > 0 && total < 2 { // The beta distribution would have negative parameters.
		return nil, graph.Errorf("the noise-corrected model takes weights as counts, and these "+
			"add up to only %.3g; give the counts, or use another model", s.total)
	}
	return func(e int) Score {
		a, b := s.out[g.Source[e]].strength(), s.in[g.Target[e]].strength()
		return normalTail(standardLift(g.Weight[e], a, b, total))
	}, nil
}

// standardLift returns the paper's transformed lift, in units of its standard deviation. The
// formulas are rearranged into ratios, which neither overflow nor cancel.
func standardLift(w, a, b, total float64) float64 {
	lift := (w / a) * (total / b)
	if math.Abs(lift-1) < 1e-13 { // The variance may be 0 too, as in a directed star.
		return 0
	}
	// The prior is a beta distribution with this mean, whose parameters add up to `confidence`.
	mean := (a / total) * (b / total)
	posterior := mean
	if spread := (1 - a/total) * (1 - b/total); spread > 0 {
		confidence := (1-mean)*(total-1)/spread - 1
		posterior += (w - mean*total) / (confidence + total)
	}
	deviation := math.Sqrt(total * posterior * max(1-posterior, 0))
	slope := math.Abs(1 - w/a - w/b + w/total) // of the lift, since w is part of a, b and N too
	z := (lift - 1/lift) * (w / deviation) / (2 * slope)
	if math.IsNaN(z) { // Only weights that lie hundreds of orders of magnitude apart come here.
		return math.Copysign(math.Inf(1), lift-1)
	}
	return z
}
