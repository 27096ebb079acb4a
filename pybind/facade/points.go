package facade

import (
	"errors"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/points"
)

// pointsParams says what the rows are, and what is asked of them.
type pointsParams struct {
	Columns int
	Metric  points.Metric // or "hamming" or "jaccard"

	Goal     points.Goal
	Method   points.Method
	Count    int // of neighbours, or of links
	Cutoff   floatParam
	Backbone bool
}

// registerOnPoints adds an operation that takes rows. Vectors are one float64 column, one after
// another. Profiles are one column of uint8 or uint32, one column after another. Subsets are a batch
// of their starts as int64, and one of their members as uint32. The report names any two profiles
// that have no distance.
func registerOnPoints(name string, run func(*job, points.Source, pointsParams) error) {
	register(name, func(j *job, p pointsParams) (*points.ApartError, error) {
		err := run(j, j.inputPoints(p), p)
		if apart, ok := errors.AsType[*points.ApartError](err); ok {
			return apart, graph.Errorf("%v", apart)
		}
		return nil, err
	})
}

func (j *job) inputPoints(p pointsParams) points.Source {
	switch column := j.inputs[0].Column(0).(type) {
	case *array.Uint8:
		return points.Profiles[uint8]{Columns: p.Columns, Codes: column.Uint8Values()}
	case *array.Uint32:
		return points.Profiles[uint32]{Columns: p.Columns, Codes: column.Uint32Values()}
	case *array.Int64:
		members := arrow.GetValues[uint32](j.inputs[1].Column(0).Data(), 1)
		return points.Subsets{Starts: column.Int64Values(), Members: members}
	}
	return points.Set{Dimensions: p.Columns, Values: j.inputFloats(0), Metric: p.Metric}
}

// emitLinks emits (source, target, weight), unless there is an error.
func (j *job) emitLinks(g graph.Edges, err error) error {
	if err == nil {
		j.emitEdges(&g)
	}
	return err
}

func linkAllPoints(j *job, source points.Source, _ pointsParams) error {
	return j.emitLinks(points.AllPairs(j.task, source))
}

func prunePoints(j *job, source points.Source, p pointsParams) error {
	return j.emitLinks(points.PruneBy(j.task, source, p.Goal, p.Method))
}

func linkNearestPoints(j *job, source points.Source, p pointsParams) error {
	return j.emitLinks(points.Nearest(j.task, source, p.Count))
}

func linkPointsWithin(j *job, source points.Source, p pointsParams) error {
	return j.emitLinks(points.Within(j.task, source, float64(p.Cutoff)))
}

func linkClosestPoints(j *job, source points.Source, p pointsParams) error {
	return j.emitLinks(points.Closest(j.task, source, p.Count))
}

// findNeighborhood emits (source, target, weight, rank, strength); see points.Neighborhood.
func findNeighborhood(j *job, source points.Source, p pointsParams) error {
	found, err := points.NewNeighborhood(j.task, source, p.Count, p.Backbone)
	if err == nil {
		j.emitEdges(&found.Edges,
			int32Column("rank", found.Ranks), float64Column("strength", found.Strengths))
	}
	return err
}

// findIdenticalRows emits (first), the first row that is identical to each.
func findIdenticalRows(j *job, source points.Source, _ pointsParams) error {
	first, err := points.FirstIdentical(j.task, source)
	if err == nil {
		j.emit(int32Column("first", first))
	}
	return err
}
