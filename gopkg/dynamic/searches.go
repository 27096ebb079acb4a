package dynamic

import (
	"graphspine/gopkg/detour"
	"graphspine/gopkg/task"
)

// searches holds the searches that repair the backbone, which are reused from one update to the
// next, and limits their work.
type searches struct {
	index    *detour.Index
	forward  pathTest // follows the arcs
	backward pathTest // goes against them
	budget   int      // the work that the current update may do
}

func newSearches(index *detour.Index) *searches {
	reversed := &detour.Index{Norm: index.Norm, Out: index.In, In: index.Out}
	return &searches{index: index, forward: newPathTest(index), backward: newPathTest(reversed)}
}

// begin hands the searches to the task of a new update, and gives them a new budget.
func (s *searches) begin(t *task.Task, budget int) {
	for _, p := range []*pathTest{&s.forward, &s.backward} {
		p.quick.Reset(t)
		p.full.Reset(t)
		p.questions = 0
	}
	s.budget = budget
}

func (s *searches) withinBudget() bool { return s.forward.work()+s.backward.work() < s.budget }

// beaten reports whether a path beats an edge of the given cost.
func (s *searches) beaten(e Edge, cost float64) bool {
	limit := s.index.Norm.Limit(cost)
	s.forward.start(e.Source, 1, limit)
	return s.forward.beats(e.Target, limit)
}

// pathTest asks whether there is a path below some limit. It tries the quick search for two links
// before the full one.
type pathTest struct {
	quick, full detour.Search
	questions   int // how many the current update has asked
}

func newPathTest(index *detour.Index) pathTest {
	full := index.NewSearch(nil, detour.Unlimited)
	if dijkstra, ok := full.(*detour.Dijkstra); ok {
		dijkstra.LimitsFall = false // a repair asks its questions in no order
	}
	return pathTest{quick: index.NewLayers(nil, 2), full: full}
}

// work is the arcs that were scanned, plus a fixed charge for each question.
func (p *pathTest) work() int { return p.quick.Work() + p.full.Work() + 16*p.questions }

// start sets the source. The index may have changed, so nothing is kept from before.
func (p *pathTest) start(source uint32, questions int, ceiling float64) {
	for _, search := range []detour.Search{p.quick, p.full} {
		search.Forget()
		search.Start(source, questions, ceiling)
	}
}

// beats reports whether a path from the source to target costs less than limit.
func (p *pathTest) beats(target uint32, limit float64) bool {
	p.questions++
	return p.quick.Beats(target, limit) || p.full.Beats(target, limit)
}
