package connect

import "graphspine/gopkg/graph"

// subgraph is the part of a graph among some nodes, numbered from 0 in their order.
type subgraph struct {
	graph.Edges
	nodes, rows []uint32 // what its nodes and edges are in the whole graph
}

// induced returns the subgraph among the given nodes, which may repeat, without banned edges.
func (q *query) induced(nodes []uint32) *subgraph {
	// A member is a seed of the search, tagged with its number.
	s, release := q.borrow()
	sub := &subgraph{}
	for _, node := range nodes {
		if s.labels[node].cost == inf {
			s.seed(node, uint32(len(sub.nodes)))
			sub.nodes = append(sub.nodes, node)
		}
	}
	sub.Nodes, sub.Directed = len(sub.nodes), q.directed
	for u, node := range sub.nodes {
		q.t.Check()
		for _, arc := range q.out.Of(node) {
			// An undirected edge has two arcs, and is taken from its lesser end.
			other := &s.labels[arc.Node]
			if other.cost == 0 && (q.directed || node < arc.Node) && !s.banned[arc.Edge] {
				sub.Append(uint32(u), other.tag, arc.Key)
				sub.rows = append(sub.rows, arc.Edge)
			}
		}
	}
	release()
	return sub
}

// original turns a step of the subgraph into one of the whole graph.
func (sub *subgraph) original(step Step) Step {
	arc := graph.Arc{Key: step.Key, Node: sub.nodes[step.Node], Edge: sub.rows[step.Edge]}
	return Step{sub.nodes[step.From], arc}
}
