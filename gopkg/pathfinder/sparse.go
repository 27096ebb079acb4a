package pathfinder

import (
	"graphspine/gopkg/detour"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/spanning"
)

// sparse searches for a detour around each edge, in memory linear in the edges.
//
// The networks are nested: PFNET(∞, n−1) lies within PFNET(r, n−1), which lies
// within PFNET(r, q), which lies within PFNET(r, 2). The outer two are cheap, so
// they settle most edges, and searches are spent on those in between.
func (p *Problem) sparse() graph.Mask {
	t, g := p.t, p.costs
	kept := g.Links(t)
	if p.MaxLinks <= 2 {
		p.Index().Test(t, kept, kept, p.MaxLinks, 1)
		return kept
	}
	sure := make(graph.Mask, g.Len())
	if !g.Directed {
		sure = spanning.Union(t, p.Distances)
	}
	open := func() graph.Mask { return graph.Where(t, g.Len(), func(e int) bool { return kept[e] && !sure[e] }) }
	p.Index().Test(t, open(), kept, 2, 0.15)

	// With no limit on links, a dropped edge is on no shortest path, and can leave
	// the index. With a limit it may be part of another edge's only detour.
	switch {
	case p.MaxLinks == detour.Unlimited:
		p.Index().Only(t, kept).Test(t, open(), kept, detour.Unlimited, 1)
		return kept
	case p.MaxLinks > 3 && !p.norm.Bottleneck():
		p.Index().Only(t, kept).Test(t, open(), sure, detour.Unlimited, 0.5)
	}
	p.Index().Test(t, open(), kept, p.MaxLinks, 1)
	return kept
}
