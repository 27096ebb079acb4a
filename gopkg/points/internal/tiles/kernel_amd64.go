package tiles

import "golang.org/x/sys/cpu"

func vectorKernels() (kernels []kernelSet) {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasFMA {
		return nil
	}
	if cpu.X86.HasAVX512VNNI && cpu.X86.HasAVX512VL {
		kernels = append(kernels, kernelSet{"avx512-vnni", scanAVX512VNNI, multiplyAVX2, false, 0.022})
	}
	if cpu.X86.HasAVXVNNI {
		kernels = append(kernels, kernelSet{"avx-vnni", scanAVXVNNI, multiplyAVX2, false, 0.022})
	}
	return append(kernels, kernelSet{"avx2", scanAVX2, multiplyAVX2, true, 0.024})
}

//go:noescape
func scanAVX2(s *strip, panels *byte, terms *columnTerms, count int) int

//go:noescape
func scanAVXVNNI(s *strip, panels *byte, terms *columnTerms, count int) int

//go:noescape
func scanAVX512VNNI(s *strip, panels *byte, terms *columnTerms, count int) int

//go:noescape
func multiplyAVX2(products, rows *float32, count int, vector *float32, stride int)
