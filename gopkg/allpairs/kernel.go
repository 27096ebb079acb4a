package allpairs

// lanes is how many roots are searched from at once.
const lanes = 32

// row holds a node's cost from each of those roots.
type row [lanes]float64

// kernel has the two steps that handle an arc for all lanes, for one kind of processor.
type kernel struct {
	name string
	// relax lowers each lane of to, to that of from plus the arc's cost. It reports whether any fell.
	relax func(from, to *row, cost float64) bool
	// ties returns a bit for each lane in which from is reached, and the path along the arc is, if
	// shrunk by that factor, no longer than the best to its end.
	ties func(from, to *row, cost, shrink float64) uint32
}

// kernels lists those that this processor can run, fastest first.
var kernels = append(vectorKernels(), kernel{"portable", relaxPortably, tiesPortably})

func relaxPortably(from, to *row, cost float64) (fell bool) {
	for lane, here := range from {
		if there := here + cost; there < to[lane] {
			to[lane], fell = there, true
		}
	}
	return fell
}

func tiesPortably(from, to *row, cost, shrink float64) (ties uint32) {
	for lane, here := range from {
		if (here+cost)*shrink <= to[lane] && here < inf {
			ties |= 1 << lane
		}
	}
	return ties
}
