package pathfinder

import (
	"graphspine/gopkg/detour"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/spanning"
)

// sparse searches for a detour around each edge, in memory linear in the edges.
//
// The networks are nested: PFNET(∞, n−1) lies within PFNET(r, n−1), which lies
// within PFNET(r, q). Proving that an edge stays is the costly outcome of a
// search, so each network, being cheaper, spares the next those proofs.
func (p *Problem) sparse() graph.Mask {
	g, index := p.costs, p.Index()
	kept := make(graph.Mask, g.Len())
	test := func(maxLinks int, share float64) {
		open := graph.Where(p.t, g.Len(), func(e int) bool { return !kept[e] })
		index.Test(p.t, open, kept, maxLinks, share)
	}
	if p.MaxLinks > 2 && !g.Directed {
		kept = spanning.Union(p.t, p.Distances)
	}
	if p.MaxLinks > 3 && p.MaxLinks != detour.Unlimited && !p.norm.Bottleneck() {
		test(detour.Unlimited, 0.5)
	}
	test(p.MaxLinks, 1)
	return kept
}
