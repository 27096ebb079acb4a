package topological

import (
	"math"
	"math/bits"
	"unsafe"

	"graphspine/gopkg/task"
)

// sweeper is one thread's memory for sweeps. Between two sweeps, every lane is unreached.
//
// Its sets have a bit for each position, and it goes through them a word of 64 at a time.
type sweeper[L lane] struct {
	*plan[L]
	lanes   []L      // a line for each position, and a spare one for those beyond a sweep's end
	waiting []uint64 // the positions whose lanes have improved since they were last visited
	visited []uint64
	open    []question[L] // the undecided arcs that the rest of the sweep may still beat
	ceiling []L           // for each lane, the greatest cost of its open questions
	frame   frame
}

// question is an undecided arc of a source.
type question[L lane] struct {
	target uint32
	lane   uint16
	cost   L
}

// tally is what a trial of a sweep found.
type tally struct {
	work         float64 // counted in arcs
	arcs, beaten float64 // of the block's sources
}

// Work is counted in arcs. A look at a word counts for one.
const (
	workPerNode = 5
	// A sweep is narrowed after so much work for each open question, and so much more.
	workPerQuestion, leastWork = 24, 256
)

func newSweeper[L lane](p *plan[L]) *sweeper[L] {
	words := len(p.order.stretches)
	s := &sweeper[L]{
		plan:    p,
		lanes:   alignedLines(p.t, 64*words+1, p.measure.unreached()),
		waiting: make([]uint64, words+1),
		visited: make([]uint64, words),
		ceiling: make([]L, laneCount[L]()),
	}
	s.frame = frame{
		lanes:   unsafe.Pointer(&s.lanes[0]),
		ceiling: unsafe.Pointer(&s.ceiling[0]),
		costs:   unsafe.Pointer(&p.costs[0]),
		targets: &p.targets[0],
		spans:   &p.spans[0],
		waiting: &s.waiting[0],
		spare:   uint32(64 * words),
	}
	return s
}

// decide sweeps for a block of sources, and gives the verdicts on their edges.
func (s *sweeper[L]) decide(sources []uint32) {
	first, last := s.seed(sources)
	s.sweep(first, last, math.Inf(1))
	s.judge(sources, func(row uint32, v verdict) {
		s.kept[row], s.sure[row] = v != beaten, v == unbeaten
	})
	s.clean(first, last)
}

// try sweeps for a block of sources until a budget of work is spent, and decides nothing.
func (s *sweeper[L]) try(sources []uint32, budget float64) (result tally) {
	first, last := s.seed(sources)
	result.work = s.sweep(first, last, budget)
	for _, source := range sources {
		result.arcs += float64(s.spans[source].end - s.spans[source].start)
	}
	s.judge(sources, func(_ uint32, v verdict) {
		if v == beaten {
			result.beaten++
		}
	})
	s.clean(first, last)
	return result
}

// seed lists the questions, and sets the lanes of the sources' neighbours. It returns the first and
// the last word in which a detour may lie.
func (s *sweeper[L]) seed(sources []uint32) (first, last int) {
	s.open = s.open[:0]
	for lane, source := range sources {
		for i := s.spans[source].start; i < s.spans[source].end; i++ {
			if !s.sure[s.rows[i]] {
				s.open = task.Append(s.open, question[L]{s.targets[i], uint16(lane), s.costs[i]})
			}
		}
	}
	first = s.order.stretches[sources[0]/64].first
	last = s.narrow(first)
	for lane, source := range sources {
		for i := s.spans[source].start; i < s.spans[source].end; i++ {
			if target := s.targets[i]; target < s.frame.end {
				value := &s.lanes[int(target)*laneCount[L]()+lane]
				*value = s.measure.seed(*value, s.costs[i])
				s.waiting[target/64] |= 1 << (target % 64)
			}
		}
	}
	return first, last
}

// narrow closes the questions that are beaten or whose targets lie before a word, and lowers the
// ceilings and the end of the sweep to suit the others. It returns the last word still to sweep.
func (s *sweeper[L]) narrow(word int) (last int) {
	clear(s.ceiling)
	stillOpen, lastTarget := s.open[:0], uint32(0)
	for _, q := range s.open {
		if int(q.target/64) >= word &&
			s.measure.judge(q.cost, s.lanes[int(q.target)*laneCount[L]()+int(q.lane)]) != beaten {
			stillOpen, lastTarget = append(stillOpen, q), max(lastTarget, q.target)
			s.ceiling[q.lane] = max(s.ceiling[q.lane], q.cost)
		}
	}
	if s.open = stillOpen; len(stillOpen) == 0 {
		return -1
	}
	last = s.order.stretches[lastTarget/64].last
	s.frame.end = uint32(64 * (last + 1))
	return last
}

// sweep visits the waiting positions in a range of words until there are none that matter, or until
// a budget of work is spent. It returns the work done.
func (s *sweeper[L]) sweep(first, last int, budget float64) float64 {
	work, sinceNarrowed, waitingAgain := 0, 0, false
	for word := first; word <= last; word++ {
		here := &s.order.stretches[word]
		if s.waiting[word] != 0 {
			visited, arcs := s.visitor.visit(&s.frame, word)
			s.visited[word] |= visited
			sinceNarrowed += arcs + workPerNode*bits.OnesCount64(visited)
			waitingAgain = here.cyclic
		}
		sinceNarrowed++
		if sinceNarrowed > workPerQuestion*len(s.open)+leastWork {
			s.t.Check()
			if work, sinceNarrowed = work+sinceNarrowed, 0; float64(work) > budget {
				break
			}
			last = s.narrow(here.first)
		}
		if waitingAgain && word == here.last {
			word, waitingAgain = here.first-1, false
		}
	}
	return float64(work + sinceNarrowed)
}

// judge passes the verdict on each undecided arc of the sources to record.
func (s *sweeper[L]) judge(sources []uint32, record func(row uint32, v verdict)) {
	for lane, source := range sources {
		for i := s.spans[source].start; i < s.spans[source].end; i++ {
			if row := s.rows[i]; !s.sure[row] {
				found := s.lanes[int(s.targets[i])*laneCount[L]()+lane]
				record(row, s.measure.judge(s.costs[i], found))
			}
		}
	}
}

// clean resets the lanes that a sweep of a range of words has reached.
func (s *sweeper[L]) clean(first, last int) {
	var blank [lineBytes]byte
	lanes := unsafe.Slice((*L)(unsafe.Pointer(&blank)), laneCount[L]())
	for i := range lanes {
		lanes[i] = s.measure.unreached()
	}
	lines := unsafe.Slice((*[lineBytes]byte)(s.frame.lanes), s.frame.spare)
	for word := first; word <= last; word++ {
		for set := s.visited[word] | s.waiting[word]; set != 0; set &= set - 1 {
			lines[64*word+bits.TrailingZeros64(set)] = blank
		}
		s.visited[word], s.waiting[word] = 0, 0
	}
}
