// Package ghs finds the minimum spanning forest of an undirected graph whose edges are
// spread over a team.
//
// It runs the asynchronous algorithm of Gallager, Humblet and Spira (1983), with the
// techniques that Mazeev, Semenov and Simonov use to make it fast on a cluster. Each node
// starts as a fragment of its own. By messages along its edges, each fragment finds its
// lightest outgoing edge, and merges with the fragment at the far end. The run ends when
// the workers detect that all are silent, so the graph need not be connected.
//
// No worker waits for the others between rounds, as it does in package graphray. In return
// the edges move to the owners of their ends, and each node handles dozens of messages.
package ghs

import (
	"graphspine/cluster/algorithms/team"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/spanning"
)

// Without turns off techniques of Mazeev, Semenov and Simonov, so that a benchmark can
// measure the gain from each. The forest stays the same. The zero value uses them all.
type Without struct {
	Aggregation bool // sending many messages in one transmission
	Compaction  bool // sending only the fields that a kind of message uses
	Hashing     bool // finding the arc that a message came in on by a hash map, not a scan
	TestQueue   bool // keeping test messages in a queue that is served less often
}

// messagesPerNode is about how many messages a node handles. It scales the progress bar.
const messagesPerNode = 40

// worker runs the algorithm for the nodes that one worker owns.
type worker struct {
	team    *team.Team
	without Without
	nodes   []node // by index
	arcs    []arc  // those of each node lie together, in order of key

	// For nodes of more than scanLimit arcs, pairNumbers numbers each pair of a node and a
	// neighbour, and arcOfPair gives the arc between them by that number.
	pairNumbers team.Numbering
	arcOfPair   []uint32

	queue, testQueue []delivery
	postponed        []postponement // the entries of all nodes' lists, and of the free list
	firstFree        uint32         // the head of the list of unused entries of postponed
	outboxes         [][]uint32     // encoded messages, by the rank of their receiver
	silence          silenceDetector
}

// Run marks the shard's edges that are in the minimum spanning forest, in which ties go to
// the earlier edge of the input. It is collective. The shard must be weighted by distance.
func Run(tm *team.Team, shard *team.Shard, without Without) graph.Mask {
	t := tm.Task

	// An edge outside the forest of this worker's edges is outside that of the whole graph.
	tm.Phase("filter")
	var candidates graph.Mask
	t.Within(0.2, func() { candidates = spanning.Forest(t, &shard.Edges) })

	tm.Phase("distribute")
	w := &worker{team: tm, without: without, firstFree: none, outboxes: make([][]uint32, tm.Size)}
	origins := w.buildNodes(tm.PartitionByNode(shard, candidates))

	tm.Phase("ghs")
	t.Stage(1, messagesPerNode*len(w.nodes))
	tm.BeginStep()
	for index := range w.nodes {
		w.wakeUp(uint32(index))
	}
	w.serve()

	tm.Phase("return")
	for _, n := range w.nodes {
		tm.Stats.Rounds = max(tm.Stats.Rounds, int(n.level))
	}
	var branches []team.Origin
	for j, a := range w.arcs {
		if a.status == branch {
			branches = append(branches, origins[j])
		}
	}
	forest := candidates // The mask's memory serves again.
	clear(forest)
	tm.MarkAtOrigins(branches, forest, true)
	return forest
}
