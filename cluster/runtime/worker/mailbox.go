package worker

import (
	"fmt"
	"sync"

	"graphspine/cluster/algorithms/team"
	"graphspine/cluster/runtime/wire"
)

// attemptKey names one attempt at a job. Each attempt has a mailbox of its own, so that a
// late message of one cannot reach the next.
func attemptKey(order *wire.Order) string { return fmt.Sprint(order.Job, "-", order.Attempt) }

// mailbox queues what the peers send to this worker in one attempt at a job.
type mailbox struct {
	users   int           // the job and the peers' calls; Server.mu guards it
	changed chan struct{} // wakes a job that waits for a message

	mu    sync.Mutex
	queue []team.Message
	lost  error // a *lostPeerError about the first peer whose call broke
}

// joinMailbox returns the mailbox with a key, and a function to call when done with it. A
// peer may call before the order arrives, so whichever comes first makes the mailbox, and
// the last to leave drops it.
func (s *Server) joinMailbox(key string) (box *mailbox, leave func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	box = s.mailboxes[key]
	if box == nil {
		box = &mailbox{changed: make(chan struct{}, 1)}
		s.mailboxes[key] = box
	}
	box.users++
	return box, func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		box.users--
		if box.users == 0 {
			delete(s.mailboxes, key)
		}
	}
}

// servePeer moves a peer's messages to the mailbox as they come, so that the peer's sends
// never wait for this worker's job. It returns when the call ends.
func (s *Server) servePeer(stream *wire.Stream, opening wire.Note) error {
	box, leave := s.joinMailbox(opening.Job)
	defer leave()
	if err := stream.Write(wire.Note{Kind: wire.Alive}, nil); err != nil {
		return err
	}
	from := opening.Number
	for {
		note, data, err := stream.Read(nil)
		if err != nil {
			box.reportLost(from, err)
			return err
		}
		box.put(team.Message{From: from, Step: note.Number, More: note.More, Data: data})
	}
}

func (b *mailbox) put(m team.Message) {
	b.mu.Lock()
	b.queue = append(b.queue, m)
	b.mu.Unlock()
	b.wake()
}

// reportLost records that the call from the peer of the given rank broke.
func (b *mailbox) reportLost(rank int, cause error) {
	b.mu.Lock()
	if b.lost == nil {
		b.lost = &lostPeerError{rank: rank, cause: cause}
	}
	b.mu.Unlock()
	b.wake()
}

func (b *mailbox) wake() {
	select {
	case b.changed <- struct{}{}:
	default: // The job is due to wake already.
	}
}

// take returns the oldest message, if there is one. Once a peer is lost it returns that
// error instead, since the attempt cannot succeed.
func (b *mailbox) take() (m team.Message, ok bool, lost error) {
	b.mu.Lock()
	lost = b.lost
	ok = lost == nil && len(b.queue) > 0
	if ok {
		m = b.queue[0]
		b.queue[0] = team.Message{} // The queue must not keep the data alive.
		b.queue = b.queue[1:]
	}
	b.mu.Unlock()
	return m, ok, lost
}
