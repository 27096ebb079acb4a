package kdtree

import (
	"math"
	"slices"
	"sync/atomic"

	"graphspine/gopkg/internal/unionfind"
	"graphspine/gopkg/task"
)

// listed is the length of a point's list. Its last key serves only as a bound on all others.
const listed = 6

// boruvka is the state of the rounds, in each of which every fragment but the largest joins another
// by its shortest edge. Ties go to the earlier [Edge], so the joins make one tree. An edge of any
// other minimum tree ties with the shortest of one of its fragments in the round that unites them.
type boruvka struct {
	*Tree
	fragments
	distance  func(u, v uint32) float64
	keepsTies bool
	packets   []*packet
	found     [][]Edge // by thread

	// For each point:
	lists [][listed]key
	heads []key // the first of its list that is in another fragment, or else a bound on any such

	// For each fragment:
	sizes    []uint32
	shortest []key    // the least head of its points
	holders  []uint32 // the point with that head; or nobody, or several
	largest  uint32
}

const nobody, several = math.MaxUint32, math.MaxUint32 - 1

// Span returns lists of the edges of the minimum spanning tree under a distance, or of all such
// trees. Some may come twice. The distance takes the caller's numbers.
//
// Boxes hardly keep groups of points apart in many dimensions, which no [Tree.Trial] shows. So it
// gives up, and returns nil, if a round would look at more boxes and points for each than a limit.
func (tree *Tree) Span(distance func(u, v uint32) float64, keepsTies bool, limit float64) [][]Edge {
	t, n := tree.t, tree.size()
	b := &boruvka{
		Tree: tree, fragments: *tree.singletons(), distance: distance, keepsTies: keepsTies,
		found: make([][]Edge, t.Threads()),
		lists: task.Make[[listed]key](n), heads: task.Make[key](n),
		sizes:    task.Filled(t, n, uint32(1)),
		shortest: task.Make[key](n), holders: task.Make[uint32](n),
	}
	for worker := range b.found {
		b.found[worker] = task.Make[Edge](n / t.Threads() * 9 / 8)[:0]
	}
	b.packets = tree.newPackets(&b.fragments, listed)
	t.Stage(0.5, n)
	tree.searchFromAll(b.packets, func(_ int, p *packet) { b.keepLists(p) })
	t.Stage(0.8, int(math.Log2(float64(n))/2))
	for len(b.sizes) > 1 {
		b.advanceHeads()
		if !b.renewLists(limit) {
			return nil
		}
		b.join(b.findHolders())
		t.Advance(1)
	}
	return b.found
}

func (b *boruvka) keepLists(p *packet) {
	keys := (*[listed][lanes]key)(p.keys)
	for lane, position := range p.positions {
		list := &b.lists[position]
		for place := range list {
			list[place] = keys[place][lane]
		}
		b.heads[position] = list[0]
	}
}

// lower makes a shared number no greater than a value.
func lower(shared *uint64, value uint64) {
	for old := atomic.LoadUint64(shared); value < old && !atomic.CompareAndSwapUint64(shared, old, value); {
		old = atomic.LoadUint64(shared)
	}
}

// advanceHeads passes over the points that have joined a list's own fragment, and finds the
// shortest of the listed edges of each fragment.
func (b *boruvka) advanceHeads() {
	b.t.For(len(b.sizes), task.Block, func(_, lo, hi int) {
		for fragment := lo; fragment < hi; fragment++ {
			b.shortest[fragment], b.holders[fragment] = unbounded, nobody
		}
	})
	b.t.For(b.size(), task.Block, func(_, lo, hi int) {
		r, ofPoint := b.rounding, b.ofPoint
		for i := lo; i < hi; i++ {
			head, fragment := b.heads[i], ofPoint[i]
			if !r.isPoint(head) || fragment == b.largest {
				continue
			}
			if ofPoint[r.position(head)] == fragment {
				list := &b.lists[i]
				head = list[listed-1] | r.nobody
				for _, k := range list[1 : listed-1] {
					if !r.isPoint(k) || ofPoint[r.position(k)] != fragment {
						head = k
						break
					}
				}
				if b.heads[i] = head; !r.isPoint(head) {
					continue
				}
			}
			lower(&b.shortest[fragment], head)
		}
	})
}

