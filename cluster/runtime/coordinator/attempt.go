package coordinator

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"graphspine/cluster/runtime/wire"
	"graphspine/gopkg/task"
)

// tick is how often an attempt looks at its workers' silence and progress. Silence is
// counted in ticks, and not by the clock, so that a pause of this process blames no worker.
const tick = 20 * time.Millisecond

// progressSteps is the number of steps in which progress is counted.
const progressSteps = 1_000_000

// errPaused says that a call broke after this process had stood still. The workers hang up on
// a silent caller, so none of them is to blame.
var errPaused = errors.New("the caller was paused")

// pauseWatch notices that this process has stood still, as under Ctrl-Z or on a sleeping laptop.
type pauseWatch struct {
	limit  time.Duration
	last   time.Time
	paused bool
}

// look reports whether the limit has ever passed between two calls of it.
func (w *pauseWatch) look() bool {
	now := time.Now().Round(0) // By the wall clock, since the monotonic one stops during sleep.
	w.paused = w.paused || (!w.last.IsZero() && now.Sub(w.last) > w.limit)
	w.last = now
	return w.paused
}

// attempt sends the order to each of its peers, with that worker's share of the pieces, and
// returns their replies by rank. It gives up at the first failure, which is a
// *lostWorkerError or errPaused if another attempt could succeed.
func (c *Cluster) attempt(t *task.Task, order wire.Order, shares [][]Piece) ([]Reply, error) {
	watch := &pauseWatch{limit: wire.Patience / 2}
	watch.look()
	ctx, hangUp := context.WithCancel(context.Background())
	calls := make([]call, len(shares))
	// A call may post twice: once from within converse, and once when that returns.
	results := make(chan error, 2*len(calls))
	ended := make(chan struct{}, len(calls))
	// The pieces may be views of the caller's memory, so no call may outlive the attempt.
	defer func() {
		hangUp()
		for range calls {
			<-ended
		}
	}()
	for rank := range calls {
		own := order
		own.Rank = rank
		converse := func() error {
			return calls[rank].converse(ctx, c.Access, own, shares[rank], results)
		}
		task.Go(converse, func(err error) {
			results <- err
			ended <- struct{}{}
		})
	}

	if err := c.await(t, order.Peers, calls, results, watch); err != nil {
		if _, lost := errors.AsType[*lostWorkerError](err); lost && watch.look() {
			return nil, errPaused
		}
		return nil, err
	}
	replies := make([]Reply, len(calls))
	for rank := range calls {
		replies[rank] = calls[rank].reply
	}
	return replies, nil
}

// await returns once every call has succeeded, or one has failed or been silent for too long.
// Meanwhile the task shows the progress of the slowest worker.
func (c *Cluster) await(
	t *task.Task, peers []string, calls []call, results <-chan error, watch *pauseWatch,
) error {
	patience := cmp.Or(c.Patience, wire.Patience)
	t.Stage(1, progressSteps)
	shown := 0
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	for waiting := len(calls); waiting > 0; {
		select {
		case err := <-results:
			if err != nil {
				return err
			}
			waiting--
		case <-ticker.C:
			t.Check()
			watch.look()
			if c.clockPaused != nil && c.clockPaused(calls) {
				continue
			}
			slowest := progressSteps
			for rank := range calls {
				call := &calls[rank]
				if call.finished.Load() {
					continue
				}
				if call.silentTicks.Add(1) > int64(patience/tick) {
					cause := fmt.Sprintf("silent for %v", patience)
					return &lostWorkerError{address: peers[rank], cause: cause}
				}
				slowest = min(slowest, int(call.progress.Load()))
			}
			if slowest > shown {
				t.Advance(slowest - shown)
				shown = slowest
			}
		}
	}
	return nil
}
