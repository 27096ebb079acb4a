package facade

import (
	"graphspine/gopkg/graph"
	"graphspine/gopkg/points"
)

// pointsParams says what the vectors are, and which of the edges between them to keep.
type pointsParams struct {
	Dimensions int
	Metric     points.Metric
	Goal       points.Goal // empty to keep every edge
}

// linkPoints takes one float64 column of vectors, one after another. It emits (source, target,
// weight), the edges that are kept.
func linkPoints(j *job, p pointsParams) (_ noReport, err error) {
	set := points.Set{Dimensions: p.Dimensions, Values: j.inputFloats(0), Metric: p.Metric}
	var g graph.Edges
	if p.Goal == "" {
		g, err = points.AllPairs(j.task, set)
	} else {
		g, err = points.Prune(j.task, set, p.Goal)
	}
	if err == nil {
		j.emitEdges(&g)
	}
	return noReport{}, err
}
