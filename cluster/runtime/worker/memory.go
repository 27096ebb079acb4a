package worker

import (
	"runtime/debug"
	"runtime/metrics"
	"time"

	"graphspine/gopkg/task"
)

// Once its peak memory is above these sizes, a worker hands free memory back to the system
// as each new phase starts, and after its last job. Below them that is not worth the time.
const (
	releaseBetweenPhasesAbove = 200 << 20
	releaseAfterJobsAbove     = 256 << 20
)

// budget returns the bytes that a job may use on this worker. The order's limit comes
// first, then the worker's own, and then the worker's share of half of the free memory.
func (j *job) budget() int {
	config := &j.server.config
	switch {
	case j.order.Memory > 0:
		return j.order.Memory
	case config.Memory > 0:
		return config.Memory
	}
	return int(task.FreeMemory()) / 2 / max(config.Sharing, 1)
}

// paceGarbageCollector lets the heap grow between collections by an eighth, or by 24 MB if
// that is more, where Go would let it double. A worker's heap is a few large arrays without
// pointers, so collecting often is cheap. It never returns.
func paceGarbageCollector() error {
	const leastPercent, leastGrowthMB, leastHeapMB = 12, 24, 4
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	current := 0
	for {
		metrics.Read(live)
		liveMB := max(leastHeapMB, live[0].Value.Uint64()>>20)
		percent := int(max(leastPercent, 100*leastGrowthMB/liveMB))
		if percent != current {
			current = percent
			debug.SetGCPercent(percent)
		}
		time.Sleep(20 * time.Millisecond)
	}
}
