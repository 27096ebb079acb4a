package community_test

import (
	"fmt"
	"log"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"graphspine/gopkg/community"
	"graphspine/gopkg/generate"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Two triangles that one edge joins.
func Example() {
	g := &graph.Edges{
		Nodes:  6,
		Source: []uint32{0, 1, 2, 2, 3, 4, 5},
		Target: []uint32{1, 2, 0, 3, 4, 5, 3},
		Weight: []float64{1, 1, 1, 1, 1, 1, 1},
	}
	communities, err := community.Leiden(task.New(0), g, 1, 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(communities)
	// Output: [0 0 0 1 1 1]
}

// modularity follows the definition.
func modularity(g *graph.Edges, communities []uint32, resolution float64) float64 {
	strength := make([]float64, g.Nodes+1)
	var inside, total, expected float64
	for e, weight := range g.Weight {
		a, b := communities[g.Source[e]], communities[g.Target[e]]
		strength[a] += weight
		strength[b] += weight
		total += weight
		if a == b {
			inside += weight
		}
	}
	for _, s := range strength {
		expected += s * s / (4 * total)
	}
	if total == 0 {
		return 0
	}
	return (inside - resolution*expected) / total
}

// bestModularity tries every way to place the nodes from the given one on.
func bestModularity(g *graph.Edges, communities []uint32, from int, resolution float64) float64 {
	if from == g.Nodes {
		return modularity(g, communities, resolution)
	}
	best := math.Inf(-1)
	for c := range slices.Max(communities[:from]) + 2 {
		communities[from] = c
		best = max(best, bestModularity(g, communities, from+1, resolution))
	}
	return best
}

func drawGraph(t *rapid.T, mostNodes int) *graph.Edges {
	g := &graph.Edges{Nodes: rapid.IntRange(1, mostNodes).Draw(t, "nodes")}
	g.Directed = rapid.Bool().Draw(t, "directed")
	node := rapid.Uint32Range(0, uint32(g.Nodes-1))
	for range rapid.IntRange(0, 3*g.Nodes).Draw(t, "edges") {
		g.Append(node.Draw(t, "u"), node.Draw(t, "v"), float64(rapid.IntRange(0, 3).Draw(t, "w")))
	}
	return g
}

func leiden(t rapid.TB, g *graph.Edges, resolution float64, threads int) []uint32 {
	found, err := community.Leiden(task.New(threads), g, resolution, 7)
	if err != nil {
		t.Fatal(err)
	}
	return found
}

var resolutions = rapid.SampledFrom([]float64{0, 0.5, 1, 2})

// Leiden is a heuristic, so this looks at a fixed sample of graphs.
func TestNearlyEverySmallGraphGetsTheBestModularity(t *testing.T) {
	const graphs = 400
	small := rapid.Custom(func(t *rapid.T) *graph.Edges { return drawGraph(t, 8) })
	missed := 0
	for i := range graphs {
		g, resolution := small.Example(i), resolutions.Example(i)
		found := modularity(g, leiden(t, g, resolution, 2), resolution)
		if found < bestModularity(g, make([]uint32, g.Nodes), 1, resolution)-1e-9 {
			missed++
		}
	}
	if missed > graphs/100 {
		t.Errorf("%d of %d graphs could have a higher modularity", missed, graphs)
	}
}

func TestCommunitiesAreConnectedAndSortedAndTheSameOnAnyThreads(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, resolution := drawGraph(t, 60), resolutions.Draw(t, "resolution")
		found := leiden(t, g, resolution, 1)
		if other := leiden(t, g, resolution, 3); !slices.Equal(found, other) {
			t.Fatalf("one thread gives %v, and three %v", found, other)
		}
		// The mark of each community's first node spreads along the edges inside it.
		size, reached := make([]int, g.Nodes), make([]bool, g.Nodes)
		for node, c := range found {
			reached[node] = size[c] == 0
			size[c]++
		}
		for range g.Nodes {
			for e, weight := range g.Weight {
				u, v := g.Source[e], g.Target[e]
				if weight > 0 && found[u] == found[v] && (reached[u] || reached[v]) {
					reached[u], reached[v] = true, true
				}
			}
		}
		if slices.Contains(reached, false) {
			t.Fatalf("a community of %v is not connected", found)
		}
		if slices.Reverse(size); !slices.IsSorted(size) {
			t.Fatalf("%v is not numbered by size", found)
		}
	})
}

func TestTheScaleOfTheWeightsDoesNotMatter(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := drawGraph(t, 30)
		factor := rapid.SampledFrom([]float64{0x1p1022, 0x1p-1060}).Draw(t, "factor")
		scaled := g.Reweighted(task.New(1), func(w float64) float64 { return w * factor })
		if a, b := leiden(t, g, 1, 1), leiden(t, scaled, 1, 1); !slices.Equal(a, b) {
			t.Fatalf("%v became %v", a, b)
		}
	})
}

func BenchmarkLeiden(b *testing.B) {
	g, err := generate.WattsStrogatz(task.New(0), 100_000, 10, 0.1, 1)
	if err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		if _, err := community.Leiden(task.New(0), &g, 1, 0); err != nil {
			b.Fatal(err)
		}
	}
}
