package tiles

import (
	"encoding/binary"
	"unsafe"
)

// A tile is as many sums as the vector registers hold.
const tileRows, tileColumns = 6, 16

// strip is the rows of a tile, and what a kernel has found of them. With the product p of their
// integers, the least that a row and a column can have is
//
//	row.owed + column.owed − row.scale·(p·column.scale + column.lost),
//
// and they are a hit if that is at most the limit of either.
type strip struct {
	least              [tileRows][tileColumns]float32 // also a kernel's scratch space
	rows               [tileRows]*uint8
	steps              int
	scale, owed, limit [tileRows]float32
	hits               [tileRows]uint16 // a bit for each column
}

type columnTerms struct{ scale, lost, owed, limit [tileColumns]float32 }

// kernelSet has the inner loops for one kind of processor.
type kernelSet struct {
	name string
	// scan goes through one or more panels up to the first that has a hit, and returns how many had
	// none. Only after a hit do least and hits mean anything.
	scan func(s *strip, panels *byte, terms *columnTerms, count int) int
	// multiply finds the products of one or more rows with a vector. The stride is a multiple of 8.
	multiply func(products, rows *float32, count int, vector *float32, stride int)
	rounder
	hasNarrowSums bool    // two of 16 bits for a pair, in place of one of 32
	nanoseconds   float64 // of processor time for a step of one pair
}

// kernels lists those that this processor can run, fastest first.
var (
	kernels = append(vectorKernels(), kernelSet{
		"portable", scanPortably, multiplyPortably, portableRounder, false, 0.6,
	})
	kernel = kernels[0]
)

// Nanoseconds estimates the processor time that a [Sieve] takes to rule out one pair.
func Nanoseconds(dimensions int) float64 { return kernel.nanoseconds * float64((dimensions+3)/4+10) }

func scanPortably(s *strip, panels *byte, terms *columnTerms, count int) int {
	const stepBytes = 4 * tileColumns
	runs := (s.steps + stepsInRun - 1) / stepsInRun
	bytes := unsafe.Slice(panels, count*stepBytes*(s.steps+runs))
	for panel := range count {
		var sums [tileRows][tileColumns]int32
		for first := 0; first < s.steps; first += stepsInRun {
			steps := min(stepsInRun, s.steps-first)
			addRun(&sums, s, first, bytes[:stepBytes*(steps+1)])
			bytes = bytes[stepBytes*(steps+1):]
		}
		if s.finish(&sums, &unsafe.Slice(terms, count)[panel]) {
			return panel
		}
	}
	return count
}

// addRun adds the products of a run. One multiplication serves a column and three rows, whose sums
// are 21 bits apart. They may overflow on the way, but end below 2^17.
func addRun(sums *[tileRows][tileColumns]int32, s *strip, first int, run []byte) {
	const stepBytes, apart = 4 * tileColumns, 21
	var packed [4 * stepsInRun][2]int64
	count := 4 * (len(run)/stepBytes - 1)
	for row, start := range s.rows {
		for k, value := range unsafe.Slice(start, 4*s.steps)[4*first:][:count] {
			packed[k][row/3] += int64(value) << (apart * (row % 3))
		}
	}
	for column := range tileColumns {
		start := int64(int32(binary.LittleEndian.Uint32(run[4*column:]))) * (1 + 1<<apart + 1<<(2*apart))
		upper, lower := start, start
		for k := 0; k < count; k += 4 {
			x, y := (*[4][2]int64)(packed[k:]), (*[4]byte)(run[(k/4+1)*stepBytes+4*column:])
			y0, y1, y2, y3 := int64(int8(y[0])), int64(int8(y[1])), int64(int8(y[2])), int64(int8(y[3]))
			upper += x[0][0]*y0 + x[1][0]*y1 + x[2][0]*y2 + x[3][0]*y3
			lower += x[0][1]*y0 + x[1][1]*y1 + x[2][1]*y2 + x[3][1]*y3
		}
		for half, three := range [2]int64{upper, lower} {
			for row := range 3 {
				sum := three << (64 - apart) >> (64 - apart)
				sums[3*half+row][column] += int32(sum)
				three = (three - sum) >> apart
			}
		}
	}
}

func (s *strip) finish(sums *[tileRows][tileColumns]int32, terms *columnTerms) (hasHit bool) {
	for row := range sums {
		s.hits[row] = 0
		for column, sum := range &sums[row] {
			product := float32(sum)*terms.scale[column] + terms.lost[column]
			least := terms.owed[column] - product*s.scale[row] + s.owed[row]
			if s.least[row][column] = least; least <= s.limit[row] || least <= terms.limit[column] {
				s.hits[row] |= 1 << column
				hasHit = true
			}
		}
	}
	return hasHit
}

func multiplyPortably(products, rows *float32, count int, vector *float32, stride int) {
	for i := range count {
		var s0, s1, s2, s3 float32
		x, y := unsafe.Slice(rows, count*stride)[i*stride:][:stride], unsafe.Slice(vector, stride)
		for ; len(x) >= 4 && len(y) >= 4; x, y = x[4:], y[4:] {
			s0, s1, s2, s3 = s0+x[0]*y[0], s1+x[1]*y[1], s2+x[2]*y[2], s3+x[3]*y[3]
		}
		unsafe.Slice(products, count)[i] = s0 + s1 + s2 + s3
	}
}
