package tiles

import "golang.org/x/sys/cpu"

// vectorKernels lists the kernels in assembly. Their time is a guess from that with AVX2.
func vectorKernels() []kernelSet {
	if !cpu.ARM64.HasASIMDDP {
		return nil
	}
	return []kernelSet{{"neon", scanNEON, multiplyNEON, portableRounder, false, 0.033}}
}

//go:noescape
func scanNEON(s *strip, panels *byte, terms *columnTerms, count int) int

//go:noescape
func multiplyNEON(products, rows *float32, count int, vector *float32, stride int)
