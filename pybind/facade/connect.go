package facade

// The operations in this file find how nodes are connected: by which paths or trees, and
// among which neighbours.

import (
	"graphspine/gopkg/connect"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// prepareParams says how to prepare a graph for questions.
type prepareParams struct {
	Handle     int64 // to store the prepared graph under
	Similarity graph.Similarity
}

// unitReport is the unit of the distances and lengths in all answers about a prepared graph.
// It is 1 unless the length of a path could otherwise overflow.
type unitReport float64

// prepareForQuestions stores a graph under a handle, in the form that answerQuestion needs. It
// takes a graph, and emits nothing.
func prepareForQuestions(j *job, g *graph.Edges, p prepareParams) (unitReport, error) {
	const ordinal = false // Distances are added up, so more than their order matters.
	distances, err := g.Distances(j.task, p.Similarity, ordinal)
	if err != nil {
		return 0, err
	}
	scaled, unit, err := distances.Summable(j.task)
	if err != nil {
		return 0, err
	}
	prepared, err := connect.New(j.task, scaled)
	if err != nil {
		return 0, err
	}
	handles.Store(p.Handle, prepared)
	return unitReport(unit), nil
}

// questionParams is a question about a prepared graph.
type questionParams struct {
	connect.Question
	Handle int64 // as given to prepareForQuestions
}

// answerReport qualifies the answer to a question.
type answerReport struct {
	Exact  bool     `json:"exact"`  // whether no heuristic can have lost anything
	Groups []uint32 `json:"groups"` // if the nodes cannot be joined, the group of each; else null
}

// answerQuestion finds paths or a tree between nodes, and the neighbours around them. It takes
// no batch, and emits three:
//
//  1. (start, steps, length) of each path: its first node, how many steps it has, and its length.
//  2. (node, edge, distance) of each step, path after path. The node is the one that it reaches.
//  3. (node, edge, hops) of each neighbour: the edge that reaches it, and how far out it lies.
func answerQuestion(j *job, p questionParams) (answerReport, error) {
	answer, err := valueOf[*connect.Graph](p.Handle).Ask(j.task, p.Question)
	if err != nil {
		return answerReport{}, err
	}
	emitPaths(j, answer.Paths)
	emitSteps(j, answer.Paths)
	emitNeighbors(j, answer.Context)
	return answerReport{Exact: answer.Exact, Groups: answer.Groups}, nil
}

func emitPaths(j *job, paths []connect.Path) {
	starts := task.Make[uint32](len(paths))
	steps := task.Make[uint32](len(paths))
	lengths := task.Make[float64](len(paths))
	for i, path := range paths {
		starts[i], steps[i], lengths[i] = path.Start, uint32(len(path.Steps)), path.Length()
	}
	j.emit(
		int32Column("start", starts),
		int32Column("steps", steps),
		float64Column("length", lengths),
	)
}

func emitSteps(j *job, paths []connect.Path) {
	count := 0
	for _, path := range paths {
		count += len(path.Steps)
	}
	nodes := task.Make[uint32](count)
	edges := task.Make[uint32](count)
	distances := task.Make[float64](count)
	i := 0
	for _, path := range paths {
		for _, step := range path.Steps {
			nodes[i], edges[i], distances[i] = step.Node, step.Edge, step.Key
			i++
		}
	}
	j.emit(
		int32Column("node", nodes),
		int32Column("edge", edges),
		float64Column("distance", distances),
	)
}

func emitNeighbors(j *job, neighbors []connect.Neighbor) {
	nodes := task.Make[uint32](len(neighbors))
	edges := task.Make[uint32](len(neighbors))
	hops := task.Make[uint32](len(neighbors))
	for i, neighbor := range neighbors {
		nodes[i], edges[i], hops[i] = neighbor.Node, neighbor.Edge, uint32(neighbor.Hops)
	}
	j.emit(int32Column("node", nodes), int32Column("edge", edges), int32Column("hops", hops))
}
