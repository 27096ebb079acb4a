// Package facade is what gopy binds. It converts and delegates.
//
// Every operation is a job with one shape: JSON parameters and Arrow record
// batches in, a JSON report and Arrow record batches out. Batches cross through
// the Arrow C Data Interface, in a block of slots that the caller owns; a slot is
// an ArrowArray followed by an ArrowSchema. The caller polls, so that it can show
// progress and answer Ctrl-C.
package facade

import (
	"encoding/json"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"time"
	"unsafe"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/cdata"

	"graphspine/cluster/runtime/coordinator"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

type job struct {
	task    *task.Task
	params  []byte
	inputs  []arrow.Record
	outputs []arrow.Record
	report  any
	err     error
	done    chan struct{}
}

var jobs sync.Map // id → *job

// Go collects whenever its heap has doubled, which with so little alive would be every
// few small jobs. The ballast counts as alive, and being untouched, takes no memory.
var ballast = make([]byte, 16<<20)

func init() { runtime.KeepAlive(&ballast) }

func slot(block int64, i int) (*cdata.CArrowArray, *cdata.CArrowSchema) {
	const arraySize, schemaSize = unsafe.Sizeof(cdata.CArrowArray{}), unsafe.Sizeof(cdata.CArrowSchema{})
	at := uintptr(block) + uintptr(i)*(arraySize+schemaSize)
	return cdata.ArrayFromPtr(at), cdata.SchemaFromPtr(at + arraySize)
}

// Start takes over the batches in the first slots of the block and starts a job
// under an id of the caller's choice. Finish or Cancel must follow. A brief job ends
// before Start returns, since waking another thread would take longer than its work.
func Start(id int64, operation, params string, threads int, block int64, batches int, brief bool) {
	j := &job{task: task.New(threads), params: []byte(params), done: make(chan struct{})}
	jobs.Store(id, j)
	imported := task.Guard(func() error {
		for i := range batches {
			record, err := cdata.ImportCRecordBatch(slot(block, i))
			if err != nil {
				return err
			}
			j.inputs = append(j.inputs, record)
		}
		return nil
	})
	work := func() (err error) {
		run, known := operations[operation]
		if imported != nil || !known {
			return errors.Join(fmt.Errorf("cannot start operation %q", operation), imported)
		}
		j.report, err = run(j)
		return err
	}
	end := func(err error) {
		j.err = err
		close(j.done)
	}
	if brief {
		end(task.Guard(work))
	} else {
		task.Go(work, end)
		task.Go(func() error { j.task.WatchMemory(j.done); return nil }, func(error) {})
	}
}

// Wait returns -1 once the job has ended, or its progress after the given time.
func Wait(id int64, milliseconds int) float64 {
	found, ok := jobs.Load(id)
	if !ok {
		return -1
	}
	j := found.(*job)
	timer := time.NewTimer(time.Duration(milliseconds) * time.Millisecond)
	defer timer.Stop()
	select {
	case <-j.done:
		return -1
	case <-timer.C:
		return j.task.Progress()
	}
}

type outcome struct {
	Report  any    `json:"report"`
	Batches int    `json:"batches"`
	Error   string `json:"error,omitempty"`
	Kind    string `json:"kind,omitempty"`
	Edge    int    `json:"edge"`
}

// Finish waits for the job, moves its batches to the block, forgets it, and
// returns its outcome as JSON.
func Finish(id int64, block int64, slots int) string {
	result := outcome{Edge: -1}
	var text []byte
	err := task.Guard(func() (err error) {
		found, _ := jobs.Load(id)
		j := found.(*job)
		<-j.done
		defer Cancel(id)
		if j.err != nil {
			result.Report = j.report
			return j.err
		}
		if len(j.outputs) > slots {
			return fmt.Errorf("%d results for %d slots", len(j.outputs), slots)
		}
		if text, err = json.Marshal(outcome{Report: j.report, Batches: len(j.outputs)}); err != nil {
			return err
		}
		for i, record := range j.outputs {
			array, schema := slot(block, i)
			cdata.ExportArrowRecordBatch(record, array, schema)
		}
		return nil
	})
	if err == nil {
		return string(text)
	}
	result.Error, result.Kind = err.Error(), "internal"
	if input, ok := errors.AsType[*graph.InputError](err); ok {
		result.Kind, result.Edge = "input", input.Edge
		if input.Limit {
			result.Kind = "limit"
		}
	} else if _, ok := errors.AsType[*task.MemoryError](err); ok {
		result.Kind = "limit"
	} else if _, ok := errors.AsType[*coordinator.Error](err); ok {
		result.Kind = "cluster"
	}
	text, _ = json.Marshal(result) // a failed job reports only strings and integers
	return string(text)
}

// Cancel stops the job if there is one, waits for it, and releases what it holds.
func Cancel(id int64) {
	if found, ok := jobs.LoadAndDelete(id); ok {
		j := found.(*job)
		j.task.Cancel()
		<-j.done
		_ = task.Guard(func() error { // nothing more can be done about a failed release
			for _, record := range append(j.inputs, j.outputs...) {
				record.Release()
			}
			return nil
		})
	}
}

// held keeps what outlives a job, under handles of the caller's choice.
var held sync.Map

func holding[T any](handle int64) T {
	value, _ := held.Load(handle)
	return value.(T)
}

// Release forgets what a handle holds.
func Release(handle int64) { held.Delete(handle) }

// Reserve returns why that many more bytes do not fit in memory, or "" if they do.
func Reserve(what string, bytes float64) string {
	if err := task.Guard(func() error { task.Reserve(what, bytes); return nil }); err != nil {
		return err.Error()
	}
	return ""
}

// Holdings serves leak tests. It counts the goroutines, the jobs and handles, and the
// bytes that survive a collection.
func Holdings() string {
	kept := 0
	for _, table := range []*sync.Map{&jobs, &held} {
		for range table.Range {
			kept++
		}
	}
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return fmt.Sprint(runtime.NumGoroutine(), kept, stats.HeapAlloc)
}

// operation does a job's work and returns its report.
type operation func(j *job) (any, error)

// operations is filled by the files of this package, each with its own.
var operations = map[string]operation{}

// register adds an operation whose parameters are decoded into P.
func register[P any](name string, run func(j *job, params P) (any, error)) {
	operations[name] = func(j *job) (any, error) {
		var params P
		if err := json.Unmarshal(j.params, &params); err != nil {
			return nil, fmt.Errorf("parameters of %s: %w", name, err)
		}
		return run(j, params)
	}
}

// registerOnGraph adds an operation whose first batch is an edge list.
func registerOnGraph[P any](name string, run func(j *job, g *graph.Edges, params P) (any, error)) {
	register(name, func(j *job, params P) (any, error) {
		var shape struct {
			Nodes    int
			Directed bool
		}
		if err := json.Unmarshal(j.params, &shape); err != nil {
			return nil, err
		}
		g, err := graph.FromRecord(j.inputs[0], shape.Nodes, shape.Directed)
		if err != nil {
			return nil, err
		}
		return run(j, &g, params)
	})
}
