package task

import (
	"errors"
	"strings"
	"testing"
)

func TestPanicInAWorkerBecomesAnError(t *testing.T) {
	err := Guard(func() error {
		New(4).For(1000, 1, func(_, lo, _ int) { _ = make([]int, 500)[lo] })
		return nil
	})
	if err == nil || !strings.Contains(err.Error(), "index out of range") {
		t.Fatalf("got %v", err)
	}
}

func TestOversizeAllocationIsRefused(t *testing.T) {
	err := Guard(func() error { _ = Make[float64](1 << 45); return nil })
	if _, ok := errors.AsType[*MemoryError](err); !ok {
		t.Fatalf("got %v", err)
	}
}

func TestStagesShareWhatIsLeft(t *testing.T) {
	run := New(1)
	run.Stage(0.5, 4)
	run.Advance(4)
	run.Stage(1, 2)
	run.Advance(1)
	if got := run.Progress(); got != 0.75 {
		t.Fatalf("got %v", got)
	}
}

func TestRecoverKeepsTheError(t *testing.T) {
	cause := &MemoryError{What: "the test"}
	aborting := func() (err error) {
		defer Recover(&err)
		New(4).For(100, 1, func(_, _, _ int) { Abort(cause) })
		return nil
	}
	returning := func() (err error) {
		defer Recover(&err)
		return cause
	}
	for _, err := range []error{aborting(), returning()} {
		if got, _ := errors.AsType[*MemoryError](err); got != cause {
			t.Errorf("got %v", err)
		}
	}
}
