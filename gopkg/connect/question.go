package connect

import (
	"slices"

	"graphspine/gopkg/graph"
)

// Kind is a kind of question, together with the method that answers it.
type Kind string

// The kinds of question. The terminals of a tree are the nodes that it must join.
const (
	// Yen asks for the K shortest simple paths between two nodes.
	Yen Kind = "yen"
	// EdgeRemoval asks for K short paths between two nodes that differ more than the shortest do.
	EdgeRemoval Kind = "edge_removal"
	// Mehlhorn asks for a tree that weighs at most twice the least possible. It takes one search,
	// and then improves the tree. The graph must be undirected.
	Mehlhorn Kind = "mehlhorn"
	// Pairwise asks for a tree within the same bound, by a search from each terminal.
	Pairwise Kind = "pairwise"
	// Around asks only for the key neighbours of the nodes.
	Around Kind = "around"
)

func (k Kind) asksForPaths() bool { return k == Yen || k == EdgeRemoval }

func (k Kind) asksForTree() bool { return k == Mehlhorn || k == Pairwise }

// Question says what [Graph.Ask] should find. Only Kind and Nodes must be set.
type Question struct {
	Kind    Kind
	Nodes   []uint32 // the source and target of paths, or the distinct terminals of a tree
	K       int      // how many paths to find; 0 means 1
	Avoid   Avoid    // what the answer must not use, which cannot include any of Nodes
	Context Reach    // the key neighbours to add around the answer
	Reduce  *Reach   // if set, first search only among the key neighbours of Nodes
	// Restarts is how many more trees the kind Mehlhorn grows and improves, to keep the lightest.
	// If it is nil, a small problem gets a few and a large one none.
	Restarts *int
}

// Avoid lists what an answer must not use.
type Avoid struct {
	Nodes []uint32
	Pairs [][2]uint32 // the source and target of edges; either way round if undirected
}

// Answer is the result of a [Question]. Its order is fixed by the graph and the question.
type Answer struct {
	// Paths are the paths by rising length. For a tree, they are its pieces between one terminal
	// or fork and the next.
	Paths []Path
	// Groups is nil unless no tree joins all the terminals. Then it has a number for each of
	// them, which is the same for those that can be joined.
	Groups []uint32
	// Context lists the key neighbours of the question's nodes and of those on the paths.
	Context []Neighbor
	// Exact says that the answer is certainly the best. If false, it may still be.
	Exact bool
}

// check refuses a question that cannot be put to this graph.
func (g *Graph) check(question Question) error {
	kind, count := question.Kind, len(question.Nodes)
	switch {
	case !kind.asksForPaths() && !kind.asksForTree() && kind != Around:
		return graph.Errorf("unknown kind of question %q: use %q, %q, %q, %q or %q",
			kind, Yen, EdgeRemoval, Mehlhorn, Pairwise, Around)
	case kind.asksForPaths() && count != 2:
		return graph.Errorf("paths need two nodes, a source and a target, not %d", count)
	case kind.asksForTree() && count == 0:
		return graph.Errorf("a connecting tree needs at least one terminal")
	case kind.asksForTree() && g.directed:
		return (&graph.Edges{Directed: true}).RequireUndirected("a connecting tree")
	case question.K < 0:
		return graph.Errorf("k must be at least 1, not %d", question.K)
	case question.Restarts != nil && *question.Restarts < 0:
		return graph.Errorf("restarts must be at least 0, not %d", *question.Restarts)
	case question.Restarts != nil && kind != Mehlhorn:
		return graph.Errorf("restarts are for the method %q, not %q", Mehlhorn, kind)
	}
	for _, reach := range []*Reach{&question.Context, question.Reduce} {
		if reach != nil && min(reach.Depth, reach.Neighbors, reach.Expand) < 0 {
			return graph.Errorf("the reach of key neighbours cannot be negative: %+v", *reach)
		}
	}
	return g.checkNodes(question)
}

// checkNodes refuses a node that is not in the graph, a repeated terminal, and a node that is both
// asked about and avoided.
func (g *Graph) checkNodes(question Question) error {
	named := slices.Concat(question.Nodes, question.Avoid.Nodes)
	for _, pair := range question.Avoid.Pairs {
		named = append(named, pair[0], pair[1])
	}
	for _, node := range named {
		if nodes := len(g.out.Spans); int(node) >= nodes {
			return graph.Errorf("there is no node %d in a graph of %d nodes", node, nodes)
		}
	}
	asked := map[uint32]bool{}
	for _, node := range question.Nodes {
		if asked[node] && question.Kind.asksForTree() {
			return graph.Errorf("the terminal %d is given twice", node)
		}
		asked[node] = true
	}
	for _, node := range question.Avoid.Nodes {
		if asked[node] {
			return graph.Errorf("node %d cannot be both asked about and avoided", node)
		}
	}
	return nil
}
