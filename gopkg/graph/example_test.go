package graph_test

import (
	"fmt"
	"log"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Counts are similarities, so they are inverted. A node's arcs then list its nearest first.
func Example() {
	t := task.New(0)
	counts := &graph.Edges{Nodes: 3}
	counts.Append(0, 1, 2)
	counts.Append(0, 2, 10)
	distances, err := counts.Distances(t, graph.Inverse, false)
	if err != nil {
		log.Fatal(err)
	}
	for _, arc := range distances.Adjacency(t, distances.Links(t)).Of(0) {
		fmt.Println("row", arc.Edge, "leads to node", arc.Node, "at distance", arc.Key)
	}
	// Output:
	// row 1 leads to node 2 at distance 0.1
	// row 0 leads to node 1 at distance 0.5
}
