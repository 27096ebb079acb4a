package significance

import (
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// lansTest is locally adaptive network sparsification (Foti, Hughes and Rockmore 2011). At each
// end, p is the share of its links that are strictly heavier. An edge takes the lesser of the two.
func lansTest(t *task.Task, g *graph.Edges) test {
	links := graph.Where(t, g.Len(), func(e int) bool { return isLink(g, e) })
	atSource, atTarget := task.Make[float64](g.Len()), task.Make[float64](g.Len())
	rank := func(lists *graph.Adjacency) {
		t.For(g.Nodes, 256, func(_, lo, hi int) {
			for node := uint32(lo); node < uint32(hi); node++ {
				arcs, heavier := lists.Of(node), 0
				for i := len(arcs) - 1; i >= 0; i-- {
					if i+1 < len(arcs) && arcs[i].Key < arcs[i+1].Key {
						heavier = len(arcs) - 1 - i
					}
					shares := atTarget
					if g.Source[arcs[i].Edge] == node {
						shares = atSource
					}
					shares[arcs[i].Edge] = float64(heavier) / float64(len(arcs))
				}
			}
		})
	}
	rank(g.Adjacency(t, links))
	if g.Directed {
		rank(g.Reversed().Adjacency(t, links))
	}
	return func(e int) Score { return scoreOf(min(atSource[e], atTarget[e])) }
}
