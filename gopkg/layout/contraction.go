package layout

import (
	"math/rand/v2"
	"slices"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// removal takes a node out of a tree. Its host then stands for it, and for all that it stood for.
// The host is the parent of a leaf, a sibling of a leaf that is itself a leaf, or an only child.
type removal struct {
	node, parent, host int32
	hostIsChild        bool
}

// level is one of a series of ever smaller trees.
type level struct {
	links    graph.Edges // its edges that are not branches, each weighted by how many it stands for
	removals []removal   // what makes the next smaller tree of it
}

// contraction shrinks a tree to its root, node 0, in rounds. Each round removes about a third of
// the nodes, and keeps the masses of the others about equal.
type contraction struct {
	nodes    []int32 // those that are left
	parent   []int32
	children []int32 // how many each node has
	childXor []int32 // the exclusive or of each node's children, which gives an only child
	mass     []int32 // how many nodes each stands for
	host     []int32 // the node itself, until it is removed
	busy     []bool  // whether a node has already had a part in this round
	waiting  []int32 // for each node, a leaf of its own that waits for a sibling
	limit    float64 // the greatest mass that this round may make
	removals []removal
}

// contract returns the levels of a tree, from the whole tree to the last before the root alone,
// and the mass that each node had when it was removed.
func contract(
	t *task.Task, parent []int32, links graph.Edges, random *rand.Rand,
) (levels []level, mass []int32) {
	n := len(parent)
	c := contraction{
		nodes:    task.Make[int32](n),
		parent:   task.Clone(parent),
		children: task.Make[int32](n),
		childXor: task.Make[int32](n),
		mass:     task.Filled(t, n, int32(1)),
		host:     task.Make[int32](n),
		busy:     task.Make[bool](n),
		waiting:  task.Filled(t, n, int32(none)),
	}
	for node := range int32(n) {
		c.nodes[node], c.host[node] = node, node
		if node > 0 {
			c.children[parent[node]]++
			c.childXor[parent[node]] ^= node
		}
	}
	random.Shuffle(n, func(i, j int) { c.nodes[i], c.nodes[j] = c.nodes[j], c.nodes[i] })
	for len(c.nodes) > 1 {
		t.Check()
		// The limit rises even if a round removes nothing, so that the rounds come to an end.
		c.limit = max(1.3*c.limit, 3*float64(n)/float64(len(c.nodes)))
		c.round(&links)
		if len(c.removals) > 0 {
			levels = append(levels, level{links, c.removals})
			links = c.coarser(t, &links)
		}
	}
	return levels, c.mass
}

// round removes as many nodes as it can, with no node taking part twice.
func (c *contraction) round(links *graph.Edges) {
	c.removals = nil
	// Siblings that have a link go together first, so that they come back side by side.
	for e := range links.Len() {
		u, v := int32(links.Source[e]), int32(links.Target[e])
		if c.isLeaf(u) && c.isLeaf(v) && c.parent[u] == c.parent[v] {
			c.remove(u, v)
		}
	}
	for _, node := range c.nodes {
		if c.isLeaf(node) && !c.busy[node] {
			sibling := &c.waiting[c.parent[node]]
			switch {
			case *sibling != none && c.remove(node, *sibling):
				*sibling = none
			case *sibling == none || c.mass[node] < c.mass[*sibling]:
				*sibling = node
			}
		}
	}
	for _, node := range c.nodes {
		if leaf := c.waiting[node]; leaf != none {
			c.remove(leaf, node)
		}
	}
	for _, node := range c.nodes {
		if node != 0 && c.children[node] == 1 {
			c.remove(node, c.childXor[node])
		}
	}
	for _, node := range c.nodes {
		c.busy[node], c.waiting[node] = false, none
	}
	c.nodes = slices.DeleteFunc(c.nodes, func(node int32) bool { return c.host[node] != node })
}

func (c *contraction) isLeaf(node int32) bool { return node != 0 && c.children[node] == 0 }

// remove gives a node to a host, if both are free and not too heavy together.
func (c *contraction) remove(node, host int32) bool {
	if c.busy[node] || c.busy[host] || float64(c.mass[node]+c.mass[host]) > c.limit {
		return false
	}
	parent, hostIsChild := c.parent[node], c.parent[host] == node
	c.removals = task.Append(c.removals, removal{node, parent, host, hostIsChild})
	c.busy[node], c.busy[host] = true, true
	c.host[node] = host
	c.mass[host] += c.mass[node]
	c.childXor[parent] ^= node
	if hostIsChild {
		c.parent[host] = parent
		c.childXor[parent] ^= host
	} else {
		c.children[parent]--
	}
	return true
}

// coarser moves the links to the hosts of their ends, and merges those that then coincide.
func (c *contraction) coarser(t *task.Task, links *graph.Edges) graph.Edges {
	moved := graph.Edges{Nodes: links.Nodes, Trusted: true}
	for e, weight := range links.Weight {
		u, v := c.host[links.Source[e]], c.host[links.Target[e]]
		if u != v && c.parent[u] != v && c.parent[v] != u {
			moved.Append(uint32(u), uint32(v), weight)
		}
	}
	if moved.Len() < 2 {
		return moved
	}
	return moved.Summed(t)
}
