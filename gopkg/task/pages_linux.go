package task

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// preferHugePages cuts page faults and TLB misses, which dominate scattered reads.
func preferHugePages(start unsafe.Pointer, bytes int) {
	_ = unix.Madvise(unsafe.Slice((*byte)(start), bytes), unix.MADV_HUGEPAGE) // only advice
}
