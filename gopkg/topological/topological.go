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
// weights matters, so a lane is a code of 16 bits, and there are four times as many. If a detour
// has an edge's code, and that code stands for several weights, the edge waits for another round
// with codes that suit such edges.
//
// The time is at worst the edges times the nodes over the lanes, times the passes that cycles need.
// The memory is linear, with 64 bytes for each node and thread.
package topological

import (
	"graphspine/gopkg/detour"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Plan is a graph made ready for sweeping. It can be run once.
type Plan interface {
	// Faster reports whether Run should take less processor time than so many nanoseconds. It
	// tries a few sweeps.
	Faster(nanoseconds float64) bool
	// Run unmarks in kept the edges that a path beats, and marks in sure those that none does.
	Run()
}

// Serves reports whether sweeps can measure paths by a norm. They cannot for an r so large that
// the powers of the distances would overflow.
func Serves(norm graph.Norm) bool { return norm.Additive || norm.Bottleneck() }

// Bytes is about how much memory a plan needs.
func Bytes(t *task.Task, lists *graph.Adjacency) float64 {
	perNode := 48 + lineBytes*t.Threads()
	return 32*float64(len(lists.Arcs)) + float64(perNode)*float64(len(lists.Spans))
}

// NewPlan prepares to decide the edges of an index of a directed graph that are not marked as sure.
// All the edges of the index must be marked as kept. The weights are their costs, by row.
func NewPlan(
	t *task.Task, index *detour.Index, weights []float64, kept, sure graph.Mask, kernel Kernel,
) Plan {
	given := input{t, weights, kept, sure}
	if index.Norm.Bottleneck() {
		return newPlan(given, index.Out, &codes{}, kernel.codes)
	}
	return newPlan(given, index.Out, &sums{index.Norm}, kernel.sums)
}

// input is what a plan is given, besides the arcs.
type input struct {
	t          *task.Task
	weights    []float64
	kept, sure graph.Mask
}

// plan is a [Plan] whose lanes have the type L. It knows nodes by their positions in the order.
type plan[L lane] struct {
	input
	measure measure[L]
	visitor visitor
	order   order

	// The arcs that leave a position are those of its span.
	spans   []span
	targets []uint32
	costs   []L
	rows    []uint32

	sources  []uint32 // the positions that have undecided arcs, rising
	sweepers []*sweeper[L]
}

type span struct{ start, end uint32 }

func newPlan[L lane](given input, lists *graph.Adjacency, m measure[L], v visitor) *plan[L] {
	t := given.t
	p := &plan[L]{input: given, measure: m, visitor: v, order: newOrder(t, lists)}
	p.sweepers = make([]*sweeper[L], t.Threads())
	p.spans = task.Make[span](len(p.order.nodes))
	total := uint32(0)
	for position, node := range p.order.nodes {
		p.spans[position] = span{total, total + uint32(lists.Degree(node))}
		total = p.spans[position].end
	}
	p.targets, p.rows = task.Make[uint32](int(total)+lookAhead), task.Make[uint32](int(total))
	p.costs = task.Make[L](int(total))
	t.For(len(p.spans), 256, func(_, lo, hi int) {
		for position := lo; position < hi; position++ {
			i := p.spans[position].start
			for _, arc := range lists.Of(p.order.nodes[position]) {
				p.targets[i], p.rows[i] = p.order.position[arc.Node], arc.Edge
				i++
			}
		}
	})
	p.startRound()
	return p
}

// startRound lists the sources of the undecided arcs, and encodes the costs to suit those arcs.
func (p *plan[L]) startRound() {
	var undecided []float64
	p.sources = p.sources[:0]
	p.t.Serial(len(p.spans), func(lo, hi int) {
		for position := lo; position < hi; position++ {
			before := len(undecided)
			for _, row := range p.rows[p.spans[position].start:p.spans[position].end] {
				if !p.sure[row] {
					undecided = task.Append(undecided, p.weights[row])
				}
			}
			if len(undecided) > before {
				p.sources = task.Append(p.sources, uint32(position))
			}
		}
	})
	if len(undecided) == 0 {
		return
	}
	p.measure.fit(undecided)
	p.t.For(len(p.spans), 256, func(_, lo, hi int) {
		for _, own := range p.spans[lo:hi] {
			for i := own.start; i < own.end; i++ {
				p.costs[i] = p.measure.encode(p.weights[p.rows[i]])
			}
		}
	})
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

// Run implements [Plan].
func (p *plan[L]) Run() {
	for ; len(p.sources) > 0; p.startRound() {
		p.sweepAll()
	}
}

// sweepAll runs one round. Its sweeps go in waves, after each of which dropped arcs are removed.
func (p *plan[L]) sweepAll() {
	wave := max(p.blocks()/64, 4*p.t.Threads())
	p.t.Stage(0.95, p.blocks())
	unpacked, packedArcs := uint32(len(p.spans)), uint32(len(p.rows))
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
