// Package coordinator runs jobs on workers. It deals out the pieces of the input and
// collects the answers; the workers do the rest among themselves.
//
// A job is a pure function of its input, and workers keep nothing between jobs. So when
// a worker is lost, the job simply runs again on the others.
package coordinator

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"graphspine/cluster/algorithms/team"
	"graphspine/cluster/runtime/files"
	"graphspine/cluster/runtime/wire"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Cluster is a set of workers. One value serves one job.
type Cluster struct {
	wire.Access
	Addresses []string
	Memory    int               // each worker's budget in bytes; 0 leaves it to the worker
	Patience  time.Duration     // 0 for wire.Patience
	Lost      map[string]string // the cause, by address; a job adds to it
	Retries   int
}

// Error is a failure of the cluster. It names the worker.
type Error struct{ Message string }

func (e *Error) Error() string { return e.Message }

// Piece is a piece of input, and the workers that can read it: any, if none are listed.
type Piece struct {
	files.Piece
	Holders []string

	edges graph.Edges // of a piece that the caller holds
}

// Reply is what one worker answered.
type Reply struct {
	wire.Outcome
	Address string
	data    map[int][][]byte // by piece
}

// loss is a failure that the other workers can make up for.
type loss struct{ address, cause string }

func (l *loss) Error() string { return fmt.Sprintf("worker %s was lost (%s)", l.address, l.cause) }

// run carries out an order, again on the survivors whenever a worker is lost.
func (c *Cluster) run(t *task.Task, order wire.Order, pieces []Piece) ([]Reply, error) {
	order.Job, order.Memory = rand.Text(), c.Memory
	if c.Lost == nil {
		c.Lost = map[string]string{}
	}
	for ; ; order.Attempt++ {
		order.Peers = slices.DeleteFunc(slices.Clone(c.Addresses), func(address string) bool { return c.Lost[address] != "" })
		if len(order.Peers) == 0 {
			return nil, &Error{"no worker is left: " + c.losses(c.Addresses)}
		}
		hands, err := c.deal(pieces, order.Peers)
		if err != nil {
			return nil, err
		}
		replies, err := c.attempt(t, order, hands)
		lost, ok := errors.AsType[*loss](err)
		if !ok {
			return replies, err
		}
		c.Lost[lost.address], c.Retries = lost.cause, c.Retries+1
	}
}

func (c *Cluster) losses(addresses []string) string {
	var each []string
	for _, address := range addresses {
		each = append(each, (&loss{address, c.Lost[address]}).Error())
	}
	return strings.Join(each, "; ")
}

// deal gives each piece to the worker with the fewest rows among those that can read it.
func (c *Cluster) deal(pieces []Piece, workers []string) ([][]Piece, error) {
	hands, rows := make([][]Piece, len(workers)), make([]int, len(workers))
	for position, piece := range pieces {
		best := -1
		for rank, address := range workers {
			if (piece.Holders == nil || slices.Contains(piece.Holders, address)) && (best < 0 || rows[rank] < rows[best]) {
				best = rank
			}
		}
		if best < 0 {
			return nil, &Error{fmt.Sprintf("%s, and no other worker has %s", c.losses(piece.Holders), piece.Path)}
		}
		piece.Position = position
		hands[best], rows[best] = append(hands[best], piece), rows[best]+piece.Rows+1
	}
	return hands, nil
}

// call is one worker's side of an attempt.
type call struct {
	reply           Reply
	heard, progress atomic.Int64 // ticks of silence; millionths
	finished        atomic.Bool
}

const tick = 20 * time.Millisecond

