//go:build !amd64 && !arm64

package topological

// vectorKernels lists the kernels in assembly, of which there are none for this processor.
func vectorKernels() []Kernel { return nil }
