// Package task gives a computation its threads, progress, cancellation and
// memory check.
//
// Cancellation and a refused allocation unwind the stack as panics, so kernels
// stay free of error plumbing. Call kernels inside [Guard], which turns every
// panic back into an error.
package task

import (
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// ErrCanceled is what [Guard] returns for a task stopped by [Task.Cancel].
var ErrCanceled = errors.New("canceled")

// Task is one computation. Cancel and Progress may be called from any goroutine.
type Task struct {
	threads int
	stopped atomic.Pointer[error] // why the work must end, once it must

	mu          sync.Mutex
	base, share float64 // the current stage covers [base, base+share] of the bar
	steps       int
	reserved    float64 // the end of the bar, which Within keeps for later work
	done        atomic.Int64
}

// New returns a task that uses the given number of threads; 0 means one per core.
func New(threads int) *Task {
	cores := runtime.GOMAXPROCS(0)
	if threads <= 0 {
		threads = cores
	}
	// Threads far beyond the cores cost memory and gain nothing.
	return &Task{threads: min(threads, max(cores, 8))}
}

// Threads is the number of workers that the parallel loops use.
func (t *Task) Threads() int { return t.threads }

// Cancel makes the next Check unwind.
func (t *Task) Cancel() { t.stop(ErrCanceled) }

func (t *Task) stop(cause error) { t.stopped.CompareAndSwap(nil, &cause) }

// Check unwinds to the enclosing Guard if the task was canceled or ran out of memory.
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

func (t *Task) fraction() float64 {
	return t.base + t.share*min(1, float64(t.done.Load())/float64(max(t.steps, 1)))
}

type aborted struct{ err error }

// Abort unwinds to the enclosing Guard, which returns err.
func Abort(err error) { panic(aborted{err}) }

// Guard runs f and returns its error, or the cause of its panic.
func Guard(f func() error) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case aborted:
			err = cause.err
		default:
			err = fmt.Errorf("internal error: %v\n%s", cause, debug.Stack())
		}
	}()
	return f()
}

// Go runs f under Guard in a new goroutine and hands the outcome to done. Every
// goroutine starts here, since a stray panic would end the host process.
func Go(f func() error, done func(error)) {
	go func() { done(Guard(f)) }()
}
