package pybind

import (
	"graphspine/gopkg/graph"
	"graphspine/gopkg/pathfinder"
	"graphspine/gopkg/spanning"
)

type pruning struct {
	R, Rtol    real
	Q          int
	Similarity graph.Similarity
	Method     pathfinder.Method
}

func (p pruning) options() pathfinder.Options {
	return pathfinder.Options{R: float64(p.R), Q: p.Q, Tolerance: float64(p.Rtol), Similarity: p.Similarity, Method: p.Method}
}

func init() {
	register("check", func(_ *job, p pruning) (any, error) { return nil, p.options().Check() })

	registerOnGraph("prune", func(j *job, g *graph.Edges, p pruning) (any, error) {
		problem, err := pathfinder.NewProblem(j.task, g, p.options())
		if err != nil {
			return nil, err
		}
		kept, method, err := problem.Solve(p.Method)
		j.emitSet(kept.Set(j.task))
		return map[string]any{"method": method, "searched": problem.Searched}, err
	})

	registerOnGraph("distances", func(j *job, g *graph.Edges, p struct {
		Similarity graph.Similarity
		Ordinal    bool
	},
	) (any, error) {
		distances, err := g.Distances(j.task, p.Similarity, p.Ordinal)
		if err == nil {
			j.emit(floats("distance", distances.Weight))
		}
		return nil, err
	})

	registerOnGraph("forest", func(j *job, g *graph.Edges, p struct {
		Similarity graph.Similarity
		Maximum    bool
	},
	) (any, error) {
		kept, err := spanning.Span(j.task, g, p.Similarity, p.Maximum)
		if err == nil {
			j.emitSet(kept)
		}
		return nil, err
	})
}
