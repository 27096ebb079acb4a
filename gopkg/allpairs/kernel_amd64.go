package allpairs

import "golang.org/x/sys/cpu"

// vectorKernels lists the kernels in assembly that this processor can run.
func vectorKernels() []kernel {
	if cpu.X86.HasAVX2 {
		return []kernel{{"avx2", relaxAVX2, tiesAVX2}}
	}
	return nil
}

//go:noescape
func relaxAVX2(from, to *row, cost float64) bool

//go:noescape
func tiesAVX2(from, to *row, cost, shrink float64) uint32
