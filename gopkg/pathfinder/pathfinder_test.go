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
			if p.admit(method) != nil && (method == MST || method == Floyd) || i > 0 && method != Floyd && method != Binary {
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
}

func TestMethodsMatchTheDefinition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := plain.Graph(t, 14, 50)
		o := Options{R: plain.Exponents.Draw(t, "r"), Q: rapid.IntRange(0, 6).Draw(t, "q"), Tolerance: DefaultTolerance}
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
	for i, o := range []Options{{R: 1}, {R: 2, Q: 3}, {R: 1, Q: 2}, {R: math.Inf(1)}, {R: math.Inf(1), Q: 5}} {
		for _, directed := range []bool{false, true} {
			g := randomGraph(uint64(i), 200, 7000, directed)
			o.Tolerance = DefaultTolerance
			everyMethod(t, g, o, 3, plain.Pathfinder(g, o.R, o.Q))
		}
	}
}

func TestMethodsAgreeAtAnyTolerance(t *testing.T) {
	for seed := range uint64(12) {
		g := randomGraph(seed, 60, 400, seed%2 == 0)
		o := Options{R: 1, Q: int(seed % 3 * 3), Tolerance: float64(seed/6) / 10, Method: Sparse}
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
		err := task.Guard(func() error {
			_, _, err := Prune(run, randomGraph(1, 50, 200, false), Options{R: math.Inf(1), Method: method})
			return err
		})
		if !errors.Is(err, task.ErrCanceled) {
			t.Errorf("%s: got %v", method, err)
		}
	}
}
