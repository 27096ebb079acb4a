package pathfinder

import (
	"math"
	"slices"

	"graphspine/gopkg/detour"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/spanning"
	"graphspine/gopkg/task"
)

// Length converts a weight of p.Distances to the distance that the caller means. The two differ
// only for similarities at r = ∞, where p.Distances holds -w to keep the exact order.
func (p *Problem) Length(distance float64) float64 {
	f := p.transform
	if f.Ordinal && f.Similarity != graph.Distance && distance <= math.MaxFloat64 {
		f.Ordinal = false
		return f.Apply(0 - distance)
	}
	return distance
}

// checkSolved refuses a mask that cannot have come from Solve.
func (p *Problem) checkSolved(kept graph.Mask) error {
	switch {
	case p.costs == nil:
		return graph.Errorf("the problem is not solved yet; call Solve first")
	case len(kept) != p.costs.Len():
		return graph.Errorf("the mask has %d rows, and the graph %d", len(kept), p.costs.Len())
	}
	return nil
}

// dropped marks the links that are not kept.
func (p *Problem) dropped(kept graph.Mask) graph.Mask {
	return graph.Where(p.t, len(kept), func(e int) bool { return !kept[e] && p.costs.IsLink(e) })
}

// Detours returns, for each link, the length of the best path of at most q links between its
// ends. For a link that is kept, that is its own distance. The entry of a loop or an infinite
// distance is NaN. The mask is the one that Solve returned.
func (p *Problem) Detours(kept graph.Mask) (_ []float64, err error) {
	defer task.Recover(&err)
	if err := p.checkSolved(kept); err != nil {
		return nil, err
	}
	t, g, dropped := p.t, p.costs, p.dropped(kept)
	lengths := task.Filled(t, g.Len(), math.NaN())
	record := func(search detour.Search, arc graph.Arc, _ float64) {
		cost := search.Shortest(arc.Node, p.norm.Limit(arc.Key))
		lengths[arc.Edge] = p.Length(p.norm.Length(cost))
	}
	var tree *spanning.Bottlenecks
	switch {
	case p.MaxLinks != detour.Unlimited:
		index := p.searchIndex()
		newSearch := func() detour.Search { return index.NewLayers(t, p.MaxLinks) }
		detour.Each(t, index, dropped, 1, newSearch, record)
	case p.norm.Bottleneck() && !g.Directed: // the spanning forest holds a best path
		tree = spanning.NewBottlenecks(t, g, kept)
	default: // without a limit on links, the best paths use only kept edges
		index := p.searchIndex()
		backbone := index.Only(t, kept)
		newSearch := func() detour.Search { return backbone.NewDijkstra(t) }
		detour.Each(t, index, dropped, 1, newSearch, record)
	}
	t.For(g.Len(), task.Block, func(_, lo, hi int) {
		for e := lo; e < hi; e++ {
			if kept[e] {
				lengths[e] = p.Length(p.Distances.Weight[e])
			} else if tree != nil && dropped[e] {
				lengths[e] = p.Length(tree.Between(g.Source[e], g.Target[e]))
			}
		}
	})
	return lengths, nil
}

// Orders returns the order of semi-metricity of each dropped link: the fewest inner nodes of a
// path that beats it, which is 0 for a lighter parallel edge. Other entries are NaN. The mask is
// the one that Solve returned.
func (p *Problem) Orders(kept graph.Mask) (_ []float64, err error) {
	defer task.Recover(&err)
	if err := p.checkSolved(kept); err != nil {
		return nil, err
	}
	orders := task.Filled(p.t, len(kept), math.NaN())
	index := p.searchIndex()
	newSearch := func() *detour.Layers { return index.NewLayers(p.t, p.MaxLinks) }
	record := func(search *detour.Layers, arc graph.Arc, limit float64) {
		if search.Beats(arc.Node, limit) {
			orders[arc.Edge] = float64(search.Links() - 1)
		}
	}
	dropped := p.dropped(kept)
	detour.Each(p.t, index, dropped, 1, newSearch, record)
	if OrderMatters(p.R, p.Tolerance) {
		search := newSearch()
		for e, isDropped := range dropped {
			if isDropped && math.IsNaN(orders[e]) {
				limit := p.norm.Limit(p.costs.Weight[e])
				if path, _ := narrowDetour(search, p.costs, e, limit); path != nil {
					orders[e] = float64(len(path) - 1)
				}
			}
		}
	}
	return orders, nil
}

