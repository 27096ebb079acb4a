// Package team is what a distributed algorithm sees of the cluster: its rank, its share of
// the edges, and messages in and out. It has no sockets, and no clock that affects a
// result, so an algorithm's course is fixed by the order in which its Link delivers
// messages.
//
// # Edges
//
// The input is cut into pieces. The pieces that one worker holds make up its [Shard]. An
// edge has a row in its shard, and an input row that orders it among the edges of all
// workers, so that ties are broken as on one machine.
//
// # Nodes
//
// A node goes by four numbers.
//
//   - Its id is the integer of up to 64 bits that it has in the input, or that [Labels]
//     gave it for its text.
//   - Its local number is what one shard calls it.
//   - Its global number is the same on all workers. [Team.NumberNodes] assigns it, unless
//     [Team.TakeGlobalEdges] finds that the id will do.
//   - Its index is its position among the nodes of its owner, the one worker that keeps
//     the node's state. [Team.Owner] and [Team.Global] convert between the last two.
//
// # Collective operations
//
// A function that is called collective exchanges messages with all other workers. Every
// worker must call the same collective functions in the same order.
package team

import (
	"time"

	"graphspine/gopkg/task"
)

// Message is one transmission between two workers.
type Message struct {
	From int    // the sender's rank
	Step int    // the step that it belongs to; see Team.BeginStep
	More bool   // whether the sender has more to send for the same purpose
	Data []byte // aligned to 8 bytes, so that AsRecords can view it
}

// Link carries one worker's messages. Those between any two workers arrive in the order
// in which they were sent. Both methods abort the task if the job has ended.
type Link interface {
	// Send posts a message to the worker of the given rank. It does not keep the data,
	// and does not wait for that worker to call Receive.
	Send(to int, m Message)
	// Receive returns the next message from any worker. It returns false only if wait is
	// false and nothing has arrived.
	Receive(wait bool) (Message, bool)
}

// Stats measures one worker's part in a job.
type Stats struct {
	Rounds   int                // Borůvka rounds, GHS levels or megasteps, by algorithm
	Messages int                // sent to other workers
	Bytes    int                // in those messages
	Seconds  map[string]float64 // spent in each phase
}

// Team is one worker's view of the workers that run a job together.
type Team struct {
	Task    *task.Task
	Rank    int // this worker's number, from 0 to Size−1
	Size    int // the number of workers
	Stats   Stats
	OnPhase func(name string) // if set, it is called as each phase starts

	link       Link
	step       int
	early      []Message // messages of steps that this worker has not begun yet
	phase      string
	phaseStart time.Time
}

// New returns the view of the worker of the given rank, in a team of the given size. A
// team of one needs no link.
func New(t *task.Task, rank, size int, link Link) *Team {
	stats := Stats{Seconds: map[string]float64{}}
	return &Team{Task: t, Rank: rank, Size: size, Stats: stats, link: link}
}

// Phase ends the current phase, adds its time to Stats, and starts the named one. The
// empty name starts none. Phases serve only to report on a job, and are not collective.
func (tm *Team) Phase(name string) {
	if tm.phase != "" {
		tm.Stats.Seconds[tm.phase] += time.Since(tm.phaseStart).Seconds()
	}
	tm.phase, tm.phaseStart = name, time.Now()
	if tm.OnPhase != nil && name != "" {
		tm.OnPhase(name)
	}
}

// BeginStep starts the next step of communication. A message is received only in the step
// in which it was sent, so a fast worker cannot confuse a slow one. All workers must begin
// the same steps in the same order.
func (tm *Team) BeginStep() { tm.step++ }

// Send posts data to another worker within the current step. The flag becomes the
// message's More.
func (tm *Team) Send(to int, data []byte, more bool) {
	tm.Stats.Messages++
	tm.Stats.Bytes += len(data)
	tm.link.Send(to, Message{From: tm.Rank, Step: tm.step, More: more, Data: data})
}

// Receive returns the next message of the current step, and sets aside those of later
// steps. It returns false if wait is false and none has arrived, and in a team of one.
func (tm *Team) Receive(wait bool) (Message, bool) {
	for i, m := range tm.early {
		if m.Step == tm.step {
			tm.early = append(tm.early[:i], tm.early[i+1:]...)
			return m, true
		}
	}
	if tm.Size <= 1 {
		return Message{}, false
	}
	for {
		m, ok := tm.link.Receive(wait)
		if !ok || m.Step == tm.step {
			return m, ok
		}
		tm.early = append(tm.early, m)
	}
}
