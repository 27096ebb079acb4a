package topological

import (
	"math"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"graphspine/gopkg/detour"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/plain"
	"graphspine/gopkg/task"
)

// citations returns a graph whose arcs lead to earlier nodes, at most reach back, but for a share
// that are reversed. The nodes are then shuffled.
func citations(
	random *rand.Rand, nodes, edges, reach int, reversed float64, weight func() float64,
) *graph.Edges {
	g, name := &graph.Edges{Nodes: nodes, Directed: true}, random.Perm(nodes)
	for range edges {
		u := 1 + random.IntN(nodes-1)
		v := u - 1 - random.IntN(min(u, reach))
		if random.Float64() < reversed {
			u, v = v, u
		}
		g.Append(uint32(name[u]), uint32(name[v]), weight())
	}
	return g
}

// swept returns the marks that sweeps alone give, when some edges are known to be sure beforehand.
func swept(g *graph.Edges, r float64, sure graph.Mask, kernel Kernel, threads int) graph.Mask {
	t := task.New(threads)
	costs, norm := g.Costs(t, r, 1e-12)
	kept := costs.Links(t)
	plan := NewPlan(t, detour.NewIndex(t, costs, norm, kept), costs.Weight, kept, sure, kernel)
	plan.Faster(1e3) // trials that are cut short must leave nothing behind
	plan.Run()
	return kept
}

// compare requires the right verdict on every edge from every kernel.
func compare(t interface{ Fatalf(string, ...any) }, g *graph.Edges, r float64, threads int) {
	want := make(graph.Mask, g.Len())
	for _, e := range plain.Pathfinder(g, r, 0) {
		want[e] = true
	}
	for _, kernel := range Kernels {
		sure := graph.Where(task.New(1), g.Len(), func(e int) bool { return want[e] && e%5 == 0 })
		kept := swept(g, r, sure, kernel, threads)
		for e := range want {
			if kept[e] != want[e] || sure[e] != want[e] {
				t.Fatalf("%s, r=%v: edge %d has kept=%v, sure=%v", kernel.Name, r, e, kept[e], sure[e])
			}
		}
	}
}

func TestEveryKernelMatchesTheDefinition(t *testing.T) {
	for _, kernel := range Kernels {
		t.Log("testing the kernel", kernel.Name)
	}
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		palette := plain.Palettes.Draw(t, "palette")
		nodes := rapid.SampledFrom([]int{2, 9, 63, 64, 65, 200}).Draw(t, "nodes")
		g := citations(random, nodes, nodes*rapid.IntRange(0, 5).Draw(t, "degree"),
			rapid.SampledFrom([]int{3, 20, nodes}).Draw(t, "reach"),
			rapid.SampledFrom([]float64{0, 0, 0.01, 0.1, 0.5}).Draw(t, "reversed"),
			func() float64 { return palette[random.IntN(len(palette))] })
		r := rapid.SampledFrom([]float64{1, 2, math.Inf(1), math.Inf(1)}).Draw(t, "r")
		if _, norm := g.Costs(task.New(1), r, 1e-12); !Serves(norm) {
			r = math.Inf(1)
		}
		// With few pivots, most weights share their codes, and it takes several rounds.
		defer func(usual int) { mostPivots = usual }(mostPivots)
		mostPivots = rapid.SampledFrom([]int{1, 3, mostPivots}).Draw(t, "pivots")
		compare(t, g, r, rapid.IntRange(1, 3).Draw(t, "threads"))
	})
}

// TestNearTies has more weights than there are codes, which differ only in their last bits.
func TestNearTies(t *testing.T) {
	for seed, reversed := range []float64{0, 0.02} {
		random := rand.New(rand.NewPCG(uint64(seed), 0))
		g := citations(random, 120, 3*mostPivots, 120, reversed, func() float64 {
			return 1 + float64(random.IntN(2*mostPivots))*0x1p-52
		})
		compare(t, g, math.Inf(1), 2)
	}
}

func TestTheGreatestCodeIsNotUnreached(t *testing.T) {
	c := codes{make([]float64, mostPivots)}
	if greatest := c.encode(math.MaxFloat64); greatest|directBit >= c.unreached()&^directBit {
		t.Errorf("the greatest code is %d", greatest)
	}
}

func TestArcsLeadBackwardsOnlyWithinAStretch(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for reversed, mostBackwards := range map[float64]int{0: 0, 0.01: 150} {
		g := citations(random, 2000, 10_000, 100, reversed, random.Float64)
		work := task.New(1)
		o, backwards := newOrder(work, g.Adjacency(work, g.Links(work))), 0
		for e := range g.Len() {
			if from, to := o.position[g.Source[e]], o.position[g.Target[e]]; to < from {
				backwards++
				if here := o.stretches[from/64]; !here.cyclic || here != o.stretches[to/64] {
					t.Fatalf("edge %d leaves its stretch %+v backwards", e, here)
				}
			}
		}
		if backwards > mostBackwards {
			t.Errorf("with %v reversed, %d arcs lead backwards", reversed, backwards)
		}
	}
}

func BenchmarkSweeps(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 0))
	g := citations(random, 50_000, 500_000, 50_000, 0, random.Float64)
	for _, kernel := range Kernels {
		for name, r := range map[string]float64{"sums": 1, "codes": math.Inf(1)} {
			b.Run(kernel.Name+"/"+name, func(b *testing.B) {
				for b.Loop() {
					swept(g, r, make(graph.Mask, g.Len()), kernel, 0)
				}
			})
		}
	}
}

// BenchmarkInstructions is small, since tests/benchmarks/arm.py counts its instructions one by one.
func BenchmarkInstructions(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 0))
	g := citations(random, 600, 6000, 600, 0, random.Float64)
	for _, kernel := range Kernels {
		for name, r := range map[string]float64{"sums": 1, "codes": math.Inf(1)} {
			b.Run(name+"/"+kernel.Name, func(b *testing.B) {
				for b.Loop() {
					swept(g, r, make(graph.Mask, g.Len()), kernel, 0)
				}
			})
		}
	}
}
