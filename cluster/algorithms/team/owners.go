package team

import (
	"math"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Owner returns the rank of the worker that owns the node with a global number, and the
// node's index among that worker's nodes.
func (tm *Team) Owner(node uint32) (rank int, index uint32) {
	return int(node % uint32(tm.Size)), node / uint32(tm.Size)
}

// Global returns the global number of the node that this worker owns at an index.
func (tm *Team) Global(index uint32) uint32 { return index*uint32(tm.Size) + uint32(tm.Rank) }

// NumberNodes gives global numbers to the ends of g, which is a selection of the shard's
// edges without loops. It is collective. A hash of a node's id decides its owner, and the
// owner assigns the number, so no worker has to see all nodes.
//
// It renumbers g in place over just the nodes that have an edge. It returns the global
// number of each of those, and how many nodes this worker owns.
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
		if indices.Len()*tm.Size > math.MaxUint32 {
			const limit = uint32(math.MaxUint32)
			task.Abort(graph.Errorf("a cluster takes about %d nodes at most", limit))
		}
	}
	store := func(i int, number uint32) { global[i] = number }

	Ask(tm, len(global), askOwner, assignNumbers, store)
	return global, indices.Len()
}
