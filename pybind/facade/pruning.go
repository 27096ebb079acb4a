package facade

import (
	"github.com/RoaringBitmap/roaring"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/pathfinder"
	"graphspine/gopkg/spanning"
	"graphspine/gopkg/task"
)

type pruning struct {
	R, Rtol    real
	Q          int
	Similarity graph.Similarity
	Method     pathfinder.Method
	// With Forest set, the answer is one spanning forest, and R and Q do not count.
	Forest, Maximum bool
}

func (p pruning) options() pathfinder.Options {
	return pathfinder.Options{R: float64(p.R), Q: p.Q, Tolerance: float64(p.Rtol), Similarity: p.Similarity, Method: p.Method}
}

func (p pruning) solve(t *task.Task, g *graph.Edges) (kept *roaring.Bitmap, report any, err error) {
	if p.Forest {
		kept, err = spanning.Span(t, g, p.Similarity, p.Maximum)
		return kept, nil, err
	}
	problem, err := pathfinder.NewProblem(t, g, p.options())
	if err != nil {
		return nil, nil, err
	}
	marks, method, err := problem.Solve(p.Method)
	return marks.Set(t), map[string]any{"method": method, "searched": problem.Searched}, err
}

func init() {
	register("check", func(_ *job, p pruning) (any, error) { return nil, p.options().Check() })

	registerOnGraph("prune", func(j *job, g *graph.Edges, p pruning) (any, error) {
		kept, report, err := p.solve(j.task, g)
		if err == nil {
			j.emitSet(kept)
		}
		return report, err
	})

	// One job from cells to cells spares a large matrix a copy of its edges, and a
	// small one half of its time.
	register("prune_matrix", func(j *job, p struct {
		pruning
		matrix
	},
	) (any, error) {
		g, report, err := p.edges(j)
		if err != nil {
			return nil, err
		}
		kept, _, err := p.solve(j.task, &g)
		if err == nil {
			j.emit(flags("kept", g.Cells(j.task, kept, report.Folded)))
		}
		return report, err
	})

	registerOnGraph("distances", func(j *job, g *graph.Edges, p struct {
		Similarity graph.Similarity
		Ordinal    bool
		Summable   bool // give them in a unit in which sums cannot overflow
	},
	) (any, error) {
		distances, err := g.Distances(j.task, p.Similarity, p.Ordinal)
		if err == nil && p.Summable {
			distances, _, err = distances.Summable(j.task)
		}
		if err == nil {
			j.emit(floats("distance", distances.Weight))
		}
		return nil, err
	})

}
