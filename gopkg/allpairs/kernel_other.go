//go:build !amd64

package allpairs

func vectorKernels() []kernel { return nil }
