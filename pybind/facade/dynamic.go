package facade

// The operations in this file keep a backbone up to date while its graph changes.

import (
	"graphspine/gopkg/dynamic"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// newBackboneParams chooses the Pathfinder network to keep up to date.
type newBackboneParams struct {
	pruneParams
	Handle int64 // to store the backbone under
}

// newBackbone prunes a graph, and stores it and its backbone under a handle. It takes a graph,
// which it copies, and emits nothing.
func newBackbone(j *job, g *graph.Edges, p newBackboneParams) (noReport, error) {
	backbone, err := dynamic.New(j.task, g, p.options())
	if err != nil {
		return noReport{}, err
	}
	handles.Store(p.Handle, backbone)
	return noReport{}, nil
}

// updateParams describes a change to a stored backbone's graph.
type updateParams struct {
	Handle int64          // as given to newBackbone
	Action dynamic.Action // what to do with each edge of the batch
}

// enteredCountReport is how many edges an update brought into the backbone.
type enteredCountReport int

// updateBackbone changes a stored graph. It takes a graph of the edges to act on. If the
// backbone changes, it emits (source, target, weight, serial, kept): first the edges that
// entered the backbone, and then those that left it. Otherwise it emits nothing.
func updateBackbone(j *job, batch *graph.Edges, p updateParams) (enteredCountReport, error) {
	entered, left, err := valueOf[*dynamic.Backbone](p.Handle).Update(j.task, p.Action, batch)
	if err != nil {
		return 0, err
	}
	if len(entered)+len(left) > 0 {
		emitDynamicEdges(j, append(entered, left...))
	}
	return enteredCountReport(len(entered)), nil
}

// backboneParams names a stored backbone.
type backboneParams struct {
	Handle int64 // as given to newBackbone
}

// updateCountReport is how many updates have been applied to a backbone.
type updateCountReport int

// countUpdates lets a caller that was interrupted learn whether its last update was applied.
// It takes no batch, and emits nothing.
func countUpdates(_ *job, p backboneParams) (updateCountReport, error) {
	return updateCountReport(valueOf[*dynamic.Backbone](p.Handle).Updates()), nil
}

// listBackboneEdges lists all edges of a stored graph, whether they are in its backbone or not.
// It takes no batch. It emits (source, target, weight, serial, kept), in order of arrival.
func listBackboneEdges(j *job, p backboneParams) (noReport, error) {
	emitDynamicEdges(j, valueOf[*dynamic.Backbone](p.Handle).Edges())
	return noReport{}, nil
}

// emitDynamicEdges emits (source, target, weight, serial, kept). The serial numbers are float64
// because they can outgrow int32, and kept is 1 or 0.
func emitDynamicEdges(j *job, edges []dynamic.Edge) {
	g := graph.New(0, len(edges), false)
	serials := task.Make[float64](len(edges))
	kept := task.Make[uint32](len(edges))
	for i, edge := range edges {
		g.Source[i], g.Target[i], g.Weight[i] = edge.Source, edge.Target, edge.Weight
		serials[i] = float64(edge.Serial)
		kept[i] = uint32(graph.Bit(edge.Kept))
	}
	j.emitEdges(&g, float64Column("serial", serials), int32Column("kept", kept))
}
