// Package topological decides the edges of a directed graph that has few cycles or none, such as a
// citation network. There a search for one edge's detour is slow: most of the nodes that it reaches
// lead nowhere near the target, and no hub lies on the way from everywhere to everywhere.
//
// Instead, the nodes are put in an order in which few arcs lead backwards, and swept in that order
// for a block of sources at once. Each node holds a cache line of path costs, one lane for each
// source, so that an arc takes a few vector instructions. A sweep visits only the nodes that some
// lane has reached, goes round a strong component until nothing improves, and stops at the block's
// last target. The last sources go first, so that later sweeps need not follow the dropped edges.
//
// For finite r a lane is a float64, and every edge is decided. At r = ∞ only the order of the
// weights matters, so a lane is a code of 16 bits, and there are four times as many. An edge is
// then left undecided if a detour has its code, and that code stands for several weights.
//
// The time is at worst the edges times the nodes over the lanes, times the rounds that cycles need.
// The memory is linear, with 64 bytes for each node and thread.
package topological

import (
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Plan is a graph made ready for sweeping. It can be run once.
type Plan interface {
	// Faster reports whether Run should take less processor time than so many nanoseconds. It
	// tries a few sweeps.
	Faster(nanoseconds float64) bool
	// Run unmarks in kept the edges that a path beats, and marks in sure those that none does. It
	// fills the given share of what is left of the progress bar.
	Run(progress float64)
}

// Serves reports whether sweeps can measure paths by a norm. They cannot for an r so large that
// the powers of the distances would overflow.
func Serves(norm graph.Norm) bool { return norm.Additive || norm.Bottleneck() }

// Bytes is about how much memory a plan needs.
func Bytes(t *task.Task, lists *graph.Adjacency) float64 {
	perNode := 48 + lineBytes*t.Threads()
	return 24*float64(len(lists.Arcs)) + float64(perNode)*float64(len(lists.Spans))
}

// NewPlan prepares to decide the edges of some lists of outgoing arcs, weighted by cost, that are
// not marked as sure. All those edges must be marked as kept.
func NewPlan(
	t *task.Task, lists *graph.Adjacency, norm graph.Norm, kept, sure graph.Mask, kernel Kernel,
) Plan {
	if norm.Bottleneck() {
		return newPlan(t, lists, kept, sure, newCodes(t, lists), kernel.codes)
	}
	return newPlan(t, lists, kept, sure, &sums{norm}, kernel.sums)
}

// plan is a [Plan] whose lanes have the type L. It knows nodes by their positions in the order.
type plan[L lane] struct {
	t          *task.Task
	kept, sure graph.Mask
	measure    measure[L]
	visitor    visitor
	order      order

	// The arcs that leave a position are those of its span.
	spans   []span
	targets []uint32
	costs   []L
	rows    []uint32

	sources  []uint32 // the positions that have undecided arcs, rising
	sweepers []*sweeper[L]
}

type span struct{ start, end uint32 }

func newPlan[L lane](
	t *task.Task, lists *graph.Adjacency, kept, sure graph.Mask, m measure[L], v visitor,
) *plan[L] {
	p := &plan[L]{t: t, kept: kept, sure: sure, measure: m, visitor: v, order: newOrder(t, lists)}
	p.sweepers = make([]*sweeper[L], t.Threads())
	p.spans = task.Make[span](len(p.order.nodes))
	total := uint32(0)
	for position, node := range p.order.nodes {
		p.spans[position] = span{total, total + uint32(lists.Degree(node))}
		total = p.spans[position].end
	}
	p.targets, p.rows = task.Make[uint32](int(total)), task.Make[uint32](int(total))
	p.costs = task.Make[L](int(total))
	asks := task.Make[bool](len(p.spans))
	t.For(len(p.spans), 256, func(_, lo, hi int) {
		for position := lo; position < hi; position++ {
			i := p.spans[position].start
			for _, arc := range lists.Of(p.order.nodes[position]) {
				p.targets[i], p.rows[i] = p.order.position[arc.Node], arc.Edge
				p.costs[i] = m.encode(arc.Key)
				asks[position] = asks[position] || !sure[arc.Edge]
				i++
			}
		}
	})
	p.sources = graph.Rows(graph.Mask(asks).Bitmap(t))
	return p
}

// blocks is the number of sweeps.
func (p *plan[L]) blocks() int { return (len(p.sources) + laneCount[L]() - 1) / laneCount[L]() }

// block returns the sources of a sweep.
func (p *plan[L]) block(i int) []uint32 {
	return p.sources[i*laneCount[L]() : min((i+1)*laneCount[L](), len(p.sources))]
}

// sweeper returns that of a worker of a parallel loop.
func (p *plan[L]) sweeper(worker int) *sweeper[L] {
	if p.sweepers[worker] == nil {
		p.sweepers[worker] = newSweeper(p)
	}
	return p.sweepers[worker]
}

// Faster implements [Plan]. The sweeps that it tries follow every arc, so it allows for the share
// that will have been dropped.
func (p *plan[L]) Faster(nanoseconds float64) bool {
	// No more than 1 in leastKept arcs is expected to go, which bounds the time of a hopeless trial.
	const mostTrials, leastKept = 12, 0.25
	trials := min(mostTrials, p.blocks())
	if trials == 0 {
		return false
	}
	allowed := nanoseconds / p.visitor.nanoseconds * float64(trials) / float64(p.blocks())
	tallies := make([]tally, trials)
	p.t.For(trials, 1, func(worker, i, _ int) {
		block := p.block((2*i + 1) * p.blocks() / (2 * trials))
		tallies[i] = p.sweeper(worker).try(block, 2*allowed/float64(trials)/leastKept)
	})
	var work, arcs, beaten float64
	for _, tally := range tallies {
		work, arcs, beaten = work+tally.work, arcs+tally.arcs, beaten+tally.beaten
	}
	return work*max(1-beaten/arcs, leastKept) < allowed
}

// Run implements [Plan]. The sweeps go in waves, after each of which the dropped arcs are removed.
func (p *plan[L]) Run(progress float64) {
	wave := max(p.blocks()/64, 4*p.t.Threads())
	p.t.Stage(progress, p.blocks())
	unpacked, packedArcs := uint32(len(p.spans)), uint32(len(p.targets))
	for hi := p.blocks(); hi > 0; hi -= wave {
		lo := max(hi-wave, 0)
		p.t.For(hi-lo, 1, func(worker, i, _ int) {
			p.sweeper(worker).decide(p.block(lo + i))
			p.t.Advance(1)
		})
		first := p.block(lo)[0]
		packedArcs = p.pack(first, unpacked, packedArcs)
		unpacked = first
	}
}

// pack moves the kept arcs of a range of positions up against those that start at the given index,
// and returns where they now start.
func (p *plan[L]) pack(lo, hi, start uint32) uint32 {
	for position := hi; position > lo; position-- {
		old, end := p.spans[position-1], start
		for i := old.end; i > old.start; i-- {
			if p.kept[p.rows[i-1]] {
				start--
				p.targets[start], p.costs[start], p.rows[start] = p.targets[i-1], p.costs[i-1], p.rows[i-1]
			}
		}
		p.spans[position-1] = span{start, end}
	}
	return start
}
