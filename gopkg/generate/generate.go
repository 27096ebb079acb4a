// Package generate draws seeded random graphs. The same arguments give the same
// graph on any number of threads. Graphs are undirected, with weights uniform in
// (0, 1], and hold loops and repeated pairs until Simple drops them.
package generate

import (
	"math/rand/v2"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// stream returns one of a seed's independent random sequences.
func stream(seed uint64, number int) *rand.Rand {
	mix := rand.NewPCG(seed, uint64(number))
	return rand.New(rand.NewPCG(mix.Uint64(), mix.Uint64()))
}

// draw makes a graph of the given number of draws of ends.
func draw(t *task.Task, nodes, draws int, seed uint64, ends func(random *rand.Rand, e int) (u, v uint32)) graph.Edges {
	g := graph.New(nodes, draws, false)
	t.Stage(0.5, draws)
	t.For(draws, task.Block, func(_, lo, hi int) {
		random := stream(seed, lo/task.Block)
		for e := lo; e < hi; e++ {
			g.Source[e], g.Target[e] = ends(random, e)
			g.Weight[e] = 1 - random.Float64()
		}
		t.Advance(hi - lo)
	})
	return g
}

// Simple drops the loops, and all but the first edge of each pair.
func Simple(t *task.Task, g *graph.Edges) graph.Edges {
	first := g.FirstOfPair(t)
	simple := graph.Where(t, g.Len(), func(e int) bool { return int(first[e]) == e && g.IsLink(e) })
	return g.Select(t, graph.Rows(simple.Bitmap(t)))
}

// shuffled returns a random order of the nodes, so that a node's number says
// nothing of its place in the graph.
func shuffled(t *task.Task, nodes int, seed uint64) []uint32 {
	order, random := task.Make[uint32](nodes), stream(seed, -1)
	t.Serial(nodes, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			j := random.IntN(i + 1)
			order[i], order[j] = order[j], uint32(i)
		}
	})
	return order
}

// size returns the nodes and edge draws of a graph of 2^scale nodes.
func size(scale, degree int) (nodes, draws int, err error) {
	if scale < 1 || degree < 1 {
		return 0, 0, graph.Errorf("scale and degree must be at least 1, not %d and %d", scale, degree)
	}
	if scale > 30 {
		return 0, 0, graph.LimitErrorf("there are 2**scale nodes, so the limit on scale is 30, not %d", scale)
	}
	nodes = 1 << scale
	return nodes, nodes / 2 * degree, admit(nodes, float64(nodes/2)*float64(degree))
}

// admit refuses, before any work, a graph that is too large or cannot fit in memory.
func admit(nodes int, edges float64) error {
	if err := graph.CheckSize(float64(nodes), edges); err != nil {
		return err
	}
	const bytesPerEdge = 32 // the edge list, and the caller's copy of it
	task.Reserve("generating the graph", 4*float64(nodes)+bytesPerEdge*edges)
	return nil
}

// Uniform joins random pairs among 2^scale nodes, to the given mean degree.
func Uniform(t *task.Task, scale, degree int, seed uint64) (graph.Edges, error) {
	nodes, draws, err := size(scale, degree)
	if err != nil {
		return graph.Edges{}, err
	}
	return draw(t, nodes, draws, seed, func(random *rand.Rand, _ int) (u, v uint32) {
		return random.Uint32N(uint32(nodes)), random.Uint32N(uint32(nodes))
	}), nil
}

// RMAT draws a graph with skewed degrees (Chakrabarti, Zhan and Faloutsos 2004),
// with the Graph 500 quadrant probabilities 0.57, 0.19, 0.19 and 0.05.
func RMAT(t *task.Task, scale, degree int, seed uint64) (graph.Edges, error) {
	nodes, draws, err := size(scale, degree)
	if err != nil {
		return graph.Edges{}, err
	}
	const a, ab, abc = 57 << 16 / 100, 76 << 16 / 100, 95 << 16 / 100
	order := shuffled(t, nodes, seed)
	return draw(t, nodes, draws, seed, func(random *rand.Rand, _ int) (uint32, uint32) {
		var u, v, entropy uint64
		for level := range scale {
			if level%4 == 0 {
				entropy = random.Uint64()
			}
			x := entropy & 0xffff
			entropy >>= 16
			u = u<<1 | graph.Bit(x >= ab)
			v = v<<1 | (graph.Bit(x >= a) ^ graph.Bit(x >= ab) ^ graph.Bit(x >= abc))
		}
		return order[u], order[v]
	}), nil
}

// SSCA2 draws cliques of random size, joined by sparser links that favour nearby
// cliques (after Bader and Madduri 2005). The mean degree is close to the one given.
func SSCA2(t *task.Task, scale, degree int, seed uint64) (graph.Edges, error) {
	nodes, _, err := size(scale, degree)
	if err != nil {
		return graph.Edges{}, err
	}
	task.Reserve("generating the graph", 45*float64(nodes)*float64(degree))
	// Sizes uniform up to s give a mean degree of 2(s−1)/3; links between add 2.
	largest := max(1, min(nodes, 3*(degree-2)/2+1))
	order, random := shuffled(t, nodes, seed), stream(seed, -2)
	var pairs [][2]uint32
	for start := 0; start < nodes; {
		end := min(nodes, start+1+random.IntN(largest))
		for u := start; u < end; u++ {
			t.Check()
			for v := u + 1; v < end; v++ {
				pairs = task.Append(pairs, [2]uint32{order[u], order[v]})
			}
			reach := largest
			for reach < nodes && random.IntN(2) == 0 {
				reach *= 2
			}
			pairs = task.Append(pairs, [2]uint32{order[u], order[(end+random.IntN(reach))%nodes]})
		}
		start = end
	}
	if err := graph.CheckSize(float64(nodes), float64(len(pairs))); err != nil {
		return graph.Edges{}, err
	}
	return draw(t, nodes, len(pairs), seed, func(_ *rand.Rand, e int) (u, v uint32) { return pairs[e][0], pairs[e][1] }), nil
}

// WattsStrogatz joins each node of a ring to its degree nearest, then moves one
// end of each edge to a random node with the given probability (Watts and Strogatz 1998).
func WattsStrogatz(t *task.Task, nodes, degree int, rewire float64, seed uint64) (graph.Edges, error) {
	if degree < 2 || degree%2 != 0 || degree >= nodes || !(rewire >= 0 && rewire <= 1) {
		return graph.Edges{}, graph.Errorf(
			"degree must be even, at least 2 and below n, and p from 0 to 1; got n=%d, degree=%d, p=%v", nodes, degree, rewire)
	}
	half := degree / 2
	if err := admit(nodes, float64(nodes)*float64(half)); err != nil {
		return graph.Edges{}, err
	}
	return draw(t, nodes, nodes*half, seed, func(random *rand.Rand, e int) (uint32, uint32) {
		u, step := e/half, 1+e%half
		if random.Float64() < rewire {
			step = 1 + random.IntN(nodes-1)
		}
		return uint32(u), uint32((u + step) % nodes)
	}), nil
}
