package graph

import (
	"graphspine/gopkg/internal/unionfind"
	"graphspine/gopkg/task"
)

// Components numbers the connected components in the order of their first nodes,
// and returns each node's. Direction and weights are ignored.
func (g *Edges) Components(t *task.Task) []uint32 {
	task.Reserve("the components", 12*float64(g.Nodes))
	sets := unionfind.New(t, g.Nodes)
	t.For(g.Len(), task.Block, func(_, lo, hi int) {
		for e := lo; e < hi; e++ {
			sets.UnionAtomic(g.Source[e], g.Target[e])
		}
	})
	component, _ := sets.Number(t)
	return component
}

// NumberLinked numbers from 0, in order, the nodes that have an edge other than a loop, and
// counts them. Any other node gets the number of the next such node, or count if there is none.
func (g *Edges) NumberLinked(t *task.Task) (number []uint32, count int) {
	number = task.Make[uint32](g.Nodes)
	linked := make([]uint64, (g.Nodes+63)/64) // a bit for each node
	t.Serial(g.Len(), func(lo, hi int) {
		for e := lo; e < hi; e++ {
			if u, v := g.Source[e], g.Target[e]; u != v {
				linked[u/64] |= 1 << (u % 64)
				linked[v/64] |= 1 << (v % 64)
			}
		}
	})
	for node := range number {
		number[node] = uint32(count)
		count += int(linked[node/64] >> (node % 64) & 1)
	}
	return number, count
}

// Compact drops the nodes that have no edge, renumbers the others, and returns their old
// numbers. It overwrites the columns of g. Loops do not count as edges, and get the numbers that
// [Edges.NumberLinked] gives their nodes.
func (g *Edges) Compact(t *task.Task) (old []uint32) {
	number, count := g.NumberLinked(t)
	old = task.Make[uint32](count)
	// Of the nodes that share a number, the linked one comes last, so it is the one that stays.
	for node, n := range number {
		if int(n) < count {
			old[n] = uint32(node)
		}
	}
	if count < g.Nodes {
		t.Serial(g.Len(), func(lo, hi int) {
			for e := lo; e < hi; e++ {
				g.Source[e], g.Target[e] = number[g.Source[e]], number[g.Target[e]]
			}
		})
	}
	g.Nodes = count
	return old
}
