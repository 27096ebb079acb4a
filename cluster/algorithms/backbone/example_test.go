package backbone_test

import (
	"fmt"
	"testing"

	"graphspine/cluster/algorithms/backbone"
	"graphspine/cluster/algorithms/team"
	"graphspine/cluster/algorithms/teamtest"
	"graphspine/gopkg/generate"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/pathfinder"
	"graphspine/gopkg/task"
)

// square is a cycle of four edges. Row 3, of length 5, has a detour of three links and
// length 3.
var square = &graph.Edges{
	Nodes:  4,
	Source: []uint32{0, 1, 2, 3},
	Target: []uint32{1, 2, 3, 0},
	Weight: []float64{1, 1, 1, 5},
}

// metric asks for the metric backbone, PFNET(1, n−1).
var metric = pathfinder.Options{
	R:      1,
	Method: pathfinder.Sparse,
}

func ExamplePartitioned() {
	const budget = 1 << 20
	costs, norm := square.Costs(task.New(1), metric.R, metric.Tolerance.Value())
	for _, trianglesOnly := range []bool{false, true} {
		kept, err := teamtest.Run(costs, 2, func(tm *team.Team, s *team.Shard) (graph.Mask, error) {
			return backbone.Partitioned(tm, s, norm, trianglesOnly, budget), nil
		})
		fmt.Println("triangles only:", trianglesOnly, kept, err)
	}
	// Output:
	// triangles only: false [0 1 2] <nil>
	// triangles only: true [0 1 2 3] <nil>
}

func ExampleReplicated() {
	kept, err := teamtest.Run(square, 2, func(tm *team.Team, s *team.Shard) (graph.Mask, error) {
		return backbone.Replicated(tm, s, metric)
	})
	fmt.Println(kept, err)
	// Output: [0 1 2] <nil>
}

func benchmarkGraph(b *testing.B) *graph.Edges {
	g, err := generate.RMAT(task.New(1), 12, 16, 1)
	if err != nil {
		b.Fatal(err)
	}
	return &g
}

func BenchmarkPartitioned(b *testing.B) {
	const budget = 64 << 20
	costs, norm := benchmarkGraph(b).Costs(task.New(1), metric.R, metric.Tolerance.Value())
	for b.Loop() {
		_, err := teamtest.Run(costs, 2, func(tm *team.Team, s *team.Shard) (graph.Mask, error) {
			return backbone.Partitioned(tm, s, norm, false, budget), nil
		})
		if err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkReplicated(b *testing.B) {
	g := benchmarkGraph(b)
	for b.Loop() {
		_, err := teamtest.Run(g, 2, func(tm *team.Team, s *team.Shard) (graph.Mask, error) {
			return backbone.Replicated(tm, s, metric)
		})
		if err != nil {
			b.Fatal(err)
		}
	}
}
