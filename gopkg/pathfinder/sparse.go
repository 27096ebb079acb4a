package pathfinder

import (
	"graphspine/gopkg/detour"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/spanning"
	"graphspine/gopkg/task"
)

// sparse searches for a detour around each edge, in memory linear in the edges.
//
// The networks are nested: PFNET(∞, n−1) lies within PFNET(r, n−1), which lies
// within PFNET(r, q), which lies within PFNET(r, 2). So cheap tests settle most
// edges, and searches are spent on the rest. With local set this is the algorithm
// of Kalavri, Simas and Logothetis (2016); without, hubs and PFNET(∞, n−1) settle
// more edges before the last phase.
func (p *Problem) sparse(local bool) graph.Mask {
	t, g := p.t, p.costs
	kept := graph.Where(t, g.Len(), p.candidate)
	if p.MaxLinks <= 2 {
		p.test(p.Index(), kept, kept, p.MaxLinks, 1)
		return kept
	}
	sure := make(graph.Mask, g.Len())
	if p.inner == nil && !local && !g.Directed {
		p.inner = spanning.UnionOfForests(t, p.Distances)
	}
	copy(sure, p.inner)
	open := func() graph.Mask { return graph.Where(t, g.Len(), func(e int) bool { return kept[e] && !sure[e] }) }

	// 1. Drop the edges that a path through a hub beats, and those that a triangle
	// beats. A dropped edge is on no best path, so where links are not limited it
	// can leave the index.
	unlimited, index := p.MaxLinks == detour.Unlimited, p.Index()
	if unlimited && !local && index.DropByHubs(t, g, open(), kept) > g.Len()/8 {
		index = index.Only(t, kept)
	}
	p.test(index, open(), kept, 2, 0.15)

	// 2. Find edges that need no search.
	nested := !unlimited && p.MaxLinks > 3 && !p.norm.Bottleneck()
	var survivors *detour.Index
	if local || unlimited || nested {
		survivors = index.Only(t, kept)
	}
	if survivors != nil {
		survivors.LabelLocal(t, g, kept, sure)
	}
	if nested && !local {
		p.test(survivors, open(), sure, detour.Unlimited, 0.5)
	}

	// 3. Search. With a limit, a dropped edge may be part of another's only detour.
	left := open()
	p.Searched = int(left.Bitmap(t).GetCardinality())
	if !unlimited {
		survivors = index
	}
	p.test(survivors, left, kept, p.MaxLinks, 1)
	return kept
}

// candidate reports whether an edge is a link that is not yet known to go.
func (p *Problem) candidate(e int) bool { return p.costs.IsLink(e) && (p.outer == nil || p.outer[e]) }

// Share splits the searches among several holders of the same problem.
type Share struct {
	Part, Parts int
	// Exchange takes the edges whose verdicts this part changed, and returns all parts'.
	Exchange func(changed []uint32) []uint32
}

// test is Index.Test, shared out if the problem is.
func (p *Problem) test(index *detour.Index, open, kept graph.Mask, maxLinks int, share float64) {
	if p.Share.Exchange == nil {
		index.Decide(p.t, open, kept, maxLinks, share)
		return
	}
	own, before := *index, task.Clone(kept)
	own.Part, own.Parts = p.Share.Part, p.Share.Parts
	own.Decide(p.t, open, kept, maxLinks, share)
	changed := graph.Where(p.t, len(kept), func(e int) bool { return kept[e] != before[e] })
	for _, e := range p.Share.Exchange(graph.Rows(changed.Bitmap(p.t))) {
		kept[e] = !before[e]
	}
}
