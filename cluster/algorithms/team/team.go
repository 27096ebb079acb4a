// Package team is what a distributed algorithm sees of the cluster: its rank, and
// messages in and out. It has no sockets and no clock that affects a result, so an
// algorithm's course is fixed by the order in which its Link delivers messages.
package team

import (
	"time"
	"unsafe"

	"graphspine/gopkg/task"
)

// Message is one transmission between two workers.
type Message struct {
	From int
	Step int    // the exchange that it belongs to
	More bool   // the sender has more for the same purpose
	Data []byte // aligned to 8 bytes
}

// Link carries messages, in order between any two workers. Both methods abort the
// task if the job has ended.
type Link interface {
	// Send does not keep the data, and does not wait for the peer to call Receive.
	Send(to int, m Message)
	// Receive returns false only if wait is false and nothing has arrived.
	Receive(wait bool) (Message, bool)
}

// Stats counts one worker's part in a job. Messages to itself do not count.
type Stats struct {
	Rounds   int // of the algorithm: Borůvka rounds, GHS levels or megasteps
	Messages int
	Bytes    int
	Seconds  map[string]float64 // by phase
}

// Team is one worker's place in a job.
type Team struct {
	Task       *task.Task
	Rank, Size int
	Stats      Stats
	OnPhase    func(name string)

	link  Link
	step  int
	early []Message // of steps that this worker has not reached
	phase string
	since time.Time
}

// New returns a worker's view. A team of one needs no link.
func New(t *task.Task, rank, size int, link Link) *Team {
	return &Team{Task: t, Rank: rank, Size: size, link: link, Stats: Stats{Seconds: map[string]float64{}}}
}

// Phase ends the current phase and starts another, or with "" none.
func (c *Team) Phase(name string) {
	if c.phase != "" {
		c.Stats.Seconds[c.phase] += time.Since(c.since).Seconds()
	}
	c.phase, c.since = name, time.Now()
	if c.OnPhase != nil && name != "" {
		c.OnPhase(name)
	}
}

// Begin starts a step. All workers must begin the same steps in the same order.
func (c *Team) Begin() { c.step++ }

// Send posts data to another worker within the current step.
func (c *Team) Send(to int, data []byte, more bool) {
	c.Stats.Messages++
	c.Stats.Bytes += len(data)
	c.link.Send(to, Message{From: c.Rank, Step: c.step, More: more, Data: data})
}

// Receive returns the next message of the current step.
func (c *Team) Receive(wait bool) (Message, bool) {
	for i, m := range c.early {
		if m.Step == c.step {
			c.early = append(c.early[:i], c.early[i+1:]...)
			return m, true
		}
	}
	for c.Size > 1 {
		m, ok := c.link.Receive(wait)
		if !ok || m.Step == c.step {
			return m, ok
		}
		c.early = append(c.early, m)
	}
	return Message{}, false
}

// Bytes views records as bytes. Records hold no pointers, and all workers share one
// byte order.
func Bytes[T any](records []T) []byte {
	var record T
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(records))), len(records)*int(unsafe.Sizeof(record)))
}

// Records is the reverse of Bytes.
func Records[T any](data []byte) []T {
	var record T
	if len(data) < int(unsafe.Sizeof(record)) {
		return nil
	}
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(data))), len(data)/int(unsafe.Sizeof(record)))
}
