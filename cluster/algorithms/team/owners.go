package team

import (
	"math"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// nodesPerWord is how many consecutive global numbers have one owner. They fill a word of a
// NodeSet, and ids that are all even, say, still spread over all workers.
const nodesPerWord = 32

// Owner returns the rank of the worker that owns the node with a global number, and the
// node's index among that worker's nodes.
func (tm *Team) Owner(node uint32) (rank int, index uint32) {
	word, size := node/nodesPerWord, uint32(tm.Size)
	return int(word % size), word/size*nodesPerWord + node%nodesPerWord
}

// Global returns the global number of the node that this worker owns at an index.
func (tm *Team) Global(index uint32) uint32 {
	word := index/nodesPerWord*uint32(tm.Size) + uint32(tm.Rank)
	return word*nodesPerWord + index%nodesPerWord
}

// wholeWords rounds a count of nodes up to a multiple of nodesPerWord.
func wholeWords(nodes int) int { return (nodes + nodesPerWord - 1) / nodesPerWord * nodesPerWord }

// requireNumbers aborts the task unless each worker can own so many nodes.
func (tm *Team) requireNumbers(owned int) {
	if wholeWords(owned)*tm.Size > math.MaxUint32 {
		const limit = uint32(math.MaxUint32)
		task.Abort(graph.Errorf("a cluster takes about %d nodes at most", limit))
	}
}

// TakeGlobalEdges takes the edges away from a shard, and returns them between global numbers. It
// is collective. Every worker owns the same number of nodes, some of which may have no edge.
//
// If the ids are few beside the edges of all workers, they are the global numbers, and no message
// is needed. Otherwise NumberNodes assigns them.
func (tm *Team) TakeGlobalEdges(s *Shard) (g graph.Edges, owned int) {
	g, s.Edges = s.Edges, graph.Edges{}
	highestID := uint64(s.smallCount)
	for _, id := range s.largeIDs {
		highestID = max(highestID, id)
	}
	highestID = Max(tm, highestID)

	var global []uint32 // by local number, unless those are the global ones already
	if highestID <= idLimit(Sum(tm, g.Len())) {
		owned = int(highestID)/tm.Size + 1
		if len(s.largeIDs) > 0 {
			global = task.Make[uint32](g.Nodes)
			for node := range global {
				global[node] = uint32(s.ID(uint32(node)))
			}
		}
	} else {
		global, owned = tm.NumberNodes(s, &g)
		owned = max(1, int(Max(tm, uint64(owned))))
		global = task.Append(global, 0) // Loops without a node of their own move to node 0.
	}
	if global != nil {
		tm.Task.For(g.Len(), task.Block, func(_, lo, hi int) {
			for e := lo; e < hi; e++ {
				g.Source[e], g.Target[e] = global[g.Source[e]], global[g.Target[e]]
			}
		})
	}
	owned = wholeWords(owned)
	g.Nodes = owned * tm.Size
	return g, owned
}

// NumberNodes gives global numbers to the ends of g, which is a selection of the shard's
// edges. It is collective. A hash of a node's id decides its owner, and the
// owner assigns the number, so no worker has to see all nodes.
//
// It renumbers g in place over just the nodes that have an edge. It returns the global
// number of each of those, and how many nodes this worker owns. A loop stays a loop, but if its
// node has no other edge it moves to another node, or to one past the last.
func (tm *Team) NumberNodes(s *Shard, g *graph.Edges) (global []uint32, owned int) {
	// Each entry holds the node's local number in the shard until the answer replaces it.
	global = g.Compact(tm.Task)
	indices := NewNumbering(len(global) / tm.Size)

	askOwner := func(i int) (int, uint64) {
		id := s.ID(global[i])
		lowHalf := uint64(uint32(hash(id)))
		return int(lowHalf * uint64(tm.Size) >> 32), id
	}
	assignNumbers := func(ids []uint64, numbers []uint32) {
		for i, id := range ids {
			if i%PrefetchKeys == 0 {
				count := min(PrefetchKeys, len(ids)-i)
				indices.Prefetch(count, func(k int) uint64 { return ids[i+k] })
			}
			index, _ := indices.Number(id)
			numbers[i] = tm.Global(index)
		}
		tm.requireNumbers(indices.Len())
	}
	store := func(i int, number uint32) { global[i] = number }

	Ask(tm, len(global), askOwner, assignNumbers, store)
	return global, indices.Len()
}
