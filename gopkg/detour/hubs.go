package detour

import (
	"math/rand/v2"
	"sync/atomic"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// DropByHubs unmarks in kept the undecided edges that a path through a hub beats, and counts
// them. The graph g is the one that was indexed.
//
// It makes two searches: from the two greatest hubs, or in a directed graph, from and to the
// greatest. Those serve all the heavy edges whose own searches would each cover much of the
// graph, as they do at r = ∞ in a directed graph.
func (x *Index) DropByHubs(t *task.Task, g *graph.Edges, undecided, kept graph.Mask) int {
	// Search only as far as the heaviest edge of a sample. Going on would drop few more.
	ceiling, random := -inf, rand.New(rand.NewPCG(0, 0))
	for range min(g.Len(), 64) {
		if e := random.IntN(g.Len()); undecided[e] {
			ceiling = max(ceiling, g.Weight[e])
		}
	}
	if ceiling == -inf {
		return 0
	}
	hubs, directed := x.hubs(), x.In != x.Out
	var costs [2][]float64
	t.For(2, 1, func(_, i, _ int) {
		s := x.NewDijkstra(t)
		if directed && i == 1 {
			costs[i] = s.fillBall(&s.backward, hubs[0], ceiling)
		} else {
			costs[i] = s.fillBall(&s.forward, hubs[i], ceiling)
		}
	})
	var dropped atomic.Int64
	t.For(g.Len(), task.Block, func(_, lo, hi int) {
		count := int64(0)
		for e := lo; e < hi; e++ {
			if !undecided[e] {
				continue
			}
			u, v := g.Source[e], g.Target[e]
			through := x.Norm.Join(costs[1][u], costs[0][v])
			if !directed {
				viaFirst := x.Norm.Join(costs[0][u], costs[0][v])
				viaSecond := x.Norm.Join(costs[1][u], costs[1][v])
				through = min(viaFirst, viaSecond)
			}
			if through < x.Norm.Limit(g.Weight[e]) {
				kept[e] = false
				count++
			}
		}
		dropped.Add(count)
	})
	return int(dropped.Load())
}

// hubs returns the two nodes with the most arcs. In a directed graph, a node counts the arcs that
// enter it or those that leave it, whichever are fewer.
func (x *Index) hubs() (hubs [2]uint32) {
	var most [2]int
	for node := range uint32(len(x.Out.Spans)) {
		if arcs := min(x.Out.Degree(node), x.In.Degree(node)); arcs > most[0] {
			hubs, most = [2]uint32{node, hubs[0]}, [2]int{arcs, most[0]}
		} else if arcs > most[1] {
			hubs[1], most[1] = node, arcs
		}
	}
	return hubs
}

// fillBall grows a ball around root until it holds every node that costs less than ceiling. It
// returns the cost of each node, which is +Inf outside the ball.
func (s *Dijkstra) fillBall(b *ball, root uint32, ceiling float64) []float64 {
	b.reset(root, &s.norm)
	for steps := 1; len(b.heap) > 0; steps++ {
		s.step(b, b, inf, ceiling, s.norm.Zero, inf)
		if steps%1024 == 0 {
			s.t.Check()
		}
	}
	return b.cost
}
