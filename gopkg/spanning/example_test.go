package spanning_test

import (
	"fmt"
	"log"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/spanning"
	"graphspine/gopkg/task"
)

// In this triangle two edges tie. One forest takes the earlier of them, and the union takes both.
func Example() {
	t := task.New(0)
	g := &graph.Edges{
		Nodes:  3,
		Source: []uint32{0, 1, 0},
		Target: []uint32{1, 2, 2},
		Weight: []float64{1, 2, 2},
	}
	forest, err := spanning.Prune(t, g, graph.Distance, false)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("forest:", forest.ToArray())
	fmt.Println("union:", spanning.UnionOfForests(t, g).Bitmap(t).ToArray())
	// Output:
	// forest: [0 1]
	// union: [0 1 2]
}
