package tiles

import "golang.org/x/sys/cpu"

// vectorKernels lists the kernels in assembly. The time with VNNI is a guess from that with AVX2.
func vectorKernels() (kernels []kernelSet) {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasFMA {
		return nil
	}
	avx2 := rounder{subtractAVX2, squareHalvesAVX2, roundAVX2}
	if cpu.X86.HasAVX512VNNI && cpu.X86.HasAVX512VL {
		kernels = append(kernels, kernelSet{"avx512-vnni", scanAVX512VNNI, multiplyAVX2, avx2, false, 0.03})
	}
	if cpu.X86.HasAVXVNNI {
		kernels = append(kernels, kernelSet{"avx-vnni", scanAVXVNNI, multiplyAVX2, avx2, false, 0.03})
	}
	return append(kernels, kernelSet{"avx2", scanAVX2, multiplyAVX2, avx2, true, 0.033})
}

//go:noescape
func scanAVX2(s *strip, panels *byte, terms *columnTerms, count int) int

//go:noescape
func scanAVXVNNI(s *strip, panels *byte, terms *columnTerms, count int) int

//go:noescape
func scanAVX512VNNI(s *strip, panels *byte, terms *columnTerms, count int) int

//go:noescape
func multiplyAVX2(products, rows *float32, count int, vector *float32, stride int)

//go:noescape
func subtractAVX2(residual *float32, values *float64, factor float64, centre *float64, count int) float64

//go:noescape
func squareHalvesAVX2(values *float32, count int) (first, second float32)

//go:noescape
func roundAVX2(row *uint8, values *float32, factor float32, count int) float32
