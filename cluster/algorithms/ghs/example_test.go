package ghs_test

import (
	"fmt"
	"testing"

	"graphspine/cluster/algorithms/ghs"
	"graphspine/cluster/algorithms/team"
	"graphspine/cluster/algorithms/teamtest"
	"graphspine/gopkg/generate"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// The graph has two components: a triangle, whose heaviest edge is row 0, and one edge.
func ExampleRun() {
	g := &graph.Edges{
		Nodes:  5,
		Source: []uint32{0, 1, 0, 3},
		Target: []uint32{1, 2, 2, 4},
		Weight: []float64{3, 1, 2, 7},
	}
	forest, err := teamtest.Run(g, 2, func(tm *team.Team, s *team.Shard) (graph.Mask, error) {
		return ghs.Run(tm, s, ghs.Without{}), nil
	})
	fmt.Println(forest, err)
	// Output: [1 2 3] <nil>
}

func BenchmarkRun(b *testing.B) {
	g, err := generate.RMAT(task.New(1), 15, 16, 1)
	if err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		_, err := teamtest.Run(&g, 2, func(tm *team.Team, s *team.Shard) (graph.Mask, error) {
			return ghs.Run(tm, s, ghs.Without{}), nil
		})
		if err != nil {
			b.Fatal(err)
		}
	}
}
