package worker

import (
	"context"
	"fmt"
	"time"

	"graphspine/cluster/algorithms/team"
	"graphspine/cluster/runtime/wire"
	"graphspine/gopkg/task"
)

// lostPeerError reports that the peer of a given rank is out of reach.
type lostPeerError struct {
	rank  int
	cause error
}

// Error returns the text of the cause. The coordinator adds the peer's address.
func (e *lostPeerError) Error() string { return e.cause.Error() }

// peerLink is a job's team.Link. It sends on a call of its own to each peer, and receives
// from the mailbox that the peers' calls to this worker fill.
type peerLink struct {
	ctx      context.Context // ends when the coordinator hangs up
	mailbox  *mailbox
	streams  []*wire.Stream // by the rank of the peer
	cleanups []func()       // what close must do
}

// newPeerLink returns the link for an order. It can send only after connect.
func (s *Server) newPeerLink(ctx context.Context, order *wire.Order) *peerLink {
	box, leave := s.joinMailbox(attemptKey(order))
	return &peerLink{ctx: ctx, mailbox: box, cleanups: []func(){leave}}
}

// close leaves the mailbox, and hangs up on the peers.
func (l *peerLink) close() {
	for _, cleanup := range l.cleanups {
		cleanup()
	}
}

// connect opens a call to each of the order's peers.
func (l *peerLink) connect(config Config, order *wire.Order) (err error) {
	opening := wire.Note{Kind: wire.Peer, Job: attemptKey(order), Number: order.Rank}
	l.streams = make([]*wire.Stream, len(order.Peers))
	for rank, address := range order.Peers {
		if rank == order.Rank {
			continue
		}
		// A deadline on the context would also end the call after it was answered.
		ctx, cancel := context.WithCancel(l.ctx)
		l.cleanups = append(l.cleanups, cancel)
		timeout := time.AfterFunc(config.Patience, cancel)
		l.streams[rank], err = l.call(ctx, config.Access, address, opening)
		if inTime := timeout.Stop(); !inTime {
			err = fmt.Errorf("no answer for %v", config.Patience)
		}
		if err != nil {
			return &lostPeerError{rank: rank, cause: err}
		}
	}
	return nil
}

// call opens a call to one peer, and waits until the peer has answered.
func (l *peerLink) call(
	ctx context.Context, access wire.Access, address string, opening wire.Note,
) (*wire.Stream, error) {
	stream, hangUp, err := access.Dial(ctx, address)
	if err != nil {
		return nil, err
	}
	l.cleanups = append(l.cleanups, hangUp)
	_ = stream.Write(opening, nil) // If this fails, so does Read, which gives the real cause.
	_, _, err = stream.Read(nil)
	return stream, err
}

// Send implements team.Link.
func (l *peerLink) Send(to int, m team.Message) {
	note := wire.Note{Kind: wire.Data, Number: m.Step, More: m.More}
	if err := l.streams[to].Write(note, m.Data); err != nil {
		task.Abort(&lostPeerError{rank: to, cause: err})
	}
}

// Receive implements team.Link.
func (l *peerLink) Receive(wait bool) (team.Message, bool) {
	for {
		m, ok, lost := l.mailbox.take()
		if lost != nil {
			task.Abort(lost)
		}
		if ok || !wait {
			return m, ok
		}
		select {
		case <-l.mailbox.changed:
		case <-l.ctx.Done():
			task.Abort(task.ErrCanceled)
		}
	}
}
