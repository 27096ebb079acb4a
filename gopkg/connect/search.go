package connect

import (
	"graphspine/gopkg/graph"
	"graphspine/gopkg/internal/keyed"
	"graphspine/gopkg/task"
)

// query is one question under way. It lends out searches that avoid what the question avoids.
type query struct {
	*Graph
	t           *task.Task
	avoid       Avoid
	bannedEdges []uint32 // the rows of the edges between the pairs that are avoided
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

// search is Dijkstra's algorithm, taken one step at a time. Its arrays are as large as the graph,
// so they are cleaned and used again, at a cost in proportion to the nodes that were reached.
type search struct {
	t       *task.Task
	labels  []label  // one for each node
	banned  []bool   // for each edge, whether it must not be used
	reached []uint32 // the nodes whose labels clear must reset
	heap    keyed.Heap
	work    int // roughly how many arcs have been scanned
}

// label is what a search knows about a node.
type label struct {
	cost    float64 // of the best path so far from a seed, or +Inf
	from    uint32  // the node before this one on that path, or none for a seed
	arc     uint32  // the index of that path's last arc in the lists that were searched
	tag     uint32  // a number that the caller gave the seed, handed down along the path
	settled bool    // whether the cost is final
	blocked bool    // whether the node must not be entered
}

// borrow returns a clean search, and a function that gives it back. A search that is cancelled is
// never given back, so it does not matter in what state it is left.
func (q *query) borrow() (s *search, release func()) {
	q.mu.Lock()
	if last := len(q.idle) - 1; last >= 0 {
		s, q.idle = q.idle[last], q.idle[:last]
	}
	q.mu.Unlock()
	if s == nil {
		s = &search{
			labels: task.Filled(q.t, len(q.out.Spans), label{cost: inf}),
			banned: task.Make[bool](q.edges),
		}
	}
	nodes, edges := q.avoid.Nodes, q.bannedEdges
	setAvoided := func(avoided bool) {
		for _, node := range nodes {
			s.labels[node].blocked = avoided
		}
		for _, edge := range edges {
			s.banned[edge] = avoided
		}
	}
	s.t, s.work = q.t, 0
	setAvoided(true)
	return s, func() {
		s.clear()
		setAvoided(false)
		q.mu.Lock()
		defer q.mu.Unlock()
		q.idle = append(q.idle, s)
	}
}

// clear forgets every path. Blocked nodes and banned edges stay so.
func (s *search) clear() {
	for _, node := range s.reached {
		s.labels[node] = label{cost: inf, blocked: s.labels[node].blocked}
	}
	s.reached, s.heap = s.reached[:0], s.heap[:0]
}

// reach labels a node, and queues it under its cost plus an estimate of the rest of the way.
func (s *search) reach(node uint32, cost, estimate float64, from, arc, tag uint32) {
	l := &s.labels[node]
	if l.cost == inf {
		s.reached = task.Append(s.reached, node)
	}
	l.cost, l.from, l.arc, l.tag = cost, from, arc, tag
	s.heap.Push(keyed.Item{Key: cost + estimate, Node: node})
}

// seed makes a node a start of the search.
func (s *search) seed(node, tag uint32) { s.reach(node, 0, 0, none, none, tag) }

// radius is the key of the next node to settle, or +Inf if there is none.
func (s *search) radius() float64 {
	for len(s.heap) > 0 && s.labels[s.heap[0].Node].settled {
		s.heap.Pop()
	}
	if len(s.heap) == 0 {
		return inf
	}
	return s.heap[0].Key
}

// settle takes the next node from the queue, if its key is below the limit.
func (s *search) settle(limit float64) (node uint32, ok bool) {
	if s.radius() >= limit {
		return 0, false
	}
	s.t.Check()
	node = s.heap.Pop().Node
	s.labels[node].settled = true
	return node, true
}

// relax extends the path to a node along its arcs, as long as that costs less than limit. The
// guide, if there is one, estimates the rest of the way.
func (s *search) relax(lists *graph.Adjacency, node uint32, limit float64, guide *guide) {
	const workPerNode = 8
	here, span := s.labels[node], lists.Spans[node]
	i := span.Start
	for ; i < span.End; i++ {
		arc := &lists.Arcs[i]
		cost := here.cost + arc.Key
		if cost >= limit {
			break
		}
		there := &s.labels[arc.Node]
		if cost < there.cost && !there.settled && !there.blocked && !s.banned[arc.Edge] {
			s.reach(arc.Node, cost, guide.estimate(arc.Node), node, i, here.tag)
		}
	}
	s.work += int(i-span.Start) + workPerNode
}

// stepsBack returns the steps from a node back to the seed that reached it.
func (s *search) stepsBack(lists *graph.Adjacency, node uint32) (steps []Step) {
	for l := s.labels[node]; l.from != none; l = s.labels[node] {
		arc := lists.Arcs[l.arc]
		arc.Node = l.from
		steps = append(steps, Step{node, arc})
		node = l.from
	}
	return steps
}
