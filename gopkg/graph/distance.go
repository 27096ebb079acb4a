package graph

import (
	"math"
	"slices"

	"graphspine/gopkg/internal/lanes"
	"graphspine/gopkg/task"
)

// Similarity names the transform that turns weights into distances.
type Similarity string

// The transforms. Under Inverse, InverseMinusOne and NegLog, a similarity of 0 is no link.
const (
	Distance        Similarity = ""                  // w
	Inverse         Similarity = "inverse"           // 1/w
	InverseMinusOne Similarity = "inverse_minus_one" // 1/w - 1
	NegLog          Similarity = "neglog"            // -log w
	Reflect         Similarity = "reflect"           // min + max - w; max - w where min < 0
	Correlation     Similarity = "correlation"       // √(2(1 - w))
	AbsCorrelation  Similarity = "abs_correlation"   // √(2(1 - |w|))
)

// unitSlack lets a cosine that rounding pushed just above 1 count as 1.
const unitSlack = 1 + 1e-12

// correlationSlack does the same for correlations, which are often computed in float32.
const correlationSlack = 1 + 1e-6

// Transform is a Similarity fitted to a graph.
type Transform struct {
	Similarity Similarity
	// Ordinal says that only the order of distances matters, as at r = ∞. Then
	// negative distances are allowed, and a similarity w becomes -w, which no
	// rounding can turn into a false tie.
	Ordinal   bool
	Low, High float64 // the range of the weights, for Reflect
}

// Check returns an error if the weight of the given edge is outside the domain.
func (f Transform) Check(edge int, w float64) error {
	const hint = `; for weights of any sign and size use similarity="reflect"`
	switch {
	case math.IsNaN(w):
		return EdgeErrorf(edge, "the weight is missing or NaN; drop that edge or give it a weight")
	case f.Similarity == Distance:
		if w < 0 && !f.Ordinal {
			return EdgeErrorf(edge, "the distance %v is negative, so it cannot be added to others (pruning at r=inf allows it); "+
				`if the weights are similarities, use similarity="reflect"`, w)
		}
	case f.Similarity == Reflect:
		if math.IsInf(w, 0) || math.IsInf(f.High-w, 0) && !math.IsInf(f.High, 0) && !f.Ordinal {
			return EdgeErrorf(edge, `similarity="reflect" needs a finite range of weights, and this one is %v`, w)
		}
	case f.Similarity == Correlation || f.Similarity == AbsCorrelation:
		if math.Abs(w) > correlationSlack {
			return EdgeErrorf(edge, "the weight %v is no correlation, which lies from -1 to 1%s", w, hint)
		}
	case w < 0:
		return EdgeErrorf(edge, "the similarity %v is negative, outside the range of %q%s"+
			`, and for correlations similarity="correlation"`, w, f.Similarity, hint)
	case w > unitSlack && f.Similarity != Inverse:
		return EdgeErrorf(edge, "the similarity %v is above 1, outside the range of %q%s", w, f.Similarity, hint)
	case w > 0 && w < 0x1p-1023 && f.Similarity != NegLog && !f.Ordinal:
		return EdgeErrorf(edge, "the similarity %v is too small to invert; scale the weights up", w)
	}
	return nil
}

// Apply returns the distance for a weight that passed Check.
func (f Transform) Apply(w float64) float64 {
	switch {
	case f.Similarity == Distance:
		return w
	case f.Similarity == Correlation:
		w = max(-1, min(w, 1))
	case f.Similarity == AbsCorrelation:
		w = min(math.Abs(w), 1)
	case w == 0 && f.Similarity != Reflect:
		return math.Inf(1)
	case f.Similarity == InverseMinusOne || f.Similarity == NegLog:
		w = min(w, 1)
	}
	switch {
	case f.Ordinal:
		return -w
	case f.Similarity == Inverse:
		return 1 / w
	case f.Similarity == InverseMinusOne:
		return (1 - w) / w
	case f.Similarity == NegLog && w < 0x1p-1022: // math.Log misreads subnormal numbers on amd64
		return 64*math.Ln2 - math.Log(w*0x1p64)
	case f.Similarity == NegLog:
		return 0 - math.Log(w)
	case f.Similarity == Correlation || f.Similarity == AbsCorrelation:
		return math.Sqrt(2 * (1 - w))
	default:
		return f.High - w + max(f.Low, 0)
	}
}

