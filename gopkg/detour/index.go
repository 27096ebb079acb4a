// Package detour searches for paths that beat an edge. Every sparse method, the
// edge report and the dynamic backbone are built on its two searches.
package detour

import (
	"math"
	"runtime"
	"sort"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Unlimited is the number of links that stands for "any".
const Unlimited = math.MaxInt32

var inf = math.Inf(1)

// Index is a graph prepared for searching. Out and In are the same lists when
// the graph is undirected. Searches only read it.
type Index struct {
	Norm    graph.Norm
	Out, In *graph.Adjacency
	// If Parts is set, Each visits only every Parts-th chunk, starting at Part.
	Part, Parts int
}

// NewIndex prepares the marked edges of a graph weighted by cost.
func NewIndex(t *task.Task, g *graph.Edges, norm graph.Norm, use graph.Mask) *Index {
	x := &Index{Norm: norm, Out: g.Adjacency(t, use)}
	x.In = x.Out
	if g.Directed {
		x.In = g.Reversed().Adjacency(t, use)
	}
	task.Reserve("the searches", 32*float64(g.Nodes)*float64(t.Threads()))
	return x
}

// Only returns the index of just the marked edges.
func (x *Index) Only(t *task.Task, use graph.Mask) *Index {
	out := &Index{Norm: x.Norm, Out: x.Out.Only(t, use)}
	out.In = out.Out
	if x.In != x.Out {
		out.In = x.In.Only(t, use)
	}
	return out
}

// Search answers questions about paths from one source. What it learns around
// the source serves all of that source's questions.
type Search interface {
	// Start sets the source, and says how many questions will follow, none with
	// a limit above ceiling.
	Start(source uint32, questions int, ceiling float64)
	// Beats reports whether a path to target costs less than limit.
	Beats(target uint32, limit float64) bool
	// Shortest returns the least cost of a path to target, or limit if none is below it.
	Shortest(target uint32, limit float64) float64
	// Work counts the arcs scanned so far.
	Work() int
	// Forget makes the next Start begin afresh. Call it after the index has changed.
	Forget()
	// Reset hands the search to another task, and sets its work to zero.
	Reset(t *task.Task)
}

// NewSearch returns the faster search for Beats on paths of at most maxLinks links.
func (x *Index) NewSearch(t *task.Task, maxLinks int) Search {
	if maxLinks == Unlimited && !x.Norm.Bottleneck() {
		return x.NewDijkstra(t)
	}
	return x.NewLayers(t, maxLinks)
}

// ChunkArcs is the number of arcs in one unit of parallel work.
const ChunkArcs = 2048

// Chunks is the number of units of work in the index.
func (x *Index) Chunks() int { return (len(x.Out.Arcs) + ChunkArcs - 1) / ChunkArcs }

// Visit calls ask for each open edge in one chunk of the arcs, with the search
// started at the edge's owner: its source if directed, else the end with more
// arcs, so that a hub's edges share one search. Each edge lies in one chunk.
func (x *Index) Visit(chunk int, search Search, open graph.Mask, ask func(arc graph.Arc, limit float64)) {
	spans := x.Out.Spans
	lo, hi := uint32(chunk*ChunkArcs), uint32(min((chunk+1)*ChunkArcs, len(x.Out.Arcs)))
	var buffer [ChunkArcs]uint32
	node := sort.Search(len(spans), func(i int) bool { return spans[i].End > lo })
	for ; node < len(spans) && spans[node].Start < hi; node++ {
		u, owned := uint32(node), buffer[:0]
		degree := x.Out.Degree(u)
		// Heaviest first: the limits fall, and the search can forget what is too far.
		for i := min(spans[u].End, hi); i > max(spans[u].Start, lo); i-- {
			arc := &x.Out.Arcs[i-1]
			if x.In == x.Out {
				if other := x.Out.Degree(arc.Node); other > degree || other == degree && arc.Node < u {
					continue
				}
			}
			if open[arc.Edge] {
				owned = task.Append(owned, i-1)
			}
		}
		// Reading ahead in a loop of its own lets the cache misses overlap.
		var ahead uint32
		for _, i := range owned {
			if span := x.In.Spans[x.Out.Arcs[i].Node]; span.Start < span.End {
				ahead += x.In.Arcs[span.Start].Node + x.In.Arcs[min(span.Start+4, span.End-1)].Node
			}
		}
		runtime.KeepAlive(ahead)
		for k, i := range owned {
			arc := x.Out.Arcs[i]
			limit := x.Norm.Limit(arc.Key)
			if k == 0 {
				search.Start(u, len(owned), limit)
			}
			ask(arc, limit)
		}
	}
}

// Each runs Visit on every chunk in parallel, with one search per thread, and
// fills the given share of the remaining progress bar.
func Each[S Search](
	t *task.Task, x *Index, open graph.Mask, share float64,
	newSearch func() S, ask func(search S, arc graph.Arc, limit float64),
) {
	searches := make([]*S, t.Threads())
	parts := max(x.Parts, 1)
	own := (x.Chunks() - x.Part + parts - 1) / parts
	t.Stage(share, own)
	t.For(own, 1, func(worker, i, _ int) {
		chunk := x.Part + i*parts
		if searches[worker] == nil {
			search := newSearch()
			searches[worker] = &search
		}
		search := *searches[worker]
		x.Visit(chunk, search, open, func(arc graph.Arc, limit float64) { ask(search, arc, limit) })
		t.Advance(1)
	})
}

// Test sets kept, for each open edge, to whether no path of at most maxLinks
// links beats it. The two masks may be the same.
func (x *Index) Decide(t *task.Task, open, kept graph.Mask, maxLinks int, share float64) {
	Each(t, x, open, share,
		func() Search { return x.NewSearch(t, maxLinks) },
		func(search Search, arc graph.Arc, limit float64) { kept[arc.Edge] = !search.Beats(arc.Node, limit) })
}
