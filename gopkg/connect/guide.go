package connect

import "slices"

// guide is the tree of shortest paths into a target, grown just past the source. Its
// costs lead an A* search, and its branches finish the paths that the search begins.
type guide struct {
	*search
	q      *query
	beyond float64 // at most the cost of any node that is not settled
}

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

func (g *guide) estimate(node uint32) float64 {
	if g == nil {
		return 0
	}
	return min(g.labels[node].cost, g.beyond)
}

// fouled tags a node whose branch of the guide runs into something that a search must avoid.
const fouled = 1

// clear reports whether a node's branch is open to the search s, which began at start.
// It remembers fouled branches in the scratch search, so that each is walked once.
func (g *guide) clear(s, scratch *search, start, node uint32) bool {
	if !g.labels[node].settled {
		return false
	}
	for at := node; g.labels[at].from != none; at = g.labels[at].from {
		l := g.labels[at]
		s.work++
		if scratch.labels[at].tag == fouled || l.from == start || s.labels[l.from].blocked || s.banned[g.q.in.Arcs[l.arc].Edge] {
			for ; node != at; node = g.labels[node].from {
				scratch.labels[node].tag, scratch.reached = fouled, append(scratch.reached, node)
			}
			return false
		}
	}
	return true
}

// route finds the shortest path from start to the target that s allows. It may give
// up once it has done the given work and knows that the path costs more than rival;
// it then returns no path and that bound. Where there is none, the bound is infinite.
func (g *guide) route(s, scratch *search, start uint32, rival float64, work int) (steps []Step, cost float64, found bool) {
	defer s.clear()
	defer scratch.clear()
	s.work = 0
	s.reach(start, 0, g.estimate(start), none, none, 0)
	for {
		if bound := s.radius(); bound == inf || bound > rival && s.work > work {
			return nil, bound, false
		}
		node, _ := s.settle(inf)
		if g.clear(s, scratch, start, node) {
			steps = slices.Concat(turned(s.back(g.q.out, node)), g.back(g.q.in, node))
			return steps, s.labels[node].cost + g.labels[node].cost, true
		}
		s.relax(g.q.out, node, inf, g)
	}
}
