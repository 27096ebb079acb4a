package detour

import (
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Onward returns the cost of the lightest of a node's arcs that does not lead back to the node
// from, or +Inf if there is none.
func Onward(arcs []graph.Arc, from uint32) float64 {
	for _, arc := range arcs {
		if arc.Node != from {
			return arc.Key
		}
	}
	return inf
}

// LabelLocal marks as sure those of the edges in use that no path of two or more links can beat.
// It looks only two hops ahead: every such path from a node costs at least as much as the node's
// cheapest path of two links. This is the second phase of Kalavri, Simas and Logothetis (2016).
//
// Their algorithm 2 takes the second hop among the neighbour's unlabelled edges, which can keep
// a semi-metric edge. It must be the lightest of the neighbour's other edges, as in their
// section 4.1.2.
func (x *Index) LabelLocal(t *task.Task, g *graph.Edges, use, sure graph.Mask) {
	leaving := x.twoHops(t, x.Out)
	arriving := leaving
	if x.In != x.Out {
		arriving = x.twoHops(t, x.In)
	}
	t.For(g.Len(), task.Block, func(_, lo, hi int) {
		for e := lo; e < hi; e++ {
			if sure[e] || !use[e] {
				continue
			}
			leastDetour := max(leaving[g.Source[e]], arriving[g.Target[e]])
			sure[e] = x.Norm.Limit(g.Weight[e]) <= leastDetour
		}
	})
}

// twoHops returns the cost of each node's cheapest path of two links.
func (x *Index) twoHops(t *task.Task, lists *graph.Adjacency) []float64 {
	least := task.Filled(t, len(lists.Spans), inf)
	t.For(len(least), 256, func(_, lo, hi int) {
		for u := uint32(lo); u < uint32(hi); u++ {
			for _, arc := range lists.Of(u) {
				if arc.Key >= least[u] {
					break
				}
				least[u] = min(least[u], x.Norm.Join(arc.Key, Onward(lists.Of(arc.Node), u)))
			}
		}
	})
	return least
}
