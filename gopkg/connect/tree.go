package connect

import (
	"slices"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/spanning"
)

// subgraph is the part of a graph among some nodes, numbered from 0 in their order.
type subgraph struct {
	graph.Edges
	nodes, rows []uint32 // in the whole graph
	number      map[uint32]uint32
}

func (q *query) induced(nodes []uint32) *subgraph {
	s, release := q.borrow()
	sub := &subgraph{number: map[uint32]uint32{}}
	for _, node := range nodes {
		if s.labels[node].cost == inf {
			s.seed(node, uint32(len(sub.nodes)))
			sub.number[node], sub.nodes = uint32(len(sub.nodes)), append(sub.nodes, node)
		}
	}
	sub.Nodes, sub.Directed = len(sub.nodes), q.directed
	for u, node := range sub.nodes {
		q.t.Check()
		for _, arc := range q.out.Of(node) {
			if l := &s.labels[arc.Node]; l.cost == 0 && (q.directed || node < arc.Node) && !s.banned[arc.Edge] {
				sub.Append(uint32(u), l.tag, arc.Key)
				sub.rows = append(sub.rows, arc.Edge)
			}
		}
	}
	release()
	return sub
}

// lift turns a step of the subgraph into one of the whole graph.
func (sub *subgraph) lift(step Step) Step {
	return Step{sub.nodes[step.From], graph.Arc{Key: step.Key, Node: sub.nodes[step.Node], Edge: sub.rows[step.Edge]}}
}

// tree is a connecting tree in preorder from the first terminal, so that a subtree is
// a range of it.
type tree []twig

type twig struct {
	Step      // from its parent; for the root, just the Node
	size int  // of its subtree
	key  bool // a terminal, or where the tree branches
}

// tidy returns the lightest tree on the given nodes, less the branches that hold no
// terminal. The paper's union of paths alone may have cycles and loose ends.
func (q *query) tidy(terminals, nodes []uint32) tree {
	sub := q.induced(slices.Concat(terminals, nodes))
	lists := sub.Adjacency(q.t, spanning.Forest(q.t, &sub.Edges))
	var order []Step
	for stack := []Step{{From: none}}; len(stack) > 0; {
		step := stack[len(stack)-1]
		stack, order = stack[:len(stack)-1], append(order, step)
		for _, arc := range lists.Of(step.Node) {
			if arc.Node != step.From {
				stack = append(stack, Step{step.Node, arc})
			}
		}
	}
	below, children := make([]int, sub.Nodes), make([]int, sub.Nodes)
	var out tree
	for _, step := range slices.Backward(order) {
		terminal := int(step.Node) < len(terminals)
		if !terminal && below[step.Node] == 0 {
			continue
		}
		t := twig{Step{Arc: graph.Arc{Node: terminals[0]}}, below[step.Node] + 1, terminal || children[step.Node] > 1}
		if step.From != none {
			t.Step = sub.lift(step)
			below[step.From], children[step.From] = below[step.From]+t.size, children[step.From]+1
		}
		out = append(out, t)
	}
	slices.Reverse(out)
	return out
}

// keyPaths cuts the tree at its key nodes. Each path is the range of twigs [lo, hi).
func (t tree) keyPaths() (ranges [][2]int) {
	for lo, i := 1, 1; i < len(t); i++ {
		if t[i].key {
			ranges, lo = append(ranges, [2]int{lo, i + 1}), i+1
		}
	}
	return ranges
}

func (t tree) path() Path {
	p := Path{Start: t[0].From}
	for _, twig := range t {
		p.Steps = append(p.Steps, twig.Step)
	}
	return p
}

func (t tree) nodes() (nodes []uint32) {
	for _, twig := range t {
		nodes = append(nodes, twig.Node)
	}
	return nodes
}

// improve exchanges key paths for shorter links between the two sides that they join,
// until none helps or the budget of work is spent.
func (q *query) improve(terminals []uint32, t tree, budget int) tree {
	s, release := q.borrow()
	for tried, most := map[[2]uint32]bool{}, budget/4; s.work < budget; {
		// The cheapest search first: that from the fewest nodes.
		lo, hi, side := 0, 0, len(t)
		for _, r := range t.keyPaths() {
			below := t[r[1]-1].size
			if smaller := min(below, len(t)-t[r[0]].size); smaller < side && !tried[[2]uint32{t[r[0]].From, t[r[1]-1].Node}] {
				lo, hi, side = r[0], r[1], smaller
			}
		}
		if hi == 0 {
			break
		}
		tried[[2]uint32{t[lo].From, t[hi-1].Node}] = true
		end := lo + t[lo].size
		near, far := t[hi-1:end].nodes(), slices.Concat(t[:lo].nodes(), t[end:].nodes())
		if len(far) < len(near) {
			near, far = far, near
		}
		s.work += len(t)
		if link := q.relink(s, near, far, t[lo:hi].path().Length()*(1-1e-12), s.work+most); link != nil {
			t, s.work = q.tidy(terminals, slices.Concat(near, far, link)), s.work+8*len(t)
		}
	}
	release()
	return t
}

// relink returns the nodes of a path from near to far that is shorter than limit.
func (q *query) relink(s *search, near, far []uint32, limit float64, untilWork int) (link []uint32) {
	defer s.clear()
	for _, node := range near {
		s.seed(node, 0)
	}
	for s.work < untilWork {
		node, ok := s.settle(limit)
		if !ok {
			break
		}
		s.relax(q.out, node, limit, nil)
	}
	best := far[0]
	for _, node := range far {
		if s.labels[node].cost < s.labels[best].cost {
			best = node
		}
	}
	if s.labels[best].cost < limit {
		for _, step := range s.back(q.out, best) {
			link = append(link, step.Node)
		}
	}
	return link
}
