//go:build !amd64 && !arm64

package dense

func vectorKernels() []Kernel { return nil }
