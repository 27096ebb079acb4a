package graph_test

import (
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"graphspine/gopkg/generate"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/plain"
	"graphspine/gopkg/task"
)

func TestUnequalReverseFindsTheEarliestPair(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := plain.RandomGraph(t, 9, 30)
		lightest := map[[2]uint32]int{}
		for e, w := range g.Weight {
			arc := [2]uint32{g.Source[e], g.Target[e]}
			if best, known := lightest[arc]; !known || w < g.Weight[best] {
				lightest[arc] = e
			}
		}
		var want [2]int
		for e := range g.Len() {
			a := lightest[[2]uint32{g.Source[e], g.Target[e]}]
			b, has := lightest[[2]uint32{g.Target[e], g.Source[e]}]
			if has && !graph.NearlyEqual(g.Weight[a], g.Weight[b], 1e-9) {
				want = [2]int{min(a, b), max(a, b)}
				break
			}
		}
		a, b, found := g.UnequalReverse(task.New(2), graph.MaxSize)
		if [2]int{a, b} != want || found != (want != [2]int{}) {
			t.Fatalf("got %d, %d, %v; want %v", a, b, found, want)
		}
	})
}

func TestEveryPassOverALargeGraphIsSearched(t *testing.T) {
	const edges = 1<<20 + 10
	g := graph.New(edges+1, edges+1, false)
	for e := range uint32(edges) {
		g.Source[e], g.Target[e] = e, e/3+e/2+1
	}
	random := rand.New(rand.NewPCG(1, 1))
	for range 6 {
		e := 100 + random.IntN(edges-100)
		g.Source[edges], g.Target[edges], g.Weight[edges] = g.Target[e], g.Source[e], 1
		if a, b, _ := g.UnequalReverse(task.New(2), graph.MaxSize); a != e || b != edges {
			t.Fatalf("got %d and %d, want %d and %d", a, b, e, edges)
		}
	}
}

func BenchmarkUnequalReverse(b *testing.B) {
	g, err := generate.RMAT(task.New(0), 20, 32, 1)
	if err != nil {
		b.Fatal(err)
	}
	g = generate.Simple(task.New(0), &g)
	for b.Loop() {
		g.UnequalReverse(task.New(0), graph.MaxSize)
	}
}
