package connect

import (
	"cmp"
	"slices"

	"graphspine/gopkg/graph"
)

// Reach controls the search for key neighbours.
type Reach struct {
	Depth     int // levels
	Neighbors int // taken for each node
	Expand    int // of those, how many go on to the next level
}

// Neighbor is a key neighbour, and the edge by which a level reached it. A node may
// be listed with several edges of its level.
type Neighbor struct {
	Node, Edge uint32
	Hops       int
}

func (g *Graph) degree(node uint32) int {
	if g.directed {
		return g.out.Degree(node) + g.in.Degree(node)
	}
	return g.out.Degree(node)
}

// keyNeighbors is Key Neighboring Vertices, algorithm 3 of Freitas et al. A node's key
// neighbours are those of highest degree, among those above the mean. Direction is ignored.
func (q *query) keyNeighbors(nodes []uint32, reach Reach) (found []Neighbor) {
	s, release := q.borrow()
	ends := len(q.out.Arcs) * (1 + int(graph.Bit(q.directed))) // the sum of the degrees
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
				l := s.labels[arc.Node] // what an earlier level holds is no news
				return q.degree(arc.Node)*len(s.labels) <= ends || l.blocked || s.banned[arc.Edge] || l.cost == 0 && int(l.tag) < hops
			})
			slices.SortStableFunc(arcs, func(a, b graph.Arc) int {
				return cmp.Or(cmp.Compare(q.degree(b.Node), q.degree(a.Node)), cmp.Compare(a.Node, b.Node))
			})
			arcs = slices.CompactFunc(arcs, func(a, b graph.Arc) bool { return a.Node == b.Node })
			for i, arc := range arcs[:min(len(arcs), reach.Neighbors)] {
				found = append(found, Neighbor{arc.Node, arc.Edge, hops})
				l := &s.labels[arc.Node]
				if l.cost == inf {
					s.seed(arc.Node, uint32(hops))
				}
				if i < reach.Expand && !l.settled {
					l.settled, next = true, append(next, arc.Node)
				}
			}
		}
		nodes = next
	}
	release()
	return found
}
