package pajek_test

import (
	"fmt"
	"log"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/pajek"
	"graphspine/gopkg/task"
)

func Example() {
	const text = `*Vertices 3
1 "Ann"
2 "Bo"
3 "Cy"
*Edges
1 2 0.5
2 3 2
`
	t := task.New(0)
	project, err := pajek.Parse(t, text, false, graph.MaxSize)
	if err != nil {
		log.Fatal(err)
	}
	network := project.Networks[0]
	labels := network.Vertices.Labels // this file has a line for every vertex, in order
	links := network.Links(t, nil)
	for e := range links.Len() {
		fmt.Println(labels[links.Source[e]], labels[links.Target[e]], links.Weight[e])
	}
	// Output:
	// Ann Bo 0.5
	// Bo Cy 2
}
