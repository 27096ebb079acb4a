package kdtree

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"graphspine/gopkg/task"
)

// spansAsTheDefinitionDoes takes points of a grid, whose squared distances are exact.
func spansAsTheDefinitionDoes(t *rapid.T) {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	n, d := rapid.IntRange(2, 120).Draw(t, "points"), rapid.IntRange(1, 6).Draw(t, "dimensions")
	levels := rapid.SampledFrom([]int{2, 5, 1000}).Draw(t, "levels")
	values, numbers := make([]float64, n*d), make([]uint32, n)
	for i := range values {
		values[i], numbers[i/d] = float64(random.IntN(levels)), uint32(i/d)
	}
	square := (&Tree{dimensions: d, values: values}).square
	// The least greatest step of any path, by Floyd and Warshall.
	bottleneck := make([]float64, n*n)
	for i := range bottleneck {
		bottleneck[i] = square(uint32(i/n), uint32(i%n))
	}
	for k := range n {
		for i := range bottleneck {
			bottleneck[i] = min(bottleneck[i], max(bottleneck[i/n*n+k], bottleneck[k*n+i%n]))
		}
	}

	tree := New(task.New(2), d, slices.Clone(values), numbers, Tolerance{Relative: 0x1p-50})
	edges := slices.Concat(tree.Span(square, true, math.Inf(1))...)
	for u := range uint32(n) {
		for v := u + 1; int(v) < n; v++ {
			isFound := slices.ContainsFunc(edges, func(e Edge) bool { return e.U == u && e.V == v })
			if isWanted := square(u, v) == bottleneck[int(u)*n+int(v)]; isFound != isWanted {
				t.Fatalf("edge %d, %d: found is %v", u, v, isFound)
			}
		}
	}
}

func TestEachFormSpansAsTheDefinitionDoes(t *testing.T) {
	defer func(hasVector bool) { vector = hasVector }(vector)
	t.Run("own", rapid.MakeCheck(spansAsTheDefinitionDoes))
	vector = false
	t.Run("portable", rapid.MakeCheck(spansAsTheDefinitionDoes))
}

// BenchmarkInstructions is small, since tests/benchmarks/arm.py counts its instructions one by one.
func BenchmarkInstructions(b *testing.B) {
	const size, dimensions = 1000, 3
	random, values := rand.New(rand.NewPCG(1, 0)), make([]float64, size*dimensions)
	for i := range values {
		values[i] = random.NormFloat64()
	}
	defer func(hasVector bool) { vector = hasVector }(vector)
	for _, form := range []string{"own", "portable"} {
		vector = vector && form == "own"
		b.Run("tree/"+form, func(b *testing.B) {
			for b.Loop() {
				numbers := make([]uint32, size)
				New(task.New(1), dimensions, slices.Clone(values), numbers, Tolerance{}).Nearest(5)
			}
		})
	}
}
