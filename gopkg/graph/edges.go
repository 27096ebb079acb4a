// Package graph holds what every algorithm shares: the edge list over Arrow
// buffers, weight-sorted adjacency, edge sets, and the rules for weights.
package graph

import (
	"encoding/binary"
	"fmt"
	"math"
	"unsafe"

	"github.com/RoaringBitmap/roaring"
	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"

	"graphspine/gopkg/task"
)

// MaxSize is the largest number of nodes, and of edges.
const MaxSize = math.MaxInt32

// Edges is an edge list. An edge is known by its row. Algorithms never write to
// the columns, which may be the caller's own buffers.
type Edges struct {
	Nodes          int
	Source, Target []uint32
	Weight         []float64
	Directed       bool
}

// FromRecord views the first three columns of a record (int32 source, int32
// target, float64 weight) in place. The view is valid while the record is retained.
func FromRecord(record arrow.Record, nodes int, directed bool) (Edges, error) {
	if err := CheckSize(float64(nodes), float64(record.NumRows())); err != nil {
		return Edges{}, err
	}
	source, ok0 := record.Column(0).(*array.Int32)
	target, ok1 := record.Column(1).(*array.Int32)
	weight, ok2 := record.Column(2).(*array.Float64)
	if !ok0 || !ok1 || !ok2 || source.NullN()+target.NullN()+weight.NullN() > 0 {
		return Edges{}, Errorf("edge columns must be int32, int32 and float64 without nulls, not %s", record.Schema())
	}
	return Edges{
		Nodes:    nodes,
		Source:   arrow.GetData[uint32](arrow.GetBytes(source.Int32Values())),
		Target:   arrow.GetData[uint32](arrow.GetBytes(target.Int32Values())),
		Weight:   weight.Float64Values(),
		Directed: directed,
	}, nil
}

// New returns an edge list of the given length, to be filled in.
func New(nodes, edges int, directed bool) Edges {
	task.Reserve("the edge list", 16*float64(edges))
	return Edges{nodes, task.Make[uint32](edges), task.Make[uint32](edges), task.Make[float64](edges), directed}
}

// CheckSize refuses a graph beyond MaxSize.
func CheckSize(nodes, edges float64) error {
	if nodes > MaxSize || edges > MaxSize {
		return LimitErrorf("%.0f nodes and %.0f edges: the limit is %d of each", nodes, edges, MaxSize)
	}
	return nil
}

// Len is the number of edges.
func (g *Edges) Len() int { return len(g.Source) }

// Append adds an edge.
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

// Links marks the edges for which IsLink holds.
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

// Mask is the working form of an edge set: a byte per edge, so that threads can
// write neighbouring entries.
type Mask []bool

// Where marks the edges below n that pass the test.
func Where(t *task.Task, n int, test func(e int) bool) Mask {
	mask := task.Make[bool](n)
	t.For(n, task.Block, func(_, lo, hi int) {
		for e := lo; e < hi; e++ {
			mask[e] = test(e)
		}
	})
	return mask
}

// Set packs the mask into a Roaring set of edge numbers.
func (m Mask) Bitmap(t *task.Task) *roaring.Bitmap {
	words := task.Make[uint64]((len(m) + 63) / 64)
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(m))), len(m))
	t.For(len(words), task.Block/64, func(_, lo, hi int) {
		for w := lo; w < hi; w++ {
			word, i := uint64(0), 64*w
			for ; i+8 <= min(64*w+64, len(m)); i += 8 { // the product gathers each byte's low bit at the top
				word |= binary.LittleEndian.Uint64(bytes[i:]) * 0x0102040810204080 >> 56 << (i & 63)
			}
			for ; i < min(64*w+64, len(m)); i++ {
				word |= Bit(m[i]) << (i & 63)
			}
			words[w] = word
		}
	})
	return roaring.FromDense(words, false)
}

// Rows lists the edges of a set in rising order.
func Rows(set *roaring.Bitmap) []uint32 {
	task.Reserve("this graph", 4*float64(set.GetCardinality()))
	return set.ToArray()
}

// Bit is 1 for true and 0 for false. It compiles without a branch.
func Bit(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}

// InputError is a fault in what the caller supplied.
type InputError struct {
	Message string
	Edge    int  // the row at fault, or -1
	Limit   bool // the input is valid, but too large
}

func (e *InputError) Error() string { return e.Message }

// Errorf returns an InputError that concerns no single edge.
func Errorf(format string, args ...any) error { return EdgeErrorf(-1, format, args...) }

// EdgeErrorf returns an InputError about one edge. The caller, who knows the
// labels, adds the place.
func EdgeErrorf(edge int, format string, args ...any) error {
	return &InputError{Message: fmt.Sprintf(format, args...), Edge: edge}
}

// LimitErrorf returns an InputError about a size beyond a limit.
func LimitErrorf(format string, args ...any) error {
	return &InputError{Message: fmt.Sprintf(format, args...), Edge: -1, Limit: true}
}

// RequireUndirected refuses directed input for a problem that has no directed form.
func (g *Edges) RequireUndirected(problem string) error {
	if g.Directed {
		return Errorf("%s needs an undirected graph: use to_undirected(), or pass directed=False", problem)
	}
	return nil
}
