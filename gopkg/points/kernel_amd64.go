package points

import "golang.org/x/sys/cpu"

func vectorKernels() []kernelFunc {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		return []kernelFunc{scoreAVX2}
	}
	return nil
}

//go:noescape
func scoreAVX2(scores *tile, rows, columns *float32, dimensions int, least float32) bool
