// Package coordinator runs jobs on a cluster of workers. It deals out the pieces of the input
// and collects the answers; the workers do the rest among themselves.
//
// A job's result depends only on its input, and workers keep nothing between jobs. So when a
// worker is lost, the coordinator simply makes another attempt at the job on the others.
//
// The methods of [Cluster] are the jobs. They do not panic: they return task.ErrCanceled if
// their task is canceled, a *graph.InputError for a fault in the input, and an [*Error] for
// a failure of the cluster.
package coordinator

import (
	"crypto/rand"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"graphspine/cluster/runtime/files"
	"graphspine/cluster/runtime/wire"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Cluster is a set of workers, and the record of one job on them. Use a new value for each
// job, and carry Lost over to it.
type Cluster struct {
	wire.Access
	Addresses []string      // the HOST:PORT of each worker, as the others can reach it too
	Memory    int           // each worker's budget in bytes; 0 leaves it to the worker
	Patience  time.Duration // how long a worker may be silent; 0 for wire.Patience

	// SharedDisk says that all workers see the same files, so that none is lost with a worker.
	SharedDisk bool

	// Lost gives, by address, why each worker was lost that is to be left out. The job adds
	// those that it loses, and counts them in Retries.
	Lost    map[string]string
	Retries int

	// clockPaused, if set, is asked at each tick whether to leave that tick out of the
	// workers' silence. With it, a test's outcome need not depend on the machine's load.
	clockPaused func(calls []call) bool
}

// Error is a failure of the cluster, as opposed to a fault in the input.
type Error struct {
	Message string // it names the workers concerned
}

// Error returns the message.
func (e *Error) Error() string { return e.Message }

// Piece is a piece of the input, and the workers that can read it.
type Piece struct {
	files.Piece
	Holders []string // the addresses of those workers; nil if any worker can take the piece

	edges graph.Edges // the rows of a piece without a path, which the coordinator sends
}

// Reply is what one worker answered in the attempt that succeeded.
type Reply struct {
	wire.Outcome
	Address string

	data map[int][][]byte // the bytes of its Data messages, by the position of their piece
}

// lostWorkerError is a failure that an attempt on the other workers can make up for.
type lostWorkerError struct{ address, cause string }

// Error says which worker was lost, and why.
func (e *lostWorkerError) Error() string {
	return fmt.Sprintf("worker %s was lost (%s)", e.address, e.cause)
}

// guard checks what every job needs, and runs one so that it returns an error where it would
// panic.
func (c *Cluster) guard(t *task.Task, job func() error) error {
	if c == nil || len(c.Addresses) == 0 {
		return graph.Errorf("a cluster needs at least one worker")
	}
	if t == nil {
		return graph.Errorf("a job on a cluster needs a task")
	}
	return task.Guard(job)
}

// run deals out the pieces and has the workers carry out the order. Whenever a worker is
// lost, it starts again on the others. It returns the replies by rank.
func (c *Cluster) run(t *task.Task, order wire.Order, pieces []Piece) ([]Reply, error) {
	order.Job, order.Memory = rand.Text(), c.Memory
	if c.Lost == nil {
		c.Lost = map[string]string{}
	}
	for ; ; order.Attempt++ {
		order.Peers = slices.DeleteFunc(slices.Clone(c.Addresses), c.isLost)
		if len(order.Peers) == 0 {
			return nil, &Error{Message: "no worker is left: " + c.describeLosses(c.Addresses)}
		}
		shares, err := c.deal(pieces, order.Peers)
		if err != nil {
			return nil, err
		}
		replies, err := c.attempt(t, order, shares)
		if errors.Is(err, errPaused) {
			continue
		}
		lost, canRetry := errors.AsType[*lostWorkerError](err)
		if !canRetry {
			return replies, err
		}
		c.Lost[lost.address] = lost.cause
		c.Retries++
	}
}

func (c *Cluster) isLost(address string) bool { return c.Lost[address] != "" }

// describeLosses says that the given workers were lost, and why.
func (c *Cluster) describeLosses(addresses []string) string {
	var losses []string
	for _, address := range addresses {
		lost := lostWorkerError{address: address, cause: c.Lost[address]}
		losses = append(losses, lost.Error())
	}
	return strings.Join(losses, "; ")
}

// deal returns each worker's share of the pieces, by rank, with their Position set. Each
// piece in turn goes to the worker with the least load among those that can read it.
func (c *Cluster) deal(pieces []Piece, workers []string) ([][]Piece, error) {
	shares := make([][]Piece, len(workers))
	loads := make([]int, len(workers))
	for position, piece := range pieces {
		best := -1
		for rank, address := range workers {
			canRead := piece.Holders == nil || slices.Contains(piece.Holders, address)
			if canRead && (best < 0 || loads[rank] < loads[best]) {
				best = rank
			}
		}
		if best < 0 {
			losses := c.describeLosses(piece.Holders)
			message := fmt.Sprintf("%s, and no other worker has %s", losses, piece.Path)
			return nil, &Error{Message: message}
		}
		piece.Position = position
		shares[best] = append(shares[best], piece)
		loads[best] += piece.Rows + 1 // Even a piece without rows takes some work.
	}
	return shares, nil
}
