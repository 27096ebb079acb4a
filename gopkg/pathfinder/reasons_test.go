package pathfinder

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/plain"
	"graphspine/gopkg/task"
)

func near(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-13*math.Abs(b) }

// follow walks a path from a node, and returns where it ends and its length.
func follow(t rapid.TB, g *graph.Edges, at uint32, path []uint32, r float64) (uint32, float64) {
	length := math.Inf(-1)
	for _, e := range path {
		switch {
		case g.Source[e] == at:
			at = g.Target[e]
		case g.Target[e] == at && !g.Directed:
			at = g.Source[e]
		default:
			t.Fatalf("path %v is broken", path)
		}
		length = plain.Join(length, g.Weight[e], r)
	}
	return at, length
}

func TestReasonsMatchTheDefinition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := plain.RandomGraph(t, 10, 35)
		o := Options{R: plain.Exponents.Draw(t, "r"), Q: rapid.IntRange(0, 5).Draw(t, "q")}
		p, err := NewProblem(task.New(1), g, o)
		if err != nil {
			t.Fatal(err)
		}
		kept, _, solveErr := p.Solve(Auto)
		detours, detoursErr := p.Detours(kept)
		orders, ordersErr := p.Orders(kept)
		if err := errors.Join(solveErr, detoursErr, ordersErr); err != nil {
			t.Fatal(err)
		}
		for e, w := range g.Weight {
			path, length, err := p.Explain(e)
			if err != nil || path != nil && !g.IsLink(e) {
				t.Fatalf("edge %d: path %v, error %v", e, path, err)
			}
			if !g.IsLink(e) {
				continue
			}
			if kept[e] {
				if path != nil || detours[e] != w || !math.IsNaN(orders[e]) {
					t.Fatalf("kept edge %d has path %v, detour %v, order %v",
						e, path, detours[e], orders[e])
				}
				continue
			}
			u, v := g.Source[e], g.Target[e]
			links := 1
			for !plain.Beats(plain.Lengths(g, u, o.R, links)[v], w, o.R) {
				links++
			}
			best := plain.Lengths(g, u, o.R, o.Q)[v]
			end, walked := follow(t, g, u, path, o.R)
			tooLong := o.Q > 0 && len(path) > o.Q
			if end != v || tooLong || !near(walked, best) || !near(length, best) {
				t.Fatalf("edge %d: path %v of length %v (said %v), best %v",
					e, path, walked, length, best)
			}
			if !near(detours[e], best) || orders[e] != float64(links-1) {
				t.Fatalf("edge %d: detour %v and order %v, want %v and %d",
					e, detours[e], orders[e], best, links-1)
			}
		}
	})
}

func TestSweepMatchesEachExponentAlone(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := plain.RandomGraph(t, 12, 45)
		exponents := rapid.SliceOfN(plain.Exponents, 1, 5).Draw(t, "exponents")
		o := Options{Q: rapid.IntRange(0, 5).Draw(t, "q")}
		o.Method = rapid.SampledFrom([]Method{Auto, Sparse, ThreePhase}).Draw(t, "method")
		largest, err := Sweep(task.New(1), g, exponents, o)
		if err != nil {
			t.Fatal(err)
		}
		for _, r := range exponents {
			want := plain.Pathfinder(g, r, o.Q)
			for e := range largest {
				if kept := largest[e] >= r; kept != slices.Contains(want, uint32(e)) {
					t.Fatalf("edge %d lasts to %v, but PFNET(%v) is %v", e, largest[e], r, want)
				}
			}
		}
	})
}

// Sums of tenths often come within rounding of an edge, and then depend on the order of adding.
func TestReasonsAgreeWithSolveAtAToleranceOfZero(t *testing.T) {
	for seed := range uint64(600) {
		random := rand.New(rand.NewPCG(seed, 1))
		g := &graph.Edges{Nodes: 20, Directed: seed%2 == 0}
		var rows []int
		for e := range 80 {
			u := random.Uint32N(20)
			v := (u + 1 + random.Uint32N(1+random.Uint32N(8))) % 20
			g.Append(u, v, float64(random.Uint32N(3)+2*((v+20-u)%20)-1)/10)
			rows = append(rows, e)
		}
		o := Options{R: 1, Q: int(seed % 3 * 3), Tolerance: RelativeTolerance(0)}
		p, err := NewProblem(task.New(2), g, o)
		if err != nil {
			t.Fatal(err)
		}
		kept, _, solveErr := p.Solve(Auto)
		orders, ordersErr := p.Orders(kept)
		paths, lengths, explainErr := p.ExplainAll(rows)
		if err := errors.Join(solveErr, ordersErr, explainErr); err != nil {
			t.Fatal(err)
		}
		for e, path := range paths {
			if kept[e] != (path == nil) || kept[e] != math.IsNaN(orders[e]) {
				t.Errorf("seed %d, edge %d: kept %v, path %v, order %v", seed, e, kept[e], path, orders[e])
			} else if path != nil {
				end, length := follow(t, g, g.Source[e], path, 1)
				tooLong := o.Q > 0 && len(path) > o.Q
				if end != g.Target[e] || !near(length, lengths[e]) || lengths[e] >= g.Weight[e] || tooLong {
					t.Errorf("seed %d, edge %d: path %v of length %v", seed, e, path, lengths[e])
				}
			}
		}
	}
}