// FitTransform returns the transform for this graph's weights.
func (g *Edges) FitTransform(t *task.Task, similarity Similarity, ordinal bool) (Transform, error) {
	f := Transform{Similarity: similarity, Ordinal: ordinal}
	switch similarity {
	case Distance, Inverse, InverseMinusOne, NegLog, Correlation, AbsCorrelation:
	case Reflect:
		f.Low, f.High = g.WeightRange(t, math.Inf(-1))
	default:
		return f, Errorf(`unknown similarity %q: use "inverse", "inverse_minus_one", "reflect", "neglog", `+
			`"correlation" or "abs_correlation"`, similarity)
	}
	return f, nil
}

// WeightRange returns the least and greatest weight above floor among the links.
func (g *Edges) WeightRange(t *task.Task, floor float64) (low, high float64) {
	lows, highs := task.Filled(t, t.Threads(), math.Inf(1)), task.Filled(t, t.Threads(), math.Inf(-1))
	t.For(g.Len(), task.Block, func(worker, lo, hi int) {
		low, high := lows[worker], highs[worker]
		for e := lo; e < hi; e++ {
			if w := g.Weight[e]; (w < low || w > high) && w > floor && g.IsLink(e) {
				low, high = min(low, w), max(high, w)
			}
		}
		lows[worker], highs[worker] = low, high
	})
	return slices.Min(lows), slices.Max(highs)
}

// Distances checks the weights and returns the graph weighted by distance. The
// error names the first edge at fault. A loop may have any weight but NaN.
func (g *Edges) Distances(t *task.Task, similarity Similarity, ordinal bool) (*Edges, error) {
	f, err := g.FitTransform(t, similarity, ordinal)
	if err != nil {
		return nil, err
	}
	return g.Transformed(t, f)
}

// Transformed is Distances under a transform that is already fitted.
func (g *Edges) Transformed(t *task.Task, f Transform) (*Edges, error) {
	similarity := f.Similarity
	faults := make([]error, (g.Len()+task.Block-1)/task.Block)
	least, usual := 0x1p-1023, 1.0 // weights between these need no closer look
	switch similarity {
	case Distance:
		least, usual = 0, math.Inf(1)
	case Inverse:
		usual = math.Inf(1)
	}
	t.For(g.Len(), task.Block, func(_, lo, hi int) {
		for e := lo; e < hi; e++ {
			if e%lanes.Width == 0 && e+lanes.Width <= hi && ^lanes.Within((*[lanes.Width]float64)(g.Weight[e:]), least, usual) == 0 {
				e += lanes.Width - 1
			} else if w := g.Weight[e]; !(least <= w && w <= usual) && (g.Source[e] != g.Target[e] || math.IsNaN(w)) {
				if err := f.Check(e, w); err != nil {
					faults[lo/task.Block] = err
					return
				}
			}
		}
	})
	for _, err := range faults {
		if err != nil {
			return nil, err
		}
	}
	if similarity == Distance {
		return g, nil
	}
	out := g.Reweighted(t, f.Apply)
	t.For(g.Len(), task.Block, func(_, lo, hi int) {
		for e := lo; e < hi; e++ {
			if g.Source[e] == g.Target[e] { // its weight was not checked, and may have given NaN
				out.Weight[e] = math.Inf(1)
			}
		}
	})
	return out, nil
}

// Summable returns the distances in a unit in which no path's length overflows, and that
// unit. It is a power of two, so nothing is rounded, and it is 1 for all but huge distances.
func (g *Edges) Summable(t *task.Task) (scaled *Edges, unit float64, err error) {
	low, high := g.WeightRange(t, 0)
	// A search adds two paths, each of fewer links than there are nodes.
	bound := 4 * float64(g.Nodes)
	if high <= math.MaxFloat64/bound {
		return g, 1, nil
	}
	_, exponent := math.Frexp(bound)
	unit = math.Ldexp(1, exponent)
	if low/unit < 0x1p-1022 {
		return nil, 0, Errorf("distances from %v to %v are too far apart to be added up; "+
			"raise the least or lower the greatest", low, high)
	}
	return g.Reweighted(t, func(w float64) float64 { return w / unit }), unit, nil
}

// Reweighted returns the same edges with f applied to every weight.
func (g *Edges) Reweighted(t *task.Task, f func(float64) float64) *Edges {
	out := *g
	out.Weight = task.Make[float64](g.Len())
	t.For(g.Len(), task.Block, func(_, lo, hi int) {
		for e := lo; e < hi; e++ {
			out.Weight[e] = f(g.Weight[e])
		}
	})
	return &out
}
