// Package dynamic keeps PFNET(r, n−1) up to date while a graph changes. At r = 1 that is the
// metric backbone.
//
// An update finds the edges whose best path may use a changed edge (after Ramalingam and Reps
// 1996), and searches again for a detour around just those. That is usually local work. If it
// comes to cost more than pruning the whole graph would, the update prunes the whole graph.
//
// After every update the backbone is what package pathfinder would give: ties are kept, loops are
// dropped, and the graph need not be connected. The exception is an edge whose best detour is within
// rounding of its limit (see [pathfinder.OrderMatters]), which a repair may decide either way.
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
	Weight         float64 // as the caller gave it, before any transform
	Serial         int     // its row in the first graph, or a later number in order of arrival
	Kept           bool    // whether it is in the backbone
	present        bool    // false in a slot that holds no edge
}

// Backbone is a graph and its Pathfinder network. It is not safe for concurrent use.
type Backbone struct {
	options   pathfinder.Options
	transform graph.Transform
	directed  bool
	serial    int // the Serial of the next edge to arrive
	updates   int

	// An edge's index here is its slot, which the arcs hold in place of a row. The slot of an edge
	// that was removed is free, and goes to a later one.
	edges []Edge
	free  []uint32

	index    *detour.Index // of every edge that is present, whether or not it is a link
	out, in  *lists        // the lists of the index, with room to change
	searches *searches
}

// New copies a graph and computes its first backbone. The option Q must be 0, and Method is
// ignored. The similarity graph.Reflect is allowed only at r = ∞.
func New(t *task.Task, g *graph.Edges, o pathfinder.Options) (_ *Backbone, err error) {
	defer task.Recover(&err)
	ordinal := math.IsInf(o.R, 1)
	if o.Similarity == graph.Reflect && !ordinal {
		return nil, graph.WithRemedies(
			graph.Errorf(`under "reflect" one new weight can change every distance`),
			"use another {similarity}, or convert the weights yourself")
	}
	if o.Q != 0 {
		return nil, graph.Errorf("a dynamic backbone serves only q = n-1, not q=%d", o.Q)
	}
	o.Method = pathfinder.Auto
	kept, _, err := pathfinder.Prune(t, g, o)
	if err != nil {
		return nil, err
	}
	b := &Backbone{
		options:   o,
		transform: graph.Transform{Similarity: o.Similarity, Ordinal: ordinal},
		directed:  g.Directed,
		serial:    g.Len(),
		edges:     task.Make[Edge](g.Len() + g.Len()/8)[:g.Len()], // with room for additions
	}
	for e := range b.edges {
		b.edges[e] = Edge{
			Source: g.Source[e], Target: g.Target[e], Weight: g.Weight[e], Serial: e, present: true,
		}
	}
	kept.Iterate(func(e uint32) bool {
		b.edges[e].Kept = true
		return true
	})
	b.reindex(t, g.Nodes, nil)
	return b, nil
}

// Edges returns a copy of all the edges of the graph, kept or not, in order of arrival.
func (b *Backbone) Edges() []Edge {
	edges := slices.DeleteFunc(task.Clone(b.edges), func(e Edge) bool { return !e.present })
	slices.SortFunc(edges, func(a, b Edge) int { return cmp.Compare(a.Serial, b.Serial) })
	return edges
}

// Updates counts the updates that were applied. A caller that was interrupted while it waited for
// an update can tell from the count whether that update took effect.
func (b *Backbone) Updates() int { return b.updates }

// distance returns an edge's weight after the transform. It is +Inf for a loop or a free slot.
func (b *Backbone) distance(e Edge) float64 {
	if !e.present || e.Source == e.Target {
		return math.Inf(1)
	}
	return b.transform.Apply(e.Weight)
}

func (b *Backbone) cost(e Edge) float64 { return b.index.Norm.Cost(b.distance(e)) }

// distances returns the graph weighted by distance, with a row for each slot.
func (b *Backbone) distances(t *task.Task, nodes int) *graph.Edges {
	g := graph.New(nodes, len(b.edges), b.directed)
	g.Trusted = nodes > 0 // a free slot is a loop at node 0, and all other ends were checked
	t.For(len(b.edges), task.Block, func(_, lo, hi int) {
		for e := lo; e < hi; e++ {
			g.Source[e], g.Target[e] = b.edges[e].Source, b.edges[e].Target
			g.Weight[e] = b.distance(b.edges[e])
		}
	})
	return &g
}

// reindex builds the index afresh, under a norm that also covers the distances that are coming.
func (b *Backbone) reindex(t *task.Task, nodes int, coming []float64) {
	g := b.distances(t, nodes)
	low, high := g.WeightRange(t, 0)
	for _, distance := range coming {
		if distance > 0 && distance <= math.MaxFloat64 {
			low, high = min(low, distance), max(high, distance)
		}
	}
	norm := graph.NewNorm(b.options.R, b.options.Tolerance.Value(), low, high)
	present := graph.Where(t, g.Len(), func(e int) bool { return b.edges[e].present })
	index := detour.NewIndex(t, g.Reweighted(t, norm.Cost), norm, present)
	out := newLists(index.Out)
	in := out
	if b.directed {
		in = newLists(index.In)
	}
	b.index, b.out, b.in = index, out, in
	b.searches = newSearches(index)
}

// put stores an edge in a slot, in place of whatever was there, and brings the index up to date.
// It allocates nothing, so it cannot fail; but the lists of the edge's ends must have room.
func (b *Backbone) put(slot uint32, e Edge) {
	old := b.edges[slot]
	b.edges[slot] = e
	if e.present == old.present && e.Weight == old.Weight && e.Serial == old.Serial {
		return // only Kept changed, which the index does not hold
	}
	if old.present {
		b.out.remove(old.Source, b.cost(old), slot)
		b.in.remove(old.Target, b.cost(old), slot)
	}
	if e.present {
		b.out.insert(e.Source, graph.Arc{Key: b.cost(e), Node: e.Target, Edge: slot})
		b.in.insert(e.Target, graph.Arc{Key: b.cost(e), Node: e.Source, Edge: slot})
	}
}
