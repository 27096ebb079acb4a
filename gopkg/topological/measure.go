package topological

import (
	"math"
	"math/rand/v2"
	"slices"
	"unsafe"

	"graphspine/gopkg/graph"
)

// lane is the type in which a sweep holds the cost of a path.
type lane interface{ uint16 | float64 }

// lineBytes is the size of a node's lanes together, which is that of a cache line.
const lineBytes = 64

func laneCount[L lane]() int { return lineBytes / int(unsafe.Sizeof(L(0))) }

// verdict is what a sweep has shown of an edge.
type verdict int

const (
	undecided verdict = iota
	beaten
	unbeaten
)

// measure says what the lanes mean.
type measure[L lane] interface {
	// unreached is the value of a lane that no path has reached.
	unreached() L
	// fit prepares to decide edges of the given costs, of which there is at least one.
	fit(costs []float64)
	// encode returns the cost of an arc as a lane.
	encode(cost float64) L
	// seed returns the lane of a source's neighbour, given its old value and the cost of an arc
	// from the source.
	seed(old, cost L) L
	// judge returns the verdict on an edge, given its cost and the lane of its target.
	judge(cost, found L) verdict
}

// sums is the measure for finite r. A lane is the cost of the best path.
type sums struct{ norm graph.Norm }

func (*sums) unreached() float64             { return math.Inf(1) }
func (*sums) fit([]float64)                  {}
func (*sums) encode(cost float64) float64    { return math.Abs(cost) } // never -0
func (*sums) seed(old, cost float64) float64 { return min(old, cost) }

func (s *sums) judge(cost, found float64) verdict {
	if found < s.norm.Limit(cost) {
		return beaten
	}
	return unbeaten
}

// codes is the measure for r = ∞. A lane is the code of the best path's heaviest arc.
//
// The codes come from a sorted sample of the undecided weights, the pivots. Pivot i has the code
// 4i + 2, and the weights between it and the pivot before share the code 4i. So a weight that many
// edges have is likely to get a code of its own, and an edge with such a code is always decided.
//
// A lane that only an arc straight from the source has reached holds that arc's code plus
// [directBit]. Otherwise every edge would seem to tie with a detour, namely itself.
type codes struct{ pivots []float64 }

const (
	directBit = 1
	pivotBit  = 2
)

// mostPivots keeps every code below that of an unreached lane, even without its directBit. Tests
// lower it.
var mostPivots = math.MaxUint16/4 - 1

func (c *codes) fit(costs []float64) {
	count, random := min(len(costs), mostPivots), rand.New(rand.NewPCG(0, 0))
	c.pivots = make([]float64, count)
	for i := range c.pivots {
		lo, hi := i*len(costs)/count, (i+1)*len(costs)/count
		c.pivots[i] = costs[lo+random.IntN(hi-lo)]
	}
	slices.Sort(c.pivots)
	c.pivots = slices.Compact(c.pivots)
}

func (*codes) unreached() uint16 { return math.MaxUint16 }

func (c *codes) encode(cost float64) uint16 {
	// This binary search has no branch to mispredict.
	at := 0
	for count := len(c.pivots); count > 1; count -= count / 2 {
		at += count / 2 * int(graph.Bit(c.pivots[at+count/2] <= cost))
	}
	steps := graph.Bit(c.pivots[at] <= cost) + graph.Bit(c.pivots[at] < cost)
	return uint16(4*at) + pivotBit*uint16(steps)
}

func (*codes) seed(old, cost uint16) uint16 {
	if old == cost|directBit {
		return cost // parallel arcs are each other's detours
	}
	return min(old, cost|directBit)
}

func (*codes) judge(cost, found uint16) verdict {
	switch {
	case found < cost:
		return beaten
	case found > cost || cost&pivotBit != 0:
		return unbeaten
	}
	return undecided
}
