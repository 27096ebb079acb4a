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
	FirstMode         int            // in a two-mode network, the vertices of the first; else 0
	Relations         map[int]string // the name of each relation's number, which may be empty
	Weighted          bool           // whether any link was given a weight
	Vertices          Vertices       `json:"-"`

	links             graph.Edges
	runs              []linkRun
	parameters        []Parameter // of the links, by rising row
	declared          bool        // whether its *Vertices line has been read
	uncounted         bool        // whether that line gave no number, so that the links set it
	sawArcs, sawEdges bool        // whether it has such sections, even empty ones
	oddWord           string      // the first word that stood where a weight should be
	oddWordLine       int         // the line of that word, or 0 if there is none
}

// Vertices holds the vertex lines of a network as columns. A vertex without a line is not listed.
type Vertices struct {
	Rows        []uint32 // each vertex's number in the file, minus 1
	Labels      []string
	Coordinates [3][]float64 // x, y and z; NaN where one is missing
	Parameters  []Parameter
}

// linkRun describes consecutive links of one relation and direction. They end before the row End.
type linkRun struct {
	Relation int
	Directed bool
	End      int
}

// add appends a link with the relation and direction of kind.
func (n *Network) add(kind linkRun, source, target uint32, weight float64) {
	last := len(n.runs) - 1
	continues := last >= 0 &&
		n.runs[last].Relation == kind.Relation && n.runs[last].Directed == kind.Directed
	if !continues {
		n.runs = task.Append(n.runs, kind)
		last++
	}
	n.links.Append(source, target, weight)
	n.runs[last].End = n.links.Len()
}

// Links is a network's links as one graph.
type Links struct {
	graph.Edges
	// Relation holds each edge's relation, if the network has any. NoRelation is math.MaxUint32.
	Relation   []uint32
	Parameters []Parameter
}

// Links returns the links of the given relations, or all the links if relations is nil. In Pajek
// an arc is directed and an edge is not. Where the two mix, the graph is directed and each edge
// becomes two arcs. The result may share its memory with the network.
func (n *Network) Links(t *task.Task, relations []int) Links {
	wanted := func(r linkRun) bool {
		return relations == nil || slices.Contains(relations, r.Relation)
	}
	hasArcs := slices.ContainsFunc(n.runs, func(r linkRun) bool { return wanted(r) && r.Directed })
	hasEdges := slices.ContainsFunc(n.runs, func(r linkRun) bool {
		return wanted(r) && !r.Directed
	})
	directed := hasArcs
	if !hasArcs && !hasEdges { // there are no links, so go by the sections
		directed = n.sawArcs && !n.sawEdges
	}
	mixed := hasArcs && hasEdges
	if n.Relations == nil && !mixed {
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
			own := 0 // how many of the parameters belong to this link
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
