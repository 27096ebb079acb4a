package facade

import (
	"graphspine/gopkg/dynamic"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

func (j *job) emitDynamic(edges []dynamic.Edge) {
	g, serial, kept := graph.New(0, len(edges), false), task.Make[float64](len(edges)), task.Make[uint32](len(edges))
	for i, e := range edges {
		g.Source[i], g.Target[i], g.Weight[i] = e.Source, e.Target, e.Weight
		serial[i], kept[i] = float64(e.Serial), uint32(graph.Bit(e.Kept))
	}
	j.emitEdges(&g, floats("serial", serial), integers("kept", kept))
}

type dynamicRequest struct {
	pruning
	Handle int64
	Action dynamic.Action
}

func init() {
	registerOnGraph("backbone", func(j *job, g *graph.Edges, p dynamicRequest) (any, error) {
		backbone, err := dynamic.New(j.task, g, p.options())
		held.Store(p.Handle, backbone)
		return nil, err
	})

	registerOnGraph("update", func(j *job, batch *graph.Edges, p dynamicRequest) (any, error) {
		entered, left, err := holding[*dynamic.Backbone](p.Handle).Update(j.task, p.Action, batch)
		if len(entered)+len(left) > 0 {
			j.emitDynamic(append(entered, left...))
		}
		return len(entered), err
	})

	register("updates", func(_ *job, p dynamicRequest) (any, error) {
		return holding[*dynamic.Backbone](p.Handle).Updates(), nil
	})

	register("edges", func(j *job, p dynamicRequest) (any, error) {
		j.emitDynamic(holding[*dynamic.Backbone](p.Handle).Edges())
		return nil, nil
	})
}
