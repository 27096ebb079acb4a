package connect

import (
	"slices"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/spanning"
)

// tree is a connecting tree in preorder from the first terminal, so that a subtree is
// a range of it.
type tree []treeNode

type treeNode struct {
	Step      // from its parent to it; for the root, only Node is set
	size int  // how many nodes its subtree has, itself included
	key  bool // whether it is a terminal or a fork
}

// keyPath is the range [lo, hi) of a tree that leads from one key node down to the next. It holds
// the lower of those two nodes, but not the upper.
type keyPath struct{ lo, hi int }

// treeAmong returns the minimum spanning tree of the given nodes, without the subtrees that hold no
// terminal. The union of the shortest paths, at which Freitas et al. stop, may have cycles and
// loose ends.
func (q *query) treeAmong(terminals, nodes []uint32) tree {
	sub := q.induced(slices.Concat(terminals, nodes)) // so the terminals get the first numbers
	lists := sub.Adjacency(q.t, spanning.Forest(q.t, &sub.Edges))
	var preorder []Step
	stack := []Step{{From: none}}
	for len(stack) > 0 {
		step := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		preorder = append(preorder, step)
		for _, arc := range lists.Of(step.Node) {
			if arc.Node != step.From {
				stack = append(stack, Step{step.Node, arc})
			}
		}
	}

	// Going backwards meets each node after its subtree. These count what was kept of that.
	below, children := make([]int, sub.Nodes), make([]int, sub.Nodes)
	var out tree
	for _, step := range slices.Backward(preorder) {
		terminal := int(step.Node) < len(terminals)
		if !terminal && below[step.Node] == 0 {
			continue
		}
		node := treeNode{size: below[step.Node] + 1, key: terminal || children[step.Node] > 1}
		if step.From == none {
			node.Arc = graph.Arc{Node: terminals[0]}
		} else {
			node.Step = sub.original(step)
			below[step.From] += node.size
			children[step.From]++
		}
		out = append(out, node)
	}
	slices.Reverse(out)
	return out
}

// keyPaths cuts the tree at its key nodes.
func (t tree) keyPaths() (paths []keyPath) {
	lo := 1
	for i := 1; i < len(t); i++ {
		if t[i].key {
			paths = append(paths, keyPath{lo, i + 1})
			lo = i + 1
		}
	}
	return paths
}

// ends returns the upper and the lower key node of a key path.
func (t tree) ends(path keyPath) [2]uint32 {
	return [2]uint32{t[path.lo].From, t[path.hi-1].Node}
}

// path returns the steps of a range of a tree, which must be a key path.
func (t tree) path() Path {
	p := Path{Start: t[0].From}
	for _, node := range t {
		p.Steps = append(p.Steps, node.Step)
	}
	return p
}

// nodes lists the nodes of a range of a tree.
func (t tree) nodes() (nodes []uint32) {
	for _, node := range t {
		nodes = append(nodes, node.Node)
	}
	return nodes
}

// improve is the local search by key-path exchange. Taking out a key path splits the tree in two
// sides, and a shorter path between those replaces it. This goes on until every key path has been
// tried, or the budget of work is spent.
func (q *query) improve(terminals []uint32, t tree, budget int) tree {
	s, release := q.borrow()
	tried := map[[2]uint32]bool{}
	workPerTry := budget / 4
	for s.work < budget {
		path, found := t.cheapestUntried(tried)
		if !found {
			break
		}
		tried[t.ends(path)] = true
		subtreeEnd := path.lo + t[path.lo].size
		near := t[path.hi-1 : subtreeEnd].nodes()
		far := slices.Concat(t[:path.lo].nodes(), t[subtreeEnd:].nodes())
		if len(far) < len(near) {
			near, far = far, near
		}
		s.work += len(t)
		limit := t[path.lo:path.hi].path().Length() * (1 - 1e-12) // a rounding error is no gain
		if shorter := q.reconnect(s, near, far, limit, s.work+workPerTry); shorter != nil {
			s.work += 8 * len(t)
			t = q.treeAmong(terminals, slices.Concat(near, far, shorter))
		}
	}
	release()
	return t
}

// cheapestUntried returns the key path whose ends are not in tried, and whose smaller side has the
// fewest nodes. The search starts from that side, so it should be the cheapest.
func (t tree) cheapestUntried(tried map[[2]uint32]bool) (best keyPath, found bool) {
	fewest := len(t)
	for _, path := range t.keyPaths() {
		below, above := t[path.hi-1].size, len(t)-t[path.lo].size
		if smaller := min(below, above); smaller < fewest && !tried[t.ends(path)] {
			best, fewest, found = path, smaller, true
		}
	}
	return best, found
}

// reconnect returns the nodes of a path from any of near to any of far that is shorter than limit,
// or nil if it finds none before the work of s reaches maxWork.
func (q *query) reconnect(s *search, near, far []uint32, limit float64, maxWork int) []uint32 {
	defer s.clear()
	for _, node := range near {
		s.seed(node, 0)
	}
	for s.work < maxWork {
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
	var nodes []uint32
	if s.labels[best].cost < limit {
		for _, step := range s.stepsBack(q.out, best) {
			nodes = append(nodes, step.Node)
		}
	}
	return nodes
}
