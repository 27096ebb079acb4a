package task

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// preferHugePages cuts page faults and TLB misses, which dominate scattered reads.
func preferHugePages(start unsafe.Pointer, bytes int) {
	toPageStart := -uintptr(start) % uintptr(unix.Getpagesize())
	pages := unsafe.Slice((*byte)(start), bytes)[toPageStart:]
	_ = unix.Madvise(pages, unix.MADV_HUGEPAGE) // only advice
}
