package pathfinder

import (
	"graphspine/gopkg/dense"
	"graphspine/gopkg/graph"
)

// solveDense runs the method Floyd or Binary. It finds the cost of the best path between every
// two nodes, and keeps each edge that the path between its ends does not beat. The time is cubic
// in the nodes and the memory quadratic, however few edges there are.
func (p *Problem) solveDense(method Method) graph.Mask {
	g, links := p.costs, p.MaxLinks
	if method == Floyd {
		links = 0
	}
	best := dense.BestCosts(p.t, g, p.norm, p.kernel, links)
	return graph.Where(p.t, g.Len(), func(e int) bool {
		return g.IsLink(e) && best.Cost(g.Source[e], g.Target[e]) >= p.norm.Limit(g.Weight[e])
	})
}
