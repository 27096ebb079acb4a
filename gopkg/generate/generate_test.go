package generate_test

import (
	"fmt"
	"log"
	"testing"

	"graphspine/gopkg/generate"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Without rewiring, a small world of degree 2 is a ring.
func Example() {
	g, err := generate.WattsStrogatz(task.New(0), 5, 2, 0, 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.Source)
	fmt.Println(g.Target)
	// Output:
	// [0 1 2 3 4]
	// [1 2 3 4 0]
}

func BenchmarkUniform(b *testing.B) { benchmark(b, generate.Uniform) }

func BenchmarkRMAT(b *testing.B) { benchmark(b, generate.RMAT) }

func BenchmarkSSCA2(b *testing.B) { benchmark(b, generate.SSCA2) }

func BenchmarkWattsStrogatz(b *testing.B) {
	benchmark(b, func(t *task.Task, scale, degree int, seed uint64) (graph.Edges, error) {
		return generate.WattsStrogatz(t, 1<<scale, degree, 0.1, seed)
	})
}

func benchmark(b *testing.B, model func(*task.Task, int, int, uint64) (graph.Edges, error)) {
	for b.Loop() {
		if _, err := model(task.New(0), 16, 16, 1); err != nil {
			b.Fatal(err)
		}
	}
}
