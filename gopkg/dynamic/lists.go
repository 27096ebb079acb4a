package dynamic

import (
	"math"
	"slices"
	"sort"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// lists is adjacency lists that can change. Each list has some room in Arcs. One that outgrows
// its room moves to the end of Arcs, where it gets twice as much.
type lists struct {
	*graph.Adjacency
	room []uint32 // for each node, the index in Arcs at which its room ends
}

// newLists takes over the given lists, and changes them in place from then on.
func newLists(a *graph.Adjacency) *lists {
	l := &lists{Adjacency: a, room: task.Make[uint32](len(a.Spans))}
	for node, span := range a.Spans {
		l.room[node] = span.End
	}
	// Spare capacity puts off the first copy of all the arcs.
	l.Arcs = append(task.Make[graph.Arc](len(a.Arcs) + len(a.Arcs)/2)[:0], a.Arcs...)
	return l
}

// grow adds empty lists until there is one for each of that many nodes.
func (l *lists) grow(nodes int) {
	for len(l.Spans) < nodes {
		l.Spans, l.room = task.Append(l.Spans, graph.Span{}), task.Append(l.room, 0)
	}
}

// reserve makes room for two more arcs of a node, as a loop needs, so that insert cannot fail.
func (l *lists) reserve(node uint32) {
	span := &l.Spans[node]
	if span.End+2 <= l.room[node] {
		return
	}
	arcs, start := l.Of(node), len(l.Arcs)
	end := start + 2*len(arcs) + 2
	if end > math.MaxUint32 {
		task.Abort(graph.LimitErrorf("the graph has outgrown the limit of %d edges", graph.MaxSize))
	}
	if end > cap(l.Arcs) {
		l.Arcs = append(task.Make[graph.Arc](end + end/2)[:0], l.Arcs...)
	}
	l.Arcs = l.Arcs[:end]
	copy(l.Arcs[start:], arcs)
	span.Start, span.End = uint32(start), uint32(start+len(arcs))
	l.room[node] = uint32(end)
}

// insert adds an arc to a node's list, in order of cost. The list must have room.
func (l *lists) insert(node uint32, arc graph.Arc) {
	span := &l.Spans[node]
	span.End++
	arcs := l.Of(node)
	at := sort.Search(len(arcs)-1, func(i int) bool { return arcs[i].Key > arc.Key })
	copy(arcs[at+1:], arcs[at:])
	arcs[at] = arc
	span.Lightest = arcs[0].Key
}

// remove takes out of a node's list the arc of an edge, which must be there with the given cost.
func (l *lists) remove(node uint32, cost float64, edge uint32) {
	arcs := l.Of(node)
	at := sort.Search(len(arcs), func(i int) bool { return arcs[i].Key >= cost })
	at += slices.IndexFunc(arcs[at:], func(arc graph.Arc) bool { return arc.Edge == edge })
	copy(arcs[at:], arcs[at+1:])
	l.Spans[node].End--
	l.Spans[node].Lightest = arcs[0].Key
}
