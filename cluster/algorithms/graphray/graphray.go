// Package graphray finds PFNET(∞, n−1), the union of all minimum spanning forests, of an
// undirected graph whose edges are spread over a team. It finds one such forest as well.
//
// It works in Borůvka rounds, after GraphRay (Arleo, Kwon and Ma 2017). Each node starts as
// a fragment of its own. In each round, each fragment keeps every outgoing edge of its
// lightest weight, but merges along just one of them, its branch: the first in the input.
// So the fragments that have an edge at least halve in each round.
//
// The rounds take the light edges first (Sanders and Schimek 2023). The workers agree on a band
// of weights that holds about as many edges as there are fragments, and run rounds on those
// alone. Most heavier edges then lie inside one giant fragment, and a scan drops them without a
// message. So the rounds see few edges, of which each worker has its share, and the work and the
// traffic of a worker fall as workers are added. Edges never move between workers.
//
// GraphRay itself merges only along edges that are lightest for both fragments, which can lose
// an edge of a triangle of equal weights, and can take n−1 rounds. Merging along all tied
// edges loses edges too.
package graphray

import (
	"math"

	"graphspine/cluster/algorithms/team"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// worker is the state of one worker, which has two roles. It holds edges. And it owns some
// nodes, and decides for each fragment whose root is one of them. A fragment goes by the global
// number of its root.
type worker struct {
	team  *team.Team
	shard *team.Shard
	edges graph.Edges // the shard's, between global numbers

	open    []link        // the edges of the band that still join two fragments, in rising rows
	touched *team.NodeSet // the fragments at their ends
	roots   []uint32      // the members of touched
	choices []choice      // for each of the roots
	offers  [][]offer     // by the rank of their receiver; kept to reuse the memory

	parents []uint32      // for each owned node, a node of its fragment; a root is its own parent
	best    []branch      // for each owned root, its best offer in this round
	offered *team.NodeSet // the indices of the roots that have had one
	retired [][]uint32    // for each round of the band, the indices of the roots that it merged away

	kept, branches graph.Mask
}

// link is the edge in a row of the shard, between the fragments u and v.
type link struct {
	weight    float64
	u, v, row uint32
}

// leastBand is the fewest edges that repay the messages of a band of their own.
const leastBand = 1 << 14

// Run marks the shard's edges that are in PFNET(∞, n−1), and among them the branches, which
// form the minimum spanning forest in which ties go to the earlier edge of the input. It is
// collective. The shard must be weighted by distance, and Run takes its edges away to free
// their memory.
func Run(tm *team.Team, shard *team.Shard) (kept, branches graph.Mask) {
	return run(tm, shard, leastBand)
}

// run takes the least size of a band as a parameter, so that tests can get many bands from a
// small graph.
func run(tm *team.Team, shard *team.Shard, least int) (kept, branches graph.Mask) {
	tm.Phase("number")
	edges, owned := tm.TakeGlobalEdges(shard)
	w := &worker{
		team:     tm,
		shard:    shard,
		edges:    edges,
		touched:  team.NewNodeSet(edges.Nodes),
		offers:   make([][]offer, tm.Size),
		parents:  task.Make[uint32](owned),
		best:     task.Filled(tm.Task, owned, noBranch),
		offered:  team.NewNodeSet(owned),
		kept:     task.Make[bool](edges.Len()),
		branches: task.Make[bool](edges.Len()),
	}
	for index := range w.parents {
		w.parents[index] = tm.Global(uint32(index))
	}

	bands := newBands(w, least)
	for {
		tm.Phase("filter")
		top := bands.openNext()

		tm.Phase("rounds")
		for team.Sum(tm, len(w.open)) > 0 {
			tm.Stats.Rounds++
			tm.Task.Stage(0.1, 1)
			w.round()
			tm.Task.Advance(1)
		}
		if top == math.MaxFloat64 {
			return w.kept, w.branches
		}

		tm.Phase("giant")
		w.pointAtRoots()
		bands.survey()
	}
}
