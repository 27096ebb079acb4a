package worker

import (
	"context"
	"errors"
	"os"
	"runtime/debug"
	"sync"
	"time"

	"graphspine/cluster/algorithms/team"
	"graphspine/cluster/runtime/wire"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// job is an order while it is being carried out.
type job struct {
	order   *wire.Order
	server  *Server
	peers   *peerLink
	team    *team.Team
	outcome wire.Outcome

	coordinator *wire.Stream
	sending     sync.Mutex // Heartbeats and results come from different goroutines.
}

// serveOrder carries out an order, and sends heartbeats meanwhile. It returns once the
// coordinator has hung up, which also cancels any work that is left.
func (s *Server) serveOrder(ctx context.Context, stream *wire.Stream, order *wire.Order) error {
	if s.running.Add(1) == 1 {
		task.ResetPeakMemory()
	}
	j := s.newJob(ctx, stream, order)
	defer func() {
		j.peers.close()
		wasLast := s.running.Add(-1) == 0
		if wasLast && j.outcome.Peak > releaseAfterJobsAbove {
			debug.FreeOSMemory()
		}
	}()
	stopWatching := context.AfterFunc(ctx, j.team.Task.Cancel)
	defer stopWatching()

	processorBefore := task.ProcessorSeconds()
	j.completeOutcome(j.runWithHeartbeats())
	j.outcome.ProcessorSeconds = task.ProcessorSeconds() - processorBefore
	if err := stream.WriteJSON(wire.Note{Kind: wire.Done}, j.outcome); err != nil {
		return err
	}
	// Peers may still be working. If their calls from this worker ended now, they would
	// report it lost.
	<-ctx.Done()
	return nil
}

func (s *Server) newJob(ctx context.Context, stream *wire.Stream, order *wire.Order) *job {
	j := &job{order: order, server: s, peers: s.newPeerLink(ctx, order), coordinator: stream}
	j.team = team.New(task.New(s.config.Threads), order.Rank, len(order.Peers), j.peers)
	j.team.OnPhase = func(name string) {
		// A new phase's arrays seldom fit the holes that those of the last phase left.
		_, isRepeated := j.team.Stats.Seconds[name]
		if !isRepeated && task.PeakMemory() > releaseBetweenPhasesAbove {
			debug.FreeOSMemory()
		}
		if s.config.OnPhase != nil {
			s.config.OnPhase(name)
		}
	}
	return j
}

// runWithHeartbeats runs the job, and tells the coordinator of its progress until it ends.
func (j *job) runWithHeartbeats() error {
	finished := make(chan error, 1)
	task.Go(j.run, func(err error) { finished <- err })
	heartbeat := time.NewTicker(min(100*time.Millisecond, j.server.config.Patience/8))
	defer heartbeat.Stop()
	for {
		select {
		case <-heartbeat.C:
			// If sending fails, the call's context ends, and that cancels the job.
			_ = j.reply(wire.Note{Kind: wire.Alive, Progress: j.team.Task.Progress()}, nil)
		case err := <-finished:
			return err
		}
	}
}

// reply sends a message to the coordinator.
func (j *job) reply(note wire.Note, data []byte) error {
	j.sending.Lock()
	defer j.sending.Unlock()
	return j.coordinator.Write(note, data)
}

// completeOutcome adds the job's measurements to its outcome, and its error if it had one.
func (j *job) completeOutcome(err error) {
	j.team.Phase("")
	outcome := &j.outcome
	outcome.Pid, outcome.Stats, outcome.Peak = os.Getpid(), j.team.Stats, task.PeakMemory()
	if err == nil {
		return
	}
	outcome.Error = err.Error()
	if lost, ok := errors.AsType[*lostPeerError](err); ok {
		outcome.Fault, outcome.Peer = wire.PeerFault, lost.rank
	} else if input, ok := errors.AsType[*graph.InputError](err); ok && !input.Limit {
		outcome.Fault = wire.InputFault // A limit is the worker's, and no fault of the input.
		if err.Error() == input.Error() {
			outcome.Input = input
		}
	}
}
