// Package dynamic keeps PFNET(r, n−1) up to date while a graph changes.
package dynamic

import (
	"cmp"
	"math"
	"slices"

	"graphspine/gopkg/detour"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/pathfinder"
	"graphspine/gopkg/task"
)

// Edge is an edge of the changing graph.
type Edge struct {
	Source, Target uint32
	Weight         float64 // as the caller gave it
	Serial         int     // its row in the first graph, or a later number in order of arrival
	Kept           bool
	present        bool
}

// Backbone is a graph and its Pathfinder network. It is not safe for concurrent use.
type Backbone struct {
	options   pathfinder.Options
	transform graph.Transform
	directed  bool
	edges     []Edge
	free      []uint32 // unused places in edges
	serial    int
	updates   int

	index   *detour.Index // of every edge that is present, links or not
	out, in *lists
	repairs *repairs
}

// New computes the first backbone. It copies the graph.
func New(t *task.Task, g *graph.Edges, o pathfinder.Options) (*Backbone, error) {
	ordinal := math.IsInf(o.R, 1)
	if o.Similarity == graph.Reflect && !ordinal {
		return nil, graph.Errorf(`under similarity="reflect" one new weight can change every distance; ` +
			"use another transform, or convert the weights yourself")
	}
	o.Q, o.Method = 0, pathfinder.Auto
	kept, _, err := pathfinder.Prune(t, g, o)
	if err != nil {
		return nil, err
	}
	b := &Backbone{
		options: o, transform: graph.Transform{Similarity: o.Similarity, Ordinal: ordinal},
		directed: g.Directed, edges: task.Make[Edge](g.Len() + g.Len()/8)[:g.Len()], serial: g.Len(),
	}
	for e := range b.edges {
		b.edges[e] = Edge{Source: g.Source[e], Target: g.Target[e], Weight: g.Weight[e], Serial: e, present: true}
	}
	kept.Iterate(func(e uint32) bool { b.edges[e].Kept = true; return true })
	b.reindex(t, g.Nodes, nil)
	return b, nil
}

// Edges returns the edges that are present, in order of arrival.
func (b *Backbone) Edges() []Edge {
	edges := slices.DeleteFunc(task.Clone(b.edges), func(e Edge) bool { return !e.present })
	slices.SortFunc(edges, func(a, b Edge) int { return cmp.Compare(a.Serial, b.Serial) })
	return edges
}

// Updates counts the updates that were applied. A caller who was interrupted learns from it
// whether the last one was.
func (b *Backbone) Updates() int { return b.updates }

// distance is +Inf for a loop, or for an empty place.
func (b *Backbone) distance(e Edge) float64 {
	if !e.present || e.Source == e.Target {
		return math.Inf(1)
	}
	return b.transform.Apply(e.Weight)
}

func (b *Backbone) cost(e Edge) float64 { return b.index.Norm.Cost(b.distance(e)) }

// distances returns the graph weighted by distance, with a row for each place in edges.
func (b *Backbone) distances(t *task.Task, nodes int) *graph.Edges {
	g := graph.New(nodes, len(b.edges), b.directed)
	t.For(len(b.edges), task.Block, func(_, lo, hi int) {
		for e := lo; e < hi; e++ {
			g.Source[e], g.Target[e], g.Weight[e] = b.edges[e].Source, b.edges[e].Target, b.distance(b.edges[e])
		}
	})
	return &g
}

// reindex builds the index under a norm that also covers the coming distances.
func (b *Backbone) reindex(t *task.Task, nodes int, coming []float64) {
	g := b.distances(t, nodes)
	low, high := g.WeightRange(t, 0)
	for _, distance := range coming {
		if distance > 0 && distance <= math.MaxFloat64 {
			low, high = min(low, distance), max(high, distance)
		}
	}
	norm := graph.NewNorm(b.options.R, b.options.Tolerance, low, high)
	present := graph.Where(t, g.Len(), func(e int) bool { return b.edges[e].present })
	index := detour.NewIndex(t, g.Reweighted(t, norm.Cost), norm, present)
	out := newLists(index.Out)
	in := out
	if b.directed {
		in = newLists(index.In)
	}
	b.index, b.out, b.in, b.repairs = index, out, in, newRepairs(index)
}

// put makes the index and the given place hold an edge. Its ends must have room.
func (b *Backbone) put(id uint32, e Edge) {
	old := b.edges[id]
	b.edges[id] = e
	if e.present == old.present && e.Weight == old.Weight && e.Serial == old.Serial {
		return
	}
	if old.present {
		b.out.remove(old.Source, b.cost(old), id)
		b.in.remove(old.Target, b.cost(old), id)
	}
	if e.present {
		b.out.insert(e.Source, graph.Arc{Key: b.cost(e), Node: e.Target, Edge: id})
		b.in.insert(e.Target, graph.Arc{Key: b.cost(e), Node: e.Source, Edge: id})
	}
}
