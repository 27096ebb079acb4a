// Package weighting gives the edges of an undirected graph similarities from the
// neighbours that their ends share. Weights, loops and repeats of an edge play no
// part, and a loop scores 0.
package weighting

import (
	"math"
	"math/bits"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Measure scores each edge.
type Measure func(t *task.Task, g *graph.Edges, closed bool) []float64

// Jaccard is the number of shared neighbours over the number in either
// neighbourhood. A closed neighbourhood holds its own node, so no edge scores 0.
func Jaccard(t *task.Task, g *graph.Edges, closed bool) []float64 {
	n := newNeighbors(t, g)
	return score(n, func(uint32) uint8 { return 1 }, func(marks []uint8, u, v uint32) float64 {
		shared := count(marks, n.of(v))
		either := len(n.of(u)) + len(n.of(v)) - shared // which counts u and v
		return float64(shared+2*int(graph.Bit(closed))) / float64(either)
	})
}

func count(marks []uint8, nodes []uint32) (total int) {
	for ; len(nodes) >= 4; nodes = nodes[4:] {
		total += int(marks[nodes[0]] + marks[nodes[1]] + marks[nodes[2]] + marks[nodes[3]])
	}
	for _, x := range nodes {
		total += int(marks[x])
	}
	return total
}

// AdamicAdar sums 1/log(size of its neighbourhood) over the shared neighbours
// (Adamic and Adar 2003). With closed neighbourhoods, the two ends are among them.
func AdamicAdar(t *task.Task, g *graph.Edges, closed bool) []float64 {
	// Sums are in fixed point, so that equal sets tie in whatever order they are listed.
	const unit = 1 << 62
	n := newNeighbors(t, g)
	worth := task.Make[uint64](g.Nodes)
	t.For(g.Nodes, task.Block, func(_, lo, hi int) {
		for x := lo; x < hi; x++ {
			if size := len(n.of(uint32(x))) + int(graph.Bit(closed)); size > 1 {
				worth[x] = uint64(unit / math.Log(float64(size)))
			}
		}
	})
	return score(n, func(x uint32) uint64 { return worth[x] }, func(marks []uint64, u, v uint32) float64 {
		var high, low, carry uint64
		if closed {
			low = worth[u] + worth[v]
		}
		for _, x := range n.of(v) {
			low, carry = bits.Add64(low, marks[x], 0)
			high += carry
		}
		return (float64(high)*0x1p64 + float64(low)) / unit
	})
}

// neighbors lists each node's distinct neighbours, packed for quick scanning.
type neighbors struct {
	t     *task.Task
	edges int
	lists *graph.Adjacency
	nodes []uint32 // node x's start where its arcs do
	count []uint32
}

func newNeighbors(t *task.Task, g *graph.Edges) *neighbors {
	plain := *g
	plain.Weight = task.Make[float64](g.Len()) // equal weights need no sorting
	n := &neighbors{t: t, edges: g.Len(), lists: plain.Adjacency(t, plain.Links(t)), count: task.Make[uint32](g.Nodes)}
	n.nodes = task.Make[uint32](len(n.lists.Arcs))
	seenBy := make([][]uint32, t.Threads())
	t.For(g.Nodes, 256, func(worker, lo, hi int) {
		if seenBy[worker] == nil {
			seenBy[worker] = task.Make[uint32](g.Nodes)
		}
		for u := uint32(lo); u < uint32(hi); u++ {
			for _, arc := range n.lists.Of(u) {
				if seenBy[worker][arc.Node] != u+1 {
					seenBy[worker][arc.Node] = u + 1
					n.nodes[n.lists.Spans[u].Start+n.count[u]] = arc.Node
					n.count[u]++
				}
			}
		}
	})
	return n
}

func (n *neighbors) of(node uint32) []uint32 {
	start := n.lists.Spans[node].Start
	return n.nodes[start : start+n.count[node]]
}

// score rates each edge from its end with more neighbours, u, whose neighbours are
// marked once for all its edges. Only the smaller end is scanned, so hubs are cheap.
func score[T any](n *neighbors, mark func(x uint32) T, rate func(marks []T, u, v uint32) float64) []float64 {
	t, scores := n.t, task.Make[float64](n.edges)
	marks := make([][]T, t.Threads())
	t.Stage(1, len(n.count))
	t.For(len(n.count), 64, func(worker, lo, hi int) {
		if marks[worker] == nil {
			marks[worker] = task.Make[T](len(n.count))
		}
		var unmarked T
		for u := uint32(lo); u < uint32(hi); u++ {
			t.Check()
			for _, x := range n.of(u) {
				marks[worker][x] = mark(x)
			}
			for _, arc := range n.lists.Of(u) {
				if v := arc.Node; n.count[v] < n.count[u] || n.count[v] == n.count[u] && v > u {
					scores[arc.Edge] = rate(marks[worker], u, v)
				}
			}
			for _, x := range n.of(u) {
				marks[worker][x] = unmarked
			}
		}
		t.Advance(hi - lo)
	})
	return scores
}
