package centrality_test

import (
	"fmt"
	"log"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"graphspine/gopkg/centrality"
	"graphspine/gopkg/generate"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/plain"
	"graphspine/gopkg/task"
)

// In a path of four nodes, each inner one lies between two of the three pairs of the others.
func Example() {
	path := &graph.Edges{
		Nodes:  4,
		Source: []uint32{0, 1, 2},
		Target: []uint32{1, 2, 3},
		Weight: []float64{1, 1, 1},
	}
	betweenness, err := centrality.Betweenness(task.New(0), path)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f\n", betweenness)
	// Output: [0.00 0.67 0.67 0.00]
}

// shortestPaths lists every path of fewest edges between two nodes.
func shortestPaths(linked map[[2]int]bool, nodes, from, to int) (found [][]int) {
	paths, seen := [][]int{{from}}, map[int]bool{from: true}
	for len(paths) > 0 && found == nil {
		var longer [][]int
		for _, path := range paths {
			for next := range nodes {
				if linked[[2]int{path[len(path)-1], next}] && !seen[next] {
					longer = append(longer, append(slices.Clone(path), next))
				}
			}
		}
		for _, path := range longer {
			seen[path[len(path)-1]] = true
			if path[len(path)-1] == to {
				found = append(found, path)
			}
		}
		paths = longer
	}
	return found
}

func TestAgainstTheDefinition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := plain.RandomGraph(t, 10, 20)
		linked := map[[2]int]bool{}
		for e := range g.Len() {
			u, v := int(g.Source[e]), int(g.Target[e])
			linked[[2]int{u, v}], linked[[2]int{v, u}] = true, true
		}
		want := make([]float64, g.Nodes)
		for from := range g.Nodes {
			for to := range from {
				paths := shortestPaths(linked, g.Nodes, from, to)
				for _, path := range paths {
					for _, node := range path[1 : len(path)-1] {
						want[node] += 2 / float64(len(paths)*(g.Nodes-1)*(g.Nodes-2))
					}
				}
			}
		}
		got, err := centrality.Betweenness(task.New(2), g)
		isClose := func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }
		if err != nil || !slices.EqualFunc(got, want, isClose) {
			t.Fatalf("got %v and %v, want %v", got, err, want)
		}
	})
}

// A chain of diamonds has 2^n shortest paths from end to end, and is large enough to be sampled.
func TestAtLengthMorePathsThanAFloatCanCount(t *testing.T) {
	const diamonds = 10_000
	g := &graph.Edges{Nodes: 3*diamonds + 1}
	for start := uint32(0); start < 3*diamonds; start += 3 {
		for _, side := range []uint32{start + 1, start + 2} {
			g.Append(start, side, 1)
			g.Append(side, start+3, 1)
		}
	}
	got, err := centrality.Betweenness(task.New(2), g)
	if err != nil {
		t.Fatal(err)
	}
	joint, side := got[3*diamonds/2], got[3*diamonds/2+1]
	if !(math.Abs(joint-0.5) < 0.02 && math.Abs(side-0.25) < 0.01) {
		t.Errorf("in the middle, a joint has %v and a side %v", joint, side)
	}
}

func BenchmarkBetweenness(b *testing.B) {
	g, err := generate.WattsStrogatz(task.New(0), 2000, 4, 0.05, 1)
	if err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		if _, err := centrality.Betweenness(task.New(0), &g); err != nil {
			b.Fatal(err)
		}
	}
}
