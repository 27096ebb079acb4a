package ghs

import "graphspine/cluster/algorithms/team"

// silenceDetector finds out when the algorithm has ended, by the four-counter method of
// Mattern (1987).
//
// In each wave, every worker announces how many batches it has sent and received, at a
// moment when it is idle. Suppose that two waves in a row give the same totals, and that
// all that was sent was received. Then nothing happened between them, and nothing can
// happen again. All workers see the same waves, so all stop together.
type silenceDetector struct {
	sent, received int64 // this worker's batches of messages so far
	wave           int64 // the last wave in which this worker has announced its counts

	// totals holds the sums of the current wave and of the next, by the parity of the wave.
	// No worker can be further ahead, since it needs everyone's counts to finish a wave.
	totals   [2]counts
	previous counts // the sums of the last complete wave
}

// counts is one worker's announcement in a wave, or the sum of several.
type counts struct {
	wave           int64 // set only in an announcement
	workers        int64 // set only in a sum: how many announcements it holds
	sent, received int64
}

// add adds an announcement to the totals of its wave.
func (s *silenceDetector) add(announced counts) {
	total := &s.totals[announced.wave%2]
	total.workers++
	total.sent += announced.sent
	total.received += announced.received
}

// allSilent takes part in the waves, and reports whether the algorithm has ended. A worker
// calls it only while idle. If it returns false, some transmission is sure to arrive.
func (s *silenceDetector) allSilent(tm *team.Team) bool {
	for {
		if s.wave > 0 {
			total := &s.totals[s.wave%2]
			if total.workers < int64(tm.Size) {
				return false
			}
			if *total == s.previous && total.sent == total.received {
				return true
			}
			s.previous, *total = *total, counts{}
		}
		s.wave++
		announcement := []counts{{wave: s.wave, sent: s.sent, received: s.received}}
		s.add(announcement[0])
		for to := range tm.Size {
			if to != tm.Rank {
				tm.Send(to, team.AsBytes(announcement), holdsCounts)
			}
		}
	}
}
