package allpairs

// vectorKernels lists the kernels in assembly, which every such processor can run.
func vectorKernels() []kernel { return []kernel{{"neon", relaxNEON, tiesNEON}} }

//go:noescape
func relaxNEON(from, to *row, cost float64) bool

//go:noescape
func tiesNEON(from, to *row, cost, shrink float64) uint32
