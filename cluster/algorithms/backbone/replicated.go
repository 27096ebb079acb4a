package backbone

import (
	"slices"

	"graphspine/cluster/algorithms/team"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/pathfinder"
	"graphspine/gopkg/task"
)

// ReplicaBytesPerEdge is the memory that Replicated takes on each worker, for each edge of
// the whole graph.
const ReplicaBytesPerEdge = 120

// Replicated marks the shard's edges that are in PFNET(r, q), for any r and q, whether the
// graph is directed or not. It is collective. The shard must be weighted by distance, so
// the options' Similarity is ignored.
//
// Every worker gets a copy of the whole graph, and runs the method of package pathfinder
// that the options name, which should be Sparse or ThreePhase. The workers share out that
// method's searches, and pool their verdicts. So they need few messages, and more workers
// save time, but not memory.
//
// Cancellation and a lack of memory are returned as errors.
func Replicated(
	tm *team.Team, shard *team.Shard, options pathfinder.Options,
) (_ graph.Mask, err error) {
	defer task.Recover(&err)
	tm.Phase("copy")
	whole, starts, err := copyToAll(tm, shard)
	if err != nil {
		return nil, err
	}

	tm.Phase("search")
	options.Similarity = graph.Distance
	problem, err := pathfinder.NewProblem(tm.Task, whole, options)
	if err != nil {
		return nil, err
	}
	poolVerdicts := func(changed []uint32) []uint32 {
		tm.Stats.Rounds++
		return slices.Concat(team.Gather(tm, changed...)...)
	}
	problem.Share = pathfinder.Share{Part: tm.Rank, Parts: tm.Size, Exchange: poolVerdicts}
	kept, _, err := problem.Solve(options.Method)
	if err != nil {
		return nil, err
	}
	return kept[starts[tm.Rank]:starts[tm.Rank+1]], nil
}

// sentEdge is an edge on its way to the other workers. Its ends are node ids.
type sentEdge struct {
	source, target uint64
	weight         float64
}

// copyToAll returns the edges of all shards as one graph, which is the same on every
// worker. Those of the worker of rank i are in the rows from starts[i] up to starts[i+1].
// It is collective.
func copyToAll(tm *team.Team, shard *team.Shard) (g *graph.Edges, starts []int, err error) {
	starts = make([]int, tm.Size+1)
	for rank, length := range team.Gather(tm, int64(shard.Len())) {
		starts[rank+1] = starts[rank] + int(length[0])
	}
	total := starts[tm.Size]
	if err := graph.CheckSize(0, float64(total)); err != nil {
		return nil, nil, err
	}

	// Every worker must number the nodes alike, so the ids are put in their final rows
	// first, and numbered afterwards.
	sources, targets := task.Make[uint64](total), task.Make[uint64](total)
	whole := team.NewShard(total, shard.Directed)
	whole.Weight = whole.Weight[:total]
	nextRow := slices.Clone(starts) // by the rank of the sender
	send := func(lo, hi int, out [][]sentEdge) {
		for e := lo; e < hi; e++ {
			out[0] = append(out[0], sentEdge{
				source: shard.ID(shard.Source[e]),
				target: shard.ID(shard.Target[e]),
				weight: shard.Weight[e],
			})
		}
		for to := range out { // All workers get the same records.
			out[to] = out[0]
		}
	}
	receive := func(from int, edges []sentEdge) {
		for _, edge := range edges {
			row := nextRow[from]
			sources[row], targets[row], whole.Weight[row] = edge.source, edge.target, edge.weight
			nextRow[from]++
		}
	}
	team.Scatter(tm, shard.Len(), send, receive)

	tm.Task.Serial(total, func(lo, hi int) {
		team.AppendEnds(whole, &whole.Source, sources[lo:hi])
		team.AppendEnds(whole, &whole.Target, targets[lo:hi])
	})
	whole.Finish(tm.Task)
	return &whole.Edges, starts, nil
}
