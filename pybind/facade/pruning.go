package facade

import (
	"github.com/RoaringBitmap/roaring"

	"graphspine/cluster/algorithms/solve"
	"graphspine/cluster/algorithms/team"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/pathfinder"
	"graphspine/gopkg/spanning"
	"graphspine/gopkg/task"
)

// pruneParams says which edges to keep: those of PFNET(r, q), or of one spanning forest.
type pruneParams struct {
	R          floatParam
	Q          int        // 0 stands for n−1
	Rtol       floatParam // see pathfinder.Options.Tolerance
	Similarity graph.Similarity
	Method     pathfinder.Method

	Forest  bool // find one spanning forest; of the fields above, only Similarity then counts
	Maximum bool // with Forest, find the one of greatest weight
}

func (p pruneParams) options() pathfinder.Options {
	return pathfinder.Options{
		R:          float64(p.R),
		Q:          p.Q,
		Tolerance:  pathfinder.RelativeTolerance(float64(p.Rtol)),
		Similarity: p.Similarity,
		Method:     p.Method,
	}
}

// pruneReport says how a Pathfinder network was found.
type pruneReport struct {
	Method   pathfinder.Method `json:"method"`   // the one that ran, so never "auto"
	Searched int               `json:"searched"` // the edges left to a sparse method's last phase
}

// checkPruneParams fails unless PFNET(r, q) is defined for the parameters. It takes no batch,
// and emits nothing.
func checkPruneParams(_ *job, p pruneParams) (noReport, error) {
	return noReport{}, p.options().Check()
}

// prune finds a Pathfinder network or a spanning forest. It takes a graph. It emits (row), the
// kept edges. For a forest the report is null.
func prune(j *job, g *graph.Edges, p pruneParams) (*pruneReport, error) {
	kept, report, err := keptEdges(j.task, g, p)
	if err != nil {
		return nil, err
	}
	j.emitRows(kept)
	return report, nil
}

// keptEdges returns the rows that the parameters keep, and a report unless they are a forest.
func keptEdges(t *task.Task, g *graph.Edges, p pruneParams) (*roaring.Bitmap, *pruneReport, error) {
	if p.Forest {
		kept, err := spanning.Prune(t, g, p.Similarity, p.Maximum)
		return kept, nil, err
	}
	problem, err := pathfinder.NewProblem(t, g, p.options())
	if err != nil {
		return nil, nil, err
	}
	kept, method, err := problem.Solve(p.Method)
	if err != nil {
		return nil, nil, err
	}
	return kept.Bitmap(t), &pruneReport{Method: method, Searched: problem.Searched}, nil
}

// pruneMatrixParams says how to read a matrix, and which of its edges to keep.
type pruneMatrixParams struct {
	pruneParams
	matrixParams
}

// So few cells cross in JSON in less time than it takes to export a batch.
const mostReportedCells = 2048

type prunedMatrixReport struct {
	matrixReport
	Kept []byte `json:"kept,omitempty"`
}

// pruneMatrix is matrixToEdges and prune in one job, which spares a large matrix a copy of
// its edges, and a small one half of its time. It takes one float64 column of the cells, row
// by row. It emits (kept), with a 1 or a 0 for each cell, unless those fit in the report.
func pruneMatrix(j *job, p pruneMatrixParams) (prunedMatrixReport, error) {
	g, read, err := readMatrix(j, p.matrixParams)
	report := prunedMatrixReport{matrixReport: read}
	if err != nil {
		return report, err
	}
	kept, _, err := keptEdges(j.task, &g, p.pruneParams)
	if err != nil {
		return report, err
	}
	if cells := g.MarkCells(j.task, kept, report.Mirrored); len(cells) <= mostReportedCells {
		report.Kept = cells
	} else {
		j.emit(uint8Column("kept", cells))
	}
	return report, nil
}

// forestParams says which spanning forest to find.
type forestParams struct {
	Similarity graph.Similarity
	Maximum    bool // find the one of greatest weight
}

// spanByGHS finds a spanning forest by the cluster's algorithm GHS, but in this process, as a
// team of one worker. It takes a graph. It emits (row), the edges of the forest.
func spanByGHS(j *job, g *graph.Edges, p forestParams) (noReport, error) {
	problem := solve.Problem{
		Forest:     true,
		Maximum:    p.Maximum,
		Similarity: p.Similarity,
		Directed:   g.Directed,
		Method:     solve.GHS,
	}
	const rank, size, budget = 0, 1, 0 // GHS does not look at the budget.
	result, err := solve.Run(team.New(j.task, rank, size, nil), team.AsShard(g), problem, budget)
	if err != nil {
		return noReport{}, err
	}
	j.emitRows(result.Kept.Bitmap(j.task))
	return noReport{}, nil
}
