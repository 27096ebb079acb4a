package detour_test

import (
	"fmt"
	"testing"

	"graphspine/gopkg/detour"
	"graphspine/gopkg/generate"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// The edge from 0 to 3 has a detour of three links, but none of two.
func Example() {
	t := task.New(0)
	g := &graph.Edges{
		Nodes:  4,
		Source: []uint32{0, 1, 2, 0},
		Target: []uint32{1, 2, 3, 3},
		Weight: []float64{1, 1, 1, 5},
	}
	costs, norm := g.Costs(t, 1, 1e-12)
	index := detour.NewIndex(t, costs, norm, costs.Links(t))
	limit := norm.Limit(costs.Weight[3])
	for _, maxLinks := range []int{2, 3} {
		search := index.NewSearch(t, maxLinks)
		search.Start(0, 1, limit)
		fmt.Println("beaten within", maxLinks, "links:", search.Beats(3, limit))
	}
	// Output:
	// beaten within 2 links: false
	// beaten within 3 links: true
}

// BenchmarkDecide searches for a detour around every edge, with each kind of search.
func BenchmarkDecide(b *testing.B) {
	t := task.New(0)
	g, err := generate.RMAT(t, 13, 16, 1)
	if err != nil {
		b.Fatal(err)
	}
	costs, norm := g.Costs(t, 1, 1e-12)
	links := costs.Links(t)
	index := detour.NewIndex(t, costs, norm, links)
	kept := make(graph.Mask, g.Len())
	for _, c := range []struct {
		name     string
		maxLinks int
	}{{"triangles", 2}, {"layers", 4}, {"dijkstra", detour.Unlimited}} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				index.Decide(t, links, kept, c.maxLinks, 1)
			}
		})
	}
}

func TestInOrderLeavesItsOldTaskAtReset(t *testing.T) {
	g := &graph.Edges{
		Nodes: 4, Source: []uint32{0, 1, 2}, Target: []uint32{1, 2, 3}, Weight: []float64{1, 1, 1},
	}
	for _, links := range []int{3, detour.Unlimited} {
		old := task.New(1)
		index := detour.NewIndex(old, g, graph.NewNorm(1, 0, 1, 1), g.Links(old))
		search := index.NewInOrder(old, links, nil)
		old.Cancel()
		search.Reset(task.New(1))
		err := task.Guard(func() error {
			if search.Start(0, 1, 3); search.Beats(3, 3) {
				t.Error("a tie beats the limit")
			}
			return nil
		})
		if err != nil {
			t.Errorf("%d links: %v", links, err)
		}
	}
}
