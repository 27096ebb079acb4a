package points

import (
	"math"
	"slices"

	"graphspine/gopkg/task"
)

const centreSample = 63

// filter gives each pair of points a score in float32, which is never below [filter.leastScore] of
// the pair's key.
//
// It works on copies x of the vectors that are centred and scaled, and for the cosine first made
// one unit long. The score is x·y − (1−κ)(|x|² + |y|²)/2, which with κ = 0 would be minus half the
// squared distance. Rounding to float32, and the d additions of the dot product, change that by at
// most (d+8)·2⁻²⁵(|x|² + |y|²), to first order. So κ = (d+16)·2⁻²³ is twice what is needed. For a
// maximum tree, the score has the opposite sign, and 1+κ in place of 1−κ.
type filter struct {
	*space
	sign, kappa float64
	centre      []float64
	scale       float64 // a power of two, after which no value is above 1
}

// newFilter takes the points in a random order.
func newFilter(t *task.Task, s *space, sign float64, shuffled []uint32) *filter {
	f := &filter{space: s, sign: sign, kappa: float64(s.Dimensions+16) * 0x1p-23}
	if f.kappa > 0.1 { // errors of higher order would count, so nothing may be ruled out
		f.kappa = 4
	}
	// The errors grow with the distance from the centre. No outlier can move a median far.
	f.centre = task.Make[float64](s.Dimensions)
	sample := shuffled[:min(centreSample, s.size)]
	values := make([]float64, len(sample))
	for k := range f.centre {
		for i, point := range sample {
			values[i] = s.vector(point)[k] * f.unitFactor(point)
		}
		slices.Sort(values)
		f.centre[k] = values[len(values)/2]
	}
	greatest := make([]float64, t.Threads())
	t.For(s.size, 256, func(worker, lo, hi int) {
		most := greatest[worker]
		for point := uint32(lo); int(point) < hi; point++ {
			factor := f.unitFactor(point)
			for k, value := range s.vector(point) {
				if size := math.Abs(value*factor - f.centre[k]); size > most {
					most = size
				}
			}
		}
		greatest[worker] = most
	})
	// Differences below this have squares that float64 rounds to 0, and so must the filter.
	const leastDifference = 0x1p-470
	_, exponent := math.Frexp(max(slices.Max(greatest), leastDifference))
	f.scale = math.Ldexp(1, -exponent)
	return f
}

func (f *filter) unitFactor(point uint32) float64 {
	if f.Metric == Cosine {
		return 1 / math.Sqrt(f.squares[point])
	}
	return 1
}

// leastScore returns a score that every pair reaches whose key is at most the given one.
func (f *filter) leastScore(key float64) float32 {
	half := key * f.scale * f.scale // half the squared distance between the copies, with its sign
	if f.Metric == Cosine {
		half += f.kappa * 0x1p-26 * f.scale * f.scale // for the rounding of a cosine in float64
	} else {
		half *= math.Abs(key) / 2
	}
	// The last term is for whatever underflows in float32.
	return float32(-half - math.Abs(half)*0x1p-22 - f.kappa*0x1p-90)
}

// panels holds the copies of some points as the kernel reads them. A panel has, for each of a
// group of points, its first value, then each one's second, and so on; and last, what each one
// takes off a score.
type panels struct {
	points            []uint32
	width, dimensions int // the width is the number of points in a group
	values            []float32
}

// group returns the points of the panel that starts with the point at an index.
func (p *panels) group(index int) []uint32 {
	return p.points[index:min(index+p.width, len(p.points))]
}

func (p *panels) panel(index int) *float32 { return &p.values[index*(p.dimensions+1)] }

// pack fills panels with some points, whose values it multiplies by a sign.
func (f *filter) pack(t *task.Task, p *panels, points []uint32, width int, sign float64) {
	groups, size := (len(points)+width-1)/width, width*(f.Dimensions+1)
	*p = panels{points, width, f.Dimensions, task.Grow(p.values[:0], groups*size)}
	t.For(groups, 16, func(_, lo, hi int) {
		for g := lo; g < hi; g++ {
			panel, group := p.values[g*size:][:size], p.group(g*width)
			for i := range width {
				point := group[min(i, len(group)-1)] // the last group is filled with repeats
				factor, square := f.unitFactor(point), 0.0
				for k, value := range f.vector(point) {
					value = (value*factor - f.centre[k]) * f.scale
					panel[k*width+i] = float32(sign * value)
					square += value * value
				}
				panel[size-width+i] = float32((f.sign - f.kappa) * square / 2)
			}
		}
	})
}
