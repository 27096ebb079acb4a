package task

import (
	"fmt"
	"runtime/debug"
	"sync/atomic"
	"time"
	"unsafe"
)

// MemoryError reports work that was refused or stopped because it would not fit.
type MemoryError struct {
	What       string
	Need, Free float64 // in bytes; Need is 0 where it was not known in advance
}

func (e *MemoryError) Error() string {
	const advice = "free some memory, raise the limit on it, or ask for less"
	if e.Need == 0 {
		return fmt.Sprintf("%s was stopped as the memory ran out; %s", e.What, advice)
	}
	return fmt.Sprintf("%s needs %s of memory and %s is free; %s",
		e.What, formatBytes(e.Need), formatBytes(e.Free), advice)
}

func formatBytes(bytes float64) string {
	if bytes < 1e9 {
		return fmt.Sprintf("%.0f MB", bytes/1e6)
	}
	return fmt.Sprintf("%.1f GB", bytes/1e9)
}

// smallBytes is how much may be allocated between two looks at the free memory. A look
// reads several files, which would cost more than a small allocation does.
const smallBytes = 16 << 20

// unchecked counts the bytes of small allocations since the last look.
var unchecked atomic.Int64

// Fits reports whether that many more bytes can be allocated.
func Fits(bytes float64) bool {
	if bytes < smallBytes && unchecked.Add(int64(bytes)) < smallBytes {
		return true
	}
	unchecked.Store(0)
	return collectUntil(func() bool { return measure().fits(bytes) })
}

// collectUntil reports whether the test passes, if need be after returning garbage.
func collectUntil(enough func() bool) bool {
	if enough() {
		return true
	}
	debug.FreeOSMemory()
	return enough()
}

// Reserve aborts with a MemoryError unless the bytes fit. Go cannot recover from
// a failed allocation, so every large one is announced here first.
func Reserve(what string, bytes float64) {
	if !Fits(bytes) {
		Abort(&MemoryError{What: what, Need: bytes, Free: FreeMemory()})
	}
}

// Make is make for a slice that may be large.
func Make[T any](n int) []T {
	var item T
	bytes := n * int(unsafe.Sizeof(item))
	Reserve("this graph", float64(bytes))
	items := make([]T, n)
	if bytes >= 2<<20 {
		preferHugePages(unsafe.Pointer(unsafe.SliceData(items)), bytes)
	}
	return items
}

// Grow lengthens a slice by n items, with the memory check.
func Grow[T any](items []T, n int) []T {
	if len(items)+n > cap(items) {
		items = append(Make[T](len(items)*3/2 + n)[:0], items...)
	}
	return items[:len(items)+n]
}

// Append is append for a slice that may grow large.
func Append[T any](items []T, item T) []T {
	if len(items) == cap(items) {
		items = Grow(items, 8)[:len(items)]
	}
	return append(items, item)
}

// Clone is slices.Clone for a slice that may be large.
func Clone[T any](items []T) []T {
	return append(Make[T](len(items))[:0], items...)
}

// WatchMemory stops the task with a MemoryError if the memory runs out before done is
// closed. It catches what Reserve cannot: work that grows by many small allocations.
func (t *Task) WatchMemory(done <-chan struct{}) {
	const (
		shortest, longest = 2 * time.Millisecond, 200 * time.Millisecond
		bytesPerSecond    = 4e9 // more than one thread can fill
	)
	timer := time.NewTimer(shortest)
	defer timer.Stop()
	for {
		select {
		case <-done:
			return
		case <-timer.C:
		}
		var free room
		if !collectUntil(func() bool { free = measure(); return free.fits(0) }) {
			t.stop(&MemoryError{What: "the work"})
			return
		}
		untilFull := free.forLarge() / (bytesPerSecond * float64(t.threads)) * float64(time.Second)
		timer.Reset(min(max(time.Duration(untilFull), shortest), longest))
	}
}
