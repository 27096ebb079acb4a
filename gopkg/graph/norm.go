package graph

import (
	"math"

	"graphspine/gopkg/task"
)

// Norm measures paths by the Minkowski r-norm of their distances. Searches work
// on costs, which Join combines along a path.
//
// Where it can, a cost is a scaled r-th power and Join is a plain sum. Where the
// powers would leave the range of float64, a cost is the distance itself and Join
// takes the norm in a way that cannot overflow. At r = ∞ Join is the maximum.
type Norm struct {
	R        float64
	Additive bool    // Join is a + b
	Zero     float64 // the cost of the empty path
	Half     float64 // the cost of half an edge, over the cost of the edge
	scale    float64 // a power of two, so that scaling is exact
	shrink   float64
}

// maxExponent bounds the binary exponent of additive costs, leaving room for
// long sums above and for the tolerance below.
const maxExponent = 900

// NewNorm returns the norm for positive distances between low and high. A path
// beats an edge when it is shorter by more than the relative tolerance rtol.
func NewNorm(r, rtol, low, high float64) Norm {
	if math.IsInf(r, 1) {
		return Norm{R: r, Zero: math.Inf(-1), Half: 1, scale: 1, shrink: 1}
	}
	if low > high {
		low, high = 1, 1
	}
	_, least := math.Frexp(low)
	_, greatest := math.Frexp(high)
	middle := max(-1000, min(1000, (least+greatest)/2))
	n := Norm{R: r, Additive: true, Half: 0.5, scale: math.Ldexp(1, -middle), shrink: math.Pow(1-rtol, r)}
	if unscaled := (Norm{R: r, Additive: true, scale: 1}); unscaled.Covers(low) && unscaled.Covers(high) {
		n.scale = 1
	}
	if n.Covers(low) && n.Covers(high) && n.shrink > 0x1p-60 {
		return n
	}
	return Norm{R: r, Half: math.Pow(0.5, 1/r), scale: 1, shrink: 1 - rtol}
}

// Covers reports whether a distance has a cost within range.
func (n *Norm) Covers(distance float64) bool {
	return !n.Additive || distance == 0 || distance > math.MaxFloat64 ||
		n.R*math.Abs(math.Log2(distance*n.scale)) <= maxExponent
}

// Costs returns the norm for a graph weighted by distance, and the graph weighted by cost.
func (g *Edges) Costs(t *task.Task, r, rtol float64) (*Edges, Norm) {
	var low, high float64
	if !math.IsInf(r, 1) {
		low, high = g.WeightRange(t, 0)
	}
	n := NewNorm(r, rtol, low, high)
	if !n.Additive || r == 1 && n.scale == 1 {
		return g, n
	}
	return g.Reweighted(t, n.Cost), n
}

// Bottleneck reports whether r is infinite.
func (n *Norm) Bottleneck() bool { return n.R > math.MaxFloat64 }

// Cost converts a distance to a cost.
func (n *Norm) Cost(distance float64) float64 {
	x := distance * n.scale
	switch {
	case !n.Additive || n.R == 1:
		return x
	case n.R == 2:
		return x * x
	default:
		return math.Pow(x, n.R)
	}
}

// Length converts the cost of a path back to a distance.
func (n *Norm) Length(cost float64) float64 {
	if !n.Additive {
		return cost
	}
	return math.Pow(cost, 1/n.R) / n.scale
}

// Limit is the cost that a path must stay below to beat an edge of the given cost.
func (n *Norm) Limit(cost float64) float64 { return cost * n.shrink }

// Join is the cost of two paths laid end to end.
func (n *Norm) Join(a, b float64) float64 {
	if n.Additive {
		return a + b
	}
	return n.join(a, b)
}

func (n *Norm) join(a, b float64) float64 {
	if a < b {
		a, b = b, a
	}
	// 1 - b/a is at most -log(b/a), so the last test finds powers below rounding.
	if n.Bottleneck() || b == 0 || a > math.MaxFloat64 || n.R*(1-b/a) > 40 {
		return a
	}
	return a * math.Exp(math.Log1p(math.Exp(n.R*math.Log(b/a)))/n.R)
}

// Remaining is at least the cost that may follow a start while the whole stays below limit.
func (n *Norm) Remaining(limit, start float64) float64 {
	if n.Additive {
		return limit*(1+1e-13) - start
	}
	return limit
}
