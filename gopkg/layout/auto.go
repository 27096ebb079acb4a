package layout

import (
	"slices"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/spanning"
	"graphspine/gopkg/task"
)

// choose returns the method that suits a simplified graph: Tree if its branches carry its shape.
func choose(t *task.Task, g *graph.Edges, isBranch graph.Mask) Method {
	links := g.Len() - count(isBranch, true)
	var suitsTree bool
	switch {
	case links == 0:
		suitsTree = true
	case slices.Min(g.Weight) == slices.Max(g.Weight):
		// Any spanning tree is as good as another. A ring or a lattice must not be cut open.
		degree := task.Make[int](g.Nodes)
		for e := range g.Len() {
			degree[g.Source[e]]++
			degree[g.Target[e]]++
		}
		suitsTree = 4*links <= count(degree, 1)
	case 4*links <= 3*g.Nodes:
		suitsTree = true
	default:
		// PFNET(∞) may have many more links, since it keeps every edge that ties with a branch.
		suitsTree = links <= 4*g.Nodes && !slices.Contains(spanning.UnionOfForests(t, g), false)
	}
	if suitsTree {
		return Tree
	}
	return Stress
}

func count[T comparable](items []T, wanted T) (n int) {
	for _, item := range items {
		n += int(graph.Bit(item == wanted))
	}
	return n
}
