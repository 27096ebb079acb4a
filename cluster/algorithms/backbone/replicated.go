package backbone

import (
	"slices"

	"graphspine/cluster/algorithms/team"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/pathfinder"
	"graphspine/gopkg/task"
)

// ReplicaBytes is the memory that Replicated takes on each worker, for each edge of
// the whole graph.
const ReplicaBytes = 120

type edge struct {
	source, target uint64
	weight         float64
}

// Replicated copies the whole graph to every worker,
// and shares out the searches. It serves every r and q, and directed graphs. The
// shard is weighted by distance.
func Replicated(c *team.Team, shard *team.Shard, o pathfinder.Options) (graph.Mask, error) {
	t := c.Task
	c.Phase("copy")
	starts := []int{0}
	for _, theirs := range team.Gather(c, int64(shard.Len())) {
		starts = append(starts, starts[len(starts)-1]+int(theirs[0]))
	}
	total, next := starts[c.Size], slices.Clone(starts)
	if err := graph.CheckSize(0, float64(total)); err != nil {
		return nil, err
	}
	// Every worker must number the nodes alike, so the ids are first put in one order.
	sources, targets, whole := task.Make[uint64](total), task.Make[uint64](total), team.NewShard(total, shard.Directed)
	whole.Weight = whole.Weight[:total]
	team.Scatter(c, shard.Len(), func(lo, hi int, out [][]edge) {
		for e := lo; e < hi; e++ {
			out[0] = append(out[0], edge{shard.ID(shard.Source[e]), shard.ID(shard.Target[e]), shard.Weight[e]})
		}
		for to := range out {
			out[to] = out[0]
		}
	}, func(from int, edges []edge) {
		for _, e := range edges {
			sources[next[from]], targets[next[from]], whole.Weight[next[from]] = e.source, e.target, e.weight
			next[from]++
		}
	})
	t.Serial(total, func(lo, hi int) {
		team.AppendEnds(whole, &whole.Source, sources[lo:hi])
		team.AppendEnds(whole, &whole.Target, targets[lo:hi])
	})
	whole.Close(t)

	c.Phase("search")
	o.Similarity = graph.Distance
	p, err := pathfinder.NewProblem(t, &whole.Edges, o)
	if err != nil {
		return nil, err
	}
	p.Share = pathfinder.Share{Part: c.Rank, Parts: c.Size, Pool: func(changed []uint32) []uint32 {
		c.Stats.Rounds++
		return slices.Concat(team.Gather(c, changed...)...)
	}}
	kept, _, err := p.Solve(o.Method)
	if err != nil {
		return nil, err
	}
	return kept[starts[c.Rank]:starts[c.Rank+1]], nil
}
