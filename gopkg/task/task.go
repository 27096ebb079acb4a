// Package task gives a computation its threads, progress, cancellation and memory check.
//
// Cancellation and a refused allocation unwind the stack as panics (see [Abort]), so that inner
// loops need not pass errors up. A function that returns an error stops the unwinding with
// [Recover]. To call one that returns none, wrap the call in [Guard].
package task

import (
	"errors"
	"runtime"
	"sync"
	"sync/atomic"
)

// ErrCanceled is the error of work that was stopped by [Task.Cancel].
var ErrCanceled = errors.New("canceled")

// Task is one computation. Cancel and Progress may be called from any goroutine.
type Task struct {
	threads int
	stopped *atomic.Pointer[error] // why the work must end, or nil while it may go on

	// Progress is a bar from 0 to 1, which the stages of the work fill one after another.
	mu          sync.Mutex
	base, share float64      // the current stage covers [base, base+share] of the bar
	steps       int          // how many steps the current stage has
	reserved    float64      // how much of the end of the bar Within keeps for later work
	done        atomic.Int64 // how many steps of the current stage are finished
}

// New returns a task that uses the given number of threads; 0 means one per core.
func New(threads int) *Task {
	cores := runtime.GOMAXPROCS(0)
	if threads <= 0 {
		threads = cores
	}
	// Threads far beyond the cores cost memory and gain nothing.
	return &Task{threads: min(threads, max(cores, 8)), stopped: new(atomic.Pointer[error])}
}

// Single returns a task for one worker of a parallel loop, whose work has loops and stages of its
// own. It has one thread, stops when t does, and leaves the progress of t alone.
func (t *Task) Single() *Task { return &Task{threads: 1, stopped: t.stopped} }

// Aside returns a task for a piece of work in the midst of a stage, which has stages of its own. It
// has the threads of t, stops when t does, and leaves the progress of t alone.
func (t *Task) Aside() *Task { return &Task{threads: t.threads, stopped: t.stopped} }

// Threads is the number of workers that the parallel loops use.
func (t *Task) Threads() int { return t.threads }

// Cancel asks the work to stop. It ends with [ErrCanceled] at its next call of Check.
func (t *Task) Cancel() { t.stop(ErrCanceled) }

// stop records why the work must end. Of several causes, the first is kept.
func (t *Task) stop(cause error) { t.stopped.CompareAndSwap(nil, &cause) }

// Check calls [Abort] if the task was cancelled or ran out of memory.
func (t *Task) Check() {
	if cause := t.stopped.Load(); cause != nil {
		Abort(*cause)
	}
}

// Stage ends the current stage of the progress bar and starts one of the given
// number of steps, which takes the given share of what is left of the bar.
func (t *Task) Stage(share float64, steps int) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.base = t.fraction()
	t.share, t.steps = share*max(0, 1-t.reserved-t.base), steps
	t.done.Store(0)
}

// Within confines the stages of f to the given share of what is left of the bar.
func (t *Task) Within(share float64, f func()) {
	t.mu.Lock()
	outer := t.reserved
	t.reserved += (1 - share) * (1 - outer - t.fraction())
	t.mu.Unlock()
	f()
	t.mu.Lock()
	t.reserved = outer
	t.mu.Unlock()
}

// Advance records finished steps of the current stage.
func (t *Task) Advance(steps int) { t.done.Add(int64(steps)) }

// Progress is the finished share of the work. It never falls.
func (t *Task) Progress() float64 {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.fraction()
}

// fraction is Progress for a caller that holds the lock.
func (t *Task) fraction() float64 {
	return t.base + t.share*min(1, float64(t.done.Load())/float64(max(t.steps, 1)))
}
