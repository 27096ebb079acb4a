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

// NumberLinked numbers the nodes that have an edge other than a loop, in order, and
// counts them. The other nodes' numbers mean nothing.
func (g *Edges) NumberLinked(t *task.Task) (number []uint32, count int) {
	number, linked := task.Make[uint32](g.Nodes), make([]uint64, (g.Nodes+63)/64)
	t.Serial(g.Len(), func(lo, hi int) {
		for e := lo; e < hi; e++ {
			if u, v := g.Source[e], g.Target[e]; u != v {
				linked[u/64] |= 1 << (u % 64)
				linked[v/64] |= 1 << (v % 64)
			}
		}
	})
	for node := range number {
		number[node], count = uint32(count), count+int(linked[node/64]>>(node%64)&1)
	}
	return number, count
}

// Compact renumbers a graph without loops, in place, over just the nodes that have an
// edge, and returns their old numbers.
func (g *Edges) Compact(t *task.Task) (old []uint32) {
	number, count := g.NumberLinked(t)
	old = task.Make[uint32](count)
	for node, n := range number { // the last node with a number is the linked one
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
