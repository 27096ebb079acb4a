package pathfinder

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"graphspine/gopkg/dense"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/plain"
	"graphspine/gopkg/task"
	"graphspine/gopkg/topological"
)

type failer interface{ Fatalf(string, ...any) }

// everyMethod requires the wanted rows from each method and kernel that applies.
func everyMethod(t failer, g *graph.Edges, o Options, threads int, want []uint32) {
	for _, method := range []Method{Auto, MST, Sparse, ThreePhase, Floyd, Binary} {
		for i, kernel := range dense.Kernels {
			run := task.New(threads)
			p, err := NewProblem(run, g, o)
			if err != nil {
				t.Fatalf("%v", err)
			}
			unfit := (method == MST || method == Floyd) && p.checkMethod(method) != nil
			usesKernel := method == Floyd || method == Binary
			if unfit || i > 0 && !usesKernel {
				continue
			}
			p.kernel = kernel
			kept, _, err := p.Solve(method)
			if err != nil {
				t.Fatalf("%s: %v", method, err)
			}
			if got := kept.Bitmap(run).ToArray(); !slices.Equal(got, want) {
				t.Fatalf("%s (%s) with %+v kept %v, want %v", method, kernel.Name, o, got, want)
			}
		}
	}
	for _, kernel := range topological.Kernels {
		p, err := NewProblem(task.New(threads), g, o)
		if err != nil || p.checkMethod(Topological) != nil {
			break
		}
		p.sweepKernel = kernel
		kept, _, err := p.Solve(Topological)
		if err != nil || !slices.Equal(kept.Bitmap(p.t).ToArray(), want) {
			t.Fatalf("sweeps (%s) with %+v kept %v, want %v; %v", kernel.Name, o, kept, want, err)
		}
	}
}

func TestMethodsMatchTheDefinition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := plain.RandomGraph(t, 14, 50)
		o := Options{R: plain.Exponents.Draw(t, "r"), Q: rapid.IntRange(0, 6).Draw(t, "q")}
		everyMethod(t, g, o, 1, plain.Pathfinder(g, o.R, o.Q))
	})
}

func randomGraph(seed uint64, nodes, edges int, directed bool) *graph.Edges {
	random := rand.New(rand.NewPCG(seed, 0))
	g := &graph.Edges{Nodes: nodes, Directed: directed}
	for range edges {
		// A third of the edges meet node 0, whose arcs then span several chunks.
		u := random.Uint32N(uint32(nodes)) * min(1, random.Uint32N(3))
		g.Append(u, random.Uint32N(uint32(nodes)), float64(1+random.IntN(60))/10)
	}
	return g
}

func TestGraphsOfSeveralTilesAndChunks(t *testing.T) {
	inf := math.Inf(1)
	for i, o := range []Options{{R: 1}, {R: 2, Q: 3}, {R: 1, Q: 2}, {R: inf}, {R: inf, Q: 5}} {
		for _, directed := range []bool{false, true} {
			g := randomGraph(uint64(i), 200, 7000, directed)
			everyMethod(t, g, o, 3, plain.Pathfinder(g, o.R, o.Q))
		}
	}
}

func TestMethodsAgreeAtAnyTolerance(t *testing.T) {
	for seed := range uint64(12) {
		g := randomGraph(seed, 60, 400, seed%2 == 0)
		tolerance := RelativeTolerance(float64(seed/6) / 10)
		o := Options{R: 1, Q: int(seed % 3 * 3), Tolerance: tolerance, Method: Sparse}
		kept, _, err := Prune(task.New(1), g, o)
		if err != nil {
			t.Fatal(err)
		}
		everyMethod(t, g, o, 2, kept.ToArray())
	}
}

func TestCancel(t *testing.T) {
	for _, method := range []Method{MST, Sparse, Floyd, Binary} {
		run := task.New(2)
		run.Cancel()
		o := Options{R: math.Inf(1), Method: method}
		_, _, err := Prune(run, randomGraph(1, 50, 200, false), o)
		if !errors.Is(err, task.ErrCanceled) {
			t.Errorf("%s: got %v", method, err)
		}
	}
}

// TestFigure1 uses the network of figure 1 of Schvaneveldt, Durso and Dearholt (1989). Its
// nodes a to e are 0 to 4, so the rows are ab, ac, ad, ae, bc, bd, be, cd, ce and de.
func TestFigure1(t *testing.T) {
	g := &graph.Edges{
		Nodes:  5,
		Source: []uint32{0, 0, 0, 0, 1, 1, 1, 2, 2, 3},
		Target: []uint32{1, 2, 3, 4, 2, 3, 4, 3, 4, 4},
		Weight: []float64{1, 3, 2, 3, 1, 4, 6, 5, 5, 4},
	}
	everyMethod(t, g, Options{R: math.Inf(1), Q: 4}, 1, []uint32{0, 2, 3, 4})
	everyMethod(t, g, Options{R: 1, Q: 4}, 1, []uint32{0, 2, 3, 4, 8, 9})
}

// roundedTie is a triangle in which 0.1 + 0.7 rounds to just below 0.8.
func roundedTie() *graph.Edges {
	return &graph.Edges{
		Nodes:  3,
		Source: []uint32{0, 1, 0},
		Target: []uint32{1, 2, 2},
		Weight: []float64{0.1, 0.7, 0.8},
	}
}

func TestOnlyAToleranceOfZeroBreaksARoundedTie(t *testing.T) {
	all, withoutLast := []uint32{0, 1, 2}, []uint32{0, 1}
	everyMethod(t, roundedTie(), Options{R: 1}, 1, all)
	everyMethod(t, roundedTie(), Options{R: 1, Tolerance: RelativeTolerance(1e-12)}, 1, all)
	everyMethod(t, roundedTie(), Options{R: 1, Tolerance: RelativeTolerance(0)}, 1, withoutLast)
}

func TestZeroOptionsMeanTheDefaults(t *testing.T) {
	for _, g := range []*graph.Edges{roundedTie(), randomGraph(1, 60, 400, false)} {
		spelledOut := Options{
			R: 1, Q: g.Nodes - 1, Tolerance: RelativeTolerance(DefaultTolerance),
			Similarity: graph.Distance, Method: Auto,
		}
		want, wantMethod, err := Prune(task.New(1), g, spelledOut)
		if err != nil {
			t.Fatal(err)
		}
		got, method, err := Prune(task.New(1), g, Options{R: 1})
		if err != nil || method != wantMethod || !got.Equals(want) {
			t.Errorf("kept %v by %q (%v), want %v by %q", got, method, err, want, wantMethod)
		}
	}
}

func BenchmarkPrune(b *testing.B) {
	sparse := randomGraph(1, 10_000, 100_000, false)
	full := randomGraph(1, 600, 100_000, false)
	for _, c := range []struct {
		g *graph.Edges
		o Options
	}{
		{sparse, Options{R: 1, Method: Auto}},
		{sparse, Options{R: math.Inf(1), Method: MST}},
		{sparse, Options{R: 1, Method: Sparse}},
		{sparse, Options{R: 1, Method: ThreePhase}},
		{full, Options{R: 1, Method: Floyd}},
		{full, Options{R: 1, Q: 5, Method: Binary}},
	} {
		b.Run(string(c.o.Method), func(b *testing.B) {
			for b.Loop() {
				if _, _, err := Prune(task.New(0), c.g, c.o); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
