//go:build !amd64 && !arm64

package tiles

func vectorKernels() []kernelSet { return nil }
