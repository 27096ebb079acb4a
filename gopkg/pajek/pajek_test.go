package pajek

import (
	"errors"
	"strings"
	"testing"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// FuzzParse requires, of any text, a consistent project or an error with a line.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		"*Vertices 4\n*Edges\n1 2",
		"% note\r\n*Network \"a\"\r\n*vertices 3\r\n2 \"b &#269;\" 0,1 0.2 box ic Red [1-*]\r\n1 a\r\n*Arcs :1 \"x\"\r\n1 2 3 c Blue\r\n2: 2 3\r\n*Edges\r\n1 3",
		"*Vertices 3\r*Edgeslist\r1 -2 3\r*Arcslist\r1:3 1",
		"*Vertices 2\n*Matrix\n0 1\n1 0\n*Matrix :2\n0 2 3 0",
		"*Vertices 3 1\n*Matrix\n1 2 9\n",
		"*Partition p\n*Vertices 2\n1\n2\n3\n*Hierarchy h\nx\n*Vector v\n*Vertices 1\n0.5\n*Network\n*Vertices 2",
		"*Vertices 4000000000\n",
		"# note\n*Date x\n*Odd one\n*Vertices\n1 a ic Red 0 1 box\n*Edges\n1 3 yes # note\n*Arcs\n2 1 9007199254740993",
		"*Vertices 1\n1 \"open\n*Edges\n1 9",
	} {
		f.Add(seed, false)
	}
	f.Add("*Vertices 2\n1\n2", true)
	f.Fuzz(func(t *testing.T, text string, valuesOnly bool) {
		run := task.New(1)
		project, err := Parse(run, text, valuesOnly, graph.MaxSize)
		if err != nil {
			if _, ok := errors.AsType[*graph.InputError](err); !ok || !strings.HasPrefix(err.Error(), "line ") {
				t.Fatalf("unexpected error: %v", err)
			}
			return
		}
		for _, network := range project.Networks {
			if !network.declared {
				t.Fatal("a network has no *Vertices")
			}
			for _, relations := range [][]int{nil, {1}} {
				links := network.Links(run, relations)
				for e := range links.Len() {
					if int(max(links.Source[e], links.Target[e])) >= links.Nodes {
						t.Fatalf("edge %d leaves the %d nodes", e, links.Nodes)
					}
				}
				for _, p := range links.Parameters {
					if int(p.Row) >= links.Len() {
						t.Fatalf("parameter %v of %d edges", p, links.Len())
					}
				}
			}
		}
	})
}
