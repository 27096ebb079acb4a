package dynamic

import (
	"math"
	"slices"

	"graphspine/gopkg/detour"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/internal/keyed"
	"graphspine/gopkg/task"
)

// repairs holds the searches, which are reused from one update to the next.
type repairs struct {
	index             *detour.Index
	forward, backward prober
	budget            int
}

// prober asks whether a path exists, trying the quick test of two links first.
type prober struct {
	quick, full detour.Search
	tests       int
}

func newRepairs(index *detour.Index) *repairs {
	prepare := func(x *detour.Index) prober {
		full := x.NewSearch(nil, detour.Unlimited)
		if dijkstra, ok := full.(*detour.Dijkstra); ok {
			dijkstra.LimitsFall = false
		}
		return prober{quick: x.NewLayers(nil, 2), full: full}
	}
	return &repairs{index: index, forward: prepare(index), backward: prepare(&detour.Index{Norm: index.Norm, Out: index.In, In: index.Out})}
}

func (r *repairs) begin(t *task.Task, budget int) {
	for _, p := range []*prober{&r.forward, &r.backward} {
		p.quick.Reset(t)
		p.full.Reset(t)
		p.tests = 0
	}
	r.budget = budget
}

func (r *repairs) affordable() bool { return r.forward.work()+r.backward.work() < r.budget }

func (p *prober) work() int { return p.quick.Work() + p.full.Work() + 16*p.tests }

func (p *prober) start(source uint32, questions int, ceiling float64) {
	for _, search := range []detour.Search{p.quick, p.full} {
		search.Forget()
		search.Start(source, questions, ceiling)
	}
}

func (p *prober) beats(target uint32, limit float64) bool {
	p.tests++
	return p.quick.Beats(target, limit) || p.full.Beats(target, limit)
}

// beaten reports whether a path beats an edge of the given cost.
func (r *repairs) beaten(e Edge, cost float64) bool {
	limit := r.index.Norm.Limit(cost)
	r.forward.start(e.Source, 1, limit)
	return r.forward.beats(e.Target, limit)
}

// suspects are edges that a path through the changed edge beats, in runs that share
// their near end.
type suspects struct {
	prober *prober // searches from the near ends to the far ones
	edges  []suspect
}

type suspect struct {
	graph.Arc
	near    uint32
	through float64 // from the near end through the changed edge
}

// affected lists those of the kept edges, or of the others, whose fate may depend on an
// edge e that is not in the index.
//
// If e, from u to v, decides the fate of an edge from x to y, then x reaches v more
// cheaply through e than in any other way, and likewise u reaches y. So x lies in
// one region, around u, and y in another, around v (Ramalingam and Reps 1996). Either
// region's edges will do: both are grown by turns, and the first to end is used.
func (r *repairs) affected(e Edge, cost float64, edges []Edge, kept bool) suspects {
	x := r.index
	regions := [2]region{
		{norm: &x.Norm, edges: edges, prober: &r.backward, grow: x.In, suspect: x.Out, far: e.Target},
		{norm: &x.Norm, edges: edges, prober: &r.forward, grow: x.Out, suspect: x.In, far: e.Source},
	}
	for i, near := range []uint32{e.Source, e.Target} {
		g := &regions[i]
		g.cost, g.heap = map[uint32]float64{near: cost}, keyed.Heap{{Key: cost, Node: near}}
		g.prober.start(g.far, g.grow.Degree(near), math.MaxFloat64)
		g.start = g.prober.work()
	}
	for r.affordable() {
		i := graph.Bit(regions[1].effort() < regions[0].effort())
		g, onward := &regions[i], regions[1-i].prober
		if len(g.heap) > 0 {
			g.step(kept)
			continue
		}
		onward.start(g.far, len(g.suspects), math.MaxFloat64)
		return suspects{onward, slices.DeleteFunc(g.suspects, func(s suspect) bool {
			return !r.affordable() || !onward.beats(s.Node, x.Norm.Remaining(x.Norm.Limit(s.Key), s.through))
		})}
	}
	return suspects{}
}

// region is the nodes on one side whose best path to the far end uses the edge.
type region struct {
	norm          *graph.Norm
	edges         []Edge
	prober        *prober // starts at the far end
	grow, suspect *graph.Adjacency
	far           uint32
	cost          map[uint32]float64 // through the edge
	heap          keyed.Heap
	start         int
	suspects      []suspect
}

// effort is the work done, and a guess at the work that is waiting.
func (g *region) effort() int { return g.prober.work() - g.start + 64*len(g.heap) }

func (g *region) step(kept bool) {
	item := g.heap.Pop()
	if item.Key > g.cost[item.Node] || item.Node == g.far || g.prober.beats(item.Node, math.Nextafter(item.Key, math.Inf(1))) {
		return
	}
	for _, arc := range g.suspect.Of(item.Node) {
		if g.norm.Limit(arc.Key) > item.Key && arc.Key <= math.MaxFloat64 && g.edges[arc.Edge].Kept == kept {
			g.suspects = append(g.suspects, suspect{arc, item.Node, item.Key})
		}
	}
	for _, arc := range g.grow.Of(item.Node) {
		through := g.norm.Join(item.Key, arc.Key)
		if old, seen := g.cost[arc.Node]; g.edges[arc.Edge].Kept && (!seen || through < old) && through <= math.MaxFloat64 {
			g.cost[arc.Node] = through
			g.heap.Push(keyed.Item{Key: through, Node: arc.Node})
		}
	}
}
