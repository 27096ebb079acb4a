// Package backbone finds Pathfinder networks that need searches on a cluster: on a
// partitioned graph, or on a copy at each worker.
package backbone

import (
	"math"

	"graphspine/cluster/algorithms/team"
	"graphspine/gopkg/detour"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// query is an edge to be tested, at the owner of its end with more arcs.
type query struct {
	ends    [2]uint32 // global numbers, the owner's first
	degrees [2]uint32
	limit   float64
	origin  team.Origin
}

// partition is a worker's nodes and their arcs.
type partition struct {
	*team.Halves
	c       *team.Team
	norm    graph.Norm
	degrees []uint32 // of each arc's far end
	budget  int
}

// Partitioned marks the shard's edges that are in PFNET(r, n−1), or with trianglesOnly
// set, in PFNET(r, 2), by the three phases of Kalavri, Simas and Logothetis (2016). The
// shard is undirected and weighted by cost. Beyond its own arcs, a worker holds about
// budget bytes of others' at a time.
func Partitioned(c *team.Team, shard *team.Shard, norm graph.Norm, trianglesOnly bool, budget int) graph.Mask {
	kept := shard.Links(c.Task)
	distribute := func() *partition {
		c.Phase("distribute")
		p := &partition{Halves: c.Halve(shard, kept), c: c, norm: norm, budget: budget}
		p.degrees = askEnds(p, func(place uint32) uint32 { return uint32(p.Degree(place)) })
		return p
	}
	p := distribute()
	c.Phase("triangles")
	share := 0.3
	if trianglesOnly {
		share = 1
	}
	c.Return(p.beaten(p.queries(func(uint32, int) bool { return true }), 2, share), kept, false)
	if trianglesOnly {
		return kept
	}

	p = distribute()
	c.Phase("label")
	near := p.twoHops()
	far := askEnds(p, func(place uint32) float64 { return near[place] })
	open := p.queries(func(place uint32, arc int) bool { return norm.Limit(p.Arcs[arc].Key) > max(near[place], far[arc]) })

	c.Phase("search")
	c.Return(p.beaten(open, detour.Unlimited, 1), kept, false)
	return kept
}

// askEnds gets a fact about the far end of each arc.
func askEnds[A any](p *partition, answer func(place uint32) A) []A {
	answers := task.Make[A](len(p.Arcs))
	team.Ask(p.c, len(p.Arcs), func(i int) uint32 { return p.Arcs[i].Node }, answer, func(i int, a A) { answers[i] = a })
	return answers
}

// twoHops is the cost of each node's cheapest path of two links; see detour.LabelLocal.
func (p *partition) twoHops() []float64 {
	type lightest struct {
		first, other float64 // the lightest arc, and the lightest to any other node
		node         uint32
	}
	onward := askEnds(p, func(place uint32) lightest {
		arcs := p.Of(place)
		return lightest{arcs[0].Key, detour.Onward(arcs, arcs[0].Node), arcs[0].Node}
	})
	least := task.Filled(p.c.Task, len(p.Spans), math.Inf(1))
	for place, span := range p.Spans {
		for i := span.Start; i < span.End; i++ {
			second := onward[i].first
			if onward[i].node == p.c.Node(uint32(place)) {
				second = onward[i].other
			}
			least[place] = min(least[place], p.norm.Join(p.Arcs[i].Key, second))
		}
	}
	return least
}

// queries lists the open edges that this worker is to test: by node, heaviest first.
func (p *partition) queries(open func(place uint32, arc int) bool) []query {
	var list []query
	for place := range uint32(len(p.Spans)) {
		u, degree := p.c.Node(place), uint32(p.Degree(place))
		for i := int(p.Spans[place].End) - 1; i >= int(p.Spans[place].Start); i-- {
			if arc := p.Arcs[i]; (p.degrees[i] < degree || p.degrees[i] == degree && u < arc.Node) && open(place, i) {
				list = task.Grow(list, 1)
				list[len(list)-1] = query{[2]uint32{u, arc.Node}, [2]uint32{degree, p.degrees[i]}, p.norm.Limit(arc.Key), p.Origins[arc.Edge]}
			}
		}
	}
	return list
}
