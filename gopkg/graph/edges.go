// Package graph holds what every algorithm shares: the edge list over Arrow
// buffers, weight-sorted adjacency, edge sets, and the rules for weights.
package graph

import (
	"math"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"

	"graphspine/gopkg/task"
)

// MaxSize is the largest number of nodes, and of edges.
const MaxSize = math.MaxInt32

// Edges is a graph as an edge list: three columns of equal length, with a row for each edge. An
// edge is known by its row. Loops and parallel edges are allowed. Algorithms never write to the
// columns, which may be the caller's own buffers.
type Edges struct {
	Nodes          int // how many nodes there are; they are numbered from 0
	Source, Target []uint32
	Weight         []float64
	Directed       bool
	// Trusted promises that every end is below Nodes, which spares Validate a pass over the
	// edges. Leave it false unless the ends are known to be in range.
	Trusted bool
}

// FromRecord views the first three columns of a record (int32 source, int32 target, float64
// weight) without copying them. The view is valid while the record is retained.
//
// It reads no edge, and the result is Trusted: whoever made the record answers for its ends. For
// a record of unknown origin, clear Trusted and the algorithms will check them.
func FromRecord(record arrow.Record, nodes int, directed bool) (_ Edges, err error) {
	defer task.Recover(&err)
	if record == nil || record.NumCols() < 3 {
		return Edges{}, Errorf("an edge list needs three columns: source, target and weight")
	}
	source, sourceOK := record.Column(0).(*array.Int32)
	target, targetOK := record.Column(1).(*array.Int32)
	weight, weightOK := record.Column(2).(*array.Float64)
	if !sourceOK || !targetOK || !weightOK || source.NullN()+target.NullN()+weight.NullN() > 0 {
		return Edges{}, Errorf(
			"edge columns must be int32, int32 and float64 without nulls, not %s", record.Schema())
	}
	g := Edges{
		Nodes:    nodes,
		Source:   arrow.GetData[uint32](arrow.GetBytes(source.Int32Values())),
		Target:   arrow.GetData[uint32](arrow.GetBytes(target.Int32Values())),
		Weight:   weight.Float64Values(),
		Directed: directed,
		Trusted:  true,
	}
	if err := g.checkShape(); err != nil {
		return Edges{}, err
	}
	return g, nil
}

// New returns an edge list of the given length, to be filled in.
func New(nodes, edges int, directed bool) Edges {
	task.Reserve("the edge list", 16*float64(edges))
	return Edges{
		Nodes:    nodes,
		Source:   task.Make[uint32](edges),
		Target:   task.Make[uint32](edges),
		Weight:   task.Make[float64](edges),
		Directed: directed,
	}
}

// Len is the number of edges.
func (g *Edges) Len() int { return len(g.Source) }

// Append adds an edge in a new last row. It does not raise Nodes.
func (g *Edges) Append(source, target uint32, weight float64) {
	g.Source = task.Append(g.Source, source)
	g.Target = task.Append(g.Target, target)
	g.Weight = task.Append(g.Weight, weight)
}

// IsLink reports whether an edge, weighted by distance, joins two nodes at all:
// loops and infinite distances do not.
func (g *Edges) IsLink(e int) bool {
	return g.Source[e] != g.Target[e] && g.Weight[e] <= math.MaxFloat64
}

// Links marks the edges that a path can use: all but the loops and the infinite distances.
func (g *Edges) Links(t *task.Task) Mask {
	return Where(t, g.Len(), g.IsLink)
}

// Select returns the edges in the given rows, in that order.
func (g *Edges) Select(t *task.Task, rows []uint32) Edges {
	out := New(g.Nodes, len(rows), g.Directed)
	t.For(len(rows), task.Block, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			e := rows[i]
			out.Source[i], out.Target[i], out.Weight[i] = g.Source[e], g.Target[e], g.Weight[e]
		}
	})
	return out
}

// Reversed returns the same edges with their ends swapped. It shares the columns of g.
func (g *Edges) Reversed() *Edges {
	reversed := *g
	reversed.Source, reversed.Target = g.Target, g.Source
	return &reversed
}

// Reweighted returns the same edges with f applied to every weight.
func (g *Edges) Reweighted(t *task.Task, f func(float64) float64) *Edges {
	out := *g
	out.Weight = task.Make[float64](g.Len())
	t.For(g.Len(), task.Block, func(_, lo, hi int) {
		for e := lo; e < hi; e++ {
			out.Weight[e] = f(g.Weight[e])
		}
	})
	return &out
}
