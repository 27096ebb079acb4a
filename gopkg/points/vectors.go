package points

import (
	"math"

	"github.com/apache/arrow/go/v17/arrow"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/points/internal/kdtree"
	"graphspine/gopkg/points/internal/tiles"
	"graphspine/gopkg/task"
)

// Metric says how the distance between two vectors is found.
type Metric string

// The metrics.
const (
	Euclidean Metric = "euclidean"
	Cosine    Metric = "cosine"    // 1 less the cosine of the angle
	Haversine Metric = "haversine" // kilometres on the Earth, from latitude and longitude in degrees
)

// Set is a number of vectors of equal length.
type Set struct {
	Dimensions int
	// Values holds one vector after another. Their squares must neither overflow nor all vanish.
	Values []float64
	Metric Metric
}

// vectorSpace gives each vector an image, such that the straight lines between the images are in
// nearly the order of the distances. A level is such a line's square, times the sign.
type vectorSpace struct {
	Set
	images    tiles.Vectors
	tolerance kdtree.Tolerance
	squares   []float64 // for the cosine, the squared length of each vector
	cosines   []float64 // for places, the cosine of each latitude
}

func (set Set) open(t *task.Task) (space, error) {
	if set.Dimensions < 1 || len(set.Values)%set.Dimensions != 0 {
		return nil, graph.Errorf("%d values are not vectors of %d dimensions",
			len(set.Values), set.Dimensions)
	}
	s := newEuclidean(set.Dimensions, set.Values)
	if err := graph.CheckSize(float64(s.size()), 0); err != nil {
		return nil, err
	}
	switch s.Metric = set.Metric; set.Metric {
	case Euclidean:
		return s, s.checkLengths(t, 0, 0x1p1000)
	case Cosine:
		return s, s.makeUnitLong(t)
	case Haversine:
		return s, s.putOnSphere(t)
	}
	return nil, graph.Errorf("unknown metric %q: use %q, %q or %q", set.Metric, Euclidean, Cosine, Haversine)
}

func newEuclidean(dimensions int, values []float64) *vectorSpace {
	return &vectorSpace{
		Set:       Set{dimensions, values, Euclidean},
		images:    tiles.Vectors{Dimensions: dimensions, Values: values},
		tolerance: kdtree.Tolerance{Relative: float64(dimensions+8) * 0x1p-51, Absolute: 0x1p-480},
	}
}

func (s *vectorSpace) size() int { return len(s.Values) / s.Dimensions }

func (s *vectorSpace) vector(i uint32) []float64 {
	return s.Values[int(i)*s.Dimensions:][:s.Dimensions]
}

func (s *vectorSpace) bytes(i uint32) []byte { return arrow.GetBytes(s.vector(i)) }

// checkLengths refuses the first vector whose squared length is out of a range, and fills in any
// squares.
func (s *vectorSpace) checkLengths(t *task.Task, least, most float64) error {
	return t.FirstFault(s.size(), max(1, task.Block/s.Dimensions), func(lo, hi int) error {
		for i := lo; i < hi; i++ {
			square := dot(s.vector(uint32(i)), s.vector(uint32(i)))
			if !(least <= square && square <= most) {
				return graph.Errorf("vector %d has the length %v", i, math.Sqrt(square))
			}
			if s.squares != nil {
				s.squares[i] = square
			}
		}
		return nil
	})
}

// dot adds in order. Here and in the other definitions, a conversion forbids a fused multiply-add,
// so that every machine rounds alike.
func dot(x, y []float64) (sum float64) {
	for k, value := range x {
		sum += float64(value * y[k])
	}
	return sum
}

// distance is the definition of the distance between two points.
func (s *vectorSpace) distance(i, j uint32) float64 {
	switch {
	case s.squares != nil:
		return s.cosineDistance(i, j, dot(s.vector(i), s.vector(j)))
	case s.cosines != nil:
		return s.kilometres(i, j)
	}
	return s.euclideanDistance(i, j, squaredDistance(s.vector(i), s.vector(j), 1))
}

func squaredDistance(x, y []float64, scale float64) (sum float64) {
	for k, value := range x {
		difference := (value - y[k]) * scale
		sum += float64(difference * difference)
	}
	return sum
}

func (s *vectorSpace) euclideanDistance(i, j uint32, square float64) float64 {
	if square > 0x1p-900 {
		return math.Sqrt(square)
	}
	const scale = 0x1p600 // Without it, some of the squares lose digits, or vanish.
	return math.Sqrt(squaredDistance(s.vector(i), s.vector(j), scale)) / scale
}

// weigh takes four sums side by side, since each addition has to wait for the one before.
func (s *vectorSpace) weigh(edges []edge) {
	for ; len(edges) >= 4 && s.cosines == nil; edges = edges[4:] {
		var x, y [4][]float64
		for i, e := range edges[:4] {
			x[i], y[i] = s.vector(e.U), s.vector(e.V)
		}
		if s.squares != nil {
			for i, product := range fourDots(&x, &y) {
				edges[i].Key = s.cosineDistance(edges[i].U, edges[i].V, product)
			}
			continue
		}
		for i, square := range fourSquaredDistances(&x, &y) {
			edges[i].Key = s.euclideanDistance(edges[i].U, edges[i].V, square)
		}
	}
	for i, e := range edges {
		edges[i].Key = s.distance(e.U, e.V)
	}
}

func fourDots(x, y *[4][]float64) [4]float64 {
	d := len(x[0])
	x0, x1, x2, x3 := x[0], x[1][:d], x[2][:d], x[3][:d]
	y0, y1, y2, y3 := y[0][:d], y[1][:d], y[2][:d], y[3][:d]
	var s0, s1, s2, s3 float64
	for k := range x0 {
		s0, s1 = s0+float64(x0[k]*y0[k]), s1+float64(x1[k]*y1[k])
		s2, s3 = s2+float64(x2[k]*y2[k]), s3+float64(x3[k]*y3[k])
	}
	return [4]float64{s0, s1, s2, s3}
}

func fourSquaredDistances(x, y *[4][]float64) [4]float64 {
	d := len(x[0])
	x0, x1, x2, x3 := x[0], x[1][:d], x[2][:d], x[3][:d]
	y0, y1, y2, y3 := y[0][:d], y[1][:d], y[2][:d], y[3][:d]
	var s0, s1, s2, s3 float64
	for k := range x0 {
		d0, d1, d2, d3 := x0[k]-y0[k], x1[k]-y1[k], x2[k]-y2[k], x3[k]-y3[k]
		s0, s1, s2, s3 = s0+float64(d0*d0), s1+float64(d1*d1), s2+float64(d2*d2), s3+float64(d3*d3)
	}
	return [4]float64{s0, s1, s2, s3}
}

func (s *vectorSpace) level(key float64) float64 {
	square := key * math.Abs(key)
	switch {
	case math.IsInf(key, 0):
		return key
	case s.squares != nil:
		square = 2 * key
	case s.cosines != nil:
		square = math.Copysign(squaredChord(math.Abs(key)), key)
	}
	return s.tolerance.Widen(square)
}
