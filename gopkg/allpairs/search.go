// Package allpairs answers questions about the shortest paths between all pairs of nodes: the
// distance closure of a graph, and the salience of its edges. The time of both grows with the
// nodes times the edges.
package allpairs

import (
	"math"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/internal/keyed"
	"graphspine/gopkg/task"
)

var inf = math.Inf(1)

// search finds the cost of the best path from one node to all others. It serves one thread.
type search struct {
	t       *task.Task
	lists   *graph.Adjacency // weighted by cost
	norm    graph.Norm
	cost    []float64 // of each node, or +Inf if it has not been reached
	reached []uint32  // the nodes with a finite cost, starting with the source
	arcs    int       // how many have been scanned, from all sources so far
	heap    keyed.Heap
	layers  [2][]keyed.Item
	targets []uint32 // room for a list of nodes
}

// searches holds a search for each thread, and makes it when it is first used.
type searches struct {
	each  []*search
	model search
}

func newSearches(t *task.Task, lists *graph.Adjacency, norm graph.Norm) *searches {
	return &searches{make([]*search, t.Threads()), search{t: t, lists: lists, norm: norm}}
}

func (all *searches) of(worker int) *search {
	if all.each[worker] == nil {
		s := all.model
		s.cost = task.Filled(s.t.Single(), len(s.lists.Spans), inf)
		all.each[worker] = &s
	}
	return all.each[worker]
}

// start forgets the last source's costs.
func (s *search) start(source uint32) {
	s.t.Check()
	for _, node := range s.reached {
		s.cost[node] = inf
	}
	s.reached = append(s.reached[:0], source)
	s.cost[source] = s.norm.Zero
}

// from finds the best paths of any number of links, by Dijkstra's algorithm. It lists the reached
// nodes by rising cost.
func (s *search) from(source uint32) {
	s.start(source)
	s.reached = s.reached[:0]
	cost := s.cost
	s.heap.Push(keyed.Item{Key: cost[source], Node: source})
	for steps := 1; len(s.heap) > 0; steps++ {
		here := s.heap.Pop()
		if here.Key > cost[here.Node] {
			continue // the node was queued again when its cost fell
		}
		s.reached = append(s.reached, here.Node)
		arcs := s.lists.Of(here.Node)
		s.arcs += len(arcs)
		for _, arc := range arcs {
			if there := s.norm.Join(here.Key, arc.Key); there < cost[arc.Node] {
				cost[arc.Node] = there
				s.heap.Push(keyed.Item{Key: there, Node: arc.Node})
			}
		}
		if steps%task.Block == 0 {
			s.t.Check()
		}
	}
}

// within finds the best paths of at most so many links. Each round extends the paths that the
// last one improved, by one link.
func (s *search) within(source uint32, links int) {
	s.start(source)
	layer := append(s.layers[0][:0], keyed.Item{Key: s.norm.Zero, Node: source})
	next := s.layers[1]
	for ; links > 0 && len(layer) > 0; links-- {
		s.t.Check()
		next = next[:0]
		for _, here := range layer {
			arcs := s.lists.Of(here.Node)
			s.arcs += len(arcs)
			for _, arc := range arcs {
				if there := s.norm.Join(here.Key, arc.Key); there < s.cost[arc.Node] {
					s.lower(arc.Node, there)
					next = task.Append(next, keyed.Item{Key: there, Node: arc.Node})
				}
			}
		}
		layer = layer[:0]
		for _, item := range next {
			if item.Key == s.cost[item.Node] { // and not improved again in this round
				layer = task.Append(layer, item)
			}
		}
	}
	s.layers = [2][]keyed.Item{layer, next}
}

func (s *search) lower(node uint32, cost float64) {
	if s.cost[node] > math.MaxFloat64 {
		s.reached = append(s.reached, node)
	}
	s.cost[node] = cost
}
