package detour

import (
	"graphspine/gopkg/graph"
	"graphspine/gopkg/internal/keyed"
	"graphspine/gopkg/task"
)

// Dijkstra is a bounded, bidirectional search for paths of any number of links.
//
// Two things make it cheap. The ball around the source is kept from one target to
// the next, and grows in proportion to the number of targets that will use it.
// And arcs are scanned lazily, in the order of their midpoints' distances (after
// Wilson and Zwick 2013), so a hub costs only its light arcs. Once the two balls'
// radii add up to the limit, each arc of any shorter path has been scanned from
// one side, and the two have met.
type Dijkstra struct {
	t                 *task.Task
	norm              graph.Norm
	forward, backward ball
	questions         int
	ceiling           float64
	work              int
	spent             int // on earlier targets of this source
	// LimitsFall promises that limits never rise between two calls of Start.
	LimitsFall bool
	// Absent, if set, is asked before a node's arcs are scanned, and can veto that.
	// It serves a caller that holds only part of the graph.
	Absent func(node uint32, forward bool) bool
}

// ball is one side of the search. A heap item is a node, its next arc to scan,
// and the distance to that arc's midpoint.
type ball struct {
	lists   *graph.Adjacency
	cost    []float64
	reached []uint32
	heap    keyed.Heap
	work    int
}

const (
	// arcsPerStep is how many arcs are scanned for one heap operation.
	arcsPerStep = 24
	// slack keeps rounding in the midpoints from ending a search early.
	slack = 1 + 0x1p-46
)

// NewDijkstra returns a search for one goroutine.
func (x *Index) NewDijkstra(t *task.Task) *Dijkstra {
	return &Dijkstra{t: t, norm: x.Norm, forward: ball{lists: x.Out}, backward: ball{lists: x.In}, LimitsFall: true}
}

func (b *ball) reset(root uint32, norm *graph.Norm) {
	b.cost = cover(b.cost, len(b.lists.Spans))
	for _, node := range b.reached {
		b.cost[node] = inf
	}
	b.reached, b.heap, b.work = append(b.reached[:0], root), b.heap[:0], 0
	b.cost[root] = norm.Zero
	if span := b.lists.Spans[root]; span.Start < span.End {
		b.heap.Push(keyed.Item{Key: span.Lightest * norm.Half, Node: root, Edge: span.Start})
	}
}

// cover extends costs with unreached nodes up to the given length.
func cover(costs []float64, nodes int) []float64 {
	if costs == nil {
		costs = task.Make[float64](nodes)[:0]
	}
	for len(costs) < nodes {
		costs = append(costs, inf)
	}
	return costs
}

// Start implements Search.
func (s *Dijkstra) Start(source uint32, questions int, ceiling float64) {
	s.forward.reset(source, &s.norm)
	s.questions, s.ceiling, s.spent, s.backward.work = questions, ceiling, 0, 0
}

// Reset implements Search.
func (s *Dijkstra) Reset(t *task.Task) { s.t, s.work = t, 0 }

// Forget implements Search. Start keeps nothing anyway.
func (s *Dijkstra) Forget() {}

// Work implements Search.
func (s *Dijkstra) Work() int { return s.work }

// Beats implements Search.
func (s *Dijkstra) Beats(target uint32, limit float64) bool {
	return s.search(target, limit, limit) < limit
}

// Shortest implements Search.
func (s *Dijkstra) Shortest(target uint32, limit float64) float64 {
	return s.search(target, limit, -inf)
}

// search returns the least cost below limit, or any that is below enough.
func (s *Dijkstra) search(target uint32, limit, enough float64) float64 {
	f, b := &s.forward, &s.backward
	sharers := max(s.questions, 1)
	s.questions--
	if s.LimitsFall {
		s.ceiling = limit
	}
	best := min(limit, f.cost[target])
	if best < enough {
		return best
	}
	if !s.LimitsFall { // the number of questions is a guess, so go by the past as well
		s.spent += b.work
	}
	b.reset(target, &s.norm)
	for steps := 1; len(f.heap) > 0 && len(b.heap) > 0 && best >= enough; steps++ {
		stop := best
		if !s.norm.Bottleneck() {
			stop *= slack
		}
		if s.norm.Join(f.heap[0].Key, b.heap[0].Key) >= stop {
			break
		}
		if 2*(f.work-s.spent) <= b.work*(sharers+1) {
			best = s.step(f, b, best, s.ceiling, s.norm.Zero, inf)
		} else {
			best = s.step(b, f, best, best, f.heap[0].Key, stop)
		}
		if steps%1024 == 0 {
			s.t.Check()
		}
	}
	return best
}

// step scans the next arcs of b and returns the best meeting with the other ball.
// It ignores paths that cost ceiling or more, and arcs whose midpoints, joined
// with the other ball's radius, reach stop.
func (s *Dijkstra) step(b, other *ball, best, ceiling, radius, stop float64) float64 {
	norm := &s.norm
	item := b.heap.Pop()
	if s.Absent != nil && s.Absent(item.Node, b == &s.forward) {
		return best
	}
	cost, spans := b.cost, b.lists.Spans
	here := cost[item.Node]
	arcs := b.lists.Arcs[item.Edge:spans[item.Node].End]
	if norm.Join(here, arcs[0].Key*norm.Half) < item.Key {
		return best // the node was queued again when its cost fell
	}
	scanned := 0
	for i := range arcs {
		arc := &arcs[i]
		there := norm.Join(here, arc.Key)
		middle := norm.Join(here, arc.Key*norm.Half)
		if there >= ceiling || norm.Join(middle, radius) >= stop {
			break
		}
		if i == arcsPerStep {
			b.heap.Push(keyed.Item{Key: middle, Node: item.Node, Edge: item.Edge + arcsPerStep})
			break
		}
		scanned++
		old := cost[arc.Node]
		if there >= old {
			continue
		}
		if old == inf {
			b.reached = append(b.reached, arc.Node)
		}
		cost[arc.Node] = there
		if through := norm.Join(there, other.cost[arc.Node]); through < best {
			best = through
		}
		if span := &spans[arc.Node]; span.Start < span.End && norm.Join(there, span.Lightest) < ceiling {
			if key := norm.Join(there, span.Lightest*norm.Half); norm.Join(key, radius) < stop {
				b.heap.Push(keyed.Item{Key: key, Node: arc.Node, Edge: span.Start})
			}
		}
	}
	b.work += scanned + 4
	s.work += scanned + 4
	return best
}
