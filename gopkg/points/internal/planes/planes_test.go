package planes

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// plainCount goes through the columns one by one.
func plainCount(r *Rows, u, v uint32) (count int32) {
	x, y := r.Row(u), r.Row(v)
	bit := func(row []uint64, plane, column int) uint64 {
		return row[plane*PlaneWords+column/64] >> (column % 64) & 1
	}
	first := 0
	for _, planes := range r.Planes {
		if r.HasGaps {
			first++
		}
		for column := range BlockColumns {
			differ := uint64(0)
			for plane := first; plane < first+int(planes); plane++ {
				differ |= bit(x, plane, column) ^ bit(y, plane, column)
			}
			if r.HasGaps {
				differ &= bit(x, first-1, column) & bit(y, first-1, column)
			}
			count += int32(differ)
		}
		first += int(planes)
	}
	return count
}

func countsAsTheDefinitionDoes(t *rapid.T) {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	r := &Rows{
		Planes:  rapid.SliceOfN(rapid.Uint8Range(1, 12), 0, 5).Draw(t, "planes"),
		HasGaps: rapid.Bool().Draw(t, "gaps"),
	}
	r.RowWords = (13*len(r.Planes) + 1) * PlaneWords
	for range 4 * r.RowWords {
		r.Words = append(r.Words, random.Uint64()&random.Uint64())
	}
	others, counts := []uint32{3, 0, 1, 2, 1}, []int32{1 << 30, -1, 0, 0, 0}
	for i := 2; i < len(others); i++ {
		counts[i] = plainCount(r, 2, others[i]) - random.Int32N(2)*random.Int32N(400)
	}
	limits := [5]int32(counts)
	r.Count(2, others, counts)
	for i, got := range counts {
		want := plainCount(r, 2, others[i])
		if hasStopped := limits[i] < got && got < want; got != want && !hasStopped {
			t.Fatalf("got %d under the limit %d, want %d", got, limits[i], want)
		}
	}
}

func TestEachFormCountsAsTheDefinitionDoes(t *testing.T) {
	defer func(hasVector bool) { vector = hasVector }(vector)
	t.Run("own", rapid.MakeCheck(countsAsTheDefinitionDoes))
	vector = false
	t.Run("portable", rapid.MakeCheck(countsAsTheDefinitionDoes))
}

// BenchmarkInstructions is small, since tests/benchmarks/arm.py counts its instructions one by one.
func BenchmarkInstructions(b *testing.B) {
	r := &Rows{Planes: slices.Repeat([]uint8{8}, 12), HasGaps: true, RowWords: 12 * 9 * PlaneWords}
	r.Words = make([]uint64, r.RowWords)
	others, counts := make([]uint32, 1000), make([]int32, 1000)
	defer func(hasVector bool) { vector = hasVector }(vector)
	for _, form := range []string{"own", "portable"} {
		vector = vector && form == "own"
		b.Run("profiles/"+form, func(b *testing.B) {
			for b.Loop() {
				r.Count(0, others, counts)
			}
		})
	}
}
