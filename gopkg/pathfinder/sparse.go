package pathfinder

import (
	"graphspine/gopkg/detour"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/spanning"
	"graphspine/gopkg/task"
)

// solveSparse runs the method Sparse, ThreePhase or Topological, or for Auto the faster of the first
// and the last, and returns the one that it ran. It searches for a detour around each edge, in
// memory linear in the edges. The time depends on how soon the detours are found.
//
// The networks are nested: PFNET(∞, n−1) lies within PFNET(r, n−1), which lies within
// PFNET(r, q), which lies within PFNET(r, 2). So cheap tests decide most edges, and searches are
// spent on the rest. ThreePhase is the algorithm of Kalavri, Simas and Logothetis (2016). Sparse
// adds shortcuts to it, which decide more edges before the last phase. Topological then
// decides the others by sweeps.
func (p *Problem) solveSparse(method Method) (graph.Mask, Method) {
	t, g := p.t, p.costs
	shortcuts, maySweep := method != ThreePhase, method == Auto || method == Topological
	if method == Auto {
		method = Sparse
	}
	unlimited := p.MaxLinks == detour.Unlimited

	// An edge is in kept until it is known to go, and in sure once it is known to stay.
	kept := graph.Where(t, g.Len(), p.mayBeKept)
	if p.MaxLinks <= 2 {
		p.decide(p.searchIndex(), kept, kept, p.MaxLinks, 1)
		return kept, method
	}
	sure := task.Make[bool](g.Len())
	if p.inner == nil && shortcuts && !g.Directed {
		p.inner = spanning.UnionOfForests(t, p.Distances)
	}
	copy(sure, p.inner)
	undecided := func() graph.Mask {
		return graph.Where(t, g.Len(), func(e int) bool { return kept[e] && !sure[e] })
	}

	// 1. Drop the edges that a path through a hub beats, and those that a triangle beats. A
	// dropped edge is on no best path, so where links are not limited it can leave the index.
	index := p.searchIndex()
	if unlimited && shortcuts {
		dropped := index.DropByHubs(t, g, undecided(), kept)
		if dropped > g.Len()/8 {
			index = index.Only(t, kept)
		}
	}
	p.decide(index, undecided(), kept, 2, 0.15)

	// 2. Find edges that are sure to stay. Under a generous limit on links, these include the
	// edges of PFNET(r, n−1), which a search without a limit finds sooner.
	generousLimit := !unlimited && p.MaxLinks > 3 && !p.norm.Bottleneck()
	var survivors *detour.Index
	if !shortcuts || unlimited || generousLimit {
		survivors = index.Only(t, kept)
		survivors.LabelLocal(t, g, kept, sure)
	}
	if generousLimit && shortcuts {
		p.decide(survivors, undecided(), sure, detour.Unlimited, 0.5)
	}
	if maySweep && unlimited && g.Directed &&
		p.sweepIfFaster(survivors, kept, sure, method == Topological) {
		return kept, Topological
	}

	// 3. Search for a detour around each edge that is left. With a limit on links, a dropped edge
	// may be part of another's only detour, so the search needs the whole index.
	left := undecided()
	p.Searched = int(left.Bitmap(t).GetCardinality())
	if unlimited {
		index = survivors
	}
	p.decide(index, left, kept, p.MaxLinks, 1)
	return kept, method
}

// mayBeKept reports whether an edge is a link that is not yet known to go.
func (p *Problem) mayBeKept(e int) bool {
	return p.costs.IsLink(e) && (p.outer == nil || p.outer[e])
}

// Share splits the searches among several workers, each of which holds the same [Problem] and
// calls Solve. Its zero value leaves all the work to one.
type Share struct {
	Part, Parts int // this worker's number, from 0, and how many workers there are
	// Exchange is called after each phase with the rows whose mark this worker changed. It must
	// return the rows that any worker changed.
	Exchange func(changed []uint32) []uint32
}

// decide sets kept, for each undecided edge, to whether no path of at most maxLinks links beats
// it. If the problem is shared, it searches for this worker's part and learns the rest from the
// others. It fills the given share of what is left of the progress bar.
func (p *Problem) decide(
	index *detour.Index, undecided, kept graph.Mask, maxLinks int, progress float64,
) {
	if p.Share.Exchange == nil {
		index.Decide(p.t, undecided, kept, maxLinks, progress)
		return
	}
	before := task.Clone(kept)
	own := *index
	own.Part, own.Parts = p.Share.Part, p.Share.Parts
	own.Decide(p.t, undecided, kept, maxLinks, progress)
	changed := graph.Where(p.t, len(kept), func(e int) bool { return kept[e] != before[e] })
	for _, e := range p.Share.Exchange(graph.Rows(changed.Bitmap(p.t))) {
		kept[e] = !before[e]
	}
}