// renewLists searches again from the points whose lists have run out too early. It stops, and
// returns false, once that is set to take more work for each point than a limit.
func (b *boruvka) renewLists(limit float64) bool {
	// A search goes further than this round needs, so that it may serve the next too.
	further := 1 + 8/float64(b.dimensions*b.dimensions)
	n := b.size()
	var work atomic.Int64
	var hasGivenUp atomic.Bool
	b.t.For(n, min(n/64+lanes, task.Block/8), func(worker, lo, hi int) {
		if hasGivenUp.Load() || float64(work.Load()) > limit*float64(max(lo, n/4)) {
			hasGivenUp.Store(true)
			return
		}
		r, p := b.rounding, b.packets[worker]
		p.work = 0
		search := func() {
			p.search()
			b.keepLists(p)
			for _, position := range p.positions {
				if head := b.heads[position]; r.isPoint(head) {
					lower(&b.shortest[b.ofPoint[position]], head)
				}
			}
			p.positions = p.positions[:0]
		}
		p.positions = p.positions[:0]
		for i := lo; i < hi; i++ {
			head, fragment := b.heads[i], b.ofPoint[i]
			doubt := r.doubt(atomic.LoadUint64(&b.shortest[fragment]))
			if head > doubt || r.isPoint(head) || fragment == b.largest {
				continue
			}
			if p.add(uint32(i), min(math.Float64bits(further*math.Float64frombits(doubt)), unbounded)) {
				search()
			}
		}
		search()
		work.Add(int64(p.work))
	})
	return !hasGivenUp.Load()
}

// findHolders finds the point of each fragment that has its shortest edge. It returns the points
// of the fragments for which the keys leave that edge in doubt.
func (b *boruvka) findHolders() (doubtful []uint32) {
	byWorker := make([][]uint32, b.t.Threads())
	b.t.For(b.size(), task.Block, func(worker, lo, hi int) {
		r, rivals := b.rounding, byWorker[worker]
		for i := lo; i < hi; i++ {
			head, fragment := b.heads[i], b.ofPoint[i]
			doubt := r.doubt(b.shortest[fragment])
			if head > doubt || fragment == b.largest {
				continue
			}
			list, holder := &b.lists[i], &b.holders[fragment]
			next := slices.Index(list[:], head) + 1
			standsAlone := 0 < next && next < listed && list[next] > doubt
			if standsAlone && atomic.CompareAndSwapUint32(holder, nobody, uint32(i)) {
				continue
			}
			rivals = task.Append(rivals, uint32(i))
			if earlier := atomic.SwapUint32(holder, several); earlier < several {
				rivals = task.Append(rivals, earlier)
			}
		}
		byWorker[worker] = rivals
	})
	return slices.Concat(byWorker...)
}

// join unites each fragment with the one that its shortest edge leads to, and numbers them anew.
func (b *boruvka) join(doubtful []uint32) {
	sets := unionfind.New(b.t, len(b.sizes))
	b.t.For(len(b.sizes), task.Block, func(worker, lo, hi int) {
		edges := b.found[worker]
		for fragment := lo; fragment < hi; fragment++ {
			from := b.holders[fragment]
			if from >= several {
				continue
			}
			to := b.rounding.position(b.heads[from])
			other := b.ofPoint[to]
			isMutual := b.holders[other] == to && b.rounding.position(b.heads[to]) == from
			if !isMutual || from < to {
				edges = task.Append(edges, b.edge(from, to))
				sets.UnionAtomic(uint32(fragment), other)
			}
		}
		b.found[worker] = edges
	})
	b.settle(doubtful, sets)

	numbers, count := sets.Number(b.t)
	sizes := task.Make[uint32](count)
	b.largest = 0
	for fragment, size := range b.sizes {
		number := numbers[fragment]
		if sizes[number] += size; sizes[number] > sizes[b.largest] {
			b.largest = number
		}
	}
	if b.sizes = sizes; count > 1 {
		b.renumber(numbers)
	}
}

func (b *boruvka) renumber(numbers []uint32) {
	b.t.For(b.size(), task.Block, func(_, lo, hi int) {
		for i, fragment := range b.ofPoint[lo:hi] {
			b.ofPoint[lo+i] = numbers[fragment]
		}
	})
	leaf := func(index int) {
		points := b.ofPoint[b.nodes[index].start:b.nodes[index].end]
		fragment := points[0]
		if b.ofNode[index] == mixed {
			for _, other := range points[1:] {
				if other != fragment {
					return
				}
			}
		}
		b.ofNode[index] = fragment
	}
	b.upwards(leaf, func(index, left, right int) {
		if fragment := b.ofNode[left]; fragment == b.ofNode[right] {
			b.ofNode[index] = fragment
		}
	})
}
