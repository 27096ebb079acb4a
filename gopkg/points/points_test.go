package points

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/spanning"
	"graphspine/gopkg/task"
)

// The sides of a square tie, and beat its diagonals.
func Example() {
	square := Set{Dimensions: 2, Values: []float64{0, 0, 0, 1, 1, 0, 1, 1}, Metric: Euclidean}
	kept, err := Prune(task.New(0), square, AllMinimumTrees)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(kept.Source, kept.Target, kept.Weight)
	// Output: [0 0 1 2] [1 2 3 3] [1 1 1 1]
}

// drawSet returns points full of ties and near-ties, which may lie in groups that are far apart.
func drawSet(t *rapid.T) Set {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	set := Set{
		Dimensions: rapid.SampledFrom([]int{1, 2, 3, 7, 40}).Draw(t, "dimensions"),
		Metric:     rapid.SampledFrom([]Metric{Euclidean, Cosine}).Draw(t, "metric"),
	}
	levels := rapid.SampledFrom([]int{1, 2, 5, 1000}).Draw(t, "levels")
	noise := rapid.SampledFrom([]float64{0, 1e-15, 1e-7, 1}).Draw(t, "noise")
	offset := rapid.SampledFrom([]float64{0, 30, 1e4, 1e9, 1e30}).Draw(t, "offset")
	groups := rapid.IntRange(1, 4).Draw(t, "groups")
	units := []float64{1, 0.1, 1e-40, 1e30}
	if set.Metric == Euclidean {
		units = append(units, 1e-158, 1e-163, 1e100)
	}
	unit := rapid.SampledFrom(units).Draw(t, "unit")
	for range rapid.SampledFrom([]int{0, 1, 2, 3, 17, 70, 200}).Draw(t, "points") {
		shift := offset * float64(random.IntN(groups))
		for range set.Dimensions {
			value := float64(random.IntN(levels)-levels/2) + 0.5 + noise*random.NormFloat64()
			set.Values = append(set.Values, (value+shift)*unit)
		}
	}
	return set
}

func checkAgainstAllPairs(t rapid.TB, set Set, goal Goal) {
	run := task.New(2)
	all, err := AllPairs(run, set)
	if err != nil {
		t.Fatal(err)
	}
	mask := spanning.UnionOfForests(run, &all)
	if goal != AllMinimumTrees {
		mask = spanning.Forest(run, spanning.NegatedIfMaximum(run, &all, "", goal == MaximumTree))
	}
	want := all.Select(run, graph.Rows(mask.Bitmap(run)))
	got, err := Prune(run, set, goal)
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(got.Source, want.Source) || !slices.Equal(got.Target, want.Target) ||
		!slices.Equal(got.Weight, want.Weight) {
		t.Fatalf("%s: got %d edges, which differ from the %d wanted", goal, got.Len(), want.Len())
	}
}

var goals = []Goal{AllMinimumTrees, MinimumTree, MaximumTree}

func TestEveryKernelKeepsWhatTheCompleteGraphDoes(t *testing.T) {
	defer func() { kernel = kernels[0] }()
	for _, kernel = range kernels {
		rapid.Check(t, func(t *rapid.T) {
			checkAgainstAllPairs(t, drawSet(t), rapid.SampledFrom(goals).Draw(t, "goal"))
		})
	}
}

func randomSet(points, dimensions int, value func(*rand.Rand) float64) Set {
	random := rand.New(rand.NewPCG(1, 0))
	set := Set{Dimensions: dimensions, Values: make([]float64, points*dimensions), Metric: Euclidean}
	for i := range set.Values {
		set.Values[i] = value(random)
	}
	return set
}

func TestSeveralBlocksFullOfTies(t *testing.T) {
	set := randomSet(2300, 3, func(random *rand.Rand) float64 { return float64(random.IntN(5)) })
	for _, goal := range goals[:2] {
		checkAgainstAllPairs(t, set, goal)
	}
}

func TestDistances(t *testing.T) {
	for metric, want := range map[Metric][]float64{
		Euclidean: {4, math.Sqrt(45), math.Sqrt(13)},
		Cosine:    {0.4, 1, 0.2},
	} {
		got, err := AllPairs(task.New(1), Set{2, []float64{3, 0, 3, 4, 0, 6}, metric})
		isClose := func(a, b float64) bool { return math.Abs(a-b) < 1e-15 }
		if err != nil || !slices.EqualFunc(got.Weight, want, isClose) {
			t.Errorf("%s: got %v and %v", metric, got.Weight, err)
		}
	}
}

func TestBadSetsAreRefused(t *testing.T) {
	for _, set := range []Set{
		{0, nil, Euclidean}, {2, []float64{1}, Euclidean}, {1, []float64{1}, "manhattan"},
		{1, []float64{math.NaN()}, Euclidean}, {1, []float64{1e200}, Euclidean}, {1, []float64{0}, Cosine},
	} {
		if _, err := Prune(task.New(1), set, MinimumTree); err == nil {
			t.Errorf("%v was accepted", set)
		}
	}
}

func BenchmarkPrune(b *testing.B) {
	for _, dimensions := range []int{2, 128, 384} {
		b.Run(fmt.Sprint(dimensions), func(b *testing.B) {
			set := randomSet(20_000, dimensions, (*rand.Rand).NormFloat64)
			for b.Loop() {
				if _, err := Prune(task.New(0), set, AllMinimumTrees); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
