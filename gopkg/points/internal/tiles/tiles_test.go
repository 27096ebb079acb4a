package tiles

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// drawCell adds some vectors around a centre. Some are flat, so that their sums come near to
// overflow, and some have one value far above the others.
func drawCell(t *rapid.T, random *rand.Rand, v *Vectors) (*Cell, []uint32) {
	offset := rapid.SampledFrom([]float64{0, 2, 1e9}).Draw(t, "offset")
	width := rapid.SampledFrom([]float64{1, 1e-9, 1e30, 1e-200}).Draw(t, "width")
	centre, points := make([]float64, v.Dimensions), []uint32{}
	for k := range centre {
		centre[k] = offset * random.NormFloat64()
	}
	for range rapid.IntRange(1, 40).Draw(t, "size") {
		points = append(points, uint32(len(v.Values)/v.Dimensions))
		shape, sign := random.IntN(4), float64(1-2*random.IntN(2))
		for k, value := range centre {
			normal := random.NormFloat64()
			residual := []float64{sign, normal, math.Pow(normal, 5), float64(k / 2 % 2)}
			v.Values = append(v.Values, value+width*residual[shape])
		}
	}
	c := &Cell{}
	c.Fill(v, points, centre)
	return c, points
}

func siftsAsTheDefinitionDoes(t *rapid.T) {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	v := &Vectors{Dimensions: rapid.SampledFrom([]int{3, 1, 8, 21, 64, 256, 257, 700}).Draw(t, "dimensions")}
	a, rows := drawCell(t, random, v)
	b, columns := a, rows
	if rapid.Bool().Draw(t, "two cells") {
		b, columns = drawCell(t, random, v)
	}
	s := Sieve{Sign: rapid.SampledFrom([]float64{1, -1}).Draw(t, "sign")}
	square := func(i, j int) (sum float64) {
		x, _ := v.Row(rows[i])
		y, _ := v.Row(columns[j])
		for k := range x {
			sum += (x[k] - y[k]) * (x[k] - y[k])
		}
		return s.Sign * sum
	}
	// Each limit ties with a pair.
	rowLimits, columnLimits := make([]float64, len(rows)), make([]float64, len(columns))
	for i := range rows {
		rowLimits[i] = min(square(i, random.IntN(len(columns))), square(i, random.IntN(len(columns))))
	}
	for j := range columns {
		columnLimits[j] = min(square(random.IntN(len(rows)), j), square(random.IntN(len(rows)), j))
	}

	taken := map[[2]int]bool{}
	s.Sift(a, b, rowLimits, columnLimits, func(i, j int, least float64) {
		exact, closer, width := square(i, j), s.Closer(i, j), max(a.radius, b.radius, 1e-120)
		// The bounds must hold, and be of some use.
		loosest := exact - 0.01*s.unit - 1e-12*math.Abs(exact) - 1e-250
		isLoose := closer < loosest || least < loosest-width*width*(0.1+float64(v.Dimensions)/60)
		if taken[[2]int{i, j}] || max(least, closer) > exact || isLoose {
			t.Fatalf("pair %d, %d has the square %v, and the bounds %v and %v", i, j, exact, least, closer)
		}
		taken[[2]int{i, j}] = true
	})
	for i := range rows {
		for j := range columns {
			isWithin := square(i, j) <= max(rowLimits[i], columnLimits[j])
			if isOnce := a != b || i < j; isWithin && isOnce && !taken[[2]int{i, j}] {
				t.Fatalf("pair %d, %d was missed", i, j)
			}
		}
	}
}

func TestEveryKernelSiftsAsTheDefinitionDoes(t *testing.T) {
	defer func() { kernel = kernels[0] }()
	for _, kernel = range kernels {
		t.Run(kernel.name, rapid.MakeCheck(siftsAsTheDefinitionDoes))
	}
}

// BenchmarkInstructions is small, since tests/benchmarks/arm.py counts its instructions one by one.
func BenchmarkInstructions(b *testing.B) {
	defer func() { kernel = kernels[0] }()
	const size, dimensions = 96, 256
	random, v := rand.New(rand.NewPCG(1, 0)), &Vectors{Dimensions: dimensions}
	points, limits := make([]uint32, 2*size), slices.Repeat([]float64{dimensions}, size)
	for i := range len(points) * dimensions {
		v.Values, points[i/dimensions] = append(v.Values, random.NormFloat64()), uint32(i/dimensions)
	}
	for _, kernel = range kernels {
		var rows, columns Cell
		rows.Fill(v, points[:size], v.Centre(points[:1]))
		columns.Fill(v, points[size:], v.Centre(points[:1]))
		b.Run("tiles/"+kernel.name, func(b *testing.B) {
			for s := (Sieve{Sign: 1}); b.Loop(); {
				s.Sift(&rows, &columns, limits, limits, func(int, int, float64) {})
			}
		})
	}
}
