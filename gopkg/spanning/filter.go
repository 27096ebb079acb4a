// Package spanning finds the minimum spanning forest, and the union of all of them.
package spanning

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"runtime"
	"slices"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/internal/keyed"
	"graphspine/gopkg/internal/lanes"
	"graphspine/gopkg/task"
)

// Forest marks the minimum spanning forest of an undirected graph weighted by
// distance. Ties go to the earlier row.
func Forest(t *task.Task, g *graph.Edges) graph.Mask { return filterBoruvka(t, g, false, task.Block) }

// UnionOfForests marks every edge that lies in some minimum spanning forest: PFNET(∞, n−1).
func UnionOfForests(t *task.Task, g *graph.Edges) graph.Mask { return filterBoruvka(t, g, true, task.Block) }

// filter takes the edges in bands of rising weight, and passes on only those
// between different fragments, as filter-Kruskal does (Osipov, Sanders and Singler
// 2009). Most edges of a dense graph are read and never copied.
type filter struct {
	t         *task.Task
	g         *graph.Edges
	block     int      // rows in a unit of parallel work
	fragments int      // how many there are
	fragment  []uint32 // each node's; nil while each node is its own
	giant     []uint32 // a bit for each node of one large fragment, if there is one
}

// growth is how much larger each band is than the one before.
const growth = 4

func filterBoruvka(t *task.Task, g *graph.Edges, ties bool, block int) graph.Mask {
	f := &filter{t: t, g: g, block: block, fragments: g.Nodes}
	b := &boruvka{t: t, ties: ties, kept: task.Make[bool](g.Len())}
	// A smaller band would not repay the passes over all edges and fragments. A larger
	// one would make a large sparse graph take several times its own memory.
	most := max(g.Len()/4, 64*block)
	for least := max(g.Len()/32, block); ; least = min(least*growth, most) {
		top := f.nextBand(min(max(least, f.fragments), most), most)
		last := top == math.MaxFloat64
		links, contract := f.band(top), b.contract
		if ties && level(links) {
			contract = b.flood
		}
		merged, count := contract(f.fragments, links, !last)
		if last {
			return b.kept
		}
		large := f.fragments > 64*task.Block
		if f.advance(merged, count); large {
			runtime.GC() // the next band then takes this one's memory
		}
	}
}

// nextBand estimates the weight up to which there are that many open edges. It is
// MaxFloat64 if few more are left, and no more than most. So infinite distances are
// in no band.
func (f *filter) nextBand(edges, most int) float64 {
	const samples = 1024
	g := f.g
	if g.Len() <= min(2*edges, most) {
		return math.MaxFloat64
	}
	var weights []float64
	random := rand.New(rand.NewPCG(0, 0))
	for range samples {
		if e := random.IntN(g.Len()); f.of(g.Source[e]) != f.of(g.Target[e]) {
			weights = append(weights, g.Weight[e])
		}
	}
	rank := samples * edges / g.Len()
	if len(weights) <= min(growth*rank, samples*most/g.Len()) {
		return math.MaxFloat64
	}
	slices.Sort(weights)
	return min(weights[rank], math.MaxFloat64)
}

func (f *filter) of(node uint32) uint32 {
	if f.fragment == nil {
		return node
	}
	return f.fragment[node]
}

// band lists the open edges up to the given weight, in blocks of rising rows.
func (f *filter) band(top float64) [][]link {
	g, workers := f.g, f.t.Threads()
	blocks, spare, buffers := make([][]link, (g.Len()+f.block-1)/f.block), make([][]link, workers), make([][]uint32, workers)
	f.t.Stage(0.3, g.Len())
	f.t.For(g.Len(), f.block, func(worker, lo, hi int) {
		if buffers[worker] == nil {
			buffers[worker] = make([]uint32, hi-lo)
		}
		rows := f.sift(buffers[worker], lo, hi, top)
		if count := len(rows); len(spare[worker]) < count { // a few large allocations cause fewer page faults
			spare[worker] = task.Make[link](max(count, min(count*(g.Len()-lo)/f.block/workers, 8*f.block)))
		}
		links := f.gather(spare[worker], rows, top)
		blocks[lo/f.block], spare[worker] = links, spare[worker][len(links):]
		f.t.Advance(hi - lo)
	})
	return blocks
}

// sift lists the rows of a range that may be in the band, by tests that are cheap.
func (f *filter) sift(rows []uint32, lo, hi int, top float64) []uint32 {
	g, count := f.g, 0
	for e := lo; e < hi; e += lanes.Width {
		marks := ^uint64(0) >> max(0, e+lanes.Width-hi)
		if e+lanes.Width <= hi {
			source, target := (*[lanes.Width]uint32)(g.Source[e:]), (*[lanes.Width]uint32)(g.Target[e:])
			if top < math.MaxFloat64 {
				marks = lanes.Within((*[lanes.Width]float64)(g.Weight[e:]), math.Inf(-1), top)
			}
			if f.giant != nil {
				marks &^= lanes.Inside(f.giant, source, target)
			} else if f.fragment != nil && top == math.MaxFloat64 {
				marks &^= lanes.Alike(f.fragment, source, target)
			}
		}
		for ; marks != 0; marks &= marks - 1 {
			rows[count] = uint32(e + bits.TrailingZeros64(marks))
			count++
		}
	}
	return rows[:count]
}

// gather fills links with those of the rows that are in the band. With no branch
// to mispredict, its cache misses overlap.
func (f *filter) gather(links []link, rows []uint32, top float64) []link {
	source, target, weight := f.g.Source, f.g.Target, f.g.Weight
	count := uint64(0)
	for _, e := range rows {
		u, v, w := f.of(source[e]), f.of(target[e]), weight[e]
		out := &links[count]
		out.strength, out.u, out.v, out.row = ^keyed.OrderedBits(w), u, v, e
		count += graph.Bit(u != v) & graph.Bit(w <= top)
	}
	return links[:count]
}

// advance records a finished band, which merged the fragments into that many.
func (f *filter) advance(merged []uint32, count int) {
	if f.fragment == nil {
		f.fragment = merged
	} else {
		f.t.For(len(f.fragment), task.Block, func(_, lo, hi int) {
			for node := lo; node < hi; node++ {
				f.fragment[node] = merged[f.fragment[node]]
			}
		})
	}
	f.fragments, f.giant = count, nil

	// Where one fragment holds most edges, a bit for each node, which stays in cache
	// better than its fragment's number, rules them out.
	const samples = 64
	inside, largest := map[uint32]int{}, uint32(0)
	for i := range samples {
		e := f.g.Len() * i / samples
		if u := f.fragment[f.g.Source[e]]; u == f.fragment[f.g.Target[e]] {
			if inside[u]++; inside[u] > inside[largest] {
				largest = u
			}
		}
	}
	if 2*inside[largest] > samples {
		f.giant = task.Make[uint32]((len(f.fragment) + 31) / 32)
		f.t.For(len(f.fragment), task.Block, func(_, lo, hi int) {
			for node := lo; node < hi; node++ {
				f.giant[node/32] |= uint32(graph.Bit(f.fragment[node] == largest)) << (node % 32)
			}
		})
	}
}
