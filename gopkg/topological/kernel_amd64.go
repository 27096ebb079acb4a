package topological

import "golang.org/x/sys/cpu"

// vectorKernels lists the kernels in assembly that this processor can run, fastest first.
func vectorKernels() (kernels []Kernel) {
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW && cpu.X86.HasBMI2 {
		kernels = append(kernels,
			Kernel{"avx512", visitor{visitCodesAVX512, 3}, visitor{visitSumsAVX512, 3}})
	}
	if cpu.X86.HasAVX2 && cpu.X86.HasBMI2 {
		kernels = append(kernels,
			Kernel{"avx2", visitor{visitCodesAVX2, 3}, visitor{visitSumsAVX2, 3}})
	}
	return kernels
}

//go:noescape
func visitCodesAVX2(f *frame, word int) (visited uint64, arcs int)

//go:noescape
func visitSumsAVX2(f *frame, word int) (visited uint64, arcs int)

//go:noescape
func visitCodesAVX512(f *frame, word int) (visited uint64, arcs int)

//go:noescape
func visitSumsAVX512(f *frame, word int) (visited uint64, arcs int)
