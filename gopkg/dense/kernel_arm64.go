package dense

// vectorKernels lists the kernels in assembly, which every such processor can run. Their time,
// by which methods are chosen, is a guess from that with AVX2.
func vectorKernels() []Kernel { return []Kernel{{"neon", minPlusNEON, minMaxNEON, 0.25}} }

//go:noescape
func minPlusNEON(c, a, b *tile)

//go:noescape
func minMaxNEON(c, a, b *tile)
