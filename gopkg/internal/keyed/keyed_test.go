package keyed

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"graphspine/gopkg/task"
)

func TestSortAndHeapMatchTheLibrary(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	special := []float64{0, math.Copysign(0, -1), -1, 1, math.Inf(1), math.Inf(-1), 5e-324}
	for name, key := range map[string]func() float64{
		"equal":   func() float64 { return 3 },
		"special": func() float64 { return special[random.IntN(len(special))] },
		"close":   func() float64 { return 1 + float64(random.IntN(5000))*0x1p-52 },
		"spread": func() float64 {
			return random.NormFloat64() * math.Pow(10, float64(random.IntN(40)))
		},
	} {
		for _, n := range []int{0, 1, 31, 200, 3000, 4*task.Block + 7} {
			items, heap := make([]Item, n), Heap{}
			for i := range items {
				items[i] = Item{Key: key(), Edge: uint32(i)}
				heap.Push(items[i])
			}
			want := slices.Clone(items)
			slices.SortStableFunc(want, func(a, b Item) int { return cmp.Compare(a.Key, b.Key) })
			Sort(task.New(3), items, make([]Item, n))
			if !slices.Equal(items, want) {
				t.Fatalf("%d %s keys are not sorted stably", n, name)
			}
			for i := range want {
				if got := heap.Pop().Key; got != want[i].Key {
					t.Fatalf("%s: pop %d gave %v, want %v", name, i, got, want[i].Key)
				}
			}
		}
	}
}

func BenchmarkSort(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	unsorted := make([]Item, 1<<19)
	for i := range unsorted {
		unsorted[i] = Item{Key: random.Float64(), Edge: uint32(i)}
	}
	items, scratch := slices.Clone(unsorted), slices.Clone(unsorted)
	for b.Loop() {
		copy(items, unsorted)
		Sort(task.New(0), items, scratch)
	}
}
