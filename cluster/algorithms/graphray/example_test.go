package graphray_test

import (
	"fmt"
	"testing"

	"graphspine/cluster/algorithms/graphray"
	"graphspine/cluster/algorithms/team"
	"graphspine/cluster/algorithms/teamtest"
	"graphspine/gopkg/generate"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Rows 0 to 2 form a triangle of equal edges. All three are kept, but only two are
// branches. Row 4 is dropped, because the detour 0–2–3 has only lighter edges.
func ExampleRun() {
	g := &graph.Edges{
		Nodes:  4,
		Source: []uint32{0, 1, 0, 2, 0},
		Target: []uint32{1, 2, 2, 3, 3},
		Weight: []float64{1, 1, 1, 2, 5},
	}
	kept, err := teamtest.Run(g, 2, func(tm *team.Team, s *team.Shard) (graph.Mask, error) {
		kept, _ := graphray.Run(tm, s)
		return kept, nil
	})
	fmt.Println("kept:", kept, err)

	branches, err := teamtest.Run(g, 2, func(tm *team.Team, s *team.Shard) (graph.Mask, error) {
		_, branches := graphray.Run(tm, s)
		return branches, nil
	})
	fmt.Println("branches:", branches, err)
	// Output:
	// kept: [0 1 2 3] <nil>
	// branches: [0 1 3] <nil>
}

func BenchmarkRun(b *testing.B) {
	g, err := generate.RMAT(task.New(1), 16, 16, 1)
	if err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		_, err := teamtest.Run(&g, 2, func(tm *team.Team, s *team.Shard) (graph.Mask, error) {
			kept, _ := graphray.Run(tm, s)
			return kept, nil
		})
		if err != nil {
			b.Fatal(err)
		}
	}
}
