package lanes

import (
	"math"
	"testing"

	"pgregory.net/rapid"
)

// TestEachFormMatchesAPlainLoop tests the portable form on every processor, and the vector form
// too where there is one.
func TestEachFormMatchesAPlainLoop(t *testing.T) {
	hasVector := vector
	defer func() { vector = hasVector }()
	vector = false
	t.Run("portable", rapid.MakeCheck(compareWithPlainLoop))
	if hasVector {
		vector = true
		t.Run("vector", rapid.MakeCheck(compareWithPlainLoop))
	}
}

func compareWithPlainLoop(t *rapid.T) {
	const nodes = 96
	number := rapid.SampledFrom([]float64{
		math.Inf(-1), -1, math.Copysign(0, -1), 0, 1, 2, math.Inf(1), math.NaN(),
	})
	weights := (*[Width]float64)(rapid.SliceOfN(number, Width, Width).Draw(t, "weights"))
	low, high := number.Draw(t, "low"), number.Draw(t, "high")
	ends := rapid.SliceOfN(rapid.Uint32Range(0, nodes-1), Width, Width)
	source := (*[Width]uint32)(ends.Draw(t, "source"))
	target := (*[Width]uint32)(ends.Draw(t, "target"))
	set := rapid.SliceOfN(rapid.Uint32(), nodes/32, nodes/32).Draw(t, "set")
	label := rapid.SliceOfN(rapid.Uint32Range(0, 2), nodes, nodes).Draw(t, "label")

	inSet := func(node uint32) bool { return set[node/32]&(1<<(node%32)) != 0 }
	var within, inside, alike uint64
	for i := range Width {
		if low <= weights[i] && weights[i] <= high {
			within |= 1 << i
		}
		if inSet(source[i]) && inSet(target[i]) {
			inside |= 1 << i
		}
		if label[source[i]] == label[target[i]] {
			alike |= 1 << i
		}
	}
	got := [3]uint64{
		Within(weights, low, high), Inside(set, source, target), Alike(label, source, target),
	}
	if want := [3]uint64{within, inside, alike}; got != want {
		t.Fatalf("Within, Inside and Alike gave %x, want %x", got, want)
	}
}
