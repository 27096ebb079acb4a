package allpairs

// This file finds the costs from a block of roots at a time, where costs add up along a path.
//
// Roots that lie close together have nearly the same tree of shortest paths. So one search gives
// both the block and an order of the nodes, in which a few sweeps of Bellman–Ford settle the costs
// from all its roots, a vector lane for each. Those are exactly the costs that searches would find.

import (
	"sync/atomic"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// sweeping says how blocks are swept.
type sweeping struct {
	kernel   kernel
	patience int // how many sweeps a block may take for each root, before it turns to searches
}

// usualSweeping gives up once its sweeps have taken about as long as searches would have.
var usualSweeping = sweeping{kernel: kernels[0], patience: 4}

// block is one thread's work.
type block struct {
	sweeping
	t       *task.Task
	lists   *graph.Adjacency
	search  *search
	waiting []atomic.Bool // whether a node is a root that no block has taken; the threads share it

	roots []uint32 // one for each lane in use
	order []uint32 // the nodes that the first root reaches, nearest first
	rows  []row    // by node; only those of the order are valid
	fell  []bool   // whether a node's row has changed since its arcs were last relaxed
}

// forEachBlock deals the roots into blocks, and visits each with its costs, in parallel. Which
// roots share a block depends on the threads.
func (how sweeping) forEachBlock(
	all *searches, isRoot func(node int) bool, visit func(worker int, b *block),
) {
	t, lists := all.model.t, all.model.lists
	n, roots := len(lists.Spans), 0
	waiting := task.Make[atomic.Bool](n)
	for node := range waiting {
		if isRoot(node) {
			waiting[node].Store(true)
			roots++
		}
	}
	blocks := make([]*block, t.Threads())
	t.Stage(1, roots)
	t.For(n, 16, func(worker, lo, hi int) {
		if blocks[worker] == nil {
			blocks[worker] = &block{
				sweeping: how, t: t, lists: lists, search: all.of(worker), waiting: waiting,
				rows: task.Make[row](n), fell: task.Make[bool](n),
			}
		}
		for node, b := lo, blocks[worker]; node < hi; node++ {
			if b.gather(uint32(node)) {
				b.findCosts()
				visit(worker, b)
				t.Advance(len(b.roots))
			}
		}
	})
}

// gather starts a block with a node, unless that is no waiting root, and adds the nearest others.
func (b *block) gather(first uint32) bool {
	b.roots = b.roots[:0]
	if b.take(first); len(b.roots) == 0 {
		return false
	}
	b.search.from(first)
	b.order = append(b.order[:0], b.search.reached...)
	for i := 0; i < len(b.order) && len(b.roots) < lanes; i++ {
		b.take(b.order[i])
	}
	return true
}

func (b *block) take(node uint32) {
	if b.waiting[node].Load() && b.waiting[node].Swap(false) {
		b.roots = append(b.roots, node)
	}
}

// findCosts fills the rows of the nodes in the order. The roots reach no node outside it.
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
