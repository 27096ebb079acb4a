// Package ghs finds the minimum spanning forest of a partitioned graph by the
// asynchronous algorithm of Gallager, Humblet and Spira (1983), with the techniques
// of Mazeev, Semenov and Simonov. It ends when the workers detect that all are
// silent, so the graph need not be connected.
package ghs

import (
	"cmp"
	"slices"

	"graphspine/cluster/algorithms/team"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/spanning"
	"graphspine/gopkg/task"
)

// Without turns techniques off, so that the benchmark can measure each one's gain.
type Without struct {
	Aggregation bool // many messages in one transmission
	Compaction  bool // only the fields that a kind of message uses
	Hashing     bool // a hash table, not a scan, to find the arc that a message came in on
	TestQueue   bool // Test messages wait in a queue that is served less often
}

const (
	batchWords = 1 << 14 // a buffer is sent at this size
	testEvery  = 5       // passes over the main queue for one over the Test queue
	scanLimit  = 8       // up to this many arcs, a scan beats hashing
)

type delivery struct {
	message
	arc uint32 // none until looked up
}

type parking struct {
	delivery
	next uint32
}

type worker struct {
	c       *team.Team
	without Without
	nodes   []node
	arcs    []arc
	lookup  team.Table // from (place, other) to an index of hashed
	hashed  []uint32

	queue, tests []delivery
	parked       []parking
	vacant       uint32 // a list through parked
	outboxes     [][]uint32
	silence      silence
}

// Run marks the shard's edges that are in the forest. The shard is weighted by distance.
func Run(c *team.Team, shard *team.Shard, without Without) graph.Mask {
	t := c.Task
	c.Phase("filter")
	var candidates graph.Mask
	t.Within(0.2, func() { candidates = spanning.Forest(t, &shard.Edges) })

	c.Phase("distribute")
	w := &worker{c: c, without: without, vacant: none, outboxes: make([][]uint32, c.Size)}
	origins := w.build(c.Halve(shard, candidates))

	c.Phase("ghs")
	t.Stage(1, 40*len(w.nodes)) // about as many messages as a node handles
	c.Begin()
	for place := range w.nodes {
		w.wake(uint32(place))
	}
	w.serve()

	c.Phase("return")
	var branches []team.Origin
	for _, n := range w.nodes {
		c.Stats.Rounds = max(c.Stats.Rounds, int(n.level))
	}
	for j, a := range w.arcs {
		if a.status == branch {
			branches = append(branches, origins[j])
		}
	}
	clear(candidates)
	c.Return(branches, candidates, true)
	return candidates
}

// build lists each node's arcs by key. Of parallel edges it keeps the least, so
// that a message's two ends identify its arc.
func (w *worker) build(h *team.Halves) []team.Origin {
	origins := task.Make[team.Origin](len(h.Arcs))[:0]
	w.nodes, w.arcs = task.Make[node](len(h.Spans)), task.Make[arc](len(h.Arcs))[:0]
	for place := range uint32(len(w.nodes)) {
		w.c.Task.Check()
		arcs, start := h.Of(place), uint32(len(w.arcs))
		slices.SortFunc(arcs, func(a, b graph.Arc) int {
			if a.Key != b.Key {
				return cmp.Compare(a.Key, b.Key)
			}
			return cmp.Compare(h.Rows[a.Edge], h.Rows[b.Edge])
		})
		for _, a := range arcs {
			repeat := false
			if len(arcs) <= scanLimit {
				repeat = slices.ContainsFunc(w.arcs[start:], func(b arc) bool { return b.other == a.Node })
			} else if _, added := w.lookup.Number(uint64(place)<<32 | uint64(a.Node)); added {
				w.hashed = append(w.hashed, uint32(len(w.arcs)))
			} else {
				repeat = true
			}
			if !repeat {
				w.arcs, origins = append(w.arcs, arc{key: key{a.Key, h.Rows[a.Edge]}, other: a.Node}), append(origins, h.Origins[a.Edge])
			}
		}
		w.nodes[place] = node{start: start, end: uint32(len(w.arcs)), next: start, in: none, testing: none, parked: none, fragment: noEdge.row}
	}
	return origins
}

func (w *worker) find(place, other uint32) uint32 {
	n := &w.nodes[place]
	if n.end-n.start > scanLimit && !w.without.Hashing {
		number, _ := w.lookup.Number(uint64(place)<<32 | uint64(other))
		return w.hashed[number]
	}
	j := n.start
	for w.arcs[j].other != other {
		j++
	}
	return j
}

func (w *worker) send(place, j uint32, m message) {
	var owner int
	owner, m.place = w.c.Home(w.arcs[j].other)
	m.from = w.c.Node(place)
	if owner == w.c.Rank {
		w.enqueue(delivery{m, none})
		return
	}
	w.outboxes[owner] = m.appendTo(w.outboxes[owner], !w.without.Compaction)
	if len(w.outboxes[owner]) >= batchWords || w.without.Aggregation {
		w.flush(owner)
	}
}

func (w *worker) flush(to int) {
	if len(w.outboxes[to]) > 0 {
		w.silence.sent++
		w.c.Send(to, team.Bytes(w.outboxes[to]), true)
		w.outboxes[to] = w.outboxes[to][:0]
	}
}

func (w *worker) enqueue(d delivery) {
	if d.kind == test && !w.without.TestQueue {
		w.tests = append(w.tests, d)
	} else {
		w.queue = append(w.queue, d)
	}
}

// serve handles messages until every worker is silent.
func (w *worker) serve() {
	var pass []delivery
	for passes := 1; ; passes++ {
		for w.receive(false) {
		}
		queue := &w.queue
		if len(w.queue) == 0 || passes%testEvery == 0 {
			queue = &w.tests
		}
		pass, *queue = *queue, pass[:0]
		w.c.Task.Serial(len(pass), func(lo, hi int) {
			for i := lo; i < hi; i++ { // a loop of its own, so that the cache misses overlap
				if d := &pass[i]; d.arc == none {
					d.arc = w.find(d.place, d.from)
				}
			}
			for _, d := range pass[lo:hi] {
				if !w.handle(d.place, d.arc, d.message) {
					w.park(d)
				}
			}
			w.c.Task.Advance(hi - lo)
		})
		for to := range w.outboxes {
			w.flush(to)
		}
		for len(w.queue)+len(w.tests) == 0 {
			if w.silence.idle(w.c) {
				return
			}
			w.receive(true)
		}
	}
}

func (w *worker) receive(wait bool) bool {
	m, ok := w.c.Receive(wait)
	switch {
	case !ok:
	case !m.More:
		w.silence.note(team.Records[count](m.Data)[0])
	default:
		w.silence.received++
		for words := team.Records[uint32](m.Data); len(words) > 0; {
			d := delivery{arc: none}
			d.message, words = decode(words, !w.without.Compaction)
			w.enqueue(d)
		}
	}
	return ok
}

// park holds a message until its node's state changes. Putting it back in the queue,
// as the papers do, takes quadratic time on a path.
func (w *worker) park(d delivery) {
	if w.vacant == none {
		w.vacant, w.parked = uint32(len(w.parked)), append(w.parked, parking{next: none})
	}
	n, slot := &w.nodes[d.place], w.vacant
	w.vacant = w.parked[slot].next
	w.parked[slot], n.parked = parking{d, n.parked}, slot
}

func (w *worker) unpark(n *node) {
	for n.parked != none {
		slot := n.parked
		w.enqueue(w.parked[slot].delivery)
		n.parked, w.parked[slot].next, w.vacant = w.parked[slot].next, w.vacant, slot
	}
}
