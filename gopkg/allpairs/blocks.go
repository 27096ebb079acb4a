package allpairs

// This file counts the roots that use each edge, for a block of roots at a time.
//
// Roots that lie close together have nearly the same tree of shortest paths. So one search gives
// both the block and an order of the nodes, in which a few sweeps of Bellman–Ford settle the costs
// from all its roots, a vector lane for each. Those are exactly the costs that searches would find.

import (
	"sync/atomic"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// sweepsPerSearch is about how many sweeps take as long as one search.
const sweepsPerSearch = 4

// rootCounter is the work that the threads share.
type rootCounter struct {
	t        *task.Task
	lists    *graph.Adjacency
	directed bool
	kernel   kernel
	patience int             // how many sweeps a block may take for each root
	waiting  []atomic.Uint32 // how many roots each node stands for, until a block takes it
}

// block is one thread's work.
type block struct {
	*rootCounter
	search *search
	counts []uint32 // for each edge, over all blocks so far

	roots   []uint32 // one for each lane in use
	weights [lanes]uint32
	order   []uint32 // the nodes that the first root reaches, nearest first
	rows    []row
	fell    []bool // whether a node's row has changed since its arcs were last relaxed
}

// countByBlocks returns, for each edge, from how many roots it lies on a shortest path. It takes
// how many roots each node stands for.
func countByBlocks(
	t *task.Task, g *graph.Edges, roots []uint32, tolerance float64, k kernel, patience int,
) []uint32 {
	c := &rootCounter{t: t, directed: g.Directed, kernel: k, patience: patience}
	c.lists = g.Adjacency(t, task.Filled(t, g.Len(), true))
	c.waiting = task.Make[atomic.Uint32](g.Nodes)
	steps := 0
	for node, count := range roots {
		c.waiting[node].Store(count)
		steps += int(min(count, 1))
	}
	searches := newSearches(t, c.lists, graph.NewNorm(1, tolerance, 1, 1))
	blocks := make([]*block, t.Threads())
	t.Stage(1, steps)
	// Which roots share a block depends on the threads, but whole numbers add up in any order.
	t.For(g.Nodes, 16, func(worker, lo, hi int) {
		if blocks[worker] == nil {
			blocks[worker] = &block{
				rootCounter: c, search: searches.of(worker), counts: task.Make[uint32](g.Len()),
				rows: task.Make[row](g.Nodes), fell: task.Make[bool](g.Nodes),
			}
		}
		for node, b := lo, blocks[worker]; node < hi; node++ {
			if b.gather(uint32(node)) {
				b.findCosts()
				b.count()
				t.Advance(len(b.roots))
			}
		}
	})

	counts := task.Make[uint32](g.Len())
	for _, b := range blocks {
		for e := 0; b != nil && e < len(counts); e++ {
			counts[e] += b.counts[e]
		}
	}
	return counts
}

// gather starts a block with a node, unless that is no waiting root, and adds the nearest others.
func (b *block) gather(first uint32) bool {
	b.roots, b.weights = b.roots[:0], [lanes]uint32{}
	if !b.take(first) {
		return false
	}
	b.search.from(first)
	b.order = append(b.order[:0], b.search.reached...)
	for i := 0; i < len(b.order) && len(b.roots) < lanes; i++ {
		b.take(b.order[i])
	}
	return true
}

func (b *block) take(node uint32) bool {
	if b.waiting[node].Load() == 0 {
		return false
	}
	weight := b.waiting[node].Swap(0)
	if weight > 0 {
		b.weights[len(b.roots)] = weight
		b.roots = append(b.roots, node)
	}
	return weight > 0
}

// findCosts fills the rows of the nodes in the order. No root of the block reaches any other.
func (b *block) findCosts() {
	var unreached row
	for lane := range unreached {
		unreached[lane] = inf
	}
	for _, node := range b.order {
		b.rows[node], b.fell[node] = unreached, false
	}
	for lane, root := range b.roots {
		b.rows[root][lane], b.fell[root] = 0, true
	}
	for budget := b.patience * len(b.roots) * len(b.order); budget > 0; {
		visited := b.sweep()
		if visited == 0 {
			return
		}
		budget -= visited + len(b.order)/32
	}
	// The roots' trees differ too much, as they may if few nodes are roots.
	for lane, root := range b.roots {
		b.search.from(root)
		for _, node := range b.search.reached {
			b.rows[node][lane] = b.search.cost[node]
		}
	}
}

// sweep relaxes the arcs of each node whose row has changed, and counts those nodes.
func (b *block) sweep() (visited int) {
	b.t.Check()
	relax, rows, fell := b.kernel.relax, b.rows, b.fell
	for _, node := range b.order {
		if !fell[node] {
			continue
		}
		fell[node] = false
		visited++
		for _, arc := range b.lists.Of(node) {
			if relax(&rows[node], &rows[arc.Node], arc.Key) {
				fell[arc.Node] = true
			}
		}
	}
	return visited
}

// count adds the block's roots to the counts of the edges that they use.
func (b *block) count() {
	// For each eight lanes, the sum of the weights of any set of them.
	var sums [lanes / 8][256]uint32
	for lane, weight := range b.weights {
		own, bit := &sums[lane/8], 1<<(lane%8)
		for set := range bit {
			own[bit|set] = own[set] + weight
		}
	}
	ties, shrink := b.kernel.ties, b.search.norm.Limit(1)
	for _, node := range b.order {
		here := &b.rows[node]
		for _, arc := range b.lists.Of(node) {
			if !b.directed && arc.Node < node {
				continue
			}
			used := ties(here, &b.rows[arc.Node], arc.Key, shrink)
			if !b.directed {
				used |= ties(&b.rows[arc.Node], here, arc.Key, shrink)
			}
			b.counts[arc.Edge] += sums[0][uint8(used)] + sums[1][uint8(used>>8)] +
				sums[2][uint8(used>>16)] + sums[3][used>>24]
		}
	}
}
