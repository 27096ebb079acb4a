package pathfinder

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"graphspine/gopkg/plain"
	"graphspine/gopkg/task"
)

func near(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-13*math.Abs(b) }

func TestReasonsMatchTheDefinition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := plain.Graph(t, 10, 35)
		o := Options{R: plain.Exponents.Draw(t, "r"), Q: rapid.IntRange(0, 5).Draw(t, "q"), Tolerance: DefaultTolerance}
		p, err := NewProblem(task.New(1), g, o)
		if err != nil {
			t.Fatal(err)
		}
		kept, _, _ := p.Solve(Auto)
		detours, orders := p.Detours(kept), p.Orders(kept)
		for e, w := range g.Weight {
			if !g.IsLink(e) {
				continue
			}
			u, v := g.Source[e], g.Target[e]
			path, length := p.Explain(e)
			if kept[e] {
				if path != nil || detours[e] != w || !math.IsNaN(orders[e]) {
					t.Fatalf("kept edge %d has path %v, detour %v, order %v", e, path, detours[e], orders[e])
				}
				continue
			}
			links := 1
			for !plain.Beats(plain.Lengths(g, u, o.R, links)[v], w, o.R) {
				links++
			}
			best, walked, at := plain.Lengths(g, u, o.R, o.Q)[v], math.Inf(-1), u
			for _, step := range path {
				if g.Source[step] != at && (g.Directed || g.Target[step] != at) {
					t.Fatalf("path %v of edge %d is broken", path, e)
				}
				walked, at = plain.Join(walked, g.Weight[step], o.R), at^g.Source[step]^g.Target[step]
			}
			if at != v || o.Q > 0 && len(path) > o.Q || !near(walked, best) || !near(length, best) {
				t.Fatalf("edge %d: path %v of length %v (said %v), best %v", e, path, walked, length, best)
			}
			if !near(detours[e], best) || orders[e] != float64(links-1) {
				t.Fatalf("edge %d: detour %v and order %v, want %v and %d", e, detours[e], orders[e], best, links-1)
			}
		}
	})
}

func TestSweepMatchesEachExponentAlone(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, exponents := plain.Graph(t, 12, 45), rapid.SliceOfN(plain.Exponents, 1, 5).Draw(t, "exponents")
		o := Options{Q: rapid.IntRange(0, 5).Draw(t, "q"), Tolerance: DefaultTolerance}
		o.Method = rapid.SampledFrom([]Method{Auto, Sparse, ThreePhase}).Draw(t, "method")
		largest, err := Sweep(task.New(1), g, exponents, o)
		if err != nil {
			t.Fatal(err)
		}
		for _, r := range exponents {
			want := plain.Pathfinder(g, r, o.Q)
			for e := range largest {
				if largest[e] >= r != slices.Contains(want, uint32(e)) {
					t.Fatalf("edge %d lasts to %v, but PFNET(%v) is %v", e, largest[e], r, want)
				}
			}
		}
	})
}
