package spanning

import (
	"math"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/internal/lanes"
)

// SieveWidth is how many rows [Sieve.Passes] tests at once.
const SieveWidth = lanes.Width

// Sieve rules edges out of a band, by the tests that can take many rows at once.
type Sieve struct {
	Low, Top float64  // the band's weights lie from Low to Top
	Giant    []uint32 // a bit for each node of one large fragment, or nil
	Fragment []uint32 // the fragment of each node, or nil
}

// Passes returns a bit for each of the [SieveWidth] rows from the given one on, the first in the
// lowest bit. A row whose bit is clear is not in the band, or lies at or beyond end. The caller
// must still test the weight and the ends of the others.
func (s *Sieve) Passes(g *graph.Edges, row, end int) uint64 {
	if missing := row + SieveWidth - end; missing > 0 {
		return lanes.All >> missing
	}
	marks := lanes.All
	if s.Low > math.Inf(-1) || s.Top < math.MaxFloat64 {
		marks = lanes.Within((*[SieveWidth]float64)(g.Weight[row:]), s.Low, s.Top)
	}
	source, target := (*[SieveWidth]uint32)(g.Source[row:]), (*[SieveWidth]uint32)(g.Target[row:])
	if s.Giant != nil {
		marks &^= lanes.Inside(s.Giant, source, target)
	} else if s.Fragment != nil {
		marks &^= lanes.Alike(s.Fragment, source, target)
	}
	return marks
}
