package dense_test

import (
	"fmt"
	"math"
	"testing"

	"graphspine/gopkg/dense"
	"graphspine/gopkg/generate"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// From 0 to 3 there is a direct link of 5, and a path of three links of 1.
func Example() {
	t := task.New(0)
	g := &graph.Edges{
		Nodes:  4,
		Source: []uint32{0, 1, 2, 0},
		Target: []uint32{1, 2, 3, 3},
		Weight: []float64{1, 1, 1, 5},
	}
	costs, norm := g.Costs(t, 1, 0)
	matrix := dense.NewMatrix(t, costs, norm, dense.Kernels[0], dense.Copies(2))
	fmt.Println("at most two links:", norm.Length(matrix.Power(2).Cost(0, 3)))
	matrix.FloydWarshall()
	fmt.Println("any number of links:", norm.Length(matrix.Cost(0, 3)))
	// Output:
	// at most two links: 5
	// any number of links: 3
}

// BenchmarkProducts times one squaring, and Floyd–Warshall, with each kernel and both products.
func BenchmarkProducts(b *testing.B) {
	t := task.New(0)
	g, err := generate.Uniform(t, 9, 64, 1)
	if err != nil {
		b.Fatal(err)
	}
	for _, kernel := range dense.Kernels {
		for _, r := range []float64{1, math.Inf(1)} {
			costs, norm := g.Costs(t, r, 0)
			b.Run(fmt.Sprintf("square/%s/r=%v", kernel.Name, r), func(b *testing.B) {
				for b.Loop() {
					dense.NewMatrix(t, costs, norm, kernel, dense.Copies(2)).Power(2)
				}
			})
			b.Run(fmt.Sprintf("floyd/%s/r=%v", kernel.Name, r), func(b *testing.B) {
				for b.Loop() {
					dense.NewMatrix(t, costs, norm, kernel, 1).FloydWarshall()
				}
			})
		}
	}
}

// BenchmarkInstructions is small, since tests/benchmarks/arm.py counts its instructions one by one.
func BenchmarkInstructions(b *testing.B) {
	t := task.New(1)
	g, err := generate.Uniform(t, 6, 8, 1)
	if err != nil {
		b.Fatal(err)
	}
	for _, kernel := range dense.Kernels {
		for name, r := range map[string]float64{"sums": 1, "maxima": math.Inf(1)} {
			costs, norm := g.Costs(t, r, 0)
			b.Run(name+"/"+kernel.Name, func(b *testing.B) {
				for b.Loop() {
					dense.NewMatrix(t, costs, norm, kernel, dense.Copies(2)).Power(2)
				}
			})
		}
	}
}
