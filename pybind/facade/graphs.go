package facade

import (
	"graphspine/gopkg/generate"
	"graphspine/gopkg/graph"
)

// matrixParams says how to read a square matrix as a graph.
type matrixParams struct {
	Size      int        // the number of rows
	ZeroLinks bool       // whether a 0 off the diagonal is an edge
	Noise     floatParam // the relative difference up to which mirrored cells are equal
	Directed  *bool      // if not given, the graph is directed unless the matrix is symmetric
}

// matrixReport says what was found in a matrix.
type matrixReport struct {
	Mirrored bool `json:"mirrored"` // whether each edge stands for two mirrored cells
	Zeros    int  `json:"zeros"`    // how many of the cells read off the diagonal were 0

	// Typos describes the few cells that keep the matrix from being symmetric. It is null if
	// there are none or many, or if the parameters said whether the graph is directed.
	Typos *graph.Typos `json:"typos"`
}

// matrixToEdges lists the edges of a matrix. It takes one float64 column of the cells, row
// by row. It emits (source, target, weight).
func matrixToEdges(j *job, p matrixParams) (matrixReport, error) {
	g, report, err := readMatrix(j, p)
	if err != nil {
		return report, err
	}
	j.emitEdges(&g)
	return report, nil
}

// readMatrix returns the graph of the matrix in the job's first batch.
func readMatrix(j *job, p matrixParams) (g graph.Edges, report matrixReport, err error) {
	matrix := graph.Matrix{
		Size:      p.Size,
		Cells:     j.inputFloats(0),
		ZeroLinks: p.ZeroLinks,
		Noise:     float64(p.Noise),
	}
	mayBeUndirected := p.Directed == nil || !*p.Directed
	report.Mirrored = mayBeUndirected && matrix.Symmetric(j.task)
	if p.Directed == nil && !report.Mirrored {
		report.Typos = matrix.Typos(j.task)
	}
	g, report.Zeros, err = matrix.Edges(j.task, report.Mirrored)
	if p.Directed != nil {
		g.Directed = *p.Directed
	}
	return g, report, err
}

// LookLikeTypos reports whether so few of the linked pairs of a matrix differ from their mirror
// images that they look like typing errors. Python calls it for sparse matrices, whose cells
// it compares itself.
func LookLikeTypos(differing, linked int) bool { return graph.LookLikeTypos(differing, linked) }

// generateParams chooses a random graph.
type generateParams struct {
	Model  string     // "rmat", "ssca2" or "uniform"; any other means Watts–Strogatz
	Size   int        // the number of nodes for Watts–Strogatz, and otherwise its log₂
	Degree int        // the mean degree
	Rewire floatParam // for Watts–Strogatz, the probability that an edge is moved
	Simple bool       // whether to drop loops and repeated pairs
	Seed   uint64
}

// nodeCountReport is the number of nodes of a graph.
type nodeCountReport int

// generateGraph draws a random graph. It takes no batch. It emits (source, target, weight).
func generateGraph(j *job, p generateParams) (nodeCountReport, error) {
	var g graph.Edges
	var err error
	switch p.Model {
	case "rmat":
		g, err = generate.RMAT(j.task, p.Size, p.Degree, p.Seed)
	case "ssca2":
		g, err = generate.SSCA2(j.task, p.Size, p.Degree, p.Seed)
	case "uniform":
		g, err = generate.Uniform(j.task, p.Size, p.Degree, p.Seed)
	default:
		g, err = generate.WattsStrogatz(j.task, p.Size, p.Degree, float64(p.Rewire), p.Seed)
	}
	if err != nil {
		return 0, err
	}
	if p.Simple {
		g = generate.Simple(j.task, &g)
	}
	j.emitEdges(&g)
	return nodeCountReport(g.Nodes), nil
}

// mergeParams says how parallel edges are merged.
type mergeParams struct {
	Combine string // how their weights become one; see graph.Edges.Merge
}

// mergeParallelEdges makes one edge of all that join the same two nodes. It takes a graph. It
// emits (row, weight): for each pair, the edge that stands for it, and the combined weight.
func mergeParallelEdges(j *job, g *graph.Edges, p mergeParams) (noReport, error) {
	rows, weights, err := g.Merge(j.task, p.Combine)
	if err != nil {
		return noReport{}, err
	}
	j.emit(int32Column("row", rows), float64Column("weight", weights))
	return noReport{}, nil
}

// sampleParams limits a look at the pairs that a graph links.
type sampleParams struct {
	Sample int // about how many edges to look at
}

// rowPairReport is the rows of two edges, or null if no such pair was found.
type rowPairReport []int

// findUnequalReverse looks for two edges that join the same nodes in opposite directions with
// different weights, which suggests that a graph is directed. It takes a graph, and emits
// nothing.
func findUnequalReverse(j *job, g *graph.Edges, p sampleParams) (rowPairReport, error) {
	a, b, found := g.UnequalReverse(j.task, p.Sample)
	if !found {
		return nil, nil
	}
	return rowPairReport{a, b}, nil
}

// repeatsReport is the result of graph.Edges.Repeats.
type repeatsReport struct {
	Share float64 `json:"share"`
	Rows  [2]int  `json:"rows"`
}

// countRepeats estimates the share of the edges that repeat a pair. It takes a graph, and emits
// nothing.
func countRepeats(j *job, g *graph.Edges, p sampleParams) (report repeatsReport, _ error) {
	report.Share, report.Rows = g.Repeats(j.task, p.Sample)
	return report, nil
}

// findComponents numbers the connected components. It takes a graph. It emits (component),
// with a row for each node.
func findComponents(j *job, g *graph.Edges, _ noParams) (noReport, error) {
	j.emit(int32Column("component", g.Components(j.task)))
	return noReport{}, nil
}
