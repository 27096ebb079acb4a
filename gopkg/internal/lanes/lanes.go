// Package lanes tests 64 edges at a time, and answers with a bit for each, the first edge in the
// lowest bit. These tests read every edge of a graph, so they use AVX2 where the processor has it.
package lanes

// Width is the number of edges in a test.
const Width = 64

// All is the answer in which every edge is marked.
const All = ^uint64(0)

// Within marks the weights from low to high. NaN is not among them.
func Within(weights *[Width]float64, low, high float64) uint64 {
	if vector {
		return withinVector(weights, low, high)
	}
	return mark(func(i int) bool { return low <= weights[i] && weights[i] <= high })
}

// Inside marks the edges with both ends in a set, which has a bit for each node.
func Inside(set []uint32, source, target *[Width]uint32) uint64 {
	if vector {
		return insideVector(&set[0], uint32(len(set)-1), source, target)
	}
	return mark(func(i int) bool {
		u, v := source[i], target[i]
		return set[u/32]>>(u%32)&(set[v/32]>>(v%32))&1 != 0
	})
}

// Alike marks the edges whose ends have the same label.
func Alike(label []uint32, source, target *[Width]uint32) uint64 {
	if vector {
		return alikeVector(&label[0], uint32(len(label)-1), source, target)
	}
	return mark(func(i int) bool { return label[source[i]] == label[target[i]] })
}

// mark is the portable form of every test. It sets bit i if the condition holds for edge i.
func mark(condition func(i int) bool) (marks uint64) {
	for i := range Width {
		bit := uint64(0)
		if condition(i) {
			bit = 1
		}
		marks |= bit << i
	}
	return marks
}
