package delimited

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// stops has a bit for each byte of a text, which is set where a cell may end: at a separator, at a
// line end, and past the end of the text.
type stops []byte

// stopBytes are the bytes that end a cell. Some may be the same.
type stopBytes [4]byte

const (
	eachByte = 0x0101010101010101 // times a byte, this gives eight of it
	highBits = 0x80 * eachByte
	// stride is how many bytes of text are tested at once.
	stride = 32
)

// find returns the stops of a text, in the memory of s.
func (s stops) find(text []byte, wanted stopBytes) stops {
	const spare = 16 // bytes, so that next may read past the end
	whole := len(text) / stride * stride
	s = slices.Grow(s[:0], whole/8+spare)[:whole/8+spare]
	if vector && whole > 0 {
		markVector(&text[0], whole, &wanted, &s[0])
	} else {
		markPortably(text[:whole], wanted, s)
	}
	end := [8 * spare]byte{}
	for i := copy(end[:], text[whole:]); i < len(end); i++ {
		end[i] = wanted[0]
	}
	markPortably(end[:], wanted, s[whole/8:])
	return s
}

// markPortably sets a bit for each wanted byte of a text, whose length is a multiple of 8.
func markPortably(text []byte, wanted stopBytes, marks []byte) {
	// Multiplying by this gathers the high bit of each byte in the top byte.
	const gatherHighBits = 0x0002040810204081
	for i := range len(text) / 8 {
		word, differsFromAll := binary.LittleEndian.Uint64(text[8*i:]), uint64(highBits)
		for _, b := range wanted {
			difference := word ^ uint64(b)*eachByte
			differsFromAll &= difference&^highBits + 0x7f*eachByte | difference
		}
		marks[i] = byte((differsFromAll ^ highBits) * gatherHighBits >> 56)
	}
}

// next returns the first stop from a position on, which must be at most the length of the text.
func (s stops) next(at int) int {
	for {
		if window := binary.LittleEndian.Uint64(s[at>>3:]) >> (at & 7); window != 0 {
			return at + bits.TrailingZeros64(window)
		}
		at += 56
	}
}

// count returns the number of stops.
func (s stops) count() (total int) {
	for ; len(s) >= 8; s = s[8:] {
		total += bits.OnesCount64(binary.LittleEndian.Uint64(s))
	}
	return total
}
