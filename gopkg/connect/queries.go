package connect

import (
	"slices"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Kind is a kind of question, with its method.
type Kind string

// The kinds.
const (
	Yen         Kind = "yen"          // the K shortest simple paths between two nodes
	EdgeRemoval Kind = "edge_removal" // K short and varied ones
	Mehlhorn    Kind = "mehlhorn"     // a tree within twice the least weight, then improved
	Pairwise    Kind = "pairwise"     // the same bound, by a search from each terminal
	Around      Kind = "around"       // nothing but context
)

// Question is a query.
type Question struct {
	Kind    Kind
	Nodes   []uint32 // the source and target, or distinct terminals; none of them avoided
	K       int
	Avoid   Avoid
	Context Reach  // the key neighbours to add around the answer
	Reduce  *Reach // if set, first search only among the nodes' key neighbours
}

// Answer is a query's result. Its order is fixed by the graph and the question.
type Answer struct {
	Paths   []Path   // by rising length; for a tree, its paths between key nodes
	Groups  []uint32 // if terminals cannot be joined, the group of each
	Context []Neighbor
	Exact   bool // no heuristic can have lost anything
}

// Ask answers a question.
func (g *Graph) Ask(t *task.Task, question Question) (answer Answer, err error) {
	if question.Kind == Mehlhorn || question.Kind == Pairwise {
		if err := (&graph.Edges{Directed: g.directed}).RequireUndirected("a connecting tree"); err != nil {
			return answer, err
		}
	}
	q := g.newQuery(t, question.Avoid)
	if question.Reduce != nil {
		answer = q.reduced(question)
	}
	if len(answer.Paths) == 0 {
		answer = q.solve(question)
	}
	answer.Context = q.keyNeighbors(answer.nodes(question.Nodes), question.Context)
	return answer, nil
}

// nodes lists the given ones, and then the others on the paths.
func (a Answer) nodes(first []uint32) (nodes []uint32) {
	seen := map[uint32]bool{}
	add := func(node uint32) {
		if !seen[node] {
			seen[node], nodes = true, append(nodes, node)
		}
	}
	for _, node := range first {
		add(node)
	}
	for _, path := range a.Paths {
		for _, step := range path.Steps {
			add(step.Node)
		}
	}
	return nodes
}

func (q *query) solve(question Question) (answer Answer) {
	ends := question.Nodes
	var nodes []uint32
	var work int
	switch question.Kind {
	case Yen:
		return Answer{Paths: q.yen(ends[0], ends[1], question.K), Exact: true}
	case EdgeRemoval:
		paths := q.edgeRemoval(ends[0], ends[1], question.K)
		return Answer{Paths: paths, Exact: question.K == 1 || len(paths) == 0}
	case Mehlhorn:
		nodes, answer.Groups, work = q.mehlhorn(ends)
	case Pairwise:
		nodes, answer.Groups = q.pairwise(ends)
	default:
		return Answer{Exact: true}
	}
	if answer.Exact = len(ends) <= 2; answer.Groups != nil {
		return answer
	}
	t := q.tidy(ends, nodes)
	if question.Kind == Mehlhorn && !answer.Exact {
		t = q.improve(ends, t, work+100_000)
	}
	for _, r := range t.keyPaths() {
		answer.Paths = append(answer.Paths, t[r[0]:r[1]].path())
	}
	return answer
}

// reduced answers among the key neighbours of the question's nodes. As in the paper,
// a search for paths then takes in the key neighbours of its first path too.
func (q *query) reduced(question Question) Answer {
	var nodes []uint32
	among := func(seeds []uint32, k int) Answer {
		nodes = append(nodes, seeds...)
		for _, neighbor := range q.keyNeighbors(seeds, *question.Reduce) {
			nodes = append(nodes, neighbor.Node)
		}
		sub, inner := q.induced(nodes), Question{Kind: question.Kind, K: k, Nodes: slices.Clone(question.Nodes)}
		for i, node := range inner.Nodes {
			inner.Nodes[i] = sub.number[node]
		}
		paths := New(q.t, &sub.Edges).newQuery(q.t, Avoid{}).solve(inner).Paths
		for i, path := range paths {
			paths[i].Start = sub.nodes[path.Start]
			for j, step := range path.Steps {
				path.Steps[j] = sub.lift(step)
			}
		}
		return Answer{Paths: paths}
	}
	answer := among(question.Nodes, 1)
	if len(answer.Paths) > 0 && (question.Kind == Yen || question.Kind == EdgeRemoval) {
		return among(answer.nodes(question.Nodes), question.K)
	}
	return answer
}
