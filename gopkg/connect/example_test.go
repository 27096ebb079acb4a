package connect_test

import (
	"fmt"
	"log"

	"graphspine/gopkg/connect"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// A triangle has two paths from 0 to 2, and the one with more links is the shorter.
func Example() {
	t := task.New(0)
	g, err := connect.New(t, &graph.Edges{
		Nodes:  3,
		Source: []uint32{0, 1, 0},
		Target: []uint32{1, 2, 2},
		Weight: []float64{1, 2, 5},
	})
	if err != nil {
		log.Fatal(err)
	}
	answer, err := g.Ask(t, connect.Question{Kind: connect.Yen, Nodes: []uint32{0, 2}, K: 2})
	if err != nil {
		log.Fatal(err)
	}
	for _, path := range answer.Paths {
		nodes := []uint32{path.Start}
		for _, step := range path.Steps {
			nodes = append(nodes, step.Node)
		}
		fmt.Println(nodes, "has length", path.Length())
	}
	// Output:
	// [0 1 2] has length 3
	// [0 2] has length 5
}
