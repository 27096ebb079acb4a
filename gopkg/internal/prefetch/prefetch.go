// Package prefetch starts to bring memory into the cache, and does not wait for it.
package prefetch

import "unsafe"

const lineBytes = 64

// Address fetches the line at an address.
func Address(address unsafe.Pointer) { lines(address, 1) }

// Slice fetches a slice, or the start of a long one, from which the processor goes on by itself.
func Slice[T any](items []T) {
	const mostLines = 32
	var item T
	count := min(uintptr(len(items))*unsafe.Sizeof(item)/lineBytes, mostLines)
	lines(unsafe.Pointer(unsafe.SliceData(items)), max(int(count), 1))
}
