package allpairs

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"graphspine/gopkg/generate"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/pathfinder"
	"graphspine/gopkg/plain"
	"graphspine/gopkg/task"
)

func plainClosure(g *graph.Edges, r float64, q int) graph.Edges {
	var pairs graph.Edges
	for u := range uint32(g.Nodes) {
		for v, length := range plain.Lengths(g, u, r, q) {
			if v := uint32(v); length < inf && (v > u || v < u && g.Directed) {
				pairs.Append(u, v, length)
			}
		}
	}
	return pairs
}

func TestClosureByEitherMethod(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := plain.RandomGraph(t, 80, 120)
		o := ClosureOptions{R: plain.Exponents.Draw(t, "r"), Q: rapid.IntRange(0, 5).Draw(t, "q")}
		c, err := newClosure(task.New(2), g, o)
		if err != nil {
			if !slices.Contains(g.Weight, 1.7e308) {
				t.Fatal(err)
			}
			return
		}
		if rapid.Bool().Draw(t, "dense") {
			c.multiply()
		}
		got, want := c.pairs(), plainClosure(g, o.R, o.Q)
		if !slices.Equal(got.Source, want.Source) || !slices.Equal(got.Target, want.Target) {
			t.Fatalf("got the pairs %v, want %v", got, want)
		}
		lengths := map[[2]uint32]float64{}
		for i, length := range got.Weight {
			if math.Abs(length-want.Weight[i]) > 2e-12*length {
				t.Fatalf("pair %d has the length %v, want %v", i, length, want.Weight[i])
			}
			lengths[[2]uint32{got.Source[i], got.Target[i]}] = length
			if !g.Directed {
				lengths[[2]uint32{got.Target[i], got.Source[i]}] = length
			}
		}
		var unbeaten []uint32
		for e, w := range g.Weight {
			if g.IsLink(e) && lengths[[2]uint32{g.Source[e], g.Target[e]}] == w {
				unbeaten = append(unbeaten, uint32(e))
			}
		}
		if want := plain.Pathfinder(g, o.R, o.Q); !slices.Equal(unbeaten, want) {
			t.Fatalf("the closure has the distances of %v, but PFNET has %v", unbeaten, want)
		}
	})
}

func TestATooLargeClosureIsRefusedAtOnce(t *testing.T) {
	for _, directed := range []bool{false, true} {
		ring := graph.Edges{Nodes: 1000, Directed: directed}
		for node := range uint32(1000) {
			ring.Append(node, (node+1)%1000, 1)
		}
		_, err := Closure(task.New(2), &ring, ClosureOptions{R: 1, CallerBytes: 1e12})
		if _, refused := errors.AsType[*task.MemoryError](err); !refused {
			t.Errorf("directed %v: got %v", directed, err)
		}
	}
}

func plainCounts(g *graph.Edges, roots []uint32) []uint32 {
	counts := make([]uint32, g.Len())
	for root, weight := range roots {
		length := plain.Lengths(g, uint32(root), 1, 0)
		length[root] = 0
		for e, w := range g.Weight {
			leads := func(u, v uint32) bool {
				return length[u] < inf && !plain.Beats(length[v], length[u]+w, 1)
			}
			u, v := g.Source[e], g.Target[e]
			if g.IsLink(e) && (leads(u, v) || !g.Directed && leads(v, u)) {
				counts[e] += weight
			}
		}
	}
	return counts
}

// tiedGraph draws a graph whose distances lie so close together that rounding decides no tie.
func tiedGraph(t *rapid.T) *graph.Edges {
	g := plain.RandomGraph(t, 90, 250)
	palette := rapid.SampledFrom([][]float64{{1}, {0, 1, 2, 3, inf}, {0.1, 0.2, 0.3, 0.7, 0.8}})
	weight := rapid.SampledFrom(palette.Draw(t, "distances"))
	for e := range g.Weight {
		g.Weight[e] = weight.Draw(t, "distance")
	}
	return g
}

func TestSalience(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := tiedGraph(t)
		o := SalienceOptions{Samples: rapid.SampledFrom([]int{0, 0, 1, 40}).Draw(t, "samples")}
		got, err := Salience(task.New(3), g, o)
		if err != nil {
			t.Fatal(err)
		}
		roots, total := chooseRoots(task.New(1), g.Nodes, o)
		for e, count := range plainCounts(g, roots) {
			want := float64(count) / float64(total)
			if g.IsLink(e) && got[e] != want || !g.IsLink(e) && !math.IsNaN(got[e]) {
				t.Fatalf("edge %d has the salience %v, want %v", e, got[e], want)
			}
		}
	})
}

func TestEveryKernelAndTheFallback(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for round := range 12 {
		g := graph.Edges{Nodes: 150, Directed: round%2 == 0}
		roots := make([]uint32, g.Nodes)
		for range 400 {
			u, v := random.Uint32N(150), random.Uint32N(149)
			g.Append(u, (u+1+v)%150, float64(random.IntN(8))/10)
			roots[u] = random.Uint32N(4)
		}
		want := plainCounts(&g, roots)
		for _, k := range kernels {
			for _, patience := range []int{0, usualSweeping.patience} {
				how := sweeping{k, patience}
				got := countByBlocks(task.New(2), &g, roots, pathfinder.DefaultTolerance, how)
				if !slices.Equal(got, want) {
					t.Errorf("round %d, %s, patience %d: wrong counts", round, k.name, patience)
				}
			}
		}
	}
}

func Example() {
	square := &graph.Edges{
		Nodes:  4,
		Source: []uint32{0, 1, 2, 3},
		Target: []uint32{1, 2, 3, 0},
		Weight: []float64{1, 1, 1, 2.5},
	}
	closure, _ := Closure(task.New(0), square, ClosureOptions{R: 1})
	salience, _ := Salience(task.New(0), square, SalienceOptions{})
	fmt.Println(closure.Weight, salience)
	// Output: [1 2 2.5 1 2 1] [0.75 1 0.75 0.5]
}

func BenchmarkSalience(b *testing.B) {
	g, _ := generate.Uniform(task.New(0), 12, 16, 1)
	for b.Loop() {
		_, _ = Salience(task.New(0), &g, SalienceOptions{})
	}
}

func BenchmarkClosure(b *testing.B) {
	g, _ := generate.Uniform(task.New(0), 12, 16, 1)
	for b.Loop() {
		_, _ = Closure(task.New(0), &g, ClosureOptions{R: 1})
	}
}

// BenchmarkInstructions is small, since tests/benchmarks/arm.py counts its instructions one by one.
func BenchmarkInstructions(b *testing.B) {
	g, _ := generate.Uniform(task.New(1), 7, 8, 1)
	roots := slices.Repeat([]uint32{1}, g.Nodes)
	for _, k := range kernels {
		b.Run("searches/"+k.name, func(b *testing.B) {
			for b.Loop() {
				how := sweeping{k, usualSweeping.patience}
				countByBlocks(task.New(1), &g, roots, pathfinder.DefaultTolerance, how)
			}
		})
	}
}
