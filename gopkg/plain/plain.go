// Package plain serves tests: the definitions written as simply as possible, and
// random graphs full of ties to compare them on. It shares no code with the kernels.
package plain

import (
	"math"

	"pgregory.net/rapid"

	"graphspine/gopkg/graph"
)

// Join is the length of two paths laid end to end: the r-norm of their lengths.
func Join(a, b, r float64) float64 {
	high, low := max(a, b), min(a, b)
	switch {
	case math.IsInf(r, 1) || math.IsInf(high, 1) || low <= 0:
		return high
	case r == 1:
		return a + b
	}
	return high * math.Pow(1+math.Pow(low/high, r), 1/r)
}

// Lengths returns the length of the best path of at most q links (0 for any) from
// source to each node, by Bellman–Ford.
func Lengths(g *graph.Edges, source uint32, r float64, q int) []float64 {
	length := make([]float64, g.Nodes)
	for node := range length {
		length[node] = math.Inf(1)
	}
	length[source] = math.Inf(-1)
	for round, changed := 0, true; changed && (q == 0 || round < q); round++ {
		before := append([]float64(nil), length...)
		changed = false
		relax := func(u, v uint32, w float64) {
			if through := Join(before[u], w, r); through < length[v] {
				length[v], changed = through, true
			}
		}
		for e, w := range g.Weight {
			relax(g.Source[e], g.Target[e], w)
			if !g.Directed {
				relax(g.Target[e], g.Source[e], w)
			}
		}
	}
	return length
}

// Beats reports whether a path of the given length beats an edge of weight w.
func Beats(length, w, r float64) bool {
	if math.IsInf(r, 1) {
		return length < w
	}
	return length < w*(1-1e-12)
}

// Pathfinder returns the rows of PFNET(r, q).
func Pathfinder(g *graph.Edges, r float64, q int) []uint32 {
	kept := []uint32{}
	from := map[uint32][]float64{}
	for e, w := range g.Weight {
		u, v := g.Source[e], g.Target[e]
		if from[u] == nil {
			from[u] = Lengths(g, u, r, q)
		}
		if u != v && !math.IsInf(w, 1) && !Beats(from[u][v], w, r) {
			kept = append(kept, uint32(e))
		}
	}
	return kept
}

// Exponents draws an r for PFNET(r, q), most often 1 or ∞.
var Exponents = rapid.SampledFrom([]float64{1, 1, 1.5, 2, 3, 100, 1e6, math.Inf(1), math.Inf(1)})

// Palettes draws a few weights for a graph to use, so that ties are common.
var Palettes = rapid.SampledFrom([][]float64{
	{1},
	{1, 2, 3},
	{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 12, 13, 30, math.Inf(1)},
	{0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 1.3},
	{1e-9, 1.5e-9, 2e-9, 1, 1e9, 1.5e9, 2e9},
	{1e-300, 2e-300, 3e-300, 1e300, 2e300, 3e300, 1.7e308},
	{1, 1.0000001, 1.000001, 1.001, 2.0000001},
})

// RandomGraph draws a multigraph with loops, of up to the given size.
func RandomGraph(t *rapid.T, maxNodes, maxEdges int) *graph.Edges {
	g := &graph.Edges{
		Nodes:    rapid.IntRange(1, maxNodes).Draw(t, "nodes"),
		Directed: rapid.Bool().Draw(t, "directed"),
	}
	node := rapid.Uint32Range(0, uint32(g.Nodes-1))
	weight := rapid.SampledFrom(Palettes.Draw(t, "palette"))
	for range rapid.IntRange(0, maxEdges).Draw(t, "edges") {
		g.Append(node.Draw(t, "u"), node.Draw(t, "v"), weight.Draw(t, "w"))
	}
	return g
}
