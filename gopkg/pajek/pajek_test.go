package pajek

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// FuzzParse requires, of any text, a consistent project or an error with a line.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		"*Vertices 4\n*Edges\n1 2",
		"% note\r\n*Network \"a\"\r\n*vertices 3\r\n2 \"b &#269;\" 0,1 0.2 box ic Red [1-*]\r\n" +
			"1 a\r\n*Arcs :1 \"x\"\r\n1 2 3 c Blue\r\n2: 2 3\r\n*Edges\r\n1 3",
		"*Vertices 3\r*Edgeslist\r1 -2 3\r*Arcslist\r1:3 1",
		"*Vertices 2\n*Matrix\n0 1\n1 0\n*Matrix :2\n0 2 3 0",
		"*Vertices 3 1\n*Matrix\n1 2 9\n",
		"*Partition p\n*Vertices 2\n1\n2\n3\n*Hierarchy h\nx\n" +
			"*Vector v\n*Vertices 1\n0.5\n*Network\n*Vertices 2",
		"*Vertices 4000000000\n",
		"# note\n*Date x\n*Odd one\n*Vertices\n1 a ic Red 0 1 box\n" +
			"*Edges\n1 3 yes # note\n*Arcs\n2 1 9007199254740993",
		"*Vertices 1\n1 \"open\n*Edges\n1 9",
	} {
		f.Add(seed, false)
	}
	f.Add("*Vertices 2\n1\n2", true)
	f.Fuzz(func(t *testing.T, text string, valuesOnly bool) {
		run := task.New(1)
		project, err := Parse(run, text, valuesOnly, graph.MaxSize)
		if err != nil {
			_, badInput := errors.AsType[*graph.InputError](err)
			if !badInput || !strings.HasPrefix(err.Error(), "line ") {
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

func BenchmarkParse(b *testing.B) {
	const vertices, edges = 10_000, 100_000
	random := rand.New(rand.NewPCG(1, 2))
	file := fmt.Appendf(nil, "*Vertices %d\n", vertices)
	for v := 1; v <= vertices; v++ {
		file = fmt.Appendf(file, "%d \"v%d\" %.4f %.4f\n", v, v, random.Float64(), random.Float64())
	}
	file = append(file, "*Edges\n"...)
	for range edges {
		u, v := 1+random.IntN(vertices), 1+random.IntN(vertices)
		file = fmt.Appendf(file, "%d %d %.6f\n", u, v, random.Float64())
	}
	text := string(file)
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		if _, err := Parse(task.New(0), text, false, graph.MaxSize); err != nil {
			b.Fatal(err)
		}
	}
}

func TestANoteDoesNotEndItsSection(t *testing.T) {
	for text, want := range map[string]string{
		"*Vertices 3\n*Edges\n1 2 5\n*Note x\n2 3 NA\n":      `line 5: "NA" is neither a number`,
		"*Vertices 2\n*Matrix\n0 1\n1 0\n*Date today\n0 7\n": "has 6 values",
		"*Vertices 2\n*Matrix\n0 1\n*Description x\n1 0\n":   "<nil>",
		"*Vertices 2\n*Matrix\n0 1\n1 0\n*Comment the end\n": "<nil>",
	} {
		_, err := Parse(task.New(1), text, false, graph.MaxSize)
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
	project, err := Parse(task.New(1), "*Vertices 2\n1\n2\n*Note x\n3\n", true, graph.MaxSize)
	if err != nil || len(project.Vectors[0].Values) != 2 || len(project.Warnings) != 1 {
		t.Errorf("a value too many: got %+v, %v", project, err)
	}
}
