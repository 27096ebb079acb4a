package spanning

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"graphspine/gopkg/generate"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/plain"
	"graphspine/gopkg/task"
)

// plainForests is Kruskal's algorithm with component labels: one forest, and the union of all.
func plainForests(g *graph.Edges) (forest, union graph.Mask) {
	forest, union = make(graph.Mask, g.Len()), make(graph.Mask, g.Len())
	order, label := make([]int, g.Len()), make([]int, g.Nodes)
	for i := range order {
		order[i] = i
	}
	for i := range label {
		label[i] = i
	}
	byWeight := func(a, b int) int { return cmp.Compare(g.Weight[a], g.Weight[b]) }
	slices.SortStableFunc(order, byWeight)
	var lighter []int
	for i, e := range order {
		if i == 0 || g.Weight[e] != g.Weight[order[i-1]] {
			lighter = slices.Clone(label)
		}
		from, to := label[g.Source[e]], label[g.Target[e]]
		union[e] = g.IsLink(e) && lighter[g.Source[e]] != lighter[g.Target[e]]
		forest[e] = g.IsLink(e) && from != to
		if forest[e] {
			for node := range label {
				if label[node] == from {
					label[node] = to
				}
			}
		}
	}
	return forest, union
}

func TestFilteringInSmallBatches(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := plain.RandomGraph(t, 30, 300)
		g.Directed = false
		run := task.New(1)
		forest, _ := plainForests(g)
		if got := filterBoruvka(run, g, false, 2); !slices.Equal(got, forest) {
			t.Fatalf("forest %v, want %v", got, forest)
		}
		got := filterBoruvka(run, g, true, 2).Bitmap(run).ToArray()
		if want := plain.Pathfinder(g, math.Inf(1), 0); !slices.Equal(got, want) {
			t.Fatalf("union %v, want %v", got, want)
		}
	})
}

// matchesKruskal reports whether the forest and the union are those of plainForests.
func matchesKruskal(run *task.Task, g *graph.Edges) bool {
	forest, union := plainForests(g)
	return slices.Equal(Forest(run, g), forest) && slices.Equal(UnionOfForests(run, g), union)
}

func TestGraphsLargeEnoughForThreads(t *testing.T) {
	for _, distinct := range []int{1, 4, 300} {
		random := rand.New(rand.NewPCG(uint64(distinct), 0))
		g := &graph.Edges{Nodes: 3000}
		for range 200_001 {
			u, v := random.Uint32N(200), random.Uint32N(1+random.Uint32N(3000))
			g.Append(u, v, float64(random.IntN(distinct)-2))
		}
		if !matchesKruskal(task.New(3), g) {
			t.Errorf("%d distinct weights: the forests differ from plain Kruskal's", distinct)
		}
	}
}

func TestAPathOfRisingWeightsHooksIntoOneLongChain(t *testing.T) {
	g := &graph.Edges{Nodes: 2000}
	for node := range uint32(g.Nodes - 1) {
		g.Append(node, node+1, float64(node))
		g.Append(0, node+1, float64(node+node%2))
	}
	if !matchesKruskal(task.New(2), g) {
		t.Error("the forests differ from plain Kruskal's")
	}
}

func BenchmarkFilterBoruvka(b *testing.B) {
	g, err := generate.RMAT(task.New(0), 16, 32, 1)
	if err != nil {
		b.Fatal(err)
	}
	tied := g.Reweighted(task.New(0), func(w float64) float64 { return math.Ceil(8 * w) })
	b.Run("forest", func(b *testing.B) {
		for b.Loop() {
			Forest(task.New(0), &g)
		}
	})
	b.Run("union", func(b *testing.B) {
		for b.Loop() {
			UnionOfForests(task.New(0), &g)
		}
	})
	b.Run("union_with_ties", func(b *testing.B) {
		for b.Loop() {
			UnionOfForests(task.New(0), tied)
		}
	})
}
