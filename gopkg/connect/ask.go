package connect

import "graphspine/gopkg/task"

// Ask checks a question and answers it. It may be called from several goroutines at once.
func (g *Graph) Ask(t *task.Task, question Question) (_ Answer, err error) {
	defer task.Recover(&err)
	if err := g.check(question); err != nil {
		return Answer{}, err
	}
	question.K = max(question.K, 1)
	q := g.newQuery(t, question.Avoid)
	var answer Answer
	if question.Reduce != nil {
		answer = q.solveReduced(question)
	}
	if len(answer.Paths) == 0 {
		answer = q.solve(question)
	}
	answer.Context = q.keyNeighbors(answer.nodes(question.Nodes), question.Context)
	return answer, nil
}

// nodes lists the given nodes and then the others on the paths, each once.
func (a Answer) nodes(first []uint32) (nodes []uint32) {
	seen := map[uint32]bool{}
	add := func(node uint32) {
		if !seen[node] {
			seen[node] = true
			nodes = append(nodes, node)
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

// solve finds the paths or the tree in the whole graph, without the context.
func (q *query) solve(question Question) Answer {
	nodes := question.Nodes
	switch question.Kind {
	case Yen:
		return Answer{Paths: q.yen(nodes[0], nodes[1], question.K), Exact: true}
	case EdgeRemoval:
		paths := q.edgeRemoval(nodes[0], nodes[1], question.K)
		return Answer{Paths: paths, Exact: question.K == 1 || len(paths) == 0}
	case Mehlhorn, Pairwise:
		return q.solveTree(question)
	default:
		return Answer{Exact: true}
	}
}

// solveTree joins the terminals by the method Mehlhorn or Pairwise.
func (q *query) solveTree(question Question) Answer {
	kind, terminals := question.Kind, question.Nodes
	answer := Answer{Exact: len(terminals) <= 2} // the tree of two terminals is a shortest path
	var nodes []uint32
	var work int
	if kind == Mehlhorn {
		nodes, answer.Groups, work = q.mehlhorn(terminals)
	} else {
		nodes, answer.Groups = q.pairwise(terminals)
	}
	if answer.Groups != nil {
		return answer
	}
	t := q.treeAmong(terminals, nodes)
	if kind == Mehlhorn && !answer.Exact {
		restarts := usualRestarts(work)
		if question.Restarts != nil {
			restarts = *question.Restarts
		}
		t = q.lightest(terminals, t, restarts)
	}
	for _, path := range t.keyPaths() {
		answer.Paths = append(answer.Paths, t[path.lo:path.hi].path())
	}
	return answer
}

// solveReduced searches only among the key neighbours of the question's nodes. As in Freitas et
// al. (2017), a search for paths then takes in the key neighbours of its first path too.
func (q *query) solveReduced(question Question) Answer {
	var nodes []uint32
	// widenAndSolve adds the seeds and their key neighbours to nodes, and searches among those.
	widenAndSolve := func(seeds []uint32, k int) Answer {
		nodes = append(nodes, seeds...)
		for _, neighbor := range q.keyNeighbors(seeds, *question.Reduce) {
			nodes = append(nodes, neighbor.Node)
		}
		sub := q.induced(nodes)
		inner := Question{Kind: question.Kind, K: k, Restarts: question.Restarts}
		number := map[uint32]uint32{}
		for i, node := range sub.nodes {
			number[node] = uint32(i)
		}
		for _, node := range question.Nodes {
			inner.Nodes = append(inner.Nodes, number[node])
		}
		subquery := prepare(q.t, &sub.Edges).newQuery(q.t, Avoid{})
		paths := subquery.solve(inner).Paths
		for i, path := range paths {
			paths[i].Start = sub.nodes[path.Start]
			for j, step := range path.Steps {
				path.Steps[j] = sub.original(step)
			}
		}
		return Answer{Paths: paths}
	}
	answer := widenAndSolve(question.Nodes, 1)
	if len(answer.Paths) > 0 && question.Kind.asksForPaths() {
		return widenAndSolve(answer.nodes(question.Nodes), question.K)
	}
	return answer
}
