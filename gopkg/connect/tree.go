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
	Step         // from its parent to it; for the root, only Node is set
	size     int // how many nodes its subtree has, itself included
	terminal bool
	key      bool // whether it is a terminal or a fork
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
		node := treeNode{size: below[step.Node] + 1, terminal: terminal}
		node.key = terminal || children[step.Node] > 1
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

// weight adds up the distances of a range of a tree.
func (t tree) weight() (weight float64) {
	for _, node := range t {
		weight += node.Key
	}
	return weight
}
