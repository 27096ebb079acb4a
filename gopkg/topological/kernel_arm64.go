package topological

// vectorKernels lists the kernels in assembly, which every such processor can run. Their time,
// by which methods are chosen, is a guess from that with AVX2.
func vectorKernels() []Kernel {
	return []Kernel{{"neon", visitor{visitCodesNEON, 4}, visitor{visitSumsNEON, 4}}}
}

//go:noescape
func visitCodesNEON(f *frame, word int) (visited uint64, arcs int)

//go:noescape
func visitSumsNEON(f *frame, word int) (visited uint64, arcs int)
