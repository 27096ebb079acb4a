package facade

import (
	"graphspine/gopkg/connect"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

type preparation struct {
	Handle     int64
	Similarity graph.Similarity
}

type question struct {
	connect.Question
	Handle int64
}

// ask emits the paths' starts and lengths, their steps, and the context.
func ask(j *job, p question) (any, error) {
	answer, err := holding[*connect.Graph](p.Handle).Ask(j.task, p.Question)
	steps := 0
	for _, path := range answer.Paths {
		steps += len(path.Steps)
	}
	paths := len(answer.Paths)
	starts, counts := task.Make[uint32](paths)[:0], task.Make[uint32](paths)[:0]
	nodes, edges := task.Make[uint32](steps)[:0], task.Make[uint32](steps)[:0]
	lengths, distances := task.Make[float64](paths)[:0], task.Make[float64](steps)[:0]
	for _, path := range answer.Paths {
		starts, counts, lengths = append(starts, path.Start), append(counts, uint32(len(path.Steps))), append(lengths, path.Length())
		for _, step := range path.Steps {
			nodes, edges, distances = append(nodes, step.Node), append(edges, step.Edge), append(distances, step.Key)
		}
	}
	j.emit(integers("start", starts), integers("steps", counts), floats("length", lengths))
	j.emit(integers("node", nodes), integers("edge", edges), floats("distance", distances))
	nodes, edges, counts = nil, nil, nil
	for _, neighbor := range answer.Context {
		nodes, edges, counts = append(nodes, neighbor.Node), append(edges, neighbor.Edge), append(counts, uint32(neighbor.Hops))
	}
	j.emit(integers("node", nodes), integers("edge", edges), integers("hops", counts))
	return map[string]any{"exact": answer.Exact, "groups": answer.Groups}, err
}

func init() {
	register("ask", ask)
	registerOnGraph("prepare", func(j *job, g *graph.Edges, p preparation) (any, error) {
		distances, err := g.Distances(j.task, p.Similarity, false)
		if err != nil {
			return nil, err
		}
		// Paths are sought in a unit in which no length overflows. The report is that unit.
		scaled, unit, err := distances.Summable(j.task)
		if err == nil {
			held.Store(p.Handle, connect.New(j.task, scaled))
		}
		return unit, err
	})
}
