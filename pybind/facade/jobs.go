package facade

import (
	"encoding/json"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/cdata"
	"github.com/apache/arrow/go/v17/arrow/memory"

	"graphspine/cluster/runtime/coordinator"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// job is one run of an operation, from Start until Finish or Cancel.
type job struct {
	task   *task.Task
	params []byte // as JSON
	inputs []arrow.Record

	// Other goroutines may read these only once done is closed.
	outputs []arrow.Record
	buffers []*memory.Buffer // what was allocated for the outputs, which take references of their own
	report  any              // of the operation's report type, or nil if the operation did not return
	err     error
	done    chan struct{}
}

// jobs holds each *job under its id.
var jobs sync.Map

// Start starts a job under an id of the caller's choice. Finish or Cancel must follow, and
// Finish reports any failure to start.
//
// The params are JSON, and 0 threads means one per core. The job takes over the given number
// of batches from the first slots of the block, which is the address of an array of slots
// that the caller owns. A slot is an ArrowArray followed by an ArrowSchema, as the Arrow C
// Data Interface defines them.
//
// A brief job runs on the calling thread, and has ended when Start returns. That suits work
// that takes less time than waking another thread would.
func Start(id int64, operation, params string, threads int, block int64, batches int, brief bool) {
	j := &job{task: task.New(threads), params: []byte(params), done: make(chan struct{})}
	jobs.Store(id, j)
	importErr := task.Guard(func() error { return j.importInputs(block, batches) })

	work := func() (err error) {
		run, known := operations[operation]
		if importErr != nil || !known {
			return errors.Join(fmt.Errorf("cannot start operation %q", operation), importErr)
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
		return
	}
	task.Go(work, end)
	watchMemory := func() error {
		j.task.WatchMemory(j.done)
		return nil
	}
	task.Go(watchMemory, func(error) {})
}

// importInputs takes over the batches in the first slots of a block, without a copy.
func (j *job) importInputs(block int64, batches int) error {
	for i := range batches {
		record, err := cdata.ImportCRecordBatch(slot(block, i))
		if err != nil {
			return err
		}
		j.inputs = append(j.inputs, record)
	}
	return nil
}

// Wait waits for a job for at most the given time. It returns -1 once the job has ended, and
// otherwise the finished share of its work, from 0 to 1.
func Wait(id int64, milliseconds int) float64 {
	const ended = -1
	found, ok := jobs.Load(id)
	if !ok {
		return ended
	}
	j := found.(*job)
	timer := time.NewTimer(time.Duration(milliseconds) * time.Millisecond)
	defer timer.Stop()
	select {
	case <-j.done:
		return ended
	case <-timer.C:
		return j.task.Progress()
	}
}

// outcome is what Finish returns, as JSON.
type outcome struct {
	Report  any `json:"report"`  // it is sent even if the job failed
	Batches int `json:"batches"` // how many slots Finish filled

	// The rest describes a failure. Python chooses its exception by the kind.
	Error    string   `json:"error,omitempty"` // the cause
	Place    string   `json:"place"`
	Remedies []string `json:"remedies"`
	Kind     string   `json:"kind,omitempty"` // "input", "limit", "cluster" or "internal"
	Edge     int      `json:"edge"`           // the row of the edge at fault, or -1
}

// Finish waits for a job to end, forgets it, and returns its outcome as JSON. If the job
// succeeded, it moves the job's batches to the block, which has the given number of slots.
func Finish(id int64, block int64, slots int) string {
	var success []byte
	var failedReport any
	err := task.Guard(func() (err error) {
		found, _ := jobs.Load(id)
		j := found.(*job)
		<-j.done
		defer Cancel(id)
		if j.err != nil {
			failedReport = j.report
			return j.err
		}
		if len(j.outputs) > slots {
			return fmt.Errorf("%d results for %d slots", len(j.outputs), slots)
		}
		// The batches move last, since after a failure the caller would not release them.
		success, err = json.Marshal(outcome{Report: j.report, Batches: len(j.outputs)})
		if err != nil {
			return err
		}
		for i, record := range j.outputs {
			array, schema := slot(block, i)
			cdata.ExportArrowRecordBatch(record, array, schema)
		}
		return nil
	})
	if err != nil {
		return describeFailure(err, failedReport)
	}
	return string(success)
}

// describeFailure returns the outcome of a failed job as JSON.
func describeFailure(err error, report any) string {
	failure := outcome{Report: report, Error: err.Error(), Kind: "internal", Edge: -1}
	if input, ok := errors.AsType[*graph.InputError](err); ok {
		failure.Kind, failure.Edge = "input", input.Edge
		if err.Error() == input.Error() { // no wrapper has added to the text
			failure.Error, failure.Place, failure.Remedies = input.Message, input.Place, input.Remedies
		}
		if input.Limit {
			failure.Kind = "limit"
		}
	} else if _, ok := errors.AsType[*task.MemoryError](err); ok {
		failure.Kind = "limit"
	} else if _, ok := errors.AsType[*coordinator.Error](err); ok {
		failure.Kind = "cluster"
	}
	text, err := json.Marshal(failure)
	if err != nil { // JSON cannot hold the report, but the error must still get through.
		failure.Report = nil
		text, _ = json.Marshal(failure)
	}
	return string(text)
}

// Cancel stops a job, waits for it to end, releases what it holds, and forgets it. It does
// nothing if there is no job with that id.
func Cancel(id int64) {
	found, ok := jobs.LoadAndDelete(id)
	if !ok {
		return
	}
	j := found.(*job)
	j.task.Cancel()
	<-j.done
	_ = task.Guard(func() error { // Nothing more can be done about a failed release.
		for _, record := range append(j.inputs, j.outputs...) {
			record.Release()
		}
		for _, buffer := range j.buffers {
			buffer.Release()
		}
		return nil
	})
}
