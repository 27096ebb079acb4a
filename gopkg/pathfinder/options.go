package pathfinder

import "graphspine/gopkg/graph"

// Options choose the network, and how it is found. Only R must be set.
type Options struct {
	// R is the exponent of the norm that measures a path: 1 adds up its distances, and +Inf takes
	// the greatest. It must be at least 1.
	R float64
	// Q is the most links that a detour may have. Zero means n−1, which is no limit.
	Q int
	// Tolerance says how much shorter a detour must be. Its zero value means DefaultTolerance.
	Tolerance Tolerance
	// Similarity turns the weights into distances. Its zero value takes them as distances.
	Similarity graph.Similarity
	// Method is the algorithm. Its zero value means Auto.
	Method Method
}

// Check refuses parameters for which PFNET(r, q) is not defined.
func (o Options) Check() error {
	tolerance := o.Tolerance.Value()
	switch {
	case !(o.R >= 1): // written so that NaN fails too
		return graph.Errorf("r must be at least 1 (or inf), not %v", o.R)
	case o.Q < 0:
		return graph.Errorf("q must be at least 1, not %d", o.Q)
	case !(tolerance >= 0 && tolerance < 1):
		return graph.Errorf("rtol must be at least 0 and below 1, not %v", tolerance)
	}
	return nil
}

// Method names an algorithm. The empty name means Auto.
type Method string

// The methods, with the parameters that each is limited to. All give the same edges.
const (
	Auto        Method = "auto"        // whichever should finish first
	MST         Method = "mst"         // filter-Borůvka; only undirected, r = ∞ and q = n−1
	Sparse      Method = "sparse"      // a bounded search for each edge
	Floyd       Method = "floyd"       // Floyd–Warshall; only q = n−1
	Binary      Method = "binary"      // repeated squaring of the matrix
	ThreePhase  Method = "three_phase" // triangles, then two-hop labels, then a bounded search
	Topological Method = "topological" // sweeps for many sources at once; only directed and q = n−1
)

// DefaultTolerance is the relative tolerance that applies unless another is given. It is far
// above the rounding error of a sum, and far below any difference that data can mean.
const DefaultTolerance = 1e-12

// Tolerance keeps rounding from breaking a tie. For finite r, a path beats an edge only if its
// length is below distance × (1 − tolerance), so that by default 0.1 + 0.7 ties with 0.8. At
// r = ∞ nothing is added up, and distances are compared exactly.
//
// The zero value means [DefaultTolerance]. [RelativeTolerance] makes any other, including 0.
type Tolerance struct {
	value float64
	given bool
}

// RelativeTolerance returns the tolerance rtol, which must be at least 0 and below 1. With 0, a
// path beats an edge if it is shorter at all, even by a rounding error.
func RelativeTolerance(rtol float64) Tolerance { return Tolerance{value: rtol, given: true} }

// Value returns the tolerance as a number.
func (t Tolerance) Value() float64 {
	if !t.given {
		return DefaultTolerance
	}
	return t.value
}
