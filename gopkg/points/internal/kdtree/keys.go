package kdtree

import "math"

// Tolerance says how far the straight line can be from ordering pairs as the caller's distance
// does. If one pair is no farther apart than another by that distance, then its line is at most
// the other's times 1 + Relative, plus Absolute. That must allow for the rounding of both lines.
type Tolerance struct{ Relative, Absolute float64 }

// Widen takes the square of one pair's line, and returns the greatest that a pair can have which is
// no farther apart. Given minus a square, it does the same for pairs that are no closer.
func (t Tolerance) Widen(square float64) float64 {
	if square < 0 {
		line := max(0, math.Sqrt(-square)*(1-t.Relative)-t.Absolute)
		return -line * line
	}
	line := math.Sqrt(square)*(1+t.Relative) + t.Absolute
	return line * line
}

// key is a squared distance as the bits of a float, of which the lowest give way to the position of
// the point at that distance. Keys compare alike as floats and as integers.
type key = uint64

// The kernels add these to a squared distance: the first to each, so that no key is subnormal, and
// the second if the point is in the lane's own fragment.
const (
	leastSquare = 0x001 << 52
	ownFragment = 0x7fd << 52
)

// unbounded is beyond the key of any pair, and below that of a point in a lane's own fragment.
const unbounded key = 0x7f8 << 52

// rounding knows what is lost in a key.
type rounding struct {
	nobody         key // the bits of a position. With all of them set, a key is only a bound.
	factor, margin float64
}

func newRounding(positionBits int, t Tolerance) rounding {
	// For any share, 2·line·Absolute is at most share·line² + Absolute²/share.
	share := math.Cbrt(t.Absolute) * math.Cbrt(t.Absolute)
	return rounding{
		nobody: 1<<positionBits - 1,
		factor: 1 + math.Ldexp(1, positionBits-50) + 3*t.Relative + 2*share,
		margin: 2*share*share + 0x1p-1020,
	}
}

// doubt returns the greatest key of a pair that may be as close as the pair with this key.
func (r *rounding) doubt(k key) key {
	return math.Float64bits(math.Float64frombits(k)*r.factor+r.margin) | r.nobody
}

func (r *rounding) isPoint(k key) bool    { return k&r.nobody != r.nobody }
func (r *rounding) position(k key) uint32 { return uint32(k & r.nobody) }
