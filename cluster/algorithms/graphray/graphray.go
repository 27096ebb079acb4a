// Package graphray finds PFNET(∞, n−1), the union of all minimum spanning forests, of an
// undirected graph whose edges are spread over a team. It finds one such forest as well.
//
// It works in Borůvka rounds, after GraphRay (Arleo, Kwon and Ma 2017). Each node starts as
// a fragment of its own. In each round, each fragment keeps every outgoing edge of its
// lightest weight, but merges along just one of them, its branch: the first in the input.
// So the fragments at least halve, and there are at most ⌈log₂ n⌉ rounds.
//
// Edges never move between workers, so the traffic grows with the nodes that each worker's
// edges touch, and not with the edges. In return, the work on those nodes shrinks little
// as workers are added.
//
// The paper merges only along edges that are lightest for both fragments, which can lose
// an edge of a triangle of equal weights, and can take n−1 rounds. Merging along all tied
// edges loses edges too.
package graphray

import (
	"math"

	"graphspine/cluster/algorithms/team"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/spanning"
	"graphspine/gopkg/task"
)

// worker is the state of one worker, which has two roles. It holds edges, and numbers the
// fragments that they touch from 0; those are its local fragments. And it owns some nodes,
// and decides for each fragment whose root is one of them.
type worker struct {
	team  *team.Team
	shard *team.Shard

	open    graph.Edges // the edges that still join two fragments, between local fragments
	rows    []uint32    // the row in the shard of each open edge, in rising order
	roots   []uint32    // the global number of each local fragment's root
	choices []choice    // by local fragment

	owned  []fragment // by the index of the root
	active []uint32   // the indices of the owned fragments that have an outgoing edge

	kept, branches graph.Mask
}

// Run marks the shard's edges that are in PFNET(∞, n−1), and among them the branches, which
// form the minimum spanning forest in which ties go to the earlier edge of the input. It is
// collective. The shard must be weighted by distance, and Run takes its edges away to free
// their memory.
func Run(tm *team.Team, shard *team.Shard) (kept, branches graph.Mask) {
	t := tm.Task
	w := &worker{
		team:     tm,
		shard:    shard,
		kept:     task.Make[bool](shard.Len()),
		branches: task.Make[bool](shard.Len()),
	}

	// An edge with a detour among this worker's edges has one in the whole graph, so most
	// edges can be dropped without a message.
	tm.Phase("filter")
	t.Within(0.5, func() { w.rows = spanning.UnionOfForests(t, &shard.Edges).Bitmap(t).ToArray() })
	w.open = shard.Select(t, w.rows)
	shard.Edges = graph.Edges{}

	tm.Phase("number")
	var ownedNodes int
	w.roots, ownedNodes = tm.NumberNodes(shard, &w.open)
	w.choices = task.Make[choice](len(w.roots))
	w.owned = task.Filled(t, ownedNodes, fragment{inputRow: noBranch})

	tm.Phase("rounds")
	for team.Sum(tm, w.open.Len()) > 0 {
		tm.Stats.Rounds++
		t.Stage(0.5, 1)
		w.findLightestEdges()
		w.chooseBranches()
		w.mergeFragments()
		w.learnNewRoots()
		w.contract(w.numberNewFragments())
		t.Advance(1)
	}
	return w.kept, w.branches
}

// choice is what a worker knows about one of its local fragments. The steps of a round
// overwrite its fields, because one small record for each fragment saves memory and cache
// misses.
//
//	after               weight                 edge           other
//	findLightestEdges   of its lightest here   an open edge   local fragment at the far end
//	chooseBranches      the same               row in shard   root of that fragment
//	learnNewRoots       of its branch          the same       its own new root
//	numberNewFragments  the same               the same       its own new local fragment
type choice struct {
	weight      float64
	edge, other uint32
}

// offer tells a fragment's owner about the fragment's lightest edge on one worker.
type offer struct {
	weight   float64
	inputRow uint64
	index    uint32 // of the fragment's root
	neighbor uint32 // the root of the fragment at the far end
}

// fragment is what a fragment's owner knows about it, and tells the workers that ask.
type fragment struct {
	weight   float64 // of its branch
	inputRow uint64  // of its branch, or noBranch
	parent   uint32  // the root of a fragment that it merges with; in the end, its new root
}

// noBranch is the input row of a fragment that has had no offer.
const noBranch = math.MaxUint64
