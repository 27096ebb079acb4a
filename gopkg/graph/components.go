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
	t.Serial(g.Len(), func(lo, hi int) {
		for e := lo; e < hi; e++ {
			sets.Union(g.Source[e], g.Target[e])
		}
	})
	component := make([]uint32, g.Nodes)
	sets.Roots(t, component)
	number, count := make([]uint32, g.Nodes), uint32(0)
	t.Serial(g.Nodes, func(lo, hi int) {
		for node := lo; node < hi; node++ {
			root := component[node]
			if number[root] == 0 {
				count++
				number[root] = count
			}
			component[node] = number[root] - 1
		}
	})
	return component
}

// Linked numbers the nodes that have an edge other than a loop, in order, and
// counts them. The other nodes' numbers mean nothing.
func (g *Edges) Linked(t *task.Task) (number []uint32, count int) {
	number = make([]uint32, g.Nodes)
	t.Serial(g.Len(), func(lo, hi int) {
		for e := lo; e < hi && count < g.Nodes; e++ {
			if u, v := g.Source[e], g.Target[e]; u != v && number[u]&number[v] == 0 {
				count += int(2 - number[u] - number[v])
				number[u], number[v] = 1, 1
			}
		}
	})
	next := uint32(0)
	for node, linked := range number {
		number[node], next = next, next+linked
	}
	return number, count
}
