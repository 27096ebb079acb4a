package markup_test

import (
	"fmt"
	"log"

	"graphspine/gopkg/markup"
	"graphspine/gopkg/task"
)

// Each XML element and attribute becomes a row, which points to the row of its parent.
func Example() {
	tree, err := markup.NewXML().Feed(task.New(0), `<graph><node id="a">Ann</node></graph>`, true)
	if err != nil {
		log.Fatal(err)
	}
	for row, name := range tree.Name {
		text := tree.Text[tree.Offsets[row]:tree.Offsets[row+1]]
		fmt.Printf("%d: %s %q within %d\n", row, tree.Names[name], text, int32(tree.Parent[row]))
	}
	// Output:
	// 0: graph "" within -1
	// 1: node "Ann" within 0
	// 2: @id "a" within 1
}
