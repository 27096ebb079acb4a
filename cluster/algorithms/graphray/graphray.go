// Package graphray finds PFNET(∞, n−1) of a partitioned, undirected graph in Borůvka
// rounds (after Arleo, Kwon and Ma 2017).
//
// In each round, each fragment keeps every outgoing edge of its lightest weight, and
// hooks along just one of them, the least by row: the branch. So the fragments at
// least halve. The paper merges only on mutually lightest edges, which can lose an
// edge of an equal triangle and take n−1 rounds; hooking along all tied edges loses
// edges too.
//
// Edges never move. A fragment's state is at the owner of its root node.
package graphray

import (
	"math"

	"graphspine/cluster/algorithms/team"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/spanning"
	"graphspine/gopkg/task"
)

// offer is a fragment's best outgoing edge among one worker's.
type offer struct {
	weight       float64
	row          uint64
	place, other uint32
}

// fragment is the state of a fragment at its owner, and its answer to the workers.
type fragment struct {
	weight float64
	row    uint64 // none if it has no outgoing edge
	parent uint32
}

// choice is a local fragment's lightest edge here, and the fragment at its other end. Once
// the owner has answered, it has the lightest weight anywhere, and the new root.
type choice struct {
	weight      float64
	edge, other uint32
}

const none = math.MaxUint64

type worker struct {
	c       *team.Team
	shard   *team.Shard
	edges   graph.Edges // the open ones, between local fragments
	rows    []uint32    // their rows in the shard
	global  []uint32    // each local fragment's root
	choices []choice
	owned   []fragment
	active  []uint32 // the places of the owned fragments with an outgoing edge

	kept, branch graph.Mask
}

// Run marks the shard's edges that are kept, and the branches among them, which form
// the minimum spanning forest. The shard is weighted by distance; Run uses it up.
func Run(c *team.Team, shard *team.Shard) (kept, branch graph.Mask) {
	t := c.Task
	w := &worker{c: c, shard: shard, kept: task.Make[bool](shard.Len()), branch: task.Make[bool](shard.Len())}

	// What one worker's edges rule out, the whole graph rules out.
	c.Phase("filter")
	t.Within(0.5, func() { w.rows = spanning.Union(t, &shard.Edges).Set(t).ToArray() })
	w.edges, shard.Edges = shard.Select(t, w.rows), graph.Edges{}

	c.Phase("number")
	var owned int
	w.global, owned = c.Number(shard, &w.edges)
	w.choices = task.Make[choice](len(w.global))
	w.owned = task.Filled(t, owned, fragment{row: none})

	c.Phase("rounds")
	for team.Sum(c, w.edges.Len()) > 0 {
		c.Stats.Rounds++
		t.Stage(0.5, 1)
		w.offer()
		w.hook()
		w.contract()
		t.Advance(1)
	}
	return w.kept, w.branch
}

// offer tells each fragment's owner its best edge here.
func (w *worker) offer() {
	c, g := w.c, &w.edges
	choices := w.choices[:len(w.global)]
	for i := range choices {
		choices[i].weight = math.Inf(1)
	}
	c.Task.Serial(g.Len(), func(lo, hi int) {
		for e := lo; e < hi; e++ { // rows rise, so the first of a tie wins
			u, v, weight := g.Source[e], g.Target[e], g.Weight[e]
			if weight < choices[u].weight {
				choices[u] = choice{weight, uint32(e), v}
			}
			if weight < choices[v].weight {
				choices[v] = choice{weight, uint32(e), u}
			}
		}
	})
	for _, place := range w.active {
		w.owned[place].row = none
	}
	w.active = w.active[:0]
	team.Scatter(c, len(choices), func(lo, hi int, out [][]offer) {
		for i := lo; i < hi; i++ { // a loop of its own, so that the cache misses overlap
			choices[i].edge, choices[i].other = w.rows[choices[i].edge], w.global[choices[i].other]
		}
		for i := lo; i < hi; i++ {
			owner, place := c.Home(w.global[i])
			out[owner] = append(out[owner], offer{choices[i].weight, w.shard.Row(int(choices[i].edge)), place, choices[i].other})
		}
	}, func(_ int, offers []offer) {
		for _, o := range offers {
			f := &w.owned[o.place]
			if f.row == none {
				w.active = append(w.active, o.place)
			} else if o.weight > f.weight || o.weight == f.weight && o.row > f.row {
				continue
			}
			*f = fragment{o.weight, o.row, o.other}
		}
	})
}

// hook points every fragment at the root of its new tree.
func (w *worker) hook() {
	c, moving := w.c, w.active
	parent := func(i int) uint32 { return w.owned[moving[i]].parent }
	// In each tree, two fragments chose the same edge. The lesser becomes the root.
	team.Ask(c, len(moving), parent, func(place uint32) uint64 { return w.owned[place].row }, func(i int, row uint64) {
		if f, self := &w.owned[moving[i]], c.Node(moving[i]); row == f.row && self < f.parent {
			f.parent = self
		}
	})
	for team.Sum(c, len(moving)) > 0 {
		var still []uint32
		team.Ask(c, len(moving), parent, func(place uint32) uint32 { return w.owned[place].parent }, func(i int, above uint32) {
			if f := &w.owned[moving[i]]; above != f.parent {
				f.parent, still = above, append(still, moving[i])
			}
		})
		moving = still
	}
}

// contract marks each fragment's lightest edges, moves the open edges to the new
// fragments, and closes those that fall inside one.
func (w *worker) contract() {
	c, g := w.c, &w.edges
	choices, roots := w.choices, []uint32(nil)
	team.Ask(c, len(w.global), func(i int) uint32 { return w.global[i] }, func(place uint32) fragment { return w.owned[place] },
		func(i int, f fragment) {
			own := &choices[i]
			if own.weight == f.weight && f.row == w.shard.Row(int(own.edge)) {
				w.branch[own.edge] = true
			}
			own.weight, own.other = f.weight, f.parent
		})
	table := team.NewTable(len(w.global) / 3)
	c.Task.Serial(len(w.global), func(lo, hi int) {
		for i := lo; i < hi; i++ {
			if i%64 == 0 {
				table.Warm(min(64, hi-i), func(k int) uint64 { return uint64(choices[i+k].other) })
			}
			number, added := table.Number(uint64(choices[i].other))
			if added {
				roots = append(roots, choices[i].other)
			}
			choices[i].other = number
		}
	})
	open, ends := 0, make([][2]choice, min(task.Block, g.Len()))
	c.Task.Serial(g.Len(), func(lo, hi int) {
		for e := lo; e < hi; e++ { // a loop of its own, so that the cache misses overlap
			ends[e-lo] = [2]choice{choices[g.Source[e]], choices[g.Target[e]]}
		}
		for e := lo; e < hi; e++ {
			a, b, weight, row := ends[e-lo][0], ends[e-lo][1], g.Weight[e], w.rows[e]
			w.kept[row] = graph.Bit(w.kept[row])|graph.Bit(weight == a.weight)|graph.Bit(weight == b.weight) != 0
			g.Source[open], g.Target[open], g.Weight[open], w.rows[open] = a.other, b.other, weight, row
			open += int(graph.Bit(a.other != b.other))
		}
	})
	g.Source, g.Target, g.Weight, w.rows = g.Source[:open], g.Target[:open], g.Weight[:open], w.rows[:open]
	g.Nodes = len(roots)
	w.global = g.Compact(c.Task)
	for i, fragment := range w.global {
		w.global[i] = roots[fragment]
	}
}
