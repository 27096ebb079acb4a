package dense

import "golang.org/x/sys/cpu"

// vectorKernels lists the kernels in assembly that this processor can run, fastest first.
func vectorKernels() (kernels []Kernel) {
	if cpu.X86.HasAVX512F {
		kernels = append(kernels, Kernel{"avx512", minPlusAVX512, minMaxAVX512, 0.12})
	}
	if cpu.X86.HasAVX2 {
		kernels = append(kernels, Kernel{"avx2", minPlusAVX2, minMaxAVX2, 0.14})
	}
	return kernels
}

//go:noescape
func minPlusAVX2(c, a, b *tile)

//go:noescape
func minMaxAVX2(c, a, b *tile)

//go:noescape
func minPlusAVX512(c, a, b *tile)

//go:noescape
func minMaxAVX512(c, a, b *tile)
