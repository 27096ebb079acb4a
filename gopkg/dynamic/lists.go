package dynamic

import (
	"math"
	"slices"
	"sort"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// lists is adjacency that can change. A list that outgrows its room moves to the
// end of the arcs, with twice as much.
type lists struct {
	*graph.Adjacency
	room []uint32 // where each node's room ends
}

func newLists(a *graph.Adjacency) *lists {
	l := &lists{Adjacency: a, room: task.Make[uint32](len(a.Spans))}
	for node, span := range a.Spans {
		l.room[node] = span.End
	}
	// Spare capacity puts off the first copy of all the arcs.
	l.Arcs = append(task.Make[graph.Arc](len(a.Arcs) + len(a.Arcs)/2)[:0], a.Arcs...)
	return l
}

func (l *lists) grow(nodes int) {
	for len(l.Spans) < nodes {
		l.Spans, l.room = task.Append(l.Spans, graph.Span{}), task.Append(l.room, 0)
	}
}

// reserve makes room for two more arcs of a node, so that insert cannot fail.
func (l *lists) reserve(node uint32) {
	span := &l.Spans[node]
	if span.End+2 <= l.room[node] {
		return
	}
	arcs, start := l.Of(node), len(l.Arcs)
	end := start + 2*len(arcs) + 2
	if end > math.MaxUint32 {
		task.Abort(graph.Errorf("the graph has outgrown the limit of %d edges", graph.MaxSize))
	}
	if end > cap(l.Arcs) {
		l.Arcs = append(task.Make[graph.Arc](end + end/2)[:0], l.Arcs...)
	}
	l.Arcs = l.Arcs[:end]
	copy(l.Arcs[start:], arcs)
	span.Start, span.End, l.room[node] = uint32(start), uint32(start+len(arcs)), uint32(end)
}

func (l *lists) insert(node uint32, arc graph.Arc) {
	span := &l.Spans[node]
	span.End++
	arcs := l.Of(node)
	at := sort.Search(len(arcs)-1, func(i int) bool { return arcs[i].Key > arc.Key })
	copy(arcs[at+1:], arcs[at:])
	arcs[at] = arc
	span.Lightest = arcs[0].Key
}

func (l *lists) remove(node uint32, cost float64, edge uint32) {
	arcs := l.Of(node)
	at := sort.Search(len(arcs), func(i int) bool { return arcs[i].Key >= cost })
	at += slices.IndexFunc(arcs[at:], func(arc graph.Arc) bool { return arc.Edge == edge })
	copy(arcs[at:], arcs[at+1:])
	l.Spans[node].End--
	l.Spans[node].Lightest = arcs[0].Key
}
