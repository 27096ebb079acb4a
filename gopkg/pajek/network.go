package pajek

import (
	"slices"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// NoRelation is the relation of a link that was given none.
const NoRelation = -1

// Network is one network of a file, as it was written.
type Network struct {
	Name, Description string
	FirstMode         int            // vertices in the first mode, or 0
	Relations         map[int]string // names, which may be empty
	Weighted          bool           // some link was given a weight
	Vertices          Vertices       `json:"-"`

	links             graph.Edges
	runs              []run
	parameters        []Parameter
	declared          bool
	uncounted         bool // *Vertices gave no number, so the greatest that occurs is the count
	sawArcs, sawEdges bool
	word              string // the first word that stood in the place of a weight
	wordLine          int
}

// Vertices holds the vertex lines. A missing coordinate is NaN.
type Vertices struct {
	Rows        []uint32
	Labels      []string
	Coordinates [3][]float64
	Parameters  []Parameter
}

// run describes consecutive links of one kind, up to row End.
type run struct {
	Relation int
	Directed bool
	End      int
}

func (n *Network) add(kind run, source, target uint32, weight float64) {
	last := len(n.runs) - 1
	if last < 0 || n.runs[last].Relation != kind.Relation || n.runs[last].Directed != kind.Directed {
		n.runs, last = task.Append(n.runs, kind), last+1
	}
	n.links.Append(source, target, weight)
	n.runs[last].End = n.links.Len()
}

// Links is a network's links as one graph.
type Links struct {
	graph.Edges
	Relation   []uint32 // for each edge, if the network has relations; NoRelation wraps around
	Parameters []Parameter
}

// Links returns the links of the given relations, or all if there are none. Where
// arcs and edges mix, the graph is directed and each edge is two arcs.
func (n *Network) Links(t *task.Task, relations []int) Links {
	wanted := func(r run) bool { return relations == nil || slices.Contains(relations, r.Relation) }
	arcs := slices.ContainsFunc(n.runs, func(r run) bool { return wanted(r) && r.Directed })
	edges := slices.ContainsFunc(n.runs, func(r run) bool { return wanted(r) && !r.Directed })
	directed := arcs || !edges && n.sawArcs && !n.sawEdges
	if n.Relations == nil && (!arcs || !edges) {
		out := Links{Edges: n.links, Parameters: n.parameters}
		out.Directed = directed
		return out
	}
	task.Reserve("reading this file", 60*float64(n.links.Len()+len(n.parameters)))
	out := Links{Edges: graph.Edges{Nodes: n.links.Nodes, Directed: directed}}
	e, parameters := 0, n.parameters
	for _, r := range n.runs {
		for ; e < r.End; e++ {
			t.Check()
			own := 0
			for own < len(parameters) && int(parameters[own].Row) == e {
				own++
			}
			u, v := n.links.Source[e], n.links.Target[e]
			if wanted(r) {
				out.add(u, v, n.links.Weight[e], r.Relation, parameters[:own])
				if directed && !r.Directed && u != v {
					out.add(v, u, n.links.Weight[e], r.Relation, parameters[:own])
				}
			}
			parameters = parameters[own:]
		}
	}
	return out
}

func (l *Links) add(source, target uint32, weight float64, relation int, parameters []Parameter) {
	for _, p := range parameters {
		p.Row = uint32(l.Len())
		l.Parameters = task.Append(l.Parameters, p)
	}
	l.Relation = task.Append(l.Relation, uint32(relation))
	l.Append(source, target, weight)
}
