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
	What string  // the work, as the subject of a sentence
	Need float64 // the bytes that it needs, or 0 if that was not known in advance
	Free float64 // the bytes that were free
}

// Error says what did not fit, and what the user can do about it.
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

// collectUntil reports whether there is enough memory. If at first there is not, it collects
// the garbage, returns that memory to the system, and asks again.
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

// Make returns a zeroed slice of n items, as make does, but aborts with a [MemoryError] if it
// would not fit.
func Make[T any](n int) []T {
	var item T
	bytes := n * int(unsafe.Sizeof(item))
	Reserve("this graph", float64(bytes))
	items := make([]T, n)
	PreferHugePages(items)
	return items
}

// PreferHugePages asks the system to back a large slice with huge pages, if it has them. Make does
// so itself.
func PreferHugePages[T any](items []T) {
	const hugePage = 2 << 20
	var item T
	if bytes := len(items) * int(unsafe.Sizeof(item)); bytes >= hugePage {
		preferHugePages(unsafe.Pointer(unsafe.SliceData(items)), bytes)
	}
}

// Grow lengthens a slice by n items, and aborts with a [MemoryError] if they would not fit.
// Items that lie within the old capacity are not cleared.
func Grow[T any](items []T, n int) []T {
	if len(items)+n > cap(items) {
		items = append(Make[T](len(items)*3/2 + n)[:0], items...)
	}
	return items[:len(items)+n]
}

// Append adds an item as append does, but aborts with a [MemoryError] if it would not fit.
func Append[T any](items []T, item T) []T {
	if len(items) == cap(items) {
		items = Grow(items, 8)[:len(items)]
	}
	return append(items, item)
}

// Clone copies a slice, and aborts with a [MemoryError] if the copy would not fit.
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
		anyLeft := func() bool {
			free = measure()
			return free.fits(0)
		}
		if !collectUntil(anyLeft) {
			t.stop(&MemoryError{What: "the work"})
			return
		}
		// Look again before the threads could have filled what is free.
		fillRate := bytesPerSecond * float64(t.threads)
		untilFull := free.largestAllocation() / fillRate * float64(time.Second)
		timer.Reset(min(max(time.Duration(untilFull), shortest), longest))
	}
}
