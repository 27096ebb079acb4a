// Package spanning finds the minimum spanning forest, and the union of all of them.
package spanning

import (
	"math"
	"math/bits"
	"runtime"
	"slices"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/internal/keyed"
	"graphspine/gopkg/internal/unionfind"
	"graphspine/gopkg/task"
)

// Forest marks the minimum spanning forest of an undirected graph weighted by
// distance. Ties go to the earlier row.
func Forest(t *task.Task, g *graph.Edges) graph.Mask { return filterKruskal(t, g, false, task.Block) }

// Union marks every edge that lies in some minimum spanning forest: PFNET(∞, n−1).
func Union(t *task.Task, g *graph.Edges) graph.Mask { return filterKruskal(t, g, true, task.Block) }

// kruskal is the state of filter-Kruskal (Osipov, Sanders and Singler 2009).
// Each round sorts and joins only the lightest open edges, then closes, in
// parallel, every heavier edge whose ends are already joined. Most edges of a
// dense graph are never sorted.
type kruskal struct {
	t    *task.Task
	g    *graph.Edges
	ties bool
	kept graph.Mask
	sets unionfind.Sets

	open, light    []uint64 // a bit per edge
	roots          []uint32
	items, scratch []keyed.Item
}

const wordsPerBlock = task.Block / 64

func filterKruskal(t *task.Task, g *graph.Edges, ties bool, minBatch int) graph.Mask {
	m := g.Len()
	task.Reserve("the spanning forest", 8*float64(g.Nodes)+1.25*float64(m))
	k := &kruskal{
		t: t, g: g, ties: ties, kept: task.Make[bool](m), sets: unionfind.New(t, g.Nodes),
		open: task.Filled(t, (m+63)/64, ^uint64(0)), light: make([]uint64, (m+63)/64),
	}
	if m%64 != 0 {
		k.open[m/64] = 1<<(m%64) - 1
	}
	most := max(m/8, 32*minBatch) // bounds the memory for sorting, and the number of rounds
	for open, batch := m, min(max(g.Nodes/2, minBatch), most); open > 0; batch = min(batch+batch/2, most) {
		pivot := math.MaxFloat64 // infinite distances are never light
		if open > min(2*batch, most) {
			pivot = min(pivot, k.quantile(open, batch))
		}
		light := k.takeLight(pivot)
		k.join(light)
		if pivot == math.MaxFloat64 {
			break
		}
		if open -= len(light); k.worthClosing(open) {
			open = k.closeJoined()
		}
	}
	return k.kept
}

// sample returns about 2,000 of the open edges, evenly spread.
func (k *kruskal) sample(open int) (edges []int) {
	stride, skip := open/2048|1, 0
	for w, word := range k.open {
		count := bits.OnesCount64(word)
		for ; skip < count; skip += stride {
			rest := word
			for range skip {
				rest &= rest - 1
			}
			edges = append(edges, 64*w+bits.TrailingZeros64(rest))
		}
		skip -= count
	}
	return edges
}

// quantile estimates the weight of the given rank among the open edges.
func (k *kruskal) quantile(open, rank int) float64 {
	var weights []float64
	for _, e := range k.sample(open) {
		weights = append(weights, k.g.Weight[e])
	}
	slices.Sort(weights)
	return weights[len(weights)*rank/open]
}

// worthClosing reports whether enough open edges lie inside fragments to repay a pass.
func (k *kruskal) worthClosing(open int) bool {
	sample, inside := k.sample(open), 0
	for _, e := range sample {
		inside += int(graph.Bit(k.sets.Root(k.g.Source[e]) == k.sets.Root(k.g.Target[e])))
	}
	return 3*inside > len(sample)
}

// takeLight closes the open edges up to the pivot and returns them sorted.
func (k *kruskal) takeLight(pivot float64) []keyed.Item {
	next := make([]uint32, (len(k.open)+wordsPerBlock-1)/wordsPerBlock)
	k.t.For(len(k.open), wordsPerBlock, func(_, lo, hi int) {
		count := 0
		for w := lo; w < hi; w++ {
			light := atMost(k.g.Weight[64*w:], k.open[w], pivot)
			k.light[w] = light
			k.open[w] &^= light
			count += bits.OnesCount64(light)
		}
		next[lo/wordsPerBlock] = uint32(count)
	})
	total := keyed.Offsets([][]uint32{next})
	if total > len(k.items) {
		task.Reserve("sorting the edges", 32*float64(total))
		room := total + total/8 // the next batch may be a little larger
		k.items, k.scratch = task.Make[keyed.Item](room), task.Make[keyed.Item](room)
	}
	items := k.items[:total]
	k.t.For(len(k.open), wordsPerBlock, func(_, lo, hi int) {
		i := next[lo/wordsPerBlock]
		for w := lo; w < hi; w++ {
			for rest := k.light[w]; rest != 0; rest &= rest - 1 {
				e := 64*w + bits.TrailingZeros64(rest)
				items[i] = keyed.Item{Key: k.g.Weight[e], Node: k.g.Source[e], Edge: uint32(e)}
				i++
			}
		}
	})
	keyed.Sort(k.t, items, k.scratch)
	return items
}

