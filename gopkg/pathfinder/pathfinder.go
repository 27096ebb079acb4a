// Package pathfinder prunes a graph to its Pathfinder network PFNET(r, q).
//
// An edge is dropped exactly when the input has a strictly shorter path of at
// most q links between its ends, lengths being Minkowski r-norms. Ties are kept,
// loops and infinite distances are dropped, and each parallel edge is judged
// alone. Every method gives the same edges, on any number of threads.
package pathfinder

import (
	"math"

	"github.com/RoaringBitmap/roaring"

	"graphspine/gopkg/dense"
	"graphspine/gopkg/detour"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/spanning"
	"graphspine/gopkg/task"
)

// Method names an algorithm.
type Method string

// The methods.
const (
	Auto       Method = "auto"
	MST        Method = "mst"         // filter-Borůvka: undirected, r = ∞, q = n−1
	Sparse     Method = "sparse"      // a bounded search for each edge
	Floyd      Method = "floyd"       // Floyd–Warshall: q = n−1
	Binary     Method = "binary"      // repeated squaring
	ThreePhase Method = "three_phase" // triangles, local labels, then bounded search
)

// DefaultTolerance is far above the rounding error of a sum and far below any
// difference that data can mean.
const DefaultTolerance = 1e-12

// Options choose the network, and how it is found.
type Options struct {
	R          float64 // at least 1; may be +Inf
	Q          int     // at least 1; 0 means n−1
	Tolerance  float64 // for finite r, shorter means below weight × (1 − Tolerance)
	Similarity graph.Similarity
	Method     Method
}

// Prune returns the rows of the edges in PFNET(r, q), and the method that found them.
func Prune(t *task.Task, g *graph.Edges, o Options) (*roaring.Bitmap, Method, error) {
	p, err := NewProblem(t, g, o)
	if err != nil {
		return nil, "", err
	}
	kept, method, err := p.Solve(o.Method)
	if err != nil {
		return nil, "", err
	}
	return kept.Bitmap(t), method, nil
}

// Problem is a graph with checked parameters.
type Problem struct {
	Distances *graph.Edges
	R         float64
	MaxLinks  int // q, or detour.Unlimited where q ≥ n−1
	Tolerance float64
	Share     Share // for the sparse methods
	Searched  int   // how many edges a sparse method left to its last phase

	transform    graph.Transform
	outer, inner graph.Mask // if known, networks that contain the answer and that lie within it
	t            *task.Task
	kernel       dense.Kernel
	costs        *graph.Edges
	norm         graph.Norm
	index        *detour.Index // of all links, built on first use
}

// Check refuses parameters for which PFNET(r, q) is not defined.
func (o Options) Check() error {
	switch {
	case !(o.R >= 1):
		return graph.Errorf("r must be at least 1 (or inf), not %v", o.R)
	case o.Q < 0:
		return graph.Errorf("q must be at least 1, not %d", o.Q)
	case !(o.Tolerance >= 0 && o.Tolerance < 1):
		return graph.Errorf("rtol must be at least 0 and below 1, not %v", o.Tolerance)
	}
	return nil
}

// NewProblem checks the parameters and the weights.
func NewProblem(t *task.Task, g *graph.Edges, o Options) (*Problem, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	distances, err := g.Distances(t, o.Similarity, math.IsInf(o.R, 1))
	if err != nil {
		return nil, err
	}
	p := &Problem{Distances: distances, R: o.R, MaxLinks: detour.Unlimited, Tolerance: o.Tolerance, t: t, kernel: dense.Kernels[0]}
	if p.transform, err = g.FitTransform(t, o.Similarity, math.IsInf(o.R, 1)); err != nil {
		return nil, err
	}
	if o.Q > 0 && o.Q < g.Nodes-1 {
		if _, linked := g.NumberLinked(t); o.Q < linked-1 {
			p.MaxLinks = o.Q
		}
	}
	return p, nil
}

// Solve marks the edges that are kept, and says which method it used.
func (p *Problem) Solve(method Method) (kept graph.Mask, used Method, err error) {
	if err := p.admit(method); err != nil {
		return nil, "", err
	}
	// Methods add up a path in different orders, so they could differ on a path
	// within rounding of the limit. The default tolerance is where no real data
	// puts one. Any other (0, say) may be, so the method drops only what is clearly
	// beaten, and one search, the same for all methods, settles the rest.
	settle := p.Tolerance != DefaultTolerance && !math.IsInf(p.R, 1)
	tolerance := p.Tolerance
	if settle {
		tolerance += DefaultTolerance * (1 - tolerance)
	}
	p.costs, p.norm = p.Distances.Costs(p.t, p.R, tolerance)
	p.index = nil
	if method == Auto {
		method = p.choose()
	}
	switch method {
	case MST:
		kept = spanning.UnionOfForests(p.t, p.Distances)
	case Sparse, ThreePhase:
		kept = p.sparse(method == ThreePhase)
	default:
		kept = p.dense(method)
	}
	if settle {
		p.costs, p.norm = p.Distances.Costs(p.t, p.R, p.Tolerance)
		p.index = nil
		p.test(p.Index(), kept, kept, p.MaxLinks, 1)
	}
	return kept, method, nil
}

// admit refuses a method that cannot serve the parameters.
func (p *Problem) admit(method Method) error {
	const instead = `; use method="auto"`
	switch method {
	case Auto, Sparse, ThreePhase, Binary:
		return nil
	case MST, Floyd:
	default:
		return graph.Errorf(`unknown method %q: use "auto", "mst", "sparse", "three_phase", "floyd" or "binary"`, method)
	}
	switch {
	case p.MaxLinks != detour.Unlimited:
		return graph.Errorf("method %q serves only q = n-1, not q=%d%s", method, p.MaxLinks, instead)
	case method == MST && !math.IsInf(p.R, 1):
		return graph.Errorf("method %q serves only r=inf, not r=%v%s", method, p.R, instead)
	case method == MST:
		return p.Distances.RequireUndirected(`method "mst"`)
	}
	return nil
}

// Index returns the search index of all links. Call it during or after Solve.
func (p *Problem) Index() *detour.Index {
	if p.index == nil {
		use := p.outer
		if use == nil || p.MaxLinks != detour.Unlimited {
			use = p.costs.Links(p.t)
		}
		p.index = detour.NewIndex(p.t, p.costs, p.norm, use)
	}
	return p.index
}

// dense compares each edge with the all-pairs costs.
func (p *Problem) dense(method Method) graph.Mask {
	g := p.costs
	var best *dense.Matrix
	if method == Floyd {
		best = dense.NewMatrix(p.t, g, p.norm, p.kernel, 1)
		best.FloydWarshall()
	} else {
		best = dense.NewMatrix(p.t, g, p.norm, p.kernel, dense.Copies(p.MaxLinks)).Power(p.MaxLinks)
	}
	return graph.Where(p.t, g.Len(), func(e int) bool {
		return g.IsLink(e) && best.Cost(g.Source[e], g.Target[e]) >= p.norm.Limit(g.Weight[e])
	})
}
