// Package connect answers "how are these nodes related?" with shortest paths,
// connecting trees and their context (after Freitas, Cao, Tong and Xia 2017).
//
// Lengths are sums of distances. Of parallel edges only the lightest counts, so paths
// differ in their nodes.
package connect

import (
	"math"
	"sync"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/internal/keyed"
	"graphspine/gopkg/task"
)

var inf = math.Inf(1)

const none = math.MaxUint32

// Graph is prepared for any number of queries, also at the same time. A query then
// costs only what it explores.
type Graph struct {
	out, in  *graph.Adjacency
	edges    int
	directed bool

	mu   sync.Mutex
	idle []*search
}

// New prepares a graph weighted by distance. It keeps no reference to it.
func New(t *task.Task, g *graph.Edges) *Graph {
	first := g.FirstOfPair(t)
	lightest := task.Clone(first)
	t.Serial(g.Len(), func(lo, hi int) {
		for e := lo; e < hi; e++ {
			if best := &lightest[first[e]]; g.Weight[e] < g.Weight[*best] {
				*best = uint32(e)
			}
		}
	})
	use := graph.Where(t, g.Len(), func(e int) bool { return int(lightest[first[e]]) == e && g.IsLink(e) })
	c := &Graph{out: g.Adjacency(t, use), edges: g.Len(), directed: g.Directed}
	if c.in = c.out; g.Directed {
		c.in = g.Reversed().Adjacency(t, use)
	}
	return c
}

// Step is an arc, with the node that it leaves.
type Step struct {
	From uint32
	graph.Arc
}

// Path is a start and the steps from it.
type Path struct {
	Start uint32
	Steps []Step
}

// Length adds up the path's distances.
func (p Path) Length() (length float64) {
	for _, step := range p.Steps {
		length += step.Key
	}
	return length
}

// Avoid lists nodes, and pairs of nodes whose edges, a query must not use.
type Avoid struct {
	Nodes []uint32
	Pairs [][2]uint32
}

// query is one question under way. It lends searches that respect its Avoid.
type query struct {
	*Graph
	t           *task.Task
	avoid       Avoid
	bannedEdges []uint32
}

func (g *Graph) newQuery(t *task.Task, avoid Avoid) *query {
	q := &query{Graph: g, t: t, avoid: avoid}
	for _, pair := range avoid.Pairs {
		for _, arc := range g.out.Of(pair[0]) {
			if arc.Node == pair[1] {
				q.bannedEdges = append(q.bannedEdges, arc.Edge)
			}
		}
	}
	return q
}

// search is Dijkstra's algorithm in arrays that are cleaned, not reallocated.
type search struct {
	t       *task.Task
	labels  []label
	banned  []bool // by edge
	reached []uint32
	heap    keyed.Heap
	work    int
}

type label struct {
	cost             float64
	from, arc        uint32 // the arc is an index into the lists searched
	tag              uint32 // for the caller
	settled, blocked bool
}

// borrow returns a clean search, and a function that gives it back. After a
// cancellation it is not given back, so its state does not matter.
func (q *query) borrow() (s *search, release func()) {
	q.mu.Lock()
	if last := len(q.idle) - 1; last >= 0 {
		s, q.idle = q.idle[last], q.idle[:last]
	}
	q.mu.Unlock()
	if s == nil {
		s = &search{labels: task.Filled(q.t, len(q.out.Spans), label{cost: inf}), banned: task.Make[bool](q.edges)}
	}
	nodes, edges := q.avoid.Nodes, q.bannedEdges
	mark := func(value bool) {
		for _, node := range nodes {
			s.labels[node].blocked = value
		}
		for _, edge := range edges {
			s.banned[edge] = value
		}
	}
	s.t, s.work = q.t, 0
	mark(true)
	return s, func() {
		s.clear()
		mark(false)
		q.mu.Lock()
		defer q.mu.Unlock()
		q.idle = append(q.idle, s)
	}
}

func (s *search) clear() {
	for _, node := range s.reached {
		s.labels[node] = label{cost: inf, blocked: s.labels[node].blocked}
	}
	s.reached, s.heap = s.reached[:0], s.heap[:0]
}

// reach labels a node, and queues it under its cost plus an estimate of the rest.
func (s *search) reach(node uint32, cost, estimate float64, from, arc, tag uint32) {
	l := &s.labels[node]
	if l.cost == inf {
		s.reached = task.Append(s.reached, node)
	}
	l.cost, l.from, l.arc, l.tag = cost, from, arc, tag
	s.heap.Push(keyed.Item{Key: cost + estimate, Node: node})
}

func (s *search) seed(node, tag uint32) { s.reach(node, 0, 0, none, none, tag) }

// radius is the key of the next node to settle, or infinity.
func (s *search) radius() float64 {
	for len(s.heap) > 0 && s.labels[s.heap[0].Node].settled {
		s.heap.Pop()
	}
	if len(s.heap) == 0 {
		return inf
	}
	return s.heap[0].Key
}

// settle takes the next node, if its key is below the limit.
func (s *search) settle(limit float64) (node uint32, ok bool) {
	if s.radius() >= limit {
		return 0, false
	}
	s.t.Check()
	node = s.heap.Pop().Node
	s.labels[node].settled = true
	return node, true
}

// relax scans a node's arcs, as far as paths that cost less than limit. The guide,
// if any, estimates the rest of the way.
func (s *search) relax(lists *graph.Adjacency, node uint32, limit float64, guide *guide) {
	here, span := s.labels[node], lists.Spans[node]
	i := span.Start
	for ; i < span.End; i++ {
		arc := &lists.Arcs[i]
		cost := here.cost + arc.Key
		if cost >= limit {
			break
		}
		if l := &s.labels[arc.Node]; cost < l.cost && !l.settled && !l.blocked && !s.banned[arc.Edge] {
			s.reach(arc.Node, cost, guide.estimate(arc.Node), node, i, here.tag)
		}
	}
	s.work += int(i-span.Start) + 8
}

// back returns the steps from a node back to the seed that reached it.
func (s *search) back(lists *graph.Adjacency, node uint32) (steps []Step) {
	for l := s.labels[node]; l.from != none; node, l = l.from, s.labels[l.from] {
		arc := lists.Arcs[l.arc]
		arc.Node = l.from
		steps = append(steps, Step{node, arc})
	}
	return steps
}

// turned is the same steps, walked the other way.
func turned(steps []Step) []Step {
	out := make([]Step, len(steps))
	for i, step := range steps {
		step.From, step.Node = step.Node, step.From
		out[len(steps)-1-i] = step
	}
	return out
}
