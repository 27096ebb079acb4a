package points

import (
	"math"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/points/internal/kdtree"
	"graphspine/gopkg/points/internal/tiles"
	"graphspine/gopkg/task"
)

const (
	earthRadius = 6371.0088 // the mean, in kilometres
	degree      = math.Pi / 180
)

// putOnSphere gives each place its image on the sphere of radius 1.
func (s *vectorSpace) putOnSphere(t *task.Task) error {
	if s.Dimensions != 2 {
		return graph.Errorf("a place is a latitude and a longitude, not %d values", s.Dimensions)
	}
	s.cosines = task.Make[float64](s.size())
	s.images = tiles.Vectors{Dimensions: 3, Values: task.Make[float64](3 * s.size())}
	s.tolerance = kdtree.Tolerance{Relative: 0x1p-44, Absolute: 0x1p-45}
	return t.FirstFault(s.size(), task.Block/8, func(lo, hi int) error {
		for i := lo; i < hi; i++ {
			latitude, longitude := s.Values[2*i], s.Values[2*i+1]
			if !(math.Abs(latitude) <= 90 && math.Abs(longitude) <= 360) {
				return graph.Errorf("place %d is at %v°, %v°, off the Earth", i, latitude, longitude)
			}
			// Taken from the pole, the cosine is exactly 0 there.
			cosine, height := math.Sincos((90 - math.Abs(latitude)) * degree)
			east, north := math.Sincos(longitude * degree)
			image := s.images.Values[3*i:][:3]
			image[0], image[1], image[2] = cosine*north, cosine*east, math.Copysign(height, latitude)
			s.cosines[i] = cosine
		}
		return nil
	})
}

// kilometres takes differences in degrees, so that equal steps along a parallel or a meridian tie.
func (s *vectorSpace) kilometres(i, j uint32) float64 {
	haversine := func(degrees float64) float64 {
		sine := math.Sin(degrees * (degree / 2))
		return float64(sine * sine)
	}
	x, y := s.vector(i), s.vector(j)
	across := math.Abs(x[1] - y[1])
	across = math.Abs(across - 360*math.Round(across/360))
	sum := haversine(math.Abs(x[0]-y[0])) + float64(s.cosines[i]*s.cosines[j]*haversine(across))
	return 2 * earthRadius * math.Atan2(math.Sqrt(sum), math.Sqrt(max(0, 1-sum)))
}

// squaredChord is that between the images of two places which are so many kilometres apart.
func squaredChord(kilometres float64) float64 {
	sine := math.Sin(min(kilometres/(2*earthRadius), math.Pi/2))
	return 4 * sine * sine
}
