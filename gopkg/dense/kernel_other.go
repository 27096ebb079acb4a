//go:build !amd64

package dense

func vectorKernels() []Kernel { return nil }
