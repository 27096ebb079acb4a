package worker

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"sync"

	"github.com/RoaringBitmap/roaring"
	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/ipc"

	"graphspine/cluster/algorithms/solve"
	"graphspine/cluster/algorithms/team"
	"graphspine/cluster/runtime/files"
	"graphspine/cluster/runtime/wire"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// job is an order being carried out.
type job struct {
	*wire.Order
	server  *Server
	key     string
	lines   *lines
	team    *team.Team
	outcome wire.Outcome

	stream  *wire.Stream
	sending sync.Mutex
}

func newJob(ctx context.Context, s *Server, order *wire.Order, stream *wire.Stream) *job {
	j := &job{Order: order, server: s, key: fmt.Sprint(order.Job, "-", order.Attempt), stream: stream}
	box, leave := s.mailbox(j.key)
	j.lines = &lines{ctx: ctx, box: box, closers: []func(){leave}}
	j.team = team.New(task.New(s.config.Threads), order.Rank, len(order.Peers), j.lines)
	j.team.OnPhase = func(name string) {
		// A phase's arrays seldom fit the holes that the last one's left.
		if task.PeakMemory() > 200<<20 {
			debug.FreeOSMemory()
		}
		if s.config.OnPhase != nil {
			s.config.OnPhase(name)
		}
	}
	return j
}

func (j *job) close() {
	for _, closer := range j.lines.closers {
		closer()
	}
}

func (j *job) reply(note wire.Note, data []byte) error {
	j.sending.Lock()
	defer j.sending.Unlock()
	return j.stream.Write(note, data)
}

func (j *job) run() (err error) {
	if j.Action == wire.Prune || j.Action == wire.Write {
		j.team.Phase("connect")
		if err := j.lines.connect(j.server.config, j.Order, j.key); err != nil {
			return err
		}
	}
	switch j.Action {
	case wire.Hello:
		return nil
	case wire.List:
		j.outcome.Pieces, err = j.server.root.List(j.Pattern, j.Format)
		return err
	case wire.Prune:
		return j.prune()
	case wire.Count, wire.Collect:
		return j.read()
	case wire.Write:
		return j.server.root.Write(j.team, j.Pattern, j.Job, j.Attempt, j.Pieces, j.Format, j.Roles)
	}
	return &wire.Malformed{Cause: fmt.Sprintf("unknown action %q", j.Action)}
}

func (j *job) read() error {
	j.team.Phase("read")
	j.team.Task.Stage(1, len(j.Pieces))
	for _, piece := range j.Pieces {
		var buffer bytes.Buffer
		var writer *ipc.Writer
		err := j.server.root.Rows(j.team.Task, piece, j.Format, j.Action == wire.Collect, j.Roles, func(record arrow.Record) error {
			if j.outcome.Rows += int(record.NumRows()); j.Action == wire.Count {
				return nil
			}
			if writer == nil {
				writer = ipc.NewWriter(&buffer, ipc.WithSchema(record.Schema()))
			}
			return writer.Write(record)
		})
		if err == nil && writer != nil {
			err = errors.Join(writer.Close(), j.reply(wire.Note{Kind: wire.Data, Number: piece.Position}, buffer.Bytes()))
		}
		if err != nil {
			return err
		}
		j.team.Task.Advance(1)
	}
	return nil
}

func (j *job) load() (*team.Shard, error) {
	t, expected := j.team.Task, 0
	for _, piece := range j.Pieces {
		if piece.Kept != nil {
			piece.Rows = int(files.Decode(piece.Kept).GetCardinality())
		}
		expected += piece.Rows
	}
	shard := team.NewShard(expected, j.Problem.Directed)
	t.Stage(0.3, len(j.Pieces))
	for _, piece := range j.Pieces {
		shard.StartPiece(piece.Position)
		receive := j.receive
		if piece.Path != "" {
			receive = func(s *team.Shard) error { return j.server.root.Load(t, piece, j.Format, s) }
		}
		if err := receive(shard); err != nil {
			return nil, err
		}
		t.Advance(1)
	}
	shard.Finish(t)
	return shard, nil
}

// receive takes a piece of the caller's own graph.
func (j *job) receive(s *team.Shard) error {
	var columns [3][]byte
	for i := range columns {
		var err error
		if _, columns[i], err = j.stream.Read(nil); err != nil {
			return err
		}
	}
	team.AppendEnds(s, &s.Source, team.AsRecords[uint32](columns[0]))
	team.AppendEnds(s, &s.Target, team.AsRecords[uint32](columns[1]))
	if s.Weight = append(s.Weight, team.AsRecords[float64](columns[2])...); len(s.Weight) != s.Len() || len(s.Target) != s.Len() {
		return &wire.Malformed{Cause: "malformed batch: its columns differ in length"}
	}
	return nil
}

func (j *job) budget() int {
	if j.Memory > 0 {
		return j.Memory
	}
	if j.server.config.Memory > 0 {
		return j.server.config.Memory
	}
	return int(task.FreeMemory()) / 2 / max(j.server.config.Sharing, 1)
}

func (j *job) prune() error {
	j.team.Phase("load")
	budget := j.budget()
	shard, err := j.load()
	if err != nil {
		return err
	}
	ends := append(shard.Starts[min(1, len(shard.Starts)):len(shard.Starts):len(shard.Starts)], shard.Len())
	j.outcome.Rows = shard.Len()
	result, err := solve.Run(j.team, shard, j.Problem, budget)
	if fault, ok := errors.AsType[*graph.InputError](err); ok && fault.Edge >= 0 {
		i := shard.PieceOf(fault.Edge)
		return graph.Errorf("%s: %v", j.Format.Place(j.Pieces[i], fault.Edge-shard.Starts[i]), err)
	}
	if err != nil {
		return err
	}
	j.team.Phase("answer")
	j.outcome.Algorithm = result.Algorithm
	for i, piece := range j.Pieces {
		for _, mask := range []graph.Mask{result.Kept, result.Branches} {
			set := roaring.New()
			if mask != nil {
				set.AddMany(piece.Original(mask[shard.Starts[i]:ends[i]].Set(j.team.Task).ToArray()))
			}
			data, err := set.ToBytes()
			if err := errors.Join(err, j.reply(wire.Note{Kind: wire.Data, Number: piece.Position}, data)); err != nil {
				return err
			}
		}
	}
	return nil
}
