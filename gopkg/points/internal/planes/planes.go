// Package planes counts the columns in which rows of categories differ, 256 columns at a time.
//
// A column's categories are numbered from 0. A block of columns has a plane for each bit of those
// numbers, so two rows differ in the columns in which any of their planes do.
package planes

import (
	"math/bits"
	"unsafe"
)

// A plane has a bit for each column of a block.
const (
	BlockColumns = 256
	PlaneWords   = BlockColumns / 64
)

// Rows holds one row after another, and in each, one block after another.
type Rows struct {
	Words    []uint64
	RowWords int
	// Planes is the number in each of the first blocks, and never 0. Any further words are not read.
	Planes []uint8
	// HasGaps says that each block starts with one more plane, of the columns that have a value.
	HasGaps bool
}

// Row returns the words of a row.
func (r *Rows) Row(i uint32) []uint64 { return r.Words[int(i)*r.RowWords:][:r.RowWords] }

// Count counts the columns in which one row and each of some others both have a value, and differ.
// It takes a limit for each, and puts the count in its place. It may stop once that is exceeded.
func (r *Rows) Count(row uint32, others []uint32, counts []int32) {
	switch {
	case len(r.Planes) == 0 || len(others) == 0:
		clear(counts)
	case vector:
		countVector(r, &r.Row(row)[0], &others[0], &counts[:len(others)][0], len(others))
	default:
		for i, other := range others {
			counts[i] = r.countPortably(r.plain(row), r.plain(other), counts[i])
		}
	}
}

type plane [PlaneWords]uint64

func (r *Rows) plain(row uint32) []plane {
	return unsafe.Slice((*plane)(r.Row(row)), r.RowWords/PlaneWords)
}

func (r *Rows) countPortably(x, y []plane, limit int32) (count int32) {
	at := 0
	for _, planes := range r.Planes {
		const all = ^uint64(0)
		both := plane{all, all, all, all}
		if r.HasGaps {
			a, b := &x[at], &y[at]
			both = plane{a[0] & b[0], a[1] & b[1], a[2] & b[2], a[3] & b[3]}
			at++
		}
		var d0, d1, d2, d3 uint64
		for end := at + int(planes); at < end; at++ {
			a, b := &x[at], &y[at]
			d0, d1, d2, d3 = d0|(a[0]^b[0]), d1|(a[1]^b[1]), d2|(a[2]^b[2]), d3|(a[3]^b[3])
		}
		count += int32(bits.OnesCount64(d0&both[0]) + bits.OnesCount64(d1&both[1]) +
			bits.OnesCount64(d2&both[2]) + bits.OnesCount64(d3&both[3]))
		if count > limit {
			break
		}
	}
	return count
}
