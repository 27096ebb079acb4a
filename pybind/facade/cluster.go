package facade

import (
	"encoding/json"
	"slices"

	"github.com/apache/arrow/go/v17/arrow"

	"graphspine/cluster/algorithms/solve"
	"graphspine/cluster/algorithms/team"
	"graphspine/cluster/runtime/coordinator"
	"graphspine/cluster/runtime/files"
	"graphspine/cluster/runtime/worker"
	"graphspine/gopkg/graph"
)

// Serve runs the worker command, given its arguments as a JSON list, and returns its
// exit status.
func Serve(arguments string) int {
	var args []string
	if json.Unmarshal([]byte(arguments), &args) != nil {
		return 2
	}
	return worker.Main(args)
}

type clusterRequest struct {
	Cluster coordinator.Cluster
	Table   coordinator.Table
	Problem solve.Problem
	Path    string
	Roles   bool
}

// clusterReport goes back even after a failure, so that the caller learns of lost workers.
type clusterReport struct {
	Lost    map[string]string
	Retries int
	Replies []coordinator.Reply
	Table   coordinator.Table
	Rows    int
}

func onCluster(run func(j *job, p *clusterRequest, report *clusterReport) error) func(*job, clusterRequest) (any, error) {
	return func(j *job, p clusterRequest) (any, error) {
		var report clusterReport
		err := run(j, &p, &report)
		report.Lost, report.Retries = p.Cluster.Lost, p.Cluster.Retries
		return report, err
	}
}

func init() {
	register("hello", onCluster(func(j *job, p *clusterRequest, r *clusterReport) (err error) {
		r.Replies, err = p.Cluster.Hello(j.task)
		return err
	}))
	register("list", onCluster(func(j *job, p *clusterRequest, r *clusterReport) (err error) {
		r.Table, err = p.Cluster.List(j.task, p.Path, p.Table.Format)
		return err
	}))
	register("prune table", onCluster(func(j *job, p *clusterRequest, r *clusterReport) (err error) {
		r.Table, r.Replies, err = p.Cluster.Prune(j.task, p.Table, p.Problem)
		return err
	}))
	register("count", onCluster(func(j *job, p *clusterRequest, r *clusterReport) (err error) {
		r.Rows, err = p.Cluster.Count(j.task, p.Table)
		return err
	}))
	register("write", onCluster(func(j *job, p *clusterRequest, _ *clusterReport) error {
		return p.Cluster.Write(j.task, p.Table, p.Path, p.Roles)
	}))
	register("collect", onCluster(func(j *job, p *clusterRequest, _ *clusterReport) error {
		streams, err := p.Cluster.Collect(j.task, p.Table, p.Roles)
		offsets := []int64{0}
		for _, stream := range streams {
			offsets = append(offsets, offsets[len(offsets)-1]+int64(len(stream)))
		}
		j.emit(column{"stream", arrow.BinaryTypes.LargeBinary, len(streams), [][]byte{arrow.GetBytes(offsets), slices.Concat(streams...)}})
		return err
	}))

	registerOnGraph("prune graph", func(j *job, g *graph.Edges, p clusterRequest) (any, error) {
		return onCluster(func(j *job, p *clusterRequest, r *clusterReport) error {
			kept, branch, replies, err := p.Cluster.PruneGraph(j.task, g, p.Problem)
			if r.Replies = replies; err == nil {
				j.emitSet(kept)
				j.emitSet(branch)
			}
			return err
		})(j, p)
	})

	register("rows", func(j *job, piece files.Piece) (any, error) {
		j.emitSet(files.Decode(piece.Kept))
		return nil, nil
	})

	// GHS without a cluster is a team of one.
	registerOnGraph("ghs", func(j *job, g *graph.Edges, p struct {
		Similarity graph.Similarity
		Maximum    bool
	},
	) (any, error) {
		problem := solve.Problem{Forest: true, Similarity: p.Similarity, Maximum: p.Maximum, Directed: g.Directed, Method: solve.GHS}
		result, err := solve.Run(team.New(j.task, 0, 1, nil), team.AsShard(g), problem, 0)
		j.emitSet(result.Kept.Set(j.task))
		return nil, err
	})
}
