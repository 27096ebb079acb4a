package graph

import (
	"graphspine/gopkg/internal/keyed"
	"graphspine/gopkg/task"
)

// Arc is one direction of an edge. Its Key is the edge's weight, its Node is the node that it
// leads to, and its Edge is the edge's row.
type Arc = keyed.Item

// Span says that a node's arcs are Arcs[Start:End] of an [Adjacency]. Lightest repeats the first
// arc's weight, which saves searches a cache miss; it means nothing for an empty span.
type Span struct {
	Start, End uint32
	Lightest   float64
}

// Adjacency lists each node's arcs by rising weight, ties by row.
type Adjacency struct {
	Spans []Span // one for each node
	Arcs  []Arc
}

// Of returns the arcs of a node.
func (a *Adjacency) Of(node uint32) []Arc {
	span := &a.Spans[node]
	return a.Arcs[span.Start:span.End]
}

// Degree is the number of arcs of a node.
func (a *Adjacency) Degree(node uint32) int {
	span := &a.Spans[node]
	return int(span.End - span.Start)
}

// Adjacency lists the outgoing arcs of the marked edges; an undirected edge
// gives an arc each way.
func (g *Edges) Adjacency(t *task.Task, use Mask) *Adjacency {
	// This is a counting sort by node. Each part of the rows has counters of its own, so a
	// graph with few edges for its nodes is not worth many parts.
	m := g.Len()
	parts := max(1, min(t.Threads(), m/task.Block, 4*m/max(g.Nodes, 1)))
	next := make([][]uint32, parts)
	task.Reserve("the adjacency lists", float64(g.Nodes)*float64(16+4*parts))
	for part := range next {
		next[part] = task.Make[uint32](g.Nodes)
	}
	t.Parts(m, parts, func(part, lo, hi int) {
		degree := next[part]
		for e := lo; e < hi; e++ {
			if use[e] {
				degree[g.Source[e]]++
				if !g.Directed {
					degree[g.Target[e]]++
				}
			}
		}
	})
	total := keyed.Offsets(next) // now next says where each part writes each node's next arc
	a := &Adjacency{Spans: task.Make[Span](g.Nodes), Arcs: task.Make[Arc](total)}
	t.Parts(m, parts, func(part, lo, hi int) {
		position := next[part]
		for e := lo; e < hi; e++ {
			if use[e] {
				u, v := g.Source[e], g.Target[e]
				a.Arcs[position[u]] = Arc{Key: g.Weight[e], Node: v, Edge: uint32(e)}
				position[u]++
				if !g.Directed {
					a.Arcs[position[v]] = Arc{Key: g.Weight[e], Node: u, Edge: uint32(e)}
					position[v]++
				}
			}
		}
	})
	a.sortLists(t, next[parts-1])
	return a
}

// sortLists fills in the spans, given where each node's arcs end, and sorts them.
func (a *Adjacency) sortLists(t *task.Task, ends []uint32) {
	scratch := make([][]Arc, t.Threads())
	grain := max(1, task.Block*len(ends)/(len(a.Arcs)+len(ends)+1))
	t.For(len(ends), grain, func(worker, lo, hi int) {
		for node := lo; node < hi; node++ {
			span := Span{End: ends[node]}
			if node > 0 {
				span.Start = ends[node-1]
			}
			if arcs := a.Arcs[span.Start:span.End]; len(arcs) > 0 {
				if len(arcs) > len(scratch[worker]) {
					scratch[worker] = task.Make[Arc](len(arcs) + len(arcs)/4)
				}
				t.Check()
				keyed.Sort(t, arcs, scratch[worker])
				span.Lightest = arcs[0].Key
			}
			a.Spans[node] = span
		}
	})
}

// Only returns new lists with just the marked edges. That is quicker than building them from the
// edge list, because the arcs are already sorted.
func (a *Adjacency) Only(t *task.Task, use Mask) *Adjacency {
	const grain = 512
	next := make([]uint32, (len(a.Spans)+grain-1)/grain)
	t.For(len(a.Spans), grain, func(_, lo, hi int) {
		count := uint64(0)
		for _, arc := range a.Arcs[a.Spans[lo].Start:a.Spans[hi-1].End] {
			count += Bit(use[arc.Edge])
		}
		next[lo/grain] = uint32(count)
	})
	total := keyed.Offsets([][]uint32{next})
	out := &Adjacency{Spans: task.Make[Span](len(a.Spans)), Arcs: task.Make[Arc](total)}
	t.For(len(a.Spans), grain, func(_, lo, hi int) {
		end := next[lo/grain]
		for node := lo; node < hi; node++ {
			span := &out.Spans[node]
			span.Start = end
			for _, arc := range a.Of(uint32(node)) {
				if use[arc.Edge] {
					out.Arcs[end] = arc
					end++
				}
			}
			span.End = end
			if span.Start < end {
				span.Lightest = out.Arcs[span.Start].Key
			}
		}
	})
	return out
}
