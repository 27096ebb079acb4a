package pathfinder

import (
	"math/rand/v2"

	"graphspine/gopkg/detour"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
	"graphspine/gopkg/topological"
)

// Processor time in nanoseconds, as in auto.go.
const (
	perSearchStep = 8   // a unit of a search's work
	perPlannedArc = 300 // ordering the nodes, and trying a few sweeps
)

// sweepIfFaster decides the edges of an index that are not sure by topological sweeps, if those
// should take less time than a search for each, or if they are required. It reports whether it did.
func (p *Problem) sweepIfFaster(index *detour.Index, kept, sure graph.Mask, required bool) bool {
	if !topological.Serves(p.norm) {
		return false
	}
	var searchTime float64
	if !required {
		// Workers that share the searches must all leave the same edges to them.
		if p.Share.Exchange != nil || !task.Fits(topological.Bytes(p.t, index.Out)) {
			return false
		}
		searchTime = p.sampleSearches(index, sure) - perPlannedArc*float64(len(index.Out.Arcs))
		if searchTime <= 0 {
			return false
		}
	}
	plan := topological.NewPlan(p.t, index, p.costs.Weight, kept, sure, p.sweepKernel)
	if !required && !plan.Faster(searchTime) {
		return false
	}
	plan.Run()
	return true
}

// sampleSearches estimates the time of the searches for the edges of an index that are not sure.
// It tries those of a few sources, and stops early if they take long.
func (p *Problem) sampleSearches(index *detour.Index, sure graph.Mask) (nanoseconds float64) {
	const draws, mostQuestions, leastDraws = 96, 32, 8
	arcs := index.Out.Arcs
	if len(arcs) < 16*draws {
		return 0
	}
	search, random := index.NewSearch(p.t, detour.Unlimited), rand.New(rand.NewPCG(0, 0))
	drawn, work := 0, 0.0
	for ; drawn < draws && (drawn < leastDraws || search.Work() < 2*len(arcs)); drawn++ {
		edge := arcs[random.IntN(len(arcs))].Edge
		if sure[edge] {
			continue
		}
		// The edges of a source share a search, which takes them from the heaviest down.
		source := p.costs.Source[edge]
		var questions []graph.Arc
		for _, arc := range index.Out.Of(source) {
			if !sure[arc.Edge] {
				questions = append(questions, arc)
			}
		}
		asked, before := min(len(questions), mostQuestions), search.Work()
		search.Start(source, asked, p.norm.Limit(questions[len(questions)-1].Key))
		for i := range asked {
			arc := questions[len(questions)-1-i*len(questions)/asked]
			search.Beats(arc.Node, p.norm.Limit(arc.Key))
		}
		work += float64(search.Work()-before) / float64(asked)
	}
	return perSearchStep * work / float64(drawn) * float64(len(arcs))
}
