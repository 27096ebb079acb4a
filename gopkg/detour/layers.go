package detour

import (
	"slices"
	"sort"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Layers is a bounded, bidirectional Bellman–Ford search for paths of a limited
// number of links. It adds one link at a time to whichever side has fewer arcs to
// scan, so the first path that it finds has the fewest links.
//
// The source's neighbours are labelled once for all its targets. With two links
// that leaves one scan of the end of lower degree: the degree-ordered triangle test.
type Layers struct {
	t                 *task.Task
	norm              graph.Norm
	maxLinks          int
	forward, backward front
	shared            int  // the source and its neighbours lead the forward trail
	hub               bool // all the source's neighbours are labelled, whatever the ceiling
	work              int

	// The best path so far: its cost, its links, and the arc on which it crosses
	// from an entry of one trail to a label of the other.
	best     float64
	links    int
	side     *front
	entry    int
	crossing graph.Arc
	beyond   float64
}

// front is one side of the search. Its trail logs every label in the order set,
// so it is at once the queue, the undo log and the tree of paths.
type front struct {
	lists  *graph.Adjacency
	cost   []float64
	trail  []label
	lo, hi int // the outermost layer
}

type label struct {
	cost, before float64
	node, edge   uint32
	parent       int32
	stale        bool // bettered within its own layer
}

// NewLayers returns a search for one goroutine.
func (x *Index) NewLayers(t *task.Task, maxLinks int) *Layers {
	return &Layers{t: t, norm: x.Norm, maxLinks: maxLinks, forward: front{lists: x.Out}, backward: front{lists: x.In}}
}

func (f *front) set(arc graph.Arc, cost float64, parent int) {
	f.trail = task.Append(f.trail, label{cost: cost, before: f.cost[arc.Node], node: arc.Node, edge: arc.Edge, parent: int32(parent)})
	f.cost[arc.Node] = cost
}

func (f *front) undo(length int) {
	for i := len(f.trail) - 1; i >= length; i-- {
		f.cost[f.trail[i].node] = f.trail[i].before
	}
	f.trail = f.trail[:length]
}

func (f *front) reset(root uint32, zero float64) {
	f.cost = cover(f.cost, len(f.lists.Spans))
	f.undo(0)
	f.set(graph.Arc{Node: root}, zero, -1)
	f.lo, f.hi = 0, 1
}

// volume counts the arcs that leave the outermost layer, giving up above most.
func (f *front) volume(most int) int {
	total := 0
	for i := f.lo; i < f.hi && total <= most; i++ {
		total += 1 + f.lists.Degree(f.trail[i].node)
	}
	return total
}

// Start implements Search.
func (s *Layers) Start(source uint32, _ int, ceiling float64) {
	f := &s.forward
	// A hub's edges span many chunks, which share its labels.
	if s.hub && f.trail[0].node == source {
		return
	}
	f.reset(source, s.norm.Zero)
	arcs := f.lists.Of(source)
	for _, arc := range arcs {
		if arc.Key >= ceiling && len(arcs) < ChunkArcs {
			break
		}
		if arc.Key < f.cost[arc.Node] {
			f.set(arc, arc.Key, 0)
		}
	}
	s.shared, s.hub = len(f.trail), len(arcs) >= ChunkArcs
	s.work += s.shared
}

// Reset implements Search.
func (s *Layers) Reset(t *task.Task) { s.t, s.work = t, 0 }

// Forget implements Search.
func (s *Layers) Forget() { s.hub = false }

// Work implements Search.
func (s *Layers) Work() int { return s.work }

// Beats implements Search.
func (s *Layers) Beats(target uint32, limit float64) bool {
	if s.maxLinks == 2 && s.norm.Additive {
		return s.triangle(target, limit)
	}
	return s.search(target, limit, true) < limit
}

// Shortest implements Search.
func (s *Layers) Shortest(target uint32, limit float64) float64 {
	return s.search(target, limit, false)
}

// triangle is Beats for two links, which is most of all the work, without the trails.
func (s *Layers) triangle(target uint32, limit float64) bool {
	near := s.forward.cost
	if s.links = 1; near[target] < limit {
		return true
	}
	s.links = 2
	arcs, first := s.backward.lists.Of(target), s.forward.lists.Spans[s.forward.trail[0].node].Lightest
	for i := range arcs {
		if cost := arcs[i].Key; cost+first >= limit || cost+near[arcs[i].Node] < limit {
			s.work += i
			return cost+first < limit
		}
	}
	s.work += len(arcs)
	return false
}

// Links is the number of links of the path last found. After Beats, no path
// below the limit has fewer.
func (s *Layers) Links() int { return s.links }

func (s *Layers) search(target uint32, limit float64, first bool) float64 {
	f, b := &s.forward, &s.backward
	f.undo(s.shared)
	b.reset(target, s.norm.Zero)
	s.best = limit
	if direct := f.cost[target]; direct < limit {
		s.best, s.links, s.side, s.entry, s.beyond = direct, 1, nil, 0, direct
	}
	f.lo, f.hi = 1, s.shared
	for links := 2; links <= s.maxLinks && f.lo < f.hi && b.lo < b.hi && (!first || s.best == limit); links++ {
		near, far := b, f
		if links > 2 {
			if f.lo == 1 {
				f.hi = sort.Search(s.shared, func(i int) bool { return i > 0 && f.trail[i].cost >= s.best })
			}
			if behind := b.volume(Unlimited); f.volume(behind) < behind {
				near, far = f, b
			}
		}
		s.expand(near, far, links, first)
	}
	return s.best
}

// expand adds a layer to near, and notes where it meets far.
func (s *Layers) expand(near, far *front, links int, first bool) {
	norm, last := &s.norm, links == s.maxLinks
	// At r = ∞ all paths below the limit are as good, so no node needs two labels.
	flatten := first && norm.Bottleneck()
	next := len(near.trail)
	for i := near.lo; i < near.hi; i++ {
		from := near.trail[i]
		if from.stale {
			continue
		}
		s.t.Check()
		for _, arc := range near.lists.Of(from.node) {
			there := norm.Zero
			if !flatten {
				there = norm.Join(from.cost, arc.Key)
			}
			if arc.Key >= s.best || there >= s.best {
				break
			}
			s.work++
			if beyond := far.cost[arc.Node]; beyond < s.best {
				if through := norm.Join(there, beyond); through < s.best {
					s.best, s.links = through, links
					s.side, s.entry, s.crossing, s.beyond = near, i, arc, beyond
					if first {
						return
					}
				}
			}
			if !last && there < near.cost[arc.Node] {
				near.set(arc, there, i)
			}
		}
	}
	near.lo, near.hi = next, len(near.trail)
	for i := near.lo; i < near.hi && !flatten; i++ {
		entry := &near.trail[i]
		entry.stale = near.cost[entry.node] < entry.cost
	}
}

// Path returns the edges of the path that Shortest found, from source to target.
func (s *Layers) Path() []uint32 {
	f, b := &s.forward, &s.backward
	var out, back []uint32
	switch s.side {
	case nil:
		out = f.edgesTo(f.find(b.trail[0].node, s.beyond))
	case f:
		out, back = append(f.edgesTo(s.entry), s.crossing.Edge), b.edgesTo(b.find(s.crossing.Node, s.beyond))
	default:
		out, back = f.edgesTo(f.find(s.crossing.Node, s.beyond)), append(b.edgesTo(s.entry), s.crossing.Edge)
	}
	slices.Reverse(back)
	return append(out, back...)
}

func (f *front) find(node uint32, cost float64) int {
	return slices.IndexFunc(f.trail, func(l label) bool { return l.node == node && l.cost == cost })
}

func (f *front) edgesTo(entry int) (edges []uint32) {
	for ; entry > 0; entry = int(f.trail[entry].parent) {
		edges = append(edges, f.trail[entry].edge)
	}
	slices.Reverse(edges)
	return edges
}
