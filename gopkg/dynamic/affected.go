package dynamic

import (
	"math"
	"slices"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/internal/keyed"
)

// suspect is an edge that may have to enter or leave the backbone because another edge changed.
type suspect struct {
	graph.Arc         // to its far end
	near      uint32  // its end in the region that found it
	through   float64 // the cost from that end up to and including the changed edge
}

// suspects are the edges that a path through the changed edge beats. Those that share their near
// end lie side by side.
type suspects struct {
	search *pathTest // goes from the near ends to the far ones
	edges  []suspect
}

// affected lists the edges whose fate may depend on an edge e, which is not in the index. It looks
// among the kept edges if kept is set, and otherwise among the dropped ones. If the budget runs
// out, the list is incomplete.
//
// If e, from u to v, decides the fate of an edge from x to y, then x reaches v more cheaply
// through e than in any other way, and likewise u reaches y. So x lies in one region, around u,
// and y in another, around v (Ramalingam and Reps 1996). The edges of either region will do, so
// both are grown by turns, and the first to be complete is used.
func (s *searches) affected(e Edge, cost float64, edges []Edge, kept bool) suspects {
	x := s.index
	regions := [2]region{
		{search: &s.backward, growAlong: x.In, suspectsIn: x.Out, far: e.Target},
		{search: &s.forward, growAlong: x.Out, suspectsIn: x.In, far: e.Source},
	}
	for i, near := range []uint32{e.Source, e.Target} {
		r := &regions[i]
		r.norm, r.edges = &x.Norm, edges
		r.cost = map[uint32]float64{near: cost}
		r.heap = keyed.Heap{{Key: cost, Node: near}}
		r.search.start(r.far, r.growAlong.Degree(near), math.MaxFloat64)
		r.workBefore = r.search.work()
	}
	for s.withinBudget() {
		i := graph.Bit(regions[1].effort() < regions[0].effort())
		r := &regions[i]
		if len(r.heap) > 0 {
			r.step(kept)
			continue
		}
		// The region is complete. Keep those of its suspects for which the path through e can go
		// on to the far end and still beat them.
		onward := regions[1-i].search
		onward.start(r.far, len(r.suspects), math.MaxFloat64)
		unaffected := func(edge suspect) bool {
			remaining := x.Norm.Remaining(x.Norm.Limit(edge.Key), edge.through)
			return !s.withinBudget() || !onward.beats(edge.Node, remaining)
		}
		return suspects{onward, slices.DeleteFunc(r.suspects, unaffected)}
	}
	return suspects{}
}

// region is the nodes on one side of the changed edge whose best path to its far end uses that
// edge. It grows from the near end, as in Dijkstra's algorithm.
type region struct {
	norm       *graph.Norm
	edges      []Edge
	far        uint32             // the far end of the changed edge
	search     *pathTest          // starts at that end, and finds the paths that avoid the edge
	growAlong  *graph.Adjacency   // the arcs that lead away from the changed edge
	suspectsIn *graph.Adjacency   // the arcs that may be suspects
	cost       map[uint32]float64 // between each node and the far end, through the changed edge
	heap       keyed.Heap
	workBefore int // what search had done before this region began
	suspects   []suspect
}

// effort is the work done, and a guess at the work that is waiting.
func (r *region) effort() int { return r.search.work() - r.workBefore + 64*len(r.heap) }

// step takes the nearest node that is waiting. If it belongs to the region, step lists its
// suspects among the edges whose Kept is kept, and queues its neighbours.
func (r *region) step(kept bool) {
	item := r.heap.Pop()
	node, cost := item.Node, item.Key
	if cost > r.cost[node] || node == r.far {
		return // the node was queued again at a lower cost, or is on the other side
	}
	if r.search.beats(node, math.Nextafter(cost, math.Inf(1))) {
		return // a path that avoids the changed edge is at least as good
	}
	for _, arc := range r.suspectsIn.Of(node) {
		beatable := r.norm.Limit(arc.Key) > cost && arc.Key <= math.MaxFloat64
		if beatable && r.edges[arc.Edge].Kept == kept {
			r.suspects = append(r.suspects, suspect{arc, node, cost})
		}
	}
	// Best paths use only kept edges, so the region grows only along those.
	for _, arc := range r.growAlong.Of(node) {
		through := r.norm.Join(cost, arc.Key)
		old, seen := r.cost[arc.Node]
		if r.edges[arc.Edge].Kept && (!seen || through < old) && through <= math.MaxFloat64 {
			r.cost[arc.Node] = through
			r.heap.Push(keyed.Item{Key: through, Node: arc.Node})
		}
	}
}
