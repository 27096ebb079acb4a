package weighting_test

import (
	"fmt"
	"log"
	"testing"

	"graphspine/gopkg/generate"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
	"graphspine/gopkg/weighting"
)

// The graph is a triangle with a tail. The ends of the tail share no neighbour.
func Example() {
	g := &graph.Edges{
		Nodes:  4,
		Source: []uint32{0, 1, 0, 2},
		Target: []uint32{1, 2, 2, 3},
		Weight: []float64{1, 1, 1, 1},
	}
	for _, measure := range []weighting.Measure{weighting.Jaccard, weighting.AdamicAdar} {
		scores, err := measure(task.New(0), g, false)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%.2f\n", scores)
	}
	// Output:
	// [0.33 0.25 0.25 0.00]
	// [0.91 1.44 1.44 0.00]
}

func BenchmarkJaccard(b *testing.B) { benchmark(b, weighting.Jaccard) }

func BenchmarkAdamicAdar(b *testing.B) { benchmark(b, weighting.AdamicAdar) }

func benchmark(b *testing.B, measure weighting.Measure) {
	g, err := generate.RMAT(task.New(0), 14, 32, 1)
	if err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		if _, err := measure(task.New(0), &g, false); err != nil {
			b.Fatal(err)
		}
	}
}
