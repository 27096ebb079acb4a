package connect

import "graphspine/gopkg/graph"

// insertNodes tries each neighbour of a tree as a new fork. It returns the nodes of a lighter tree,
// or nil if it finds none.
func (q *query) insertNodes(t tree) (nodes []uint32) {
	// A member of the tree is a seed of this search, tagged with its index in the links.
	members, release := q.borrow()
	// The tags of this one count each neighbour's edges to the tree.
	neighbors, releaseNeighbors := q.borrow()
	links, heaviest := &linkedTree{}, 0.0
	for i, node := range t {
		members.seed(node.Node, uint32(i))
		parent := uint32(none)
		if i > 0 {
			parent = members.labels[node.From].tag
		}
		links.add(link{parent, node.Key})
		heaviest = max(heaviest, node.Key)
	}
	// An edge no lighter than every one of the tree cannot replace any.
	eachLightArc := func(node uint32, f func(arc graph.Arc, member *label)) {
		for _, arc := range q.out.Of(node) {
			if arc.Key >= heaviest {
				return
			}
			if there := &members.labels[arc.Node]; !there.blocked && !members.banned[arc.Edge] {
				f(arc, there)
			}
		}
	}
	for _, node := range t {
		eachLightArc(node.Node, func(arc graph.Arc, member *label) {
			if member.cost == inf {
				if neighbors.labels[arc.Node].cost == inf {
					neighbors.seed(arc.Node, 0)
				}
				neighbors.labels[arc.Node].tag++
			}
		})
	}
	var edges []link
	for _, node := range neighbors.reached {
		if neighbors.labels[node].tag < 3 {
			continue // with two edges it is no fork, but a path
		}
		q.t.Check()
		edges = edges[:0]
		eachLightArc(node, func(arc graph.Arc, member *label) {
			if member.cost == 0 {
				edges = append(edges, link{member.tag, arc.Key})
			}
		})
		if links.insert(edges) {
			members.seed(node, uint32(len(links.up)-1))
			nodes = append(nodes, node)
		}
	}
	releaseNeighbors()
	release()
	if nodes == nil {
		return nil
	}
	return append(nodes, t.nodes()...)
}

// linkedTree is a tree whose edges can be swapped. Its nodes are numbered from 0.
type linkedTree struct {
	up     []link // from each node to its parent, which for the root is none
	passed []int  // for each node, the last walk that passed it
	walks  int
	undo   []change
}

// link is an edge, seen from one end.
type link struct {
	to     uint32
	weight float64
}

// change records the link that a node had before.
type change struct {
	node uint32
	old  link
}

func (t *linkedTree) add(up link) { t.up, t.passed = append(t.up, up), append(t.passed, 0) }

// insert adds a node with the given edges, lightest first, if the minimum spanning tree then weighs
// less. It reports whether it did.
func (t *linkedTree) insert(edges []link) bool {
	node := uint32(len(t.up))
	t.add(edges[0])
	t.undo = t.undo[:0]
	added, removed := edges[0].weight, 0.0
	for _, edge := range edges[1:] {
		lower, start, found := t.heaviestBetween(node, edge.to)
		if !found || t.up[lower].weight <= edge.weight {
			continue
		}
		added, removed = added+edge.weight, removed+t.up[lower].weight
		if start == edge.to {
			edge.to = node
		}
		t.rehang(start, lower, edge)
	}
	if isLighter(added, removed) {
		return true
	}
	for i := len(t.undo) - 1; i >= 0; i-- {
		t.up[t.undo[i].node] = t.undo[i].old
	}
	t.up, t.passed = t.up[:node], t.passed[:node]
	return false
}

// heaviestBetween finds the heaviest edge on the path between two different nodes. It returns its
// lower end, and the one of the two nodes that lies below that. It gives up on a very long path.
func (t *linkedTree) heaviestBetween(a, b uint32) (lower, start uint32, found bool) {
	const mostSteps = 256
	t.walks++
	// Both go up in turns, until one comes to where the other has been.
	top, here, other := uint32(none), a, b
	for steps := 0; top == none; steps++ {
		switch {
		case steps == mostSteps:
			return 0, 0, false
		case here == none:
		case t.passed[here] == t.walks:
			top = here
		default:
			t.passed[here], here = t.walks, t.up[here].to
		}
		here, other = other, here
	}
	for _, end := range [2]uint32{a, b} {
		for at := end; at != top; at = t.up[at].to {
			if !found || t.up[at].weight > t.up[lower].weight {
				lower, start, found = at, end, true
			}
		}
	}
	return lower, start, found
}

// rehang cuts the edge above top, and hangs what was below it from a new link of its node start.
func (t *linkedTree) rehang(start, top uint32, up link) {
	for at := start; ; {
		old := t.up[at]
		t.undo = append(t.undo, change{at, old})
		if t.up[at] = up; at == top {
			return
		}
		at, up = old.to, link{at, old.weight}
	}
}
