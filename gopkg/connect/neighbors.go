package connect

import (
	"cmp"
	"slices"

	"graphspine/gopkg/graph"
)

// Reach says how far the search for key neighbours goes. It goes level by level, starting from
// some given nodes. The zero value finds none.
type Reach struct {
	Depth     int // how many levels there are
	Neighbors int // how many key neighbours are taken for each node
	Expand    int // how many of those are the nodes of the next level
}

// Neighbor is a key neighbour. A node is listed once for each edge by which its level reached it.
type Neighbor struct {
	Node, Edge uint32 // the neighbour, and the row of that edge
	Hops       int    // its level, from 1
}

// degree counts a node's arcs, in a directed graph both those that leave and those that enter.
func (g *Graph) degree(node uint32) int {
	if g.directed {
		return g.out.Degree(node) + g.in.Degree(node)
	}
	return g.out.Degree(node)
}

// keyNeighbors is Key Neighboring Vertices, algorithm 3 of Freitas et al. (2017). A node's key
// neighbours are those of highest degree, among those whose degree is above the mean. Ties go to
// the lesser node, and direction is ignored.
func (q *query) keyNeighbors(nodes []uint32, reach Reach) (found []Neighbor) {
	// The labels of the search only keep records here. A node that was found is a seed with its
	// level as the tag, and a node that was chosen for the next level is settled.
	s, release := q.borrow()
	degreeSum := len(q.out.Arcs)
	if q.directed {
		degreeSum *= 2
	}
	for _, node := range nodes {
		s.seed(node, 0)
	}
	for hops := 1; hops <= reach.Depth && len(nodes) > 0; hops++ {
		var next []uint32
		for _, node := range nodes {
			q.t.Check()
			arcs := slices.Clone(q.out.Of(node))
			if q.directed {
				arcs = append(arcs, q.in.Of(node)...)
			}
			arcs = slices.DeleteFunc(arcs, func(arc graph.Arc) bool {
				if q.degree(arc.Node)*len(s.labels) <= degreeSum {
					return true // its degree is not above the mean
				}
				l := s.labels[arc.Node]
				foundEarlier := l.cost == 0 && int(l.tag) < hops
				return foundEarlier || l.blocked || s.banned[arc.Edge]
			})
			slices.SortStableFunc(arcs, func(a, b graph.Arc) int {
				byFallingDegree := cmp.Compare(q.degree(b.Node), q.degree(a.Node))
				return cmp.Or(byFallingDegree, cmp.Compare(a.Node, b.Node))
			})
			arcs = slices.CompactFunc(arcs, func(a, b graph.Arc) bool { return a.Node == b.Node })
			for i, arc := range arcs[:min(len(arcs), reach.Neighbors)] {
				found = append(found, Neighbor{arc.Node, arc.Edge, hops})
				l := &s.labels[arc.Node]
				if l.cost == inf {
					s.seed(arc.Node, uint32(hops))
				}
				if i < reach.Expand && !l.settled {
					l.settled = true
					next = append(next, arc.Node)
				}
			}
		}
		nodes = next
	}
	release()
	return found
}
