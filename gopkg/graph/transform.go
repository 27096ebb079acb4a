package graph

import "math"

// Similarity names the transform that turns weights into distances.
type Similarity string

// The transforms, each with the distance that it gives for a weight w. Under Inverse,
// InverseMinusOne and NegLog, a similarity of 0 is no link. Distance is the zero value.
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

// correlationSlack is like unitSlack, but wider: correlations are often computed in float32.
const correlationSlack = 1 + 1e-6

const (
	leastNormal     = 0x1p-1022 // below this a float64 is subnormal, and loses precision
	leastInvertible = 0x1p-1023 // not far below this, 1/w overflows
)

// Transform turns the weights of one graph into distances. [Edges.FitTransform] makes one.
type Transform struct {
	Similarity Similarity
	// Ordinal says that only the order of distances matters, as at r = ∞. Then
	// negative distances are allowed, and a similarity w becomes -w, which no
	// rounding can turn into a false tie.
	Ordinal   bool
	Low, High float64 // the least and greatest weight, which only Reflect needs
}

// Check returns an error about the given edge if the transform cannot take its weight w.
func (f Transform) Check(edge int, w float64) error {
	const anyWeights = "for weights of any sign and size use {similarity=reflect}"
	fault := func(format string, remedies ...string) error {
		return WithRemedies(EdgeErrorf(edge, format, w), remedies...)
	}
	outOfRange := func() string { return `, outside the range of "` + string(f.Similarity) + `"` }
	switch {
	case math.IsNaN(w):
		return WithRemedies(EdgeErrorf(edge, "the weight is missing or NaN"),
			"drop that edge or give it a weight")
	case f.Similarity == Distance:
		if w < 0 && !f.Ordinal {
			return fault("the distance %v is negative, so it cannot be added to others "+
				"(pruning at r=inf allows it)",
				"if the weights are similarities, use {similarity=reflect}")
		}
	case f.Similarity == Reflect:
		overflows := math.IsInf(f.High-w, 0) && !math.IsInf(f.High, 0) && !f.Ordinal
		if math.IsInf(w, 0) || overflows {
			return fault(`"reflect" needs a finite range of weights, and this one is %v`)
		}
	case f.Similarity == Correlation || f.Similarity == AbsCorrelation:
		if math.Abs(w) > correlationSlack {
			return fault("the weight %v is no correlation, which lies from -1 to 1", anyWeights)
		}
	case w < 0:
		return fault("the similarity %v is negative"+outOfRange(),
			anyWeights, "for correlations use {similarity=correlation}")
	case w > unitSlack && f.Similarity != Inverse:
		return fault("the similarity %v is above 1"+outOfRange(), anyWeights)
	case w > 0 && w < leastInvertible && f.Similarity != NegLog && !f.Ordinal:
		return fault("the similarity %v is too small to invert", "scale the weights up")
	}
	return nil
}

// Apply returns the distance for a weight that passed Check.
func (f Transform) Apply(w float64) float64 {
	// The first switch brings a weight within the slack back into its range.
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
	case f.Similarity == NegLog:
		return 0 - Log(w) // unlike a minus sign, this gives +0 for w = 1
	case f.Similarity == Correlation || f.Similarity == AbsCorrelation:
		return math.Sqrt(2 * (1 - w))
	default:
		return f.High - w + max(f.Low, 0) // Reflect
	}
}

// Log is math.Log, which on amd64 misreads subnormal numbers.
func Log(x float64) float64 {
	if x < leastNormal {
		return math.Log(x*0x1p64) - 64*math.Ln2
	}
	return math.Log(x)
}