// narrowDetour finds a path that beats an edge only if it is added up in order, as Solve does it,
// and that a search from both ends may therefore miss. It returns the path, or nil, and its cost.
func narrowDetour(search *detour.Layers, g *graph.Edges, e int, limit float64) ([]uint32, float64) {
	search.OneWay = true
	defer func() { search.OneWay = false }()
	path, cost := bestPath(search, g.Source[e], g.Target[e], limit)
	if path == nil && !g.Directed {
		path, cost = bestPath(search, g.Target[e], g.Source[e], limit)
		slices.Reverse(path)
	}
	return path, cost
}

// bestPath returns the rows and the cost of the best path below a limit, or nil if there is none.
func bestPath(search *detour.Layers, from, to uint32, limit float64) ([]uint32, float64) {
	search.Start(from, 1, limit)
	if cost := search.Shortest(to, limit); cost < limit {
		return search.Path(), cost
	}
	return nil, limit
}

// Explain returns the best detour around the edge in the given row: the rows of its edges, from
// the source to the target, and its length. If the edge is kept, or is no link, the path is nil
// and the length is NaN. Solve need not have been called.
func (p *Problem) Explain(edge int) (path []uint32, length float64, err error) {
	defer task.Recover(&err)
	paths, lengths, err := p.ExplainAll([]int{edge})
	if err != nil {
		return nil, 0, err
	}
	return paths[0], lengths[0], nil
}

// ExplainAll is [Problem.Explain] for several edges, which share the work of preparing a search.
func (p *Problem) ExplainAll(edges []int) (paths [][]uint32, lengths []float64, err error) {
	defer task.Recover(&err)
	g, norm := p.Distances.Costs(p.t, p.R, p.Tolerance)
	highest := math.Inf(-1)
	for _, edge := range edges {
		if edge < 0 || edge >= g.Len() {
			return nil, nil, graph.Errorf("there is no row %d in a graph of %d edges", edge, g.Len())
		}
		if p.Distances.IsLink(edge) {
			highest = max(highest, norm.Limit(g.Weight[edge]))
		}
	}
	lighter := graph.Where(p.t, g.Len(), func(e int) bool {
		return g.Weight[e] < highest && g.IsLink(e)
	})
	index := detour.NewIndex(p.t, g, norm, lighter)
	search := index.NewLayers(p.t, p.MaxLinks)
	var judge detour.Search // the search that has the last word in Solve, if one does
	if index.InOrder = OrderMatters(p.R, p.Tolerance); index.InOrder {
		judge = index.NewSearch(p.t, p.MaxLinks)
	}
	paths, lengths = make([][]uint32, len(edges)), task.Filled(p.t, len(edges), math.NaN())
	for i, edge := range edges {
		p.t.Check()
		if !p.Distances.IsLink(edge) {
			continue
		}
		limit := norm.Limit(g.Weight[edge])
		if judge != nil {
			if judge.Start(g.Source[edge], 1, limit); !judge.Beats(g.Target[edge], limit) {
				continue
			}
		}
		path, cost := bestPath(search, g.Source[edge], g.Target[edge], limit)
		if path == nil && judge != nil {
			path, cost = narrowDetour(search, g, edge, limit)
		}
		if path != nil {
			paths[i], lengths[i] = path, p.Length(norm.Length(cost))
		}
	}
	return paths, lengths, nil
}
