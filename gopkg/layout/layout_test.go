package layout_test

import (
	"fmt"
	"log"
	"math/cmplx"
	"testing"

	"graphspine/gopkg/generate"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/layout"
	"graphspine/gopkg/task"
)

// A path is laid out as a line, with edges about one unit long.
func Example() {
	path := &graph.Edges{
		Nodes:  3,
		Source: []uint32{0, 1},
		Target: []uint32{1, 2},
		Weight: []float64{1, 1},
	}
	points, err := layout.Positions(task.New(0), path, layout.Stress, 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("from 0 to 1: %.1f\n", cmplx.Abs(points[1]-points[0]))
	fmt.Printf("from 0 to 2: %.1f\n", cmplx.Abs(points[2]-points[0]))
	// Output:
	// from 0 to 1: 1.0
	// from 0 to 2: 2.0
}

func BenchmarkPositions(b *testing.B) {
	for _, c := range []struct {
		name   string
		method layout.Method
		nodes  int
	}{
		{"tree", layout.Tree, 2000},
		{"stress", layout.Stress, 300},
		{"sparse_stress", layout.Stress, 2000},
		{"forceatlas2", layout.ForceAtlas2, 300},
	} {
		b.Run(c.name, func(b *testing.B) {
			g, err := generate.WattsStrogatz(task.New(0), c.nodes, 4, 0.05, 1)
			if err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				if _, err := layout.Positions(task.New(0), &g, c.method, 1); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