// atMost keeps those bits of open whose weights are at most the pivot.
func atMost(weights []float64, open uint64, pivot float64) (light uint64) {
	if open == ^uint64(0) {
		for _, w := range slices.Backward((*[64]float64)(weights)[:]) {
			light = light<<1 | graph.Bit(w <= pivot)
		}
		return light
	}
	for ; open != 0; open &= open - 1 {
		light |= open & -open & -graph.Bit(weights[bits.TrailingZeros64(open)] <= pivot)
	}
	return light
}

// join is Kruskal's scan. To keep ties, it tests a whole group of equal weight
// before it joins any of it.
func (k *kruskal) join(items []keyed.Item) {
	// The serial scan is the bottleneck, so its scattered reads are done ahead.
	other := k.scratch[:len(items)]
	k.t.For(len(items), task.Block, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			other[i].Node = k.g.Target[items[i].Edge]
		}
	})
	k.t.Stage(0.4, len(items))
	groupEnd := 0 // items before it were judged with their group
	k.t.Serial(len(items), func(lo, hi int) {
		for i := lo; i < hi; i++ {
			if i%64 == 0 { // reading ahead lets the cache misses overlap
				var ahead uint32
				for j := i; j < min(i+64, len(items)); j++ {
					ahead += k.sets.Touch(items[j].Node) + k.sets.Touch(other[j].Node)
				}
				runtime.KeepAlive(ahead)
			}
			item := items[i]
			if k.ties && i >= groupEnd && i+1 < len(items) && items[i+1].Key == item.Key {
				groupEnd = i + k.testGroup(items[i:], other[i:])
			}
			if k.sets.Union(item.Node, other[i].Node) && i >= groupEnd {
				k.kept[item.Edge] = true
			}
		}
		k.t.Advance(hi - lo)
	})
}

// testGroup keeps those of the leading edges of equal weight whose ends are
// apart, and returns the size of the group.
func (k *kruskal) testGroup(items, other []keyed.Item) int {
	size := 1
	for size < len(items) && items[size].Key == items[0].Key {
		size++
	}
	if size > task.Block {
		k.t.For(size, task.Block/4, func(_, lo, hi int) { k.keepApart(items[lo:hi], other[lo:hi]) })
	} else {
		k.keepApart(items[:size], other)
	}
	return size
}

func (k *kruskal) keepApart(items, other []keyed.Item) {
	for i, item := range items {
		k.kept[item.Edge] = k.sets.Root(item.Node) != k.sets.Root(other[i].Node)
	}
}

// closeJoined closes the edges inside a fragment and counts those left open.
func (k *kruskal) closeJoined() int {
	if k.roots == nil {
		k.roots = task.Make[uint32](k.g.Nodes)
	}
	roots := k.roots
	k.sets.Roots(k.t, roots)
	giant := k.giant()
	counts := make([]int, k.t.Threads())
	k.t.For(len(k.open), wordsPerBlock, func(worker, lo, hi int) {
		count := 0
		for w := lo; w < hi; w++ {
			source, target := k.g.Source[64*w:min(64*w+64, k.g.Len())], k.g.Target[64*w:]
			rest, open := k.open[w], uint64(0)
			if bits.OnesCount64(rest) > 24 {
				rest &^= bothIn(giant, source, target)
			}
			for ; rest != 0; rest &= rest - 1 {
				i := bits.TrailingZeros64(rest)
				open |= rest & -rest & -graph.Bit(roots[source[i]] != roots[target[i]])
			}
			k.open[w] = open
			count += bits.OnesCount64(open)
		}
		counts[worker] += count
	})
	total := 0
	for _, count := range counts {
		total += count
	}
	return total
}

// giant has a bit for each node of what is probably the largest fragment. Most
// edges lie inside it, and unlike the roots, the bits fit in cache.
func (k *kruskal) giant() []uint64 {
	largest := k.roots[0]
	for node := 0; node < len(k.roots); node += len(k.roots)/256 + 1 {
		if root := k.roots[node]; k.sets.Size(root) > k.sets.Size(largest) {
			largest = root
		}
	}
	inside := make([]uint64, (len(k.roots)+63)/64)
	k.t.For(len(k.roots), task.Block, func(_, lo, hi int) {
		for node := lo; node < hi; node++ {
			inside[node/64] |= graph.Bit(k.roots[node] == largest) << (node % 64)
		}
	})
	return inside
}

// bothIn has a bit for each of up to 64 edges with both ends in the set.
func bothIn(set []uint64, source, target []uint32) (both uint64) {
	target = target[:len(source)]
	for i := len(source) - 1; i >= 0; i-- {
		u, v := source[i], target[i]
		both = both<<1 | (set[u/64]>>(u%64))&(set[v/64]>>(v%64))&1
	}
	return both
}
