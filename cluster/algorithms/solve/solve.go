// Package solve is one worker's part in a job: it checks its weights, agrees with
// the others on an algorithm, and runs it.
package solve

import (
	"math"
	"slices"

	"graphspine/cluster/algorithms/backbone"
	"graphspine/cluster/algorithms/ghs"
	"graphspine/cluster/algorithms/graphray"
	"graphspine/cluster/algorithms/team"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/pathfinder"
	"graphspine/gopkg/spanning"
)

// The algorithms, as a Result names them.
const (
	GraphRay    = "graphray"
	GHS         = "ghs"
	Partitioned = "partitioned"
	Replicated  = "replicated"
)

// Problem says what to find.
type Problem struct {
	R          float64 // 0 stands for infinity, which JSON lacks
	Q          int
	Tolerance  float64
	Similarity graph.Similarity
	Directed   bool
	Forest     bool // one spanning forest, in place of PFNET(r, q)
	Maximum    bool
	Method     string // "auto", an algorithm, or a method of one machine
	Without    ghs.Without
}

// Result marks a shard's edges. Branch is set by GraphRay alone.
type Result struct {
	Kept, Branch graph.Mask
	Algorithm    string
}

// Options is the problem as one machine takes it.
func (p Problem) Options() pathfinder.Options {
	o := pathfinder.Options{R: p.R, Q: p.Q, Tolerance: p.Tolerance, Similarity: p.Similarity, Method: pathfinder.Sparse}
	if p.R == 0 || p.Forest {
		o.R = math.Inf(1)
	}
	if p.Method == string(pathfinder.ThreePhase) {
		o.Method = pathfinder.ThreePhase
	}
	return o
}

// Algorithms lists those that can serve the problem under its method, best first.
func (p Problem) Algorithms() ([]string, error) {
	o := p.Options()
	if err := o.Check(); err != nil {
		return nil, err
	}
	var able []string
	switch {
	case p.Forest:
		if err := (&graph.Edges{Directed: p.Directed}).RequireUndirected("a spanning forest"); err != nil {
			return nil, err
		}
		able = []string{GraphRay, GHS}
	case !p.Directed && p.Q == 0 && math.IsInf(o.R, 1):
		able = []string{GraphRay, Replicated}
	case !p.Directed && (p.Q == 0 || p.Q == 2):
		able = []string{Replicated, Partitioned}
	default:
		able = []string{Replicated}
	}
	wanted := map[string][]string{
		"auto": able, "mst": {GraphRay}, "sparse": {Replicated}, "three_phase": {Partitioned, Replicated},
		GraphRay: {GraphRay}, GHS: {GHS}, Partitioned: {Partitioned}, Replicated: {Replicated},
	}[p.Method]
	wanted = slices.DeleteFunc(slices.Clone(wanted), func(name string) bool { return !slices.Contains(able, name) })
	if len(wanted) == 0 {
		return nil, graph.Errorf(`on a cluster, method %q cannot serve these parameters; use "auto", or one of %q`, p.Method, able)
	}
	return wanted, nil
}

// Run solves the problem. It uses up the shard. The budget is the memory, in bytes,
// that this worker may use. An error about an edge gives its row in the shard.
func Run(c *team.Team, shard *team.Shard, p Problem, budget int) (result Result, err error) {
	t, o := c.Task, p.Options()
	algorithms, err := p.Algorithms()
	if err != nil {
		return result, err
	}
	f := graph.Transform{Similarity: p.Similarity, Ordinal: math.IsInf(o.R, 1)}
	if p.Similarity == graph.Reflect {
		f.Low, f.High = weightRange(c, shard, math.Inf(-1))
	}
	distances, err := shard.Transformed(t, f)
	if err != nil {
		return result, err
	}
	shard.Edges = *spanning.Oriented(t, distances, p.Similarity, p.Maximum)

	result.Algorithm = algorithms[0]
	if result.Algorithm == Replicated {
		need := backbone.ReplicaBytes * team.Sum(c, shard.Len())
		if tooSmall := team.Sum(c, int(graph.Bit(need > budget))); tooSmall > 0 {
			if len(algorithms) == 1 {
				return result, graph.Errorf("these parameters need a copy of the graph, %.3g GB, on every worker, and that exceeds "+
					"the memory budget of %d of them; only undirected graphs at q = n-1 or q = 2 can stay partitioned", float64(need)/1e9, tooSmall)
			}
			result.Algorithm = algorithms[1]
		}
	}
	switch result.Algorithm {
	case GraphRay:
		if result.Kept, result.Branch = graphray.Run(c, shard); p.Forest {
			result.Kept = result.Branch
		}
	case GHS:
		result.Kept = ghs.Run(c, shard, p.Without)
	case Partitioned:
		low, high := weightRange(c, shard, 0)
		norm := graph.NewNorm(o.R, o.Tolerance, low, high)
		shard.Edges = *shard.Reweighted(t, norm.Cost)
		result.Kept = backbone.Partitioned(c, shard, norm, p.Q == 2, budget/4)
	default:
		result.Kept, err = backbone.Replicated(c, shard, o)
	}
	return result, err
}

func weightRange(c *team.Team, shard *team.Shard, floor float64) (low, high float64) {
	low, high = shard.Range(c.Task, floor)
	for _, theirs := range team.Gather(c, low, high) {
		low, high = min(low, theirs[0]), max(high, theirs[1])
	}
	return low, high
}
