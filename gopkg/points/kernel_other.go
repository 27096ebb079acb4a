//go:build !amd64

package points

func vectorKernels() []kernelFunc { return nil }
