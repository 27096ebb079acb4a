package facade

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"

	"graphspine/gopkg/task"
)

// Go collects garbage whenever its heap has doubled, and so little stays alive here that it
// would do so every few small jobs. The ballast counts as alive, and so spaces collections
// out. It is never touched, so it takes no physical memory.
var ballast = make([]byte, 16<<20)

func init() { runtime.KeepAlive(&ballast) }

// Reserve checks that so many more bytes fit in memory, before Python allocates them. It
// returns the empty string if they do, and otherwise a message that starts with what.
func Reserve(what string, bytes float64) string {
	err := task.Guard(func() error {
		task.Reserve(what, bytes)
		return nil
	})
	if err != nil {
		return err.Error()
	}
	return ""
}

// Holdings serves the tests for leaks. It returns three numbers with spaces between them: the
// goroutines, the jobs and handles together, and the bytes that survive a garbage collection.
func Holdings() string {
	entries := 0
	for _, table := range []*sync.Map{&jobs, &handles} {
		for range table.Range {
			entries++
		}
	}
	var stats runtime.MemStats
	debug.FreeOSMemory() // collects, and gives back the free pages, which would blur the resident size
	runtime.ReadMemStats(&stats)
	return fmt.Sprint(runtime.NumGoroutine(), entries, stats.HeapAlloc)
}
