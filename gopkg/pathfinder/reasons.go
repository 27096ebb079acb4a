package pathfinder

import (
	"math"

	"graphspine/gopkg/detour"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/spanning"
	"graphspine/gopkg/task"
)

// Length converts a weight of Distances to the distance that the caller means.
// They differ for similarities at r = ∞, where only the order is kept.
func (p *Problem) Length(distance float64) float64 {
	if f := p.transform; f.Ordinal && f.Similarity != graph.Distance && distance <= math.MaxFloat64 {
		f.Ordinal = false
		return f.Apply(0 - distance)
	}
	return distance
}

// dropped marks the links that are not kept.
func (p *Problem) dropped(kept graph.Mask) graph.Mask {
	return graph.Where(p.t, len(kept), func(e int) bool { return !kept[e] && p.costs.IsLink(e) })
}

// Detours returns the length of the best path of at most q links between the ends
// of each link, given what Solve kept: its own distance if it is kept. The entry of
// a loop or an infinite distance is NaN.
func (p *Problem) Detours(kept graph.Mask) []float64 {
	t, g, open := p.t, p.costs, p.dropped(kept)
	lengths := task.Filled(t, g.Len(), math.NaN())
	record := func(search detour.Search, arc graph.Arc, _ float64) {
		lengths[arc.Edge] = p.Length(p.norm.Length(search.Shortest(arc.Node, p.norm.Limit(arc.Key))))
	}
	var tree *spanning.Bottlenecks
	switch {
	case p.MaxLinks != detour.Unlimited:
		detour.Each(t, p.Index(), open, 1, func() detour.Search { return p.Index().NewLayers(t, p.MaxLinks) }, record)
	case p.norm.Bottleneck() && !g.Directed:
		tree = spanning.NewBottlenecks(t, g, kept)
	default: // best paths use only kept edges
		backbone := p.Index().Only(t, kept)
		detour.Each(t, p.Index(), open, 1, func() detour.Search { return backbone.NewDijkstra(t) }, record)
	}
	t.For(g.Len(), task.Block, func(_, lo, hi int) {
		for e := lo; e < hi; e++ {
			if kept[e] {
				lengths[e] = p.Length(p.Distances.Weight[e])
			} else if tree != nil && open[e] {
				lengths[e] = p.Length(tree.Between(g.Source[e], g.Target[e]))
			}
		}
	})
	return lengths
}

// Orders returns the order of semi-metricity of each dropped link: the fewest
// inner nodes of a path that beats it, which is 0 for a lighter parallel edge.
// Other entries are NaN.
func (p *Problem) Orders(kept graph.Mask) []float64 {
	orders, index := task.Filled(p.t, len(kept), math.NaN()), p.Index()
	detour.Each(p.t, index, p.dropped(kept), 1,
		func() *detour.Layers { return index.NewLayers(p.t, p.MaxLinks) },
		func(search *detour.Layers, arc graph.Arc, limit float64) {
			if search.Beats(arc.Node, limit) {
				orders[arc.Edge] = float64(search.Links() - 1)
			}
		})
	return orders
}

// Explain returns the edges of the best path that beats a link, from its source
// to its target, and the path's length. The path is nil if the link is kept.
func (p *Problem) Explain(edge int) (path []uint32, length float64) {
	g, norm := p.Distances.Costs(p.t, p.R, p.Tolerance)
	limit := norm.Limit(g.Weight[edge])
	lighter := graph.Where(p.t, g.Len(), func(e int) bool { return g.Weight[e] < limit && g.IsLink(e) })
	search := detour.NewIndex(p.t, g, norm, lighter).NewLayers(p.t, p.MaxLinks)
	search.Start(g.Source[edge], 1, limit)
	cost := search.Shortest(g.Target[edge], limit)
	if cost >= limit {
		return nil, math.NaN()
	}
	return search.Path(), p.Length(norm.Length(cost))
}
