package worker

import (
	"context"
	"fmt"
	"sync"
	"time"

	"graphspine/cluster/algorithms/team"
	"graphspine/cluster/runtime/wire"
	"graphspine/gopkg/task"
)

type lostPeer struct {
	rank  int
	cause error
}

func (e *lostPeer) Error() string { return e.cause.Error() }

// mailbox queues what the peers send for one attempt at a job. A peer may call before
// the order arrives, so whichever comes first makes it, and the last to leave drops it.
type mailbox struct {
	users  int
	bell   chan struct{}
	mu     sync.Mutex
	queue  []team.Message
	broken error
}

func (s *Server) mailbox(key string) (box *mailbox, leave func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if box = s.mailboxes[key]; box == nil {
		box = &mailbox{bell: make(chan struct{}, 1)}
		s.mailboxes[key] = box
	}
	box.users++
	return box, func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		if box.users--; box.users == 0 {
			delete(s.mailboxes, key)
		}
	}
}

func (b *mailbox) post(m team.Message, err error) {
	b.mu.Lock()
	if err == nil {
		b.queue = append(b.queue, m)
	} else if b.broken == nil {
		b.broken = &lostPeer{m.From, err}
	}
	b.mu.Unlock()
	select {
	case b.bell <- struct{}{}:
	default:
	}
}

// servePeer drains a peer's line, so that the peer's sends never wait for the job.
func (s *Server) servePeer(stream *wire.Stream, opening wire.Note) error {
	box, leave := s.mailbox(opening.Job)
	defer leave()
	if err := stream.Write(wire.Note{Kind: wire.Alive}, nil); err != nil {
		return err
	}
	for {
		note, data, err := stream.Read(nil)
		if box.post(team.Message{From: opening.Number, Step: note.Number, More: note.More, Data: data}, err); err != nil {
			return err
		}
	}
}

// lines is a job's team.Link.
type lines struct {
	ctx     context.Context
	box     *mailbox
	streams []*wire.Stream
	closers []func()
}

// connect opens a line to each peer, and waits until the peer has answered.
func (l *lines) connect(config Config, order *wire.Order, key string) error {
	l.streams = make([]*wire.Stream, len(order.Peers))
	for rank, address := range order.Peers {
		if rank == order.Rank {
			continue
		}
		ctx, cancel := context.WithCancel(l.ctx)
		l.closers = append(l.closers, cancel)
		timeout := time.AfterFunc(config.Patience, cancel)
		stream, closeLine, err := config.Access.Dial(ctx, address)
		if err == nil {
			l.streams[rank], l.closers = stream, append(l.closers, closeLine)
			_ = stream.Write(wire.Note{Kind: wire.Peer, Job: key, Number: order.Rank}, nil) // Read gives the cause
			_, _, err = stream.Read(nil)
		}
		if !timeout.Stop() {
			err = fmt.Errorf("no answer for %v", config.Patience)
		}
		if err != nil {
			return &lostPeer{rank, err}
		}
	}
	return nil
}

func (l *lines) Send(to int, m team.Message) {
	if err := l.streams[to].Write(wire.Note{Kind: wire.Data, Number: m.Step, More: m.More}, m.Data); err != nil {
		task.Abort(&lostPeer{to, err})
	}
}

func (l *lines) Receive(wait bool) (m team.Message, ok bool) {
	for b := l.box; ; {
		b.mu.Lock()
		if ok = len(b.queue) > 0; ok {
			m, b.queue[0], b.queue = b.queue[0], team.Message{}, b.queue[1:]
		}
		broken := b.broken
		b.mu.Unlock()
		if broken != nil {
			task.Abort(broken)
		}
		if ok || !wait {
			return m, ok
		}
		select {
		case <-b.bell:
		case <-l.ctx.Done():
			task.Abort(task.ErrCanceled)
		}
	}
}
