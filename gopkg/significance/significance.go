// Package significance finds the statistical backbones of a graph: the edges that are stronger
// than a null model expects.
//
// Weights are strengths. Loops and edges of weight 0 are no links: they get no score, and count
// towards no node's strength or degree. Each parallel edge is tested alone. An edge is seen from
// both of its ends, which in a directed graph are the out-edges of its source and the in-edges of
// its target. The scores do not depend on the number of threads.
package significance

import (
	"math"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/scoring"
	"graphspine/gopkg/task"
)

// Model names a null model.
type Model string

// The models. The file of each gives its formula.
const (
	Disparity          Model = "disparity"
	NoiseCorrected     Model = "noise_corrected"
	MarginalLikelihood Model = "marginal_likelihood"
	LANS               Model = "lans"
)

func init() {
	for _, model := range []Model{Disparity, NoiseCorrected, MarginalLikelihood, LANS} {
		scoring.Register(string(model), func(t *task.Task, g *graph.Edges, _ struct{}) ([]Score, error) {
			return Scores(t, g, model)
		})
	}
}

// Score stands for a p-value, and has the same order. It is p itself, unless that is below 1e-300,
// when it is the natural logarithm of p. So it tells edges apart where p would underflow. The
// score of an edge that is no link is NaN.
type Score = float64

const leastPlainScore = 1e-300

// P returns the p-value that a score stands for.
func P(score Score) float64 {
	if score < 0 {
		return math.Exp(score)
	}
	return score
}

// scoreOf returns the score of a p-value.
func scoreOf(p float64) Score {
	if p < leastPlainScore {
		return graph.Log(p)
	}
	// A p-value that is 0.05 in exact arithmetic must not come out just below an α of 0.05. So
	// what is within rounding of a number with six decimals becomes that number.
	if short := math.RoundToEven(p*1e6) / 1e6; math.Abs(p-short) <= 1e-13*p {
		return short
	}
	return min(p, 1)
}

// scoreOfLog returns the score of a p-value that is given by its logarithm.
func scoreOfLog(logP float64) Score {
	if p := math.Exp(logP); p >= leastPlainScore {
		return scoreOf(p)
	}
	return logP
}

// Scores checks the graph, and returns the score of each edge under a model.
func Scores(t *task.Task, g *graph.Edges, model Model) (_ []Score, err error) {
	defer task.Recover(&err)
	scores, _, err := scoresBelow(t, g, model, 1)
	return scores, err
}

// test gives the score of the link in a row.
type test func(e int) Score

// scoresBelow is Scores for a caller who needs only the p-values below a ceiling. Any other may be
// given as 1. It also counts the links.
func scoresBelow(
	t *task.Task, g *graph.Edges, model Model, ceiling float64,
) (scores []Score, links int, err error) {
	if err := g.Validate(t); err != nil {
		return nil, 0, err
	}
	sums, err := addUp(t, g)
	if err != nil {
		return nil, 0, err
	}
	var score test
	switch model {
	case Disparity:
		score = disparityTest(t, g, sums, ceiling)
	case NoiseCorrected:
		score, err = noiseTest(g, sums)
	case MarginalLikelihood:
		score, err = marginalTest(t, g, sums)
	case LANS:
		score = lansTest(t, g)
	default:
		err = graph.Errorf(`unknown model %q: use "disparity", "noise_corrected", `+
			`"marginal_likelihood" or "lans"`, model)
	}
	if err != nil {
		return nil, 0, err
	}

	scores = task.Make[Score](g.Len())
	t.Stage(0.9, g.Len())
	t.For(g.Len(), task.Block/8, func(_, lo, hi int) {
		for e := lo; e < hi; e++ {
			if isLink(g, e) {
				scores[e] = score(e)
			} else {
				scores[e] = math.NaN()
			}
		}
		t.Advance(hi - lo)
	})
	return scores, sums.links, nil
}

func isLink(g *graph.Edges, e int) bool { return g.Source[e] != g.Target[e] && g.Weight[e] > 0 }
