package kdtree

import (
	"math"
	"unsafe"
)

// lanes is how many points are searched from at once.
const lanes = 8

// frame shows a packet to a kernel, which may be in assembly.
type frame struct {
	fragments  [lanes][2]uint32 // each twice, to be as wide as a float
	values     *[lanes]float64  // for each axis
	keys       *[lanes]key      // for each place in the lists, from the nearest
	last       *[lanes]key
	dimensions int
	nobody     key
}

// reaches reports whether a box, whose points may be all of one fragment, could improve any list.
func (f *frame) reaches(box *float64, fragment uint32) bool {
	if vector {
		return reachesVector(f, box, fragment)
	}
	bounds, values := unsafe.Slice(box, 2*f.dimensions), unsafe.Slice(f.values, f.dimensions)
	for lane := range lanes {
		square := math.Float64frombits(leastSquare)
		for axis := range values {
			square += squaredGap(values[axis][lane], bounds[2*axis], bounds[2*axis+1])
		}
		if f.fragments[lane][0] != fragment && math.Float64bits(square)|f.nobody < f.last[lane] {
			return true
		}
	}
	return false
}

func squaredGap(value, low, high float64) float64 {
	gap := max(low-value, value-high, 0)
	return gap * gap
}

// offer puts one or more points, from a position on, into the lists in which they belong.
func (f *frame) offer(vectors *float64, fragments *uint32, first, count int) {
	if vector {
		offerVector(f, vectors, fragments, first, count)
		return
	}
	d := f.dimensions
	places := (uintptr(unsafe.Pointer(f.last))-uintptr(unsafe.Pointer(f.keys)))/unsafe.Sizeof(*f.keys) + 1
	values, keys := unsafe.Slice(f.values, d), unsafe.Slice(f.keys, places)
	for i, fragment := range unsafe.Slice(fragments, count) {
		for lane := range lanes {
			square := math.Float64frombits(leastSquare)
			for axis, value := range unsafe.Slice(vectors, count*d)[i*d:][:d] {
				square += (value - values[axis][lane]) * (value - values[axis][lane])
			}
			k := math.Float64bits(square)&^f.nobody | key(first+i)
			if k < f.last[lane] && fragment != f.fragments[lane][0] {
				for place := range keys {
					keys[place][lane], k = min(keys[place][lane], k), max(keys[place][lane], k)
				}
			}
		}
	}
}
