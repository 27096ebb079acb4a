package topological

import (
	"math"
	"math/bits"
	"unsafe"

	"graphspine/gopkg/task"
)

// Kernel is the inner loop of a sweep, for one kind of processor.
type Kernel struct {
	Name        string
	codes, sums visitor
}

// Kernels lists those that this processor can run, fastest first.
var Kernels = append(vectorKernels(), Kernel{
	Name:  "portable",
	codes: visitor{visitPortably[uint16], 30},
	sums:  visitor{visitPortably[float64], 14},
})

// visitor is a kernel's loop for one type of lane.
type visitor struct {
	// visit goes once through the waiting positions of a word, in rising order. It follows each
	// one's arcs, lightest first, for as long as some lane stays within its ceiling. It marks a
	// target as waiting if a lane of it improves. It returns the positions visited, and the number
	// of arcs followed.
	visit       func(f *frame, word int) (visited uint64, arcs int)
	nanoseconds float64 // of processor time for an arc
}

// lookAhead is how many arcs ahead a kernel may read the targets, to fetch their lines.
const lookAhead = 12

// frame shows a sweeper's arrays to a kernel, which may be in assembly.
type frame struct {
	lanes, ceiling, costs unsafe.Pointer // to values of the lanes' type
	targets               *uint32
	spans                 *span
	waiting               *uint64
	end                   uint32 // an arc to this position or a later one leads to spare instead
	spare                 uint32
}

// alignedLines returns lanes for so many positions, all of one value, that start at a cache line.
func alignedLines[L lane](t *task.Task, positions int, value L) []L {
	lanes := task.Filled(t, (positions+1)*laneCount[L](), value)
	skipped := -uintptr(unsafe.Pointer(&lanes[0])) % lineBytes / unsafe.Sizeof(value)
	return lanes[skipped:]
}

// at returns the address of an item of the array that starts at a pointer.
func at[T any](start *T, index uint32) *T {
	return (*T)(unsafe.Add(unsafe.Pointer(start), uintptr(index)*unsafe.Sizeof(*start)))
}

// visitPortably is [visitor.visit] in plain Go. It takes only the lanes that are in use.
func visitPortably[L lane](f *frame, word int) (visited uint64, arcs int) {
	line := func(position uint32) []L {
		return unsafe.Slice((*L)(unsafe.Add(f.lanes, uintptr(position)*lineBytes)), laneCount[L]())
	}
	isCode := unsafe.Sizeof(L(0)) == 2
	ceiling := unsafe.Slice((*L)(f.ceiling), laneCount[L]())
	waiting := at(f.waiting, uint32(word))
	for above := uint64(math.MaxUint64); *waiting&above != 0; {
		bit := bits.TrailingZeros64(*waiting & above)
		*waiting &^= 1 << bit
		visited |= 1 << bit
		above = math.MaxUint64 - 1
		above <<= bit
		position := uint32(64*word + bit)

		var values [lineBytes / 2]L
		var live uint32 // a bit for each lane
		var room L      // the greatest cost that keeps some lane within its ceiling
		for lane, value := range line(position) {
			if isCode {
				value = L(uint16(value) &^ directBit)
			}
			if values[lane] = value; value <= ceiling[lane] {
				live |= 1 << lane
				if isCode {
					room = max(room, ceiling[lane])
				} else {
					room = max(room, ceiling[lane]-value)
				}
			}
		}
		if live == 0 {
			continue
		}
		own := *at(f.spans, position)
		for i := own.start; i < own.end; i++ {
			target, cost := *at(f.targets, i), *at((*L)(f.costs), i)
			if cost > room {
				break
			}
			if arcs++; target >= f.end {
				continue
			}
			there := line(target)
			for lanes := live; lanes != 0; lanes &= lanes - 1 {
				lane := bits.TrailingZeros32(lanes)
				through := values[lane] + cost
				if isCode {
					through = max(values[lane], cost)
				}
				if through < there[lane] {
					there[lane] = through
					*at(f.waiting, target/64) |= 1 << (target % 64)
				}
			}
		}
	}
	return visited, arcs
}
