package pathfinder_test

import (
	"fmt"
	"log"
	"math"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/pathfinder"
	"graphspine/gopkg/task"
)

// square is a path of three edges of distance 1, and an edge of 2.5 between its ends.
func square() *graph.Edges {
	return &graph.Edges{
		Nodes:  4,
		Source: []uint32{0, 1, 2, 0},
		Target: []uint32{1, 2, 3, 3},
		Weight: []float64{1, 1, 1, 2.5},
	}
}

// The path around the last edge has length 3 at r = 1, √3 at r = 2, and 1 at r = ∞.
func Example() {
	for _, r := range []float64{1, 2, math.Inf(1)} {
		kept, _, err := pathfinder.Prune(task.New(0), square(), pathfinder.Options{R: r})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println("r =", r, "keeps the rows", kept.ToArray())
	}
	// Output:
	// r = 1 keeps the rows [0 1 2 3]
	// r = 2 keeps the rows [0 1 2]
	// r = +Inf keeps the rows [0 1 2]
}

func ExampleProblem_Explain() {
	problem, err := pathfinder.NewProblem(task.New(0), square(), pathfinder.Options{R: 2})
	if err != nil {
		log.Fatal(err)
	}
	path, length, err := problem.Explain(3)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("the rows %v make a detour of length %.3f\n", path, length)
	// Output: the rows [0 1 2] make a detour of length 1.732
}
