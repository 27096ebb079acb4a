package facade

import (
	"graphspine/gopkg/graph"
	"graphspine/gopkg/pathfinder"
	"graphspine/gopkg/spanning"
	"graphspine/gopkg/weighting"
)

type reportRequest struct {
	pruning
	Branches, Detours, Orders bool
}

// report emits the kept edges, the branches, and a batch of the other columns.
func report(j *job, g *graph.Edges, request reportRequest) (any, error) {
	t := j.task
	p, err := pathfinder.NewProblem(t, g, request.options())
	if err != nil {
		return nil, err
	}
	var kept, branches graph.Mask
	t.Within(1/float64(1+graph.Bit(request.Detours)+graph.Bit(request.Orders)), func() {
		kept, _, err = p.Solve(request.Method)
		if request.Branches && !g.Directed {
			branches = spanning.Forest(t, p.Distances)
		}
	})
	if err != nil {
		return nil, err
	}
	columns := []column{floats("distance", p.Distances.Reweighted(t, p.Length).Weight)}
	if request.Detours {
		t.Within(1/float64(1+graph.Bit(request.Orders)), func() { columns = append(columns, floats("detour", p.Detours(kept))) })
	}
	if request.Orders {
		columns = append(columns, floats("order", p.Orders(kept)))
	}
	j.emitSet(kept.Set(t))
	j.emitSet(branches.Set(t))
	j.emit(columns...)
	return nil, nil
}

type explainRequest struct {
	pruning
	Rows []int // parallel edges, of which the lightest is explained
}

// explain emits that edge and then those of its detour, with their distances, and
// the detour's length.
func explain(j *job, g *graph.Edges, request explainRequest) (any, error) {
	p, err := pathfinder.NewProblem(j.task, g, request.options())
	if err != nil {
		return nil, err
	}
	edge := request.Rows[0]
	for _, row := range request.Rows {
		if p.Distances.Weight[row] < p.Distances.Weight[edge] {
			edge = row
		}
	}
	rows, length := []uint32{uint32(edge)}, 0.0
	if p.Distances.IsLink(edge) {
		var path []uint32
		path, length = p.Explain(edge)
		rows = append(rows, path...)
	}
	steps := p.Distances.Select(j.task, rows)
	j.emit(integers("row", rows), floats("distance", steps.Reweighted(j.task, p.Length).Weight))
	j.emit(floats("length", []float64{length}))
	return p.Distances.IsLink(edge), nil
}

func init() {
	registerOnGraph("report", report)
	registerOnGraph("explain", explain)

	registerOnGraph("sweep", func(j *job, g *graph.Edges, p pruning) (any, error) {
		largest, err := pathfinder.Sweep(j.task, g, j.inputFloats(1, 0), p.options())
		j.emit(floats("r", largest))
		return nil, err
	})

	for name, weigh := range map[string]weighting.Measure{"jaccard": weighting.Jaccard, "adamic_adar": weighting.AdamicAdar} {
		registerOnGraph(name, func(j *job, g *graph.Edges, p struct{ Closed bool }) (any, error) {
			if err := g.RequireUndirected("weighting by shared neighbours"); err != nil {
				return nil, err
			}
			j.emit(floats("weight", weigh(j.task, g, p.Closed)))
			return nil, nil
		})
	}
}