func (c *Cluster) attempt(t *task.Task, order wire.Order, hands [][]Piece) ([]Reply, error) {
	ctx, hangUp := context.WithCancel(context.Background())
	calls, verdicts, ended := make([]call, len(hands)), make(chan error, 2*len(hands)), make(chan struct{}, len(hands))
	defer func() { // the pieces may be the caller's memory, so nothing may outlive this
		hangUp()
		for range calls {
			<-ended
		}
	}()
	for rank := range calls {
		own := order
		own.Rank = rank
		task.Go(func() error { return c.converse(ctx, own, hands[rank], &calls[rank], verdicts) },
			func(err error) { verdicts <- err; ended <- struct{}{} })
	}
	patience := c.Patience
	if patience == 0 {
		patience = wire.Patience
	}
	t.Stage(1, 1e6)
	// Silence is counted in ticks, not by the clock, so a pause of this process blames no one.
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	for waiting, shown := len(calls), int64(0); waiting > 0; {
		select {
		case err := <-verdicts:
			if waiting--; err != nil {
				return nil, err
			}
		case <-ticker.C:
			t.Check()
			least := int64(1e6)
			for rank := range calls {
				if call := &calls[rank]; !call.finished.Load() {
					if least = min(least, call.progress.Load()); call.heard.Add(1) > int64(patience/tick) {
						return nil, &loss{order.Peers[rank], fmt.Sprintf("silent for %v", patience)}
					}
				}
			}
			t.Advance(int(max(least, shown) - shown))
			shown = max(least, shown)
		}
	}
	replies := make([]Reply, len(calls))
	for rank := range calls {
		replies[rank] = calls[rank].reply
	}
	return replies, nil
}

// converse sends a worker its order, listens, and posts the verdict. Good or bad, it then
// stays on the line until the attempt ends. A worker that is hung up on leaves its peers,
// and their blame could arrive before the true cause.
func (c *Cluster) converse(ctx context.Context, order wire.Order, hand []Piece, call *call, verdicts chan<- error) error {
	address := order.Peers[order.Rank]
	call.reply = Reply{Address: address, data: map[int][][]byte{}}
	for _, piece := range hand {
		order.Pieces = append(order.Pieces, piece.Piece)
	}
	stream, hangUp, err := c.Dial(ctx, address)
	if err != nil {
		return blame(address, err)
	}
	sent := make(chan struct{})
	defer func() { hangUp(); <-sent }()
	// A failed send shows, with its real cause, as a failed read.
	task.Go(func() error { return send(stream, order, hand) }, func(error) { close(sent) })
	verdicts <- task.Guard(func() error { return call.listen(stream, order.Peers) })
	<-ctx.Done()
	return nil
}

// listen gathers the worker's reply.
func (call *call) listen(stream *wire.Stream, peers []string) error {
	defer call.finished.Store(true)
	for {
		note, data, err := stream.Read(func() { call.heard.Store(0) })
		if err != nil {
			return blame(call.reply.Address, err)
		}
		switch note.Kind {
		case wire.Alive:
			call.progress.Store(int64(note.Progress * 1e6))
		case wire.Done:
			if err := json.Unmarshal(data, &call.reply.Outcome); err != nil {
				return err
			}
			return failure(call.reply, peers)
		default:
			call.reply.data[note.Number] = append(call.reply.data[note.Number], data)
		}
	}
}

func send(stream *wire.Stream, order wire.Order, hand []Piece) error {
	err := stream.WriteJSON(wire.Note{Kind: wire.Request}, order)
	for _, piece := range hand {
		g := piece.edges
		for _, column := range [][]byte{team.AsBytes(g.Source), team.AsBytes(g.Target), team.AsBytes(g.Weight)} {
			if err == nil && piece.Path == "" {
				err = stream.Write(wire.Note{Kind: wire.Data}, column)
			}
		}
	}
	return err
}

// blame tells a worker that is out of reach from one that refuses the call.
func blame(address string, err error) error {
	s, remote := status.FromError(err)
	if remote && s.Code() != codes.Unauthenticated && s.Code() != codes.InvalidArgument && s.Code() != codes.Unimplemented {
		return &loss{address, s.Message()}
	}
	return &Error{fmt.Sprintf("worker %s: %s", address, s.Message())}
}

func failure(reply Reply, peers []string) error {
	switch {
	case reply.Error == "":
		return nil
	case reply.Fault == "peer" && reply.Peer >= 0 && reply.Peer < len(peers):
		return &loss{peers[reply.Peer], fmt.Sprintf("worker %s cannot reach it: %s", reply.Address, reply.Error)}
	case reply.Fault == "input":
		return graph.Errorf("%s (on worker %s)", reply.Error, reply.Address)
	}
	return &Error{fmt.Sprintf("worker %s: %s", reply.Address, reply.Error)}
}
