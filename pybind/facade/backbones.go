package facade

// The operations in this file are the backbones other than Pathfinder networks, and the closure.

import (
	"graphspine/gopkg/allpairs"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/pathfinder"
	"graphspine/gopkg/significance"
	"graphspine/gopkg/task"
)

// significanceParams says which edges a statistical backbone keeps; see significance.Rule.
type significanceParams struct {
	Model        significance.Model
	Alpha, Share floatParam
	Correction   significance.Correction
	Count        int
	Connected    bool
}

// keepSignificant takes a graph weighted by strength. It emits (row), the kept edges.
func keepSignificant(j *job, g *graph.Edges, p significanceParams) (noReport, error) {
	kept, err := significance.Backbone(j.task, g, p.Model, significance.Rule{
		Alpha:      float64(p.Alpha),
		Correction: p.Correction,
		Count:      p.Count,
		Share:      float64(p.Share),
		Connected:  p.Connected,
	})
	if err != nil {
		return noReport{}, err
	}
	j.emitRows(kept.Bitmap(j.task))
	return noReport{}, nil
}

// testEdges takes a graph weighted by strength. It emits (p), with a row for each edge, which is
// NaN if that is no link. Of the parameters, only the model counts.
func testEdges(j *job, g *graph.Edges, p significanceParams) (noReport, error) {
	scores, err := significance.Scores(j.task, g, p.Model)
	return noReport{}, emitPValues(j, scores, err)
}

// cooccurrenceParams says among how many documents the items occur.
type cooccurrenceParams struct {
	Documents int
}

// testCooccurrence takes a graph weighted by shared documents, and a float64 column with each
// node's own count of documents. It emits (p), with a row for each edge.
func testCooccurrence(j *job, g *graph.Edges, p cooccurrenceParams) (noReport, error) {
	scores, err := significance.Cooccurrence(j.task, g, j.inputFloats(1), p.Documents)
	return noReport{}, emitPValues(j, scores, err)
}

func emitPValues(j *job, scores []significance.Score, err error) error {
	if err != nil {
		return err
	}
	j.task.For(len(scores), task.Block, func(_, lo, hi int) {
		for e := lo; e < hi; e++ {
			scores[e] = significance.P(scores[e])
		}
	})
	j.emit(float64Column("p", scores))
	return nil
}

// salienceParams are those of allpairs.SalienceOptions.
type salienceParams struct {
	Rtol       floatParam
	Similarity graph.Similarity
	Samples    int
	Seed       uint64
}

// measureSalience takes a graph. It emits (salience), with a row for each edge, which is NaN if
// that is no link.
func measureSalience(j *job, g *graph.Edges, p salienceParams) (noReport, error) {
	salience, err := allpairs.Salience(j.task, g, allpairs.SalienceOptions{
		Tolerance:  pathfinder.RelativeTolerance(float64(p.Rtol)),
		Similarity: p.Similarity,
		Samples:    p.Samples,
		Seed:       p.Seed,
	})
	if err != nil {
		return noReport{}, err
	}
	j.emit(float64Column("salience", salience))
	return noReport{}, nil
}

// closureParams says which paths count, and how much memory Python will need for each pair.
type closureParams struct {
	pruneParams
	Bytes int
}

// closeDistances finds the distance closure. It takes a graph. It emits (source, target, weight).
func closeDistances(j *job, g *graph.Edges, p closureParams) (noReport, error) {
	const emitted = 16 // bytes for each pair
	o := p.options()
	closure, err := allpairs.Closure(j.task, g, allpairs.ClosureOptions{
		R: o.R, Q: o.Q, Tolerance: o.Tolerance, Similarity: o.Similarity,
		CallerBytes: float64(emitted + p.Bytes),
	})
	if err != nil {
		return noReport{}, err
	}
	j.emitEdges(&closure)
	return noReport{}, nil
}
