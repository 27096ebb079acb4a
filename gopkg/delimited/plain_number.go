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

// powersOfFive holds 5^0 to 5^mostDigits.
var powersOfFive = func() (powers [mostDigits + 1]uint64) {
	powers[0] = 1
	for i := 1; i < len(powers); i++ {
		powers[i] = 5 * powers[i-1]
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
	digits, at := readDigits(cell, start, 0)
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
		word := binary.LittleEndian.Uint64(cell[at:])
		values := word - '0'*eachByte
		if (values|(word+(0x7f-'9')*eachByte))&highBits != 0 {
			break // some byte is below 0 or above 9
		}
		// Neighbours are joined into four numbers of two digits, two of four, and one of eight.
		values = (values*10 + values>>8) & 0x00ff00ff00ff00ff
		values = (values*100 + values>>16) & 0x0000ffff0000ffff
		number = number*1e8 + (values*10000+values>>32)&math.MaxUint32
	}
	for ; at < len(cell) && cell[at]-'0' <= 9; at++ {
		number = 10*number + uint64(cell[at]-'0')
	}
	return number, at
}

// divideByPowerOfTen returns the float nearest to digits / 10^power.
func divideByPowerOfTen(digits uint64, power int) float64 {
	if power == 0 || digits == 0 {
		return float64(digits)
	}
	// 10^power is 5^power × 2^power. Both numbers are shifted so that the quotient has 62 or 63
	// bits. Its last bit then records any remainder, so that converting it rounds correctly.
	divisor := powersOfFive[power]
	digitsShift, divisorShift := bits.LeadingZeros64(digits), bits.LeadingZeros64(divisor)
	digits, divisor = digits<<digitsShift, divisor<<divisorShift
	quotient, remainder := bits.Div64(digits>>2, digits<<62, divisor)
	quotient |= graph.Bit(remainder != 0)
	const exponentBias, fractionBits = 1023, 52
	exponent := divisorShift - digitsShift - 62 - power
	scale := math.Float64frombits(uint64(exponentBias+exponent) << fractionBits)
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
