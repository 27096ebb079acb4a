package graphray

// This file picks out the edges of each band, and prepares for the next one.

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sort"

	"graphspine/cluster/algorithms/team"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/spanning"
	"graphspine/gopkg/task"
)

const (
	growth  = 2    // how many times larger each band is, at least, than the one before
	samples = 4096 // how many edges of all workers together stand for the rest
)

// bands is what the workers agree on between bands. An edge is open if its ends lie in different
// fragments. A band is the open edges up to some weight, called its top.
type bands struct {
	*worker
	total       int     // the edges of all workers
	least, most int     // the bounds on the size of the next band
	low         float64 // no lighter edge is open
	fragments   int     // how many there are; as many as nodes, before the first band

	sample    []sampled     // the same on every worker
	giant     *team.NodeSet // the nodes of one large fragment, or nil if there is none
	giantRoot uint32
}

// sampled is an edge between the fragments u and v.
type sampled struct {
	weight float64
	u, v   uint32
}

// newBands prepares for the first band. It is collective.
func newBands(w *worker, least int) *bands {
	b := &bands{worker: w, total: team.Sum(w.team, w.edges.Len()), low: math.Inf(-1)}
	// A band below least would not repay the scan of all edges. One above most would take too much
	// memory beside the shard.
	b.least, b.most = max(b.total/64, least), max(b.total/4, 4*least)
	b.survey()
	return b
}

// pointAtRoots makes each owned node's parent the root of its fragment. It is collective.
func (w *worker) pointAtRoots() {
	// A node's parent was a root until a later round than the node itself. So going back through
	// the rounds, one step is enough. The first entry has the nodes of all earlier bands.
	for _, retired := range slices.Backward(w.retired) {
		parents := w.parentsOf(retired, nil)
		w.touched.Clear()
		for _, parent := range parents {
			w.touched.Add(parent)
		}
		roots := w.parentsOfTouched()
		for i, index := range retired {
			w.parents[index] = roots[w.touched.Position(parents[i])]
		}
	}
	w.retired = [][]uint32{slices.Concat(w.retired...)}
}

// parentsOfTouched returns the parent of each member of the set touched, by its position. It is
// collective, and takes the memory of w.roots.
func (w *worker) parentsOfTouched() []uint32 {
	w.roots = w.touched.Members(w.roots)
	team.LookUp(w.team, w.roots, w.parents)
	return w.roots
}

// survey counts the fragments, draws a sample of the edges, and looks in it for a giant fragment.
// It is collective, and each node's parent must be its root.
func (b *bands) survey() {
	tm := b.team
	roots := len(b.parents)
	for _, retired := range b.retired {
		roots -= len(retired)
	}
	b.fragments = team.Sum(tm, roots)

	random := rand.New(rand.NewPCG(uint64(tm.Rank), uint64(tm.Stats.Rounds)))
	count := 0
	if b.total > 0 {
		count = (samples*b.edges.Len() + b.total - 1) / b.total
	}
	own := make([]sampled, count)
	ends := make([]uint32, 0, 2*count)
	for i := range own {
		e := random.IntN(b.edges.Len())
		own[i].weight, ends = b.edges.Weight[e], append(ends, b.edges.Source[e], b.edges.Target[e])
	}
	team.LookUp(tm, ends, b.parents)
	for i := range own {
		own[i].u, own[i].v = ends[2*i], ends[2*i+1]
	}
	b.sample = slices.Concat(team.Gather(tm, own...)...)
	b.findGiant()
}

// findGiant looks in the sample for a fragment that holds many of the edges, and if there is one,
// tells all workers its nodes. It is collective.
func (b *bands) findGiant() {
	inside := map[uint32]int{} // how many of the sampled edges each fragment holds
	b.giant, b.giantRoot = nil, 0
	for _, edge := range b.sample {
		if edge.u == edge.v {
			inside[edge.u]++
			if inside[edge.u] > inside[b.giantRoot] {
				b.giantRoot = edge.u
			}
		}
	}
	if 8*inside[b.giantRoot] > len(b.sample) {
		b.giant = team.NewNodeSet(b.edges.Nodes)
		b.giant.FillFromOwners(b.team, len(b.parents), func(index uint32) bool {
			return b.parents[index] == b.giantRoot
		})
	}
}

