// Package teamtest runs a distributed algorithm within one process, for examples and
// benchmarks. Each worker is a goroutine, and messages pass through memory.
package teamtest

import (
	"context"
	"sync"

	"graphspine/cluster/algorithms/team"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Algorithm is one worker's part in a distributed algorithm. It marks edges of its shard.
type Algorithm func(tm *team.Team, shard *team.Shard) (graph.Mask, error)

// Run cuts a graph into one piece for each worker, runs the algorithm on all workers at
// once, and returns the rows of the graph that they marked, in rising order. The first
// worker to fail stops the others, and Run returns its error.
func Run(g *graph.Edges, workers int, algorithm Algorithm) ([]uint32, error) {
	if workers < 1 {
		return nil, graph.Errorf("a team needs at least one worker, not %d", workers)
	}
	ctx, fail := context.WithCancelCause(context.Background())
	defer fail(nil)
	links := make([]*link, workers)
	for rank := range links {
		links[rank] = &link{ctx: ctx, peers: links, arrived: make(chan struct{}, 1)}
	}

	marked := make(graph.Mask, g.Len())
	var running sync.WaitGroup
	running.Add(workers)
	for rank := range workers {
		work := func() error {
			tm := team.New(task.New(1), rank, workers, links[rank])
			lo, hi := g.Len()*rank/workers, g.Len()*(rank+1)/workers
			mask, err := algorithm(tm, shardOfRows(tm, g, lo, hi))
			copy(marked[lo:hi], mask)
			return err
		}
		task.Go(work, func(err error) {
			if err != nil {
				fail(err)
			}
			running.Done()
		})
	}
	running.Wait()
	if err := context.Cause(ctx); err != nil {
		return nil, err
	}

	var rows []uint32
	for row, isMarked := range marked {
		if isMarked {
			rows = append(rows, uint32(row))
		}
	}
	return rows, nil
}

// shardOfRows copies the rows [lo, hi) of a graph into a shard of one piece.
func shardOfRows(tm *team.Team, g *graph.Edges, lo, hi int) *team.Shard {
	shard := team.NewShard(hi-lo, g.Directed)
	shard.StartPiece(tm.Rank)
	team.AppendEnds(shard, &shard.Source, g.Source[lo:hi])
	team.AppendEnds(shard, &shard.Target, g.Target[lo:hi])
	shard.Weight = append(shard.Weight, g.Weight[lo:hi]...)
	shard.Finish(tm.Task)
	return shard
}

// link is a team.Link that puts each message straight into the queue of its receiver.
type link struct {
	ctx     context.Context // ends when any worker fails
	peers   []*link         // by rank
	arrived chan struct{}   // wakes a Receive that waits

	mu    sync.Mutex
	queue []team.Message
}

// Send implements team.Link.
func (l *link) Send(to int, m team.Message) {
	aligned := team.AlignedBytes(len(m.Data))
	m.Data = aligned[:copy(aligned, m.Data)]

	peer := l.peers[to]
	peer.mu.Lock()
	peer.queue = append(peer.queue, m)
	peer.mu.Unlock()
	select {
	case peer.arrived <- struct{}{}:
	default: // The peer is due to wake already.
	}
}

// Receive implements team.Link.
func (l *link) Receive(wait bool) (m team.Message, ok bool) {
	for {
		l.mu.Lock()
		ok = len(l.queue) > 0
		if ok {
			m, l.queue = l.queue[0], l.queue[1:]
		}
		l.mu.Unlock()
		if ok || !wait {
			return m, ok
		}
		select {
		case <-l.arrived:
		case <-l.ctx.Done():
			task.Abort(task.ErrCanceled)
		}
	}
}
