package keyed

import (
	"math"
	"math/bits"

	"graphspine/gopkg/task"
)

const (
	insertionLimit = 32
	maxDigitBits   = 11
)

// Sort orders items by key, stably, using scratch space of at least the same
// length. It is a most-significant-digit radix sort whose digit adapts to the
// range of the keys, so equal and nearly equal keys cost little.
func Sort(t *task.Task, items, scratch []Item) {
	switch {
	case len(items) <= insertionLimit:
		insertionSort(items)
	case len(items) <= 256:
		var counts [256]uint32
		sortSerial(t, items, scratch, counts[:])
	case len(items) <= 4*task.Block:
		var counts [1 << maxDigitBits]uint32
		sortSerial(t, items, scratch, counts[:])
	default:
		sortParallel(t, items, scratch)
	}
}

func insertionSort(items []Item) {
	for i := 1; i < len(items); i++ {
		item, j := items[i], i
		for ; j > 0 && items[j-1].Key > item.Key; j-- {
			items[j] = items[j-1]
		}
		items[j] = item
	}
}

// OrderedBits maps floats to integers of the same order. Adding 0 turns -0 into +0.
func OrderedBits(key float64) uint64 {
	b := math.Float64bits(key + 0)
	return b ^ (uint64(int64(b)>>63) | 1<<63)
}

// digit picks the leading bits in which the keys of a range differ.
type digit struct{ low, high uint64 }

var noKeys = digit{low: math.MaxUint64}

func (d digit) including(items []Item) digit {
	for i := range items {
		key := OrderedBits(items[i].Key)
		d.low, d.high = min(d.low, key), max(d.high, key)
	}
	return d
}

func (d digit) shift(buckets int) int {
	return max(0, bits.Len64(d.high-d.low)-bits.Len(uint(buckets-1))) & 63
}

func (d digit) count(items []Item, counts []uint32) {
	shift := d.shift(len(counts))
	for i := range items {
		counts[(OrderedBits(items[i].Key)-d.low)>>shift]++
	}
}

func (d digit) scatter(items, out []Item, next []uint32) {
	shift := d.shift(len(next))
	for _, item := range items {
		slot := &next[(OrderedBits(item.Key)-d.low)>>shift]
		out[*slot] = item
		*slot++
	}
}

func sortSerial(t *task.Task, items, scratch []Item, counts []uint32) {
	d := noKeys.including(items)
	if d.low == d.high {
		return
	}
	counts = counts[:min(len(counts), 1<<bits.Len(uint(len(items))))]
	d.count(items, counts)
	Offsets([][]uint32{counts})
	d.scatter(items, scratch, counts)
	copy(items, scratch)
	start := uint32(0)
	for _, end := range counts {
		if end-start > insertionLimit {
			Sort(t, items[start:end], scratch[start:end])
		}
		start = end
	}
	insertionSort(items) // finishes all the small buckets in one pass
}

func sortParallel(t *task.Task, items, scratch []Item) {
	parts := t.Threads()
	ranges := task.Filled(t, parts, noKeys)
	t.Parts(len(items), parts, func(part, lo, hi int) { ranges[part] = ranges[part].including(items[lo:hi]) })
	d := noKeys
	counts := make([][]uint32, parts)
	for part, r := range ranges {
		d = digit{min(d.low, r.low), max(d.high, r.high)}
		counts[part] = make([]uint32, 1<<maxDigitBits)
	}
	if d.low == d.high {
		return
	}
	t.Parts(len(items), parts, func(part, lo, hi int) { d.count(items[lo:hi], counts[part]) })
	Offsets(counts)
	t.Parts(len(items), parts, func(part, lo, hi int) { d.scatter(items[lo:hi], scratch, counts[part]) })
	bounds := append([]uint32{0}, counts[parts-1]...)
	t.For(len(bounds)-1, 1, func(_, bucket, _ int) {
		from, to := scratch[bounds[bucket]:bounds[bucket+1]], items[bounds[bucket]:bounds[bucket+1]]
		t.Serial(len(from), func(lo, hi int) { copy(to[lo:hi], from[lo:hi]) })
		Sort(t, to, from)
	})
}

// Offsets turns each part's count per bucket into the position of its first item
// in a stable scatter, and returns the total.
func Offsets(counts [][]uint32) int {
	total := uint32(0)
	for bucket := range counts[0] {
		for _, part := range counts {
			part[bucket], total = total, total+part[bucket]
		}
	}
	return int(total)
}
