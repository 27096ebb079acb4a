package significance

import (
	"math"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// end sums up the links at one node, or in a directed graph, those that leave it or enter it.
type end struct {
	// The greatest weight is kept apart from the sum of the others, which subtracting it from the
	// strength would lose if they are much smaller.
	top, rest float64
	degree    int
}

func (n *end) strength() float64 { return n.top + n.rest }

// include adds the links of another end.
func (n *end) include(other end) {
	lesser := other.top
	if lesser > n.top {
		lesser, n.top = n.top, lesser
	}
	n.rest += other.rest + lesser
	n.degree += other.degree
}

// sums holds what the models need to know of a whole graph.
type sums struct {
	out, in []end   // by node; in an undirected graph they are the same
	total   float64 // the weight of all links, each once
	links   int
}

// addUp checks the weights, and sums them up. It adds in the order of the rows, so that the
// rounding does not depend on the threads.
func addUp(t *task.Task, g *graph.Edges) (*sums, error) {
	task.Reserve("the nodes' strengths", 48*float64(g.Nodes))
	s := &sums{out: task.Make[end](g.Nodes), in: task.Make[end](g.Nodes)}
	var faults [2]error
	t.For(2, 1, func(_, side, _ int) {
		ends, nodes := s.out, g.Source
		if side == 1 {
			ends, nodes = s.in, g.Target
		}
		t.Serial(g.Len(), func(lo, hi int) {
			for e := lo; e < hi && faults[side] == nil; e++ {
				if w := g.Weight[e]; isLink(g, e) && w <= math.MaxFloat64 {
					ends[nodes[e]].include(end{top: w, degree: 1})
				} else {
					faults[side] = checkStrength(g, e)
				}
			}
		})
	})
	if faults[0] != nil {
		return nil, faults[0]
	}

	t.Serial(g.Nodes, func(lo, hi int) {
		for node := lo; node < hi; node++ {
			s.total += s.out[node].strength()
			s.links += s.out[node].degree
			if !g.Directed {
				s.out[node].include(s.in[node])
			}
		}
	})
	if !g.Directed {
		s.in = s.out
	}
	if s.total > math.MaxFloat64/4 {
		return nil, graph.Errorf("the weights add up to more than a float can hold; scale them down")
	}
	return s, nil
}

// checkStrength returns an error if an edge's weight is no strength. A loop may have any but NaN.
func checkStrength(g *graph.Edges, e int) error {
	switch w := g.Weight[e]; {
	case math.IsNaN(w):
		return graph.Transform{}.Check(e, w)
	case g.Source[e] == g.Target[e] || w == 0:
		return nil
	case w < 0:
		return graph.WithRemedies(graph.EdgeErrorf(e,
			"the weight %v is negative, but a statistical backbone takes weights as strengths", w),
			"leave out the negative edges",
			"for the size of correlations {pass} {similarity=abs_correlation}")
	default:
		return graph.WithRemedies(graph.EdgeErrorf(e, "the weight is infinite, but a statistical "+
			"backbone takes weights as strengths, and adds them up"), "leave that edge out")
	}
}
