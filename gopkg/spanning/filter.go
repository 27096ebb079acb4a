package spanning

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"runtime"
	"slices"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/internal/keyed"
	"graphspine/gopkg/task"
)

// filter knows the fragments, which are the trees of the forest so far, and picks out the edges
// of the next band. An edge is open if its ends lie in different fragments. A band is the open
// edges up to some weight, called its top.
type filter struct {
	t         *task.Task
	g         *graph.Edges
	block     int      // how many rows make a unit of parallel work
	fragments int      // how many fragments there are
	fragment  []uint32 // the fragment of each node; nil while each node is a fragment by itself
	giant     []uint32 // a bit for each node of one large fragment, or nil if there is none
}

// growth is how many times larger each band is than the one before.
const growth = 4

// filterBoruvka marks the minimum spanning forest, or with keepTies set, the union of all of
// them. The block is a parameter so that tests can get many bands from a small graph.
func filterBoruvka(t *task.Task, g *graph.Edges, keepTies bool, block int) graph.Mask {
	f := &filter{t: t, g: g, block: block, fragments: g.Nodes}
	b := &boruvka{t: t, keepTies: keepTies, kept: task.Make[bool](g.Len())}
	// A band below least would not repay the passes over all edges and fragments. One above most
	// would make a large sparse graph take several times its own memory.
	least := max(g.Len()/32, block)
	most := max(g.Len()/4, 64*block)
	for {
		size := min(max(least, f.fragments), most)
		top := f.nextTop(size, most)
		last := top == math.MaxFloat64
		links := f.band(top)
		contract := b.contract
		if keepTies && allTied(links) {
			contract = b.contractTied
		}
		merged, count := contract(f.fragments, links, !last)
		if last {
			return b.kept
		}
		large := f.fragments > 64*task.Block
		f.renumber(merged, count)
		f.findGiant()
		if large {
			runtime.GC() // the next band can then reuse this one's memory
		}
		least = min(least*growth, most)
	}
}

// nextTop estimates, from a sample, the top of a band of the given size. If few more edges than
// that are open, and no more than most, it returns MaxFloat64 to make this band the last. So
// infinite distances are in no band.
func (f *filter) nextTop(size, most int) float64 {
	const samples = 1024
	g := f.g
	if g.Len() <= min(2*size, most) {
		return math.MaxFloat64
	}
	var weights []float64 // of the open edges in the sample
	random := rand.New(rand.NewPCG(0, 0))
	for range samples {
		e := random.IntN(g.Len())
		if f.fragmentOf(g.Source[e]) != f.fragmentOf(g.Target[e]) {
			weights = append(weights, g.Weight[e])
		}
	}
	rank := samples * size / g.Len()
	if len(weights) <= min(growth*rank, samples*most/g.Len()) {
		return math.MaxFloat64
	}
	slices.Sort(weights)
	return min(weights[rank], math.MaxFloat64)
}

func (f *filter) fragmentOf(node uint32) uint32 {
	if f.fragment == nil {
		return node
	}
	return f.fragment[node]
}

// band lists the open edges up to the given weight, in blocks of rising rows.
func (f *filter) band(top float64) [][]link {
	g, workers := f.g, f.t.Threads()
	blocks := make([][]link, (g.Len()+f.block-1)/f.block)
	spare := make([][]link, workers) // what each worker has allocated and not yet filled
	buffers := make([][]uint32, workers)
	f.t.Stage(0.3, g.Len())
	f.t.For(g.Len(), f.block, func(worker, lo, hi int) {
		if buffers[worker] == nil {
			buffers[worker] = make([]uint32, hi-lo)
		}
		rows := f.candidates(buffers[worker], lo, hi, top)
		if count := len(rows); len(spare[worker]) < count {
			// Allocate for later blocks too: a few large allocations cause fewer page faults.
			expected := count * (g.Len() - lo) / f.block / workers
			spare[worker] = task.Make[link](max(count, min(expected, 8*f.block)))
		}
		links := f.gather(spare[worker], rows, top)
		blocks[lo/f.block] = links
		spare[worker] = spare[worker][len(links):]
		f.t.Advance(hi - lo)
	})
	return blocks
}

// candidates fills rows with those from lo to hi that may be in the band. It rules edges out only
// by tests that take 64 at a time, and leaves the exact test to gather.
func (f *filter) candidates(rows []uint32, lo, hi int, top float64) []uint32 {
	sieve := Sieve{Low: math.Inf(-1), Top: top, Giant: f.giant}
	if top == math.MaxFloat64 {
		sieve.Fragment = f.fragment // In an earlier band, few edges pass the test of their weight.
	}
	count := 0
	for e := lo; e < hi; e += SieveWidth {
		for marks := sieve.Passes(f.g, e, hi); marks != 0; marks &= marks - 1 {
			rows[count] = uint32(e + bits.TrailingZeros64(marks))
			count++
		}
	}
	return rows[:count]
}

// gather fills links with those of the rows that are in the band. It writes every row, and
// counts only those that belong. With no branch to mispredict, its cache misses overlap.
func (f *filter) gather(links []link, rows []uint32, top float64) []link {
	source, target, weight := f.g.Source, f.g.Target, f.g.Weight
	count := uint64(0)
	for _, e := range rows {
		u, v, w := f.fragmentOf(source[e]), f.fragmentOf(target[e]), weight[e]
		out := &links[count]
		out.strength, out.u, out.v, out.row = ^keyed.OrderedBits(w), u, v, e
		count += graph.Bit(u != v) & graph.Bit(w <= top)
	}
	return links[:count]
}

// renumber records a finished band, given each old fragment's new number and how many are left.
func (f *filter) renumber(merged []uint32, count int) {
	f.fragments = count
	if f.fragment == nil {
		f.fragment = merged
		return
	}
	f.t.For(len(f.fragment), task.Block, func(_, lo, hi int) {
		for node := lo; node < hi; node++ {
			f.fragment[node] = merged[f.fragment[node]]
		}
	})
}

// findGiant looks, in a sample, for a fragment that holds most of the edges. A bit for each node
// then rules those edges out, and stays in cache better than the numbers of the fragments do.
func (f *filter) findGiant() {
	const samples = 64
	f.giant = nil
	inside := map[uint32]int{} // how many of the sampled edges each fragment holds
	largest := uint32(0)
	for i := range samples {
		e := f.g.Len() * i / samples
		if u := f.fragment[f.g.Source[e]]; u == f.fragment[f.g.Target[e]] {
			inside[u]++
			if inside[u] > inside[largest] {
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
