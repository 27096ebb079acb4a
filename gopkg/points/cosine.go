package points

import (
	"math"

	"graphspine/gopkg/task"
)

// Below smallDistance, 1 less a cosine would have lost too many digits. Below noDistance, the angle
// is within the rounding of the vectors themselves.
const smallDistance, noDistance = 0x1p-20, 0x1p-97

// makeUnitLong gives each vector the image of length 1 in its direction.
func (s *vectorSpace) makeUnitLong(t *task.Task) error {
	s.squares = task.Make[float64](s.size())
	// The cosine multiplies two squared lengths, so they need a narrower range.
	if err := s.checkLengths(t, 0x1p-400, 0x1p400); err != nil {
		return err
	}
	s.images.Factors = task.Make[float64](s.size())
	for i, square := range s.squares {
		s.images.Factors[i] = 1 / math.Sqrt(square)
	}
	terms := float64(s.Dimensions + 8)
	s.tolerance.Relative, s.tolerance.Absolute = terms*0x1p-51/smallDistance, terms*0x1p-49
	return nil
}

// cosineDistance divides numbers that are exact for whole numbers, so that equal angles then tie.
func (s *vectorSpace) cosineDistance(i, j uint32, product float64) float64 {
	squaredCosine := min(product*product/(s.squares[i]*s.squares[j]), 1)
	if distance := 1 - math.Copysign(math.Sqrt(squaredCosine), product); distance >= smallDistance {
		return distance
	}
	x, y := s.vector(i), s.vector(j)
	xy := longDot(x, y)
	squares, squaredProduct := longDot(x, x).times(longDot(y, y)), xy.times(xy)
	squaredSine := (squares.high - squaredProduct.high + (squares.low - squaredProduct.low)) / squares.high
	if distance := squaredSine / (1 + math.Sqrt(1-squaredSine)); distance >= noDistance {
		return distance
	}
	return 0
}

// long is a number with twice the digits of a float: the sum of two (Dekker 1971).
type long struct{ high, low float64 }

func exactProduct(a, b float64) long {
	high := float64(a * b)
	return long{high, math.FMA(a, b, -high)}
}

func exactSum(a, b float64) long {
	high := a + b
	part := high - a
	return long{high, (a - (high - part)) + (b - part)}
}

func (a long) times(b long) long {
	product := exactProduct(a.high, b.high)
	return exactSum(product.high, product.low+(float64(a.high*b.low)+float64(a.low*b.high)))
}

func longDot(x, y []float64) (total long) {
	for k, value := range x {
		product := exactProduct(value, y[k])
		sum := exactSum(total.high, product.high)
		total = exactSum(sum.high, sum.low+(total.low+product.low))
	}
	return total
}
