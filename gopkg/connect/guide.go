package connect

import "slices"

// guide is the tree of shortest paths into a target, grown just past the source. Its costs lead
// an A* search towards the target, and its paths finish those that the search begins.
type guide struct {
	*search
	q      *query
	beyond float64 // a lower bound on the cost of every node that is not settled
}

// newGuide grows the tree. It also returns a function that gives back the search that holds it.
func (q *query) newGuide(source, target uint32) (g *guide, release func()) {
	s, release := q.borrow()
	s.seed(target, 0)
	for !s.labels[source].settled {
		node, ok := s.settle(inf)
		if !ok {
			break
		}
		s.relax(q.in, node, inf, nil)
	}
	return &guide{s, q, s.radius()}, release
}

// estimate is a lower bound on the cost from a node to the target. A nil guide says 0.
func (g *guide) estimate(node uint32) float64 {
	if g == nil {
		return 0
	}
	return min(g.labels[node].cost, g.beyond)
}

// obstructed tags a node whose path in the guide runs into something that a search must avoid.
const obstructed = 1

// canFinish reports whether the search s, which began at start, may follow the guide's path from
// a node to the target. It tags obstructed paths in the scratch search, so that each is walked
// only once.
func (g *guide) canFinish(s, scratch *search, start, node uint32) bool {
	if !g.labels[node].settled {
		return false
	}
	for at := node; g.labels[at].from != none; at = g.labels[at].from {
		next, arc := g.labels[at].from, g.labels[at].arc
		s.work++
		if scratch.labels[at].tag == obstructed ||
			next == start || s.labels[next].blocked || s.banned[g.q.in.Arcs[arc].Edge] {
			for ; node != at; node = g.labels[node].from {
				scratch.labels[node].tag = obstructed
				scratch.reached = append(scratch.reached, node)
			}
			return false
		}
	}
	return true
}

// shortestPath finds the shortest path from start to the target that s allows.
//
// It gives up once it has done more than the given work and knows that the path costs more than
// rival. Then found is false, and cost is a lower bound. If there is no path, that bound is +Inf.
func (g *guide) shortestPath(
	s, scratch *search, start uint32, rival float64, work int,
) (steps []Step, cost float64, found bool) {
	defer s.clear()
	defer scratch.clear()
	s.work = 0
	s.reach(start, 0, g.estimate(start), none, none, 0)
	for {
		bound := s.radius()
		if bound == inf || bound > rival && s.work > work {
			return nil, bound, false
		}
		node, _ := s.settle(inf)
		if g.canFinish(s, scratch, start, node) {
			steps = slices.Concat(reversed(s.stepsBack(g.q.out, node)), g.stepsBack(g.q.in, node))
			return steps, s.labels[node].cost + g.labels[node].cost, true
		}
		s.relax(g.q.out, node, inf, g)
	}
}
