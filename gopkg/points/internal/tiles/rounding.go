package tiles

import (
	"math"
	"unsafe"
)

// rounder has the loops that turn a vector into integers, for one kind of processor.
type rounder struct {
	// subtract stores values·factor − centre in a unit in which the greatest is near 1, and returns
	// that unit. It is never below leastLength.
	subtract func(residual *float32, values *float64, factor float64, centre *float64, count int) float64
	// squareHalves adds up the squares of the first two of every four values, and of the last two.
	// Here and below, the count is a multiple of 8.
	squareHalves func(values *float32, count int) (first, second float32)
	// round stores the nearest integer to each value times a factor, plus rowOffset. It returns the
	// sum of the squares of what is lost.
	round func(row *uint8, values *float32, factor float32, count int) float32
}

var portableRounder = rounder{subtractPortably, squareHalvesPortably, roundPortably}

func subtractPortably(
	residual *float32, values *float64, factor float64, centre *float64, count int,
) float64 {
	x, c, out := unsafe.Slice(values, count), unsafe.Slice(centre, count), unsafe.Slice(residual, count)
	most := uint64(0) // Floats without a sign compare as integers do.
	for k, value := range x {
		most = max(most, math.Float64bits(float64(value*factor)-c[k])<<1)
	}
	unit := max(math.Float64frombits(most>>1), leastLength)
	perUnit := 1 / unit
	for k, value := range x {
		out[k] = float32((float64(value*factor) - c[k]) * perUnit)
	}
	return unit
}

func squareHalvesPortably(values *float32, count int) (first, second float32) {
	for x := unsafe.Slice(values, count); len(x) >= 4; x = x[4:] {
		first, second = first+(x[0]*x[0]+x[1]*x[1]), second+(x[2]*x[2]+x[3]*x[3])
	}
	return first, second
}

func roundPortably(row *uint8, values *float32, factor float32, count int) (lost float32) {
	one := func(out *uint8, value float32) float32 {
		const wholeNumbers = 3 << 22 // Near this, a float32 has no fraction.
		value = float32(value * factor)
		whole := float32(value + wholeNumbers)
		*out = uint8(math.Float32bits(whole)) + rowOffset
		return value - float32(whole-wholeNumbers)
	}
	x, out := unsafe.Slice(values, count), unsafe.Slice(row, count)
	for ; len(x) >= 2 && len(out) >= 2; x, out = x[2:], out[2:] {
		a, b := one(&out[0], x[0]), one(&out[1], x[1])
		lost += a*a + b*b
	}
	return lost
}
