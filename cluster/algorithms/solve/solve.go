// Package solve is one worker's part in pruning a graph. It turns the worker's weights into
// distances, agrees with the other workers on an algorithm, and runs it.
package solve

import (
	"math"

	"graphspine/cluster/algorithms/backbone"
	"graphspine/cluster/algorithms/ghs"
	"graphspine/cluster/algorithms/graphray"
	"graphspine/cluster/algorithms/team"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/spanning"
	"graphspine/gopkg/task"
)

// Result is the answer to a Problem for the edges of one shard.
type Result struct {
	Kept      graph.Mask // the edges of the network or forest
	Branches  graph.Mask // those of the minimum spanning forest; nil unless GraphRay ran
	Algorithm string     // the name of the algorithm that ran
}

// Run solves the problem for the edges of this worker's shard. It is collective, and all
// workers must pass the same problem. It may replace or take away the shard's edges. The
// budget is the memory, in bytes, that this worker may use.
//
// An error about one edge is a *graph.InputError that gives the edge's row in the shard.
// Cancellation, a lack of memory and a broken link are returned as errors too.
func Run(tm *team.Team, shard *team.Shard, p Problem, budget int) (result Result, err error) {
	if tm == nil || shard == nil {
		return Result{}, graph.Errorf("solving a problem needs a team and a shard")
	}
	if tm.Rank < 0 || tm.Rank >= tm.Size {
		return Result{}, graph.Errorf("a team of %d has no worker of rank %d", tm.Size, tm.Rank)
	}
	err = task.Guard(func() (err error) {
		result, err = run(tm, shard, p, budget)
		return err
	})
	return result, err
}

func run(tm *team.Team, shard *team.Shard, p Problem, budget int) (Result, error) {
	candidates, err := p.Algorithms()
	if err != nil {
		return Result{}, err
	}
	if err := weighByDistance(tm, shard, p); err != nil {
		return Result{}, err
	}
	algorithm, err := firstThatFits(tm, shard, candidates, budget)
	if err != nil {
		return Result{}, err
	}

	result := Result{Algorithm: algorithm}
	options := p.Options()
	switch algorithm {
	case GraphRay:
		result.Kept, result.Branches = graphray.Run(tm, shard)
		if p.Forest {
			result.Kept = result.Branches
		}
	case GHS:
		result.Kept = ghs.Run(tm, shard, p.Without)
	case Partitioned:
		low, high := weightRange(tm, shard, 0)
		norm := graph.NewNorm(options.R, options.Tolerance.Value(), low, high)
		shard.Edges = *shard.Reweighted(tm.Task, norm.Cost)
		trianglesOnly := p.Q == 2
		fetchBudget := budget / 4 // The rest is for the worker's own edges and arcs.
		result.Kept = backbone.Partitioned(tm, shard, norm, trianglesOnly, fetchBudget)
	case Replicated:
		result.Kept, err = backbone.Replicated(tm, shard, options)
	}
	return result, err
}

// weighByDistance checks the shard's weights, and replaces them with distances on a scale
// that all workers share. It is collective.
func weighByDistance(tm *team.Team, shard *team.Shard, p Problem) error {
	transform := graph.Transform{Similarity: p.Similarity, Ordinal: math.IsInf(p.Options().R, 1)}
	if p.Similarity == graph.Reflect {
		transform.Low, transform.High = weightRange(tm, shard, math.Inf(-1))
	}
	distances, err := shard.Transformed(tm.Task, transform)
	if err != nil {
		return err
	}
	shard.Edges = *spanning.NegatedIfMaximum(tm.Task, distances, p.Similarity, p.Maximum)
	return nil
}

// firstThatFits returns the first of the algorithms that fits the budget of every worker.
// Only Replicated can fail to. It is collective, so all workers make the same choice.
func firstThatFits(
	tm *team.Team, shard *team.Shard, algorithms []string, budget int,
) (string, error) {
	if algorithms[0] != Replicated {
		return algorithms[0], nil
	}
	replicaBytes := backbone.ReplicaBytesPerEdge * team.Sum(tm, shard.Len())
	workersTooSmall := team.Sum(tm, int(graph.Bit(replicaBytes > budget)))
	switch {
	case workersTooSmall == 0:
		return Replicated, nil
	case len(algorithms) > 1:
		return algorithms[1], nil
	}
	return "", graph.Errorf(
		"these parameters need a copy of the graph, %.3g GB, on every worker, and that exceeds "+
			"the memory budget of %d of them; only undirected graphs at q = n-1 or q = 2 can "+
			"stay partitioned",
		float64(replicaBytes)/1e9, workersTooSmall)
}

// weightRange returns the least and the greatest weight above floor among the links of all
// shards. It is collective.
func weightRange(tm *team.Team, shard *team.Shard, floor float64) (low, high float64) {
	low, high = shard.WeightRange(tm.Task, floor)
	for _, theirs := range team.Gather(tm, low, high) {
		low, high = min(low, theirs[0]), max(high, theirs[1])
	}
	return low, high
}
