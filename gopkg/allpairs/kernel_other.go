//go:build !amd64 && !arm64

package allpairs

func vectorKernels() []kernel { return nil }
