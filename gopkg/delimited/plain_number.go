package delimited

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/bits"
	"strconv"
	"unsafe"

	"graphspine/gopkg/graph"
)

const (
	// mostDigits is how many decimal digits always fit in 64 bits.
	mostDigits = 19
	// exactIntegers is the size up to which a float64 holds every integer.
	exactIntegers = 1 << 53
)

// powerOfTen holds 10^n, and what it takes to divide by that: 5^n shifted up to its top bit, the
// greatest integer below 2^127 over that, and the exponent that undoes both shifts and the 2^n.
type powerOfTen struct {
	value, fives, inverse uint64
	exponent              int
}

var powersOfTen = func() (powers [mostDigits + 1]powerOfTen) {
	fives := uint64(1)
	for n := range powers {
		shift := bits.LeadingZeros64(fives)
		inverse, _ := bits.Div64(math.MaxInt64, math.MaxUint64, fives<<shift)
		powers[n] = powerOfTen{fives << n, fives << shift, inverse, shift - n}
		fives *= 5
	}
	return powers
}()

// parsePlainNumber returns the float nearest to a cell such as 12, -0.5 or 1.5e-7. It fails for anything
// else, for a number too large for a float, and for an integer that a float may not hold exactly.
//
// A cell without an exponent takes a third of the time that strconv needs.
func parsePlainNumber(cell []byte, decimalComma bool) (value float64, ok bool) {
	mark := byte('.')
	if decimalComma {
		mark = ','
	}
	start := 0
	if len(cell) > 0 && (cell[0] == '-' || cell[0] == '+') {
		start = 1
	}
	digits, at := readFewDigits(cell, start, 0)
	whole, decimals, isInteger := at-start, 0, at == len(cell)
	if !isInteger && cell[at] == mark {
		first := at + 1
		digits, at = readDigits(cell, first, digits)
		decimals = at - first
	}
	if whole+decimals == 0 || isInteger && (whole > mostDigits || digits >= exactIntegers) {
		return 0, false
	}
	if cell[start] == '0' {
		whole-- // the 0 of 0.5 takes no room
	}
	if at < len(cell) || whole+decimals > mostDigits {
		return parseRareNumber(cell, at, decimalComma)
	}
	if value = divideByPowerOfTen(digits, decimals); cell[0] == '-' {
		value = -value
	}
	return value, true
}

// readDigits appends the digits at a position to a number, which may overflow. It also returns the
// position after them.
func readDigits(cell []byte, at int, number uint64) (uint64, int) {
	for ; at+8 <= len(cell); at += 8 {
		value, ok := eightDigits(binary.LittleEndian.Uint64(cell[at:]))
		if !ok {
			break
		}
		number = number*1e8 + value
	}
	// A loop over the last few would be mispredicted, so they are read with zeros before them.
	if left := uint(len(cell) - at); left < 8 && len(cell) >= 8 {
		wanted := ^(uint64(math.MaxUint64) >> (8 * left))
		word := binary.LittleEndian.Uint64(cell[len(cell)-8:])
		if value, ok := eightDigits(word&wanted | '0'*eachByte&^wanted); ok {
			return number*powersOfTen[left].value + value, len(cell)
		}
	}
	return readFewDigits(cell, at, number)
}

// readFewDigits is readDigits where there are seldom many.
func readFewDigits(cell []byte, at int, number uint64) (uint64, int) {
	for ; at < len(cell) && cell[at]-'0' <= 9; at++ {
		number = 10*number + uint64(cell[at]-'0')
	}
	return number, at
}

// eightDigits returns the number that the bytes of a word spell, from its lowest on.
func eightDigits(word uint64) (value uint64, ok bool) {
	values := word - '0'*eachByte
	ok = (values|(word+(0x7f-'9')*eachByte))&highBits == 0 // No byte is below 0 or above 9.
	// Neighbours are joined into four numbers of two digits, two of four, and one of eight.
	values = (values*10 + values>>8) & 0x00ff00ff00ff00ff
	values = (values*100 + values>>16) & 0x0000ffff0000ffff
	return (values*10000 + values>>32) & math.MaxUint32, ok
}

// divideByPowerOfTen returns the float nearest to digits / 10^n.
func divideByPowerOfTen(digits uint64, n int) float64 {
	if n == 0 || digits == 0 {
		return float64(digits)
	}
	// The quotient has 62 or 63 bits, so rounding looks only at those from the ninth up, and at
	// whether anything follows them. The product is too small by less than 2, so it has those right,
	// and something follows them, unless its last eight bits are nearly all 0 or all 1.
	power, shift := &powersOfTen[n], bits.LeadingZeros64(digits)
	digits <<= shift & 63
	product, _ := bits.Mul64(digits, power.inverse)
	quotient := product >> 1
	if uint8(quotient+2) < 3 {
		var remainder uint64
		quotient, remainder = bits.Div64(digits>>2, digits<<62, power.fives)
		quotient |= graph.Bit(remainder != 0)
	}
	const exponentBias, fractionBits = 1023, 52
	scale := math.Float64frombits(uint64(exponentBias+power.exponent-shift-62) << fractionBits)
	return float64(int64(quotient)) * scale
}

// parseRareNumber is parsePlainNumber for a cell with many digits, or in which something follows the
// digits at the given position.
func parseRareNumber(cell []byte, at int, decimalComma bool) (value float64, ok bool) {
	// strconv checks the digits of the exponent, but would also take hexadecimals and underscores.
	if at < len(cell) && (cell[at] != 'e' && cell[at] != 'E' || bytes.IndexByte(cell, '_') >= 0) {
		return 0, false
	}
	if decimalComma {
		cell = bytes.Replace(cell, []byte(","), []byte("."), 1)
	}
	value, err := strconv.ParseFloat(unsafe.String(&cell[0], len(cell)), 64)
	return value, err == nil
}
