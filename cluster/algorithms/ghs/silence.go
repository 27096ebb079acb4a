package ghs

import "graphspine/cluster/algorithms/team"

// count is a worker's transmissions so far, or their sum over a wave.
type count struct{ wave, workers, sent, received int64 }

// silence detects the end by Mattern's (1987) four counters. In each wave, every worker
// announces its counts at a moment when it is idle. If two waves in a row find that
// all that was sent was received, with the same totals, nothing happened in between
// and nothing can happen again. All workers see the same waves, so all stop together.
type silence struct {
	sent, received int64
	announced      int64    // waves that this worker has joined
	waves          [2]count // the one under way, and the next, by parity
	last           count
}

func (s *silence) note(c count) {
	total := &s.waves[c.wave%2]
	total.workers, total.sent, total.received = total.workers+1, total.sent+c.sent, total.received+c.received
}

// idle takes part in the waves, and reports whether the work has ended. If not, a
// message is sure to arrive.
func (s *silence) idle(c *team.Team) bool {
	for {
		if s.announced > 0 {
			total := &s.waves[s.announced%2]
			if total.workers < int64(c.Size) {
				return false
			}
			if *total == s.last && total.sent == total.received {
				return true
			}
			s.last, *total = *total, count{}
		}
		s.announced++
		own := []count{{wave: s.announced, sent: s.sent, received: s.received}}
		s.note(own[0])
		for to := range c.Size {
			if to != c.Rank {
				c.Send(to, team.Bytes(own), false)
			}
		}
	}
}
