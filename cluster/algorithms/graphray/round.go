package graphray

// This file holds the steps of one Borůvka round, in the order in which they run.

import (
	"math"

	"graphspine/cluster/algorithms/team"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// findLightestEdges finds each local fragment's lightest edge among this worker's.
func (w *worker) findLightestEdges() {
	g := &w.open
	choices := w.choices[:len(w.roots)]
	for i := range choices {
		choices[i].weight = math.Inf(1)
	}
	w.team.Task.Serial(g.Len(), func(lo, hi int) {
		// The edges are in input order, so the first of a tie wins.
		for e := lo; e < hi; e++ {
			u, v, weight := g.Source[e], g.Target[e], g.Weight[e]
			if weight < choices[u].weight {
				choices[u] = choice{weight: weight, edge: uint32(e), other: v}
			}
			if weight < choices[v].weight {
				choices[v] = choice{weight: weight, edge: uint32(e), other: u}
			}
		}
	})
}

// chooseBranches offers those edges to the fragments' owners. An owner takes the lightest
// offer as the fragment's branch, and the fragment at its far end as the parent.
func (w *worker) chooseBranches() {
	tm := w.team
	for _, index := range w.active {
		w.owned[index].inputRow = noBranch
	}
	w.active = w.active[:0]

	choices := w.choices[:len(w.roots)]
	makeOffers := func(lo, hi int, out [][]offer) {
		// These look-ups have a loop of their own, so that their cache misses overlap.
		for i := lo; i < hi; i++ {
			c := &choices[i]
			c.edge, c.other = w.rows[c.edge], w.roots[c.other]
		}
		for i := lo; i < hi; i++ {
			owner, index := tm.Owner(w.roots[i])
			out[owner] = append(out[owner], offer{
				weight:   choices[i].weight,
				inputRow: w.shard.InputRow(int(choices[i].edge)),
				index:    index,
				neighbor: choices[i].other,
			})
		}
	}
	takeOffers := func(_ int, offers []offer) {
		for _, o := range offers {
			f := &w.owned[o.index]
			if f.inputRow == noBranch {
				w.active = append(w.active, o.index)
			} else if o.weight > f.weight || (o.weight == f.weight && o.inputRow > f.inputRow) {
				continue
			}
			*f = fragment{weight: o.weight, inputRow: o.inputRow, parent: o.neighbor}
		}
	}
	team.Scatter(tm, len(choices), makeOffers, takeOffers)
}

// mergeFragments has the owners point each fragment's parent at the root of the new
// fragment, which is all those that branches connect it with.
func (w *worker) mergeFragments() {
	tm := w.team
	climbing := w.active // the fragments whose parent is not known to be a root
	parent := func(i int) uint32 { return w.owned[climbing[i]].parent }

	// In each new fragment, exactly two old ones chose the same branch, and so are each
	// other's parents. The one with the lower number becomes the root.
	branchOf := func(index uint32) uint64 { return w.owned[index].inputRow }
	team.AskOwners(tm, len(climbing), parent, branchOf, func(i int, parentsBranch uint64) {
		f, self := &w.owned[climbing[i]], tm.Global(climbing[i])
		if parentsBranch == f.inputRow && self < f.parent {
			f.parent = self
		}
	})

	// Pointer jumping: each fragment takes its grandparent as its parent, until that is a root.
	parentOf := func(index uint32) uint32 { return w.owned[index].parent }
	for team.Sum(tm, len(climbing)) > 0 {
		var moved []uint32
		team.AskOwners(tm, len(climbing), parent, parentOf, func(i int, grandparent uint32) {
			f := &w.owned[climbing[i]]
			if grandparent != f.parent {
				f.parent = grandparent
				moved = append(moved, climbing[i])
			}
		})
		climbing = moved
	}
}

// learnNewRoots asks the owners for each local fragment's new root and the weight of its
// branch, and marks the branches that this worker holds.
func (w *worker) learnNewRoots() {
	choices := w.choices
	root := func(i int) uint32 { return w.roots[i] }
	fragmentAt := func(index uint32) fragment { return w.owned[index] }
	team.AskOwners(w.team, len(w.roots), root, fragmentAt, func(i int, f fragment) {
		offered := &choices[i]
		if offered.weight == f.weight && f.inputRow == w.shard.InputRow(int(offered.edge)) {
			w.branches[offered.edge] = true
		}
		offered.weight, offered.other = f.weight, f.parent
	})
}

// numberNewFragments gives the new fragments local numbers, and returns their roots.
func (w *worker) numberNewFragments() (newRoots []uint32) {
	choices := w.choices
	numbers := team.NewNumbering(len(w.roots) / 3)
	w.team.Task.Serial(len(w.roots), func(lo, hi int) {
		for i := lo; i < hi; i++ {
			if i%team.PrefetchKeys == 0 {
				count := min(team.PrefetchKeys, hi-i)
				numbers.Prefetch(count, func(k int) uint64 { return uint64(choices[i+k].other) })
			}
			number, added := numbers.Number(uint64(choices[i].other))
			if added {
				newRoots = append(newRoots, choices[i].other)
			}
			choices[i].other = number
		}
	})
	return newRoots
}

// contract keeps each open edge that is as light as the branch of a fragment at either
// end. It then moves the edges to the new fragments, and closes those that lie within one.
func (w *worker) contract(newRoots []uint32) {
	t, g, choices := w.team.Task, &w.open, w.choices
	stillOpen := 0
	ends := make([][2]choice, min(task.Block, g.Len()))
	t.Serial(g.Len(), func(lo, hi int) {
		// These look-ups have a loop of their own, so that their cache misses overlap.
		for e := lo; e < hi; e++ {
			ends[e-lo] = [2]choice{choices[g.Source[e]], choices[g.Target[e]]}
		}
		// The outcomes here are unpredictable, so arithmetic on bits stands in for every if.
		// Each edge is copied forward, and the next one overwrites it unless it stays open.
		for e := lo; e < hi; e++ {
			a, b := ends[e-lo][0], ends[e-lo][1]
			weight, row := g.Weight[e], w.rows[e]
			isLightest := graph.Bit(weight == a.weight) | graph.Bit(weight == b.weight)
			w.kept[row] = graph.Bit(w.kept[row])|isLightest != 0
			g.Source[stillOpen], g.Target[stillOpen] = a.other, b.other
			g.Weight[stillOpen], w.rows[stillOpen] = weight, row
			stillOpen += int(graph.Bit(a.other != b.other))
		}
	})
	g.Source, g.Target = g.Source[:stillOpen], g.Target[:stillOpen]
	g.Weight, w.rows = g.Weight[:stillOpen], w.rows[:stillOpen]

	// A fragment without an open edge here is of no more concern to this worker.
	g.Nodes = len(newRoots)
	w.roots = g.Compact(t)
	for i, number := range w.roots {
		w.roots[i] = newRoots[number]
	}
}
