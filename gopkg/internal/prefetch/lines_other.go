//go:build !amd64 && !arm64

package prefetch

import (
	"runtime"
	"unsafe"
)

// lines fetches only the first, by a load that the compiler has to keep.
func lines(address unsafe.Pointer, _ int) { runtime.KeepAlive(*(*byte)(address)) }
