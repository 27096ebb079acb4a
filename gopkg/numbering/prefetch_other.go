//go:build !amd64

package numbering

import (
	"runtime"
	"unsafe"
)

// prefetch brings an address into the cache, by a load that the compiler has to keep.
func prefetch(address unsafe.Pointer) { runtime.KeepAlive(*(*byte)(address)) }