// nextTop estimates the top of the next band from the sample, and the share of all edges that lie
// in it. If few more edges than that band's are open, the top is MaxFloat64, which makes the band
// the last. So infinite distances are in no band.
func (b *bands) nextTop() (top, share float64) {
	size := min(max(b.least, b.fragments), b.most)
	b.least = min(b.least*growth, b.most)
	lastSize := min(growth*size, b.most)
	if b.total <= lastSize {
		return math.MaxFloat64, 1
	}
	var weights []float64 // of the open edges in the sample
	for _, edge := range b.sample {
		if edge.u != edge.v {
			weights = append(weights, edge.weight)
		}
	}
	slices.Sort(weights)
	top = math.MaxFloat64
	if len(weights) > len(b.sample)*lastSize/b.total {
		top = min(top, weights[len(b.sample)*size/b.total])
	}
	inBand := sort.Search(len(weights), func(i int) bool { return weights[i] > top })
	return top, float64(inBand) / float64(len(b.sample))
}

// openNext makes this worker's edges of the next band its open edges, and returns the band's top.
// It is collective.
func (b *bands) openNext() float64 {
	t, g := b.team.Task, &b.edges
	top, share := b.nextTop()
	expected := int(1.2 * share * float64(g.Len())) // with a margin for the sample's error
	sieve := spanning.Sieve{Low: b.low, Top: top}
	if b.giant != nil {
		sieve.Giant = b.giant.Words
	}
	b.low = math.Nextafter(top, math.Inf(1))

	passed := make(rowSet, (g.Len()+spanning.SieveWidth-1)/spanning.SieveWidth)
	t.Stage(0.1, g.Len())
	t.For(g.Len(), task.Block, func(_, lo, hi int) {
		for row := lo; row < hi; row += spanning.SieveWidth {
			passed[row/spanning.SieveWidth] = sieve.Passes(g, row, hi)
		}
		t.Advance(hi - lo)
	})

	toRoots := b.learnRoots(passed)
	b.open = task.Grow(b.open[:0], min(passed.count(), expected))[:0]
	batch := make([]link, min(task.Block, g.Len()))
	passed.inBatches(t, func(rows []uint32) {
		links := batch[:len(rows)]
		for i, row := range rows {
			l := &links[i]
			l.weight, l.u, l.v, l.row = g.Weight[row], g.Source[row], g.Target[row], row
		}
		toRoots(links)
		count := uint64(0)
		for _, l := range links {
			links[count] = l
			count += graph.Bit(l.u != l.v) & graph.Bit(l.weight <= top)
		}
		b.open = task.Grow(b.open, int(count))
		copy(b.open[len(b.open)-int(count):], links)
	})
	return top
}

// learnRoots asks for the roots of the nodes at the ends of some rows, and returns a function that
// puts them in place of those nodes. It is collective.
func (b *bands) learnRoots(rows rowSet) (toRoots func([]link)) {
	if b.fragments == b.edges.Nodes {
		return func([]link) {} // Each node is still its own root.
	}
	g, wanted := &b.edges, b.touched
	wanted.Clear()
	rows.inBatches(b.team.Task, func(rows []uint32) {
		for _, row := range rows {
			wanted.Add(g.Source[row])
			wanted.Add(g.Target[row])
		}
	})
	if b.giant != nil {
		for i, word := range b.giant.Words {
			wanted.Words[i] &^= word
		}
	}
	roots := b.parentsOfTouched()

	// The nodes that were not asked for are the giant's, and share one more entry.
	giantAt := uint32(len(roots))
	roots = task.Append(roots, b.giantRoot)
	rootOf := func(node uint32) uint32 {
		// This picks the position or giantAt without a branch, which would be mispredicted.
		return roots[giantAt^(giantAt^wanted.Position(node))&-wanted.Bit(node)]
	}
	return func(links []link) {
		for i := range links {
			links[i].u, links[i].v = rootOf(links[i].u), rootOf(links[i].v)
		}
	}
}

// rowSet has a bit for each row of the shard.
type rowSet []uint64

func (s rowSet) count() (rows int) {
	for _, word := range s {
		rows += bits.OnesCount64(word)
	}
	return rows
}

// inBatches passes the rows of the set to use in rising order, at most task.Block at a time.
func (s rowSet) inBatches(t *task.Task, use func(rows []uint32)) {
	rows := make([]uint32, 0, task.Block)
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			rows = append(rows, uint32(64*i+bits.TrailingZeros64(word)))
		}
		if len(rows)+64 > cap(rows) || i == len(s)-1 {
			t.Check()
			use(rows)
			rows = rows[:0]
		}
	}
}
