package dynamic_test

import (
	"fmt"
	"log"

	"graphspine/gopkg/dynamic"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/pathfinder"
	"graphspine/gopkg/task"
)

// The long edge of a triangle enters the metric backbone when its detour is cut.
func Example() {
	t := task.New(0)
	g := &graph.Edges{
		Nodes:  3,
		Source: []uint32{0, 1, 0},
		Target: []uint32{1, 2, 2},
		Weight: []float64{1, 1, 5},
	}
	backbone, err := dynamic.New(t, g, pathfinder.Options{R: 1})
	if err != nil {
		log.Fatal(err)
	}
	batch := &graph.Edges{Nodes: 3}
	batch.Append(0, 1, 0)
	entered, left, err := backbone.Update(t, dynamic.Remove, batch)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("entered:", entered[0].Source, entered[0].Target)
	fmt.Println("left:", left[0].Source, left[0].Target)
	// Output:
	// entered: 0 2
	// left: 0 1
}
