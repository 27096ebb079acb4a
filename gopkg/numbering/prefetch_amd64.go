package numbering

import "unsafe"

// prefetch starts to bring an address into the cache, and does not wait for it.
//
//go:noescape
func prefetch(address unsafe.Pointer)
