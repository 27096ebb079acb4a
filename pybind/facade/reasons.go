package facade

// The operations in this file tell why an edge was kept or dropped.

import (
	"graphspine/gopkg/graph"
	"graphspine/gopkg/pathfinder"
	"graphspine/gopkg/spanning"
)

// describeParams chooses a Pathfinder network, and what to find out about each edge.
type describeParams struct {
	pruneParams
	Branches bool // whether it is in the minimum spanning forest; undirected graphs only
	Detours  bool // the length of the best path between its ends
	Orders   bool // the fewest inner nodes of a path that beats it
}

// describeEdges prunes a graph, and gives facts about each edge. It takes a graph, and emits
// three batches:
//
//  1. (row), the kept edges.
//  2. (row), the branches; it is empty unless they were asked for.
//  3. (distance, detour, order), with a row for each edge. The last two columns are there
//     only if they were asked for.
func describeEdges(j *job, g *graph.Edges, p describeParams) (noReport, error) {
	t := j.task
	problem, err := pathfinder.NewProblem(t, g, p.options())
	if err != nil {
		return noReport{}, err
	}

	// Pruning, the detours and the orders take equal shares of the progress bar.
	stagesLeft := float64(1 + graph.Bit(p.Detours) + graph.Bit(p.Orders))
	var kept, branches graph.Mask
	t.Within(1/stagesLeft, func() {
		kept, _, err = problem.Solve(p.Method)
		if err == nil && p.Branches && !g.Directed {
			branches = spanning.Forest(t, problem.Distances)
		}
	})
	if err != nil {
		return noReport{}, err
	}
	stagesLeft--

	distances := problem.Distances.Reweighted(t, problem.Length).Weight
	columns := []column{float64Column("distance", distances)}
	if p.Detours {
		var detours []float64
		t.Within(1/stagesLeft, func() { detours, err = problem.Detours(kept) })
		if err != nil {
			return noReport{}, err
		}
		columns = append(columns, float64Column("detour", detours))
	}
	if p.Orders {
		orders, err := problem.Orders(kept)
		if err != nil {
			return noReport{}, err
		}
		columns = append(columns, float64Column("order", orders))
	}
	j.emitRows(kept.Bitmap(t))
	j.emitRows(branches.Bitmap(t))
	j.emit(columns...)
	return noReport{}, nil
}

// explainParams chooses a Pathfinder network, and edges to explain.
type explainParams struct {
	pruneParams
	Rows []int
}

// isLinkReport says whether an edge joins two nodes at all. A loop or an edge of infinite
// distance does not, and is dropped without any detour.
type isLinkReport bool

// explainEdge finds the best detour of one edge: the lightest of the parallel edges in Rows. It
// takes a graph, and emits two batches:
//
//  1. (row, distance) of the edge itself, and then of each edge of its detour, if it has one.
//  2. (length), with one row: the length of the detour.
func explainEdge(j *job, g *graph.Edges, p explainParams) (isLinkReport, error) {
	problem, err := pathfinder.NewProblem(j.task, g, p.options())
	if err != nil {
		return false, err
	}
	distances := problem.Distances
	edge := p.Rows[0]
	for _, row := range p.Rows {
		if distances.Weight[row] < distances.Weight[edge] {
			edge = row
		}
	}

	rows := []uint32{uint32(edge)}
	var length float64
	isLink := distances.IsLink(edge)
	if isLink {
		var detour []uint32
		if detour, length, err = problem.Explain(edge); err != nil {
			return false, err
		}
		rows = append(rows, detour...)
	}
	selected := distances.Select(j.task, rows)
	j.emit(
		int32Column("row", rows),
		float64Column("distance", selected.Reweighted(j.task, problem.Length).Weight),
	)
	j.emit(float64Column("length", []float64{length}))
	return isLinkReport(isLink), nil
}

// findDetours finds the best detour of each of the edges in Rows. It takes a graph, and emits
// (edge, row), with a row for each step of each detour, from the edge's source to its target.
func findDetours(j *job, g *graph.Edges, p explainParams) (noReport, error) {
	problem, err := pathfinder.NewProblem(j.task, g, p.options())
	if err != nil {
		return noReport{}, err
	}
	paths, _, err := problem.ExplainAll(p.Rows)
	if err != nil {
		return noReport{}, err
	}
	var edges, steps []uint32
	for i, path := range paths {
		for _, step := range path {
			edges, steps = append(edges, uint32(p.Rows[i])), append(steps, step)
		}
	}
	j.emit(int32Column("edge", edges), int32Column("row", steps))
	return noReport{}, nil
}

// sweepExponents prunes a graph at several values of r. It takes a graph, and a second batch
// of one float64 column of those values. It emits (r), with a row for each edge: the largest
// value at which the edge is kept, or NaN.
func sweepExponents(j *job, g *graph.Edges, p pruneParams) (noReport, error) {
	largest, err := pathfinder.Sweep(j.task, g, j.inputFloats(1), p.options())
	if err != nil {
		return noReport{}, err
	}
	j.emit(float64Column("r", largest))
	return noReport{}, nil
}
