package points

import (
	"cmp"
	"errors"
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

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func requireSame(t rapid.TB, what any, got, want graph.Edges) {
	if !slices.Equal(got.Source, want.Source) || !slices.Equal(got.Target, want.Target) ||
		!slices.Equal(got.Weight, want.Weight) || got.Nodes != want.Nodes {
		t.Fatalf("%v: got %d edges, which differ from the %d wanted", what, got.Len(), want.Len())
	}
}

func where(all *graph.Edges, mask graph.Mask) graph.Edges {
	return all.Select(task.New(1), graph.Rows(mask.Bitmap(task.New(1))))
}

func checkAgainstAllPairs(t rapid.TB, source Source, goal Goal, methods ...Method) {
	run := task.New(2)
	all := must(AllPairs(run, source))
	mask := spanning.UnionOfForests(run, &all)
	if goal != AllMinimumTrees {
		mask = spanning.Forest(run, spanning.NegatedIfMaximum(run, &all, "", goal == MaximumTree))
	}
	for _, method := range methods {
		requireSame(t, []any{goal, method}, must(PruneBy(run, source, goal, method)), where(&all, mask))
	}
}

var goals = []Goal{AllMinimumTrees, MinimumTree, MaximumTree}

// check runs a property on random sources, with cells of several sizes.
func check(t *testing.T, property func(t *rapid.T, source Source)) {
	defer func(usual int) { usualCell = usual }(usualCell)
	rapid.Check(t, func(t *rapid.T) {
		usualCell = rapid.SampledFrom([]int{2, 9, 40, 512}).Draw(t, "cell")
		property(t, drawSource(t))
	})
}

func TestEveryMethodKeepsWhatTheCompleteGraphDoes(t *testing.T) {
	check(t, func(t *rapid.T, source Source) {
		for _, goal := range goals {
			checkAgainstAllPairs(t, source, goal, KDTree, Cells)
		}
	})
}

// plainNearest sorts all the arcs of each row.
func plainNearest(all *graph.Edges, k int) graph.Edges {
	lists := make([][]graph.Arc, all.Nodes)
	for e, weight := range all.Weight {
		u, v := all.Source[e], all.Target[e]
		lists[u] = append(lists[u], graph.Arc{Key: weight, Node: v})
		lists[v] = append(lists[v], graph.Arc{Key: weight, Node: u})
	}
	arcs := graph.Edges{Nodes: all.Nodes}
	for u, list := range lists {
		slices.SortFunc(list, func(a, b graph.Arc) int {
			return cmp.Or(cmp.Compare(a.Key, b.Key), cmp.Compare(a.Node, b.Node))
		})
		for _, arc := range list {
			if arc.Key <= list[min(k, len(list))-1].Key {
				arcs.Append(uint32(u), arc.Node, arc.Key)
			}
		}
	}
	return arcs
}

func TestNearestByEveryMethod(t *testing.T) {
	check(t, func(t *rapid.T, source Source) {
		run, k := task.New(2), rapid.SampledFrom([]int{1, 2, 5, 15, 90, 1000}).Draw(t, "k")
		want := plainNearest(new(must(AllPairs(run, source))), k)
		requireSame(t, Auto, must(Nearest(run, source, k)), want)
		for _, method := range []Method{KDTree, Cells} {
			q := must(newNeighborQuestion(run, source, k, findCopies))
			q.method = method
			requireSame(t, method, q.nearestArcs(), want)
		}
	})
}

func TestWithinAndClosest(t *testing.T) {
	check(t, func(t *rapid.T, source Source) {
		run, links := task.New(2), rapid.SampledFrom([]int{1, 7, 100, 3000, 1e6}).Draw(t, "links")
		all, cutoff := must(AllPairs(run, source)), math.Inf(1)
		if links <= all.Len() {
			cutoff = slices.Sorted(slices.Values(all.Weight))[links-1]
		}
		want := where(&all, graph.Where(run, all.Len(), func(e int) bool { return all.Weight[e] <= cutoff }))
		requireSame(t, "closest", must(Closest(run, source, links)), want)
		requireSame(t, "within", must(Within(run, source, cutoff)), want)
		requireSame(t, "within less than 0", must(Within(run, source, -1)), graph.Edges{Nodes: all.Nodes})
	})
}

func TestASkeletonHasTheLinkageOfAllPairs(t *testing.T) {
	check(t, func(t *rapid.T, source Source) {
		run := task.New(2)
		got := must(spanning.Linkage(run, new(must(Prune(run, source, Skeleton))), graph.Distance))
		want := must(spanning.Linkage(run, new(must(AllPairs(run, source))), graph.Distance))
		if !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestANeighborhoodHoldsTheBackboneAndTheNeighbors(t *testing.T) {
	check(t, func(t *rapid.T, source Source) {
		run, k := task.New(2), rapid.IntRange(1, 20).Draw(t, "k")
		found := must(NewNeighborhood(run, source, k, true))
		isBackbone := graph.Where(run, found.Len(), func(e int) bool { return found.Ranks[e] == 0 })
		requireSame(t, "backbone", where(&found.Edges, isBackbone), must(Prune(run, source, AllMinimumTrees)))

		all, first := must(AllPairs(run, source)), must(FirstIdentical(run, source))
		distinct := where(&all, graph.Where(run, all.Len(), func(e int) bool {
			return first[all.Source[e]] == all.Source[e] && first[all.Target[e]] == all.Target[e]
		}))
		arcs, binds := plainNearest(&distinct, k), map[[2]uint32]bool{}
		for e, u := range arcs.Source {
			binds[[2]uint32{min(u, arcs.Target[e]), max(u, arcs.Target[e])}] = true
		}
		want := where(&all, graph.Where(run, all.Len(), func(e int) bool {
			return binds[[2]uint32{all.Source[e], all.Target[e]}] || first[all.Target[e]] == all.Source[e]
		}))
		isStrong := graph.Where(run, found.Len(), func(e int) bool { return found.Strengths[e] > 0 })
		requireSame(t, "beside the backbone", where(&found.Edges, isStrong), want)
		requireSame(t, "alone", must(NewNeighborhood(run, source, k, false)).Edges, want)
	})
}

func TestSeveralCellsFullOfTies(t *testing.T) {
	for _, levels := range []int{5, 14} {
		set := randomSet(2300, 3, func(random *rand.Rand) float64 { return float64(random.IntN(levels)) })
		for _, goal := range goals[:2] {
			checkAgainstAllPairs(t, set, goal, KDTree, Cells)
		}
	}
}

func TestAtLengthTheMethodsAgreeOnManyPoints(t *testing.T) {
	for _, set := range []Set{
		randomSet(80_000, 2, func(random *rand.Rand) float64 { return float64(random.IntN(500)) }),
		randomSet(70_000, 4, (*rand.Rand).NormFloat64),
		inGroups(randomSet(40_000, 3, (*rand.Rand).NormFloat64), 7, 1e11),
	} {
		run := task.New(2)
		requireSame(t, set.Dimensions,
			must(PruneBy(run, set, AllMinimumTrees, KDTree)), must(PruneBy(run, set, AllMinimumTrees, Cells)))
	}
}

func TestAtLengthTheApproximateTreeIsNearlyRight(t *testing.T) {
	set := inGroups(randomSet(30_000, 32, (*rand.Rand).NormFloat64), 150, 1.5)
	run := task.New(2)
	exact, rough := must(Prune(run, set, MinimumTree)), must(PruneBy(run, set, MinimumTree, Approximate))
	starts, right := startsOf(&exact), 0
	for e := range rough.Len() {
		right += int(graph.Bit(holds(&exact, starts, rough.Source[e], rough.Target[e])))
	}
	if right == exact.Len() || 100*right < 97*exact.Len() || rough.Len() != exact.Len() {
		t.Errorf("%d of %d edges are right, of %d", right, rough.Len(), exact.Len())
	}
	requireSame(t, "one thread", must(PruneBy(task.New(1), set, MinimumTree, Approximate)), rough)
}

func TestDistances(t *testing.T) {
	quarter := earthRadius * math.Pi / 2
	for _, c := range []struct {
		source Source
		want   []float64
	}{
		{Set{2, []float64{3, 0, 3, 4, 0, 6}, Euclidean}, []float64{4, math.Sqrt(45), math.Sqrt(13)}},
		{Set{2, []float64{0, 0, 3e-170, 4e-170}, Euclidean}, []float64{5e-170}},
		{Set{2, []float64{3, 0, 3, 4, 0, 6}, Cosine}, []float64{0.4, 1, 0.2}},
		{Set{2, []float64{1, 0, 1, 1e-10, 3, 0}, Cosine}, []float64{5e-21, 0, 5e-21}},
		{Set{2, []float64{0, 180, 90, 7, 0, -180}, Haversine}, []float64{quarter, 0, quarter}},
		{Set{2, []float64{0, 179, 0, -179}, Haversine}, []float64{quarter / 45}},
		{Profiles[uint8]{3, []uint8{1, 2, 0, 5, 5, 6, 9, 8, 7}}, []float64{2, 2, 2}},
		{Subsets{[]int64{0, 2, 5, 6}, []uint32{1, 2, 1, 2, 4e9, 7}}, []float64{1.0 / 3, 1, 1}},
	} {
		got := must(AllPairs(task.New(1), c.source))
		isClose := func(a, b float64) bool { return math.Abs(a-b) <= 1e-15*b }
		if !slices.EqualFunc(got.Weight, c.want, isClose) {
			t.Errorf("%v: got %v", c.source, got.Weight)
		}
	}
}

func TestProfilesFollowTheirDefinition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawProfiles(t, rapid.SampledFrom([]float64{0, 0.1, 0.8}).Draw(t, "gaps"))
		n, want := len(p.Codes)/p.Columns, []float64{}
		all, err := AllPairs(task.New(2), p)
		for u := range n {
			for v := u + 1; v < n; v++ {
				common, differing := 0, 0.0
				for column := range slices.Chunk(p.Codes, n) {
					if column[u] != 0 && column[v] != 0 {
						common, differing = common+1, differing+float64(graph.Bit(column[u] != column[v]))
					}
				}
				if want = append(want, differing); common == 0 {
					apart, _ := errors.AsType[*ApartError](err)
					if apart == nil || *apart != (ApartError{u, v}) {
						t.Fatalf("rows %d and %d have nothing in common, and the error is %v", u, v, err)
					}
					return
				}
			}
		}
		if err != nil || !slices.Equal(all.Weight, want) {
			t.Fatalf("got %v and %v, want %v", all.Weight, err, want)
		}
	})
}

func TestSubsetsFollowTheirDefinition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := drawSubsets(t)
		all, rows := must(AllPairs(task.New(2), s)), subsetRows{Subsets: s}
		for e, got := range all.Weight {
			both := slices.Concat(rows.members(all.Source[e]), rows.members(all.Target[e]))
			either := len(slices.Compact(slices.Sorted(slices.Values(both))))
			if want := float64(2*either-len(both)) / float64(either); got != want {
				t.Fatalf("got %v, want %v", got, want)
			}
		}
	})
}

func TestBadSourcesAreRefused(t *testing.T) {
	for _, source := range []Source{
		Set{0, nil, Euclidean}, Set{2, []float64{1}, Euclidean}, Set{1, []float64{1}, "manhattan"},
		Set{1, []float64{math.NaN()}, Euclidean}, Set{1, []float64{1e200}, Euclidean},
		Set{1, []float64{0}, Cosine}, Set{1, []float64{0}, Haversine}, Set{2, []float64{91, 0}, Haversine},
		Profiles[uint8]{0, nil}, Profiles[uint8]{2, []uint8{1}},
		Subsets{[]int64{0, 0}, nil}, Subsets{[]int64{0, 2}, []uint32{1}},
		Subsets{[]int64{0, 2}, []uint32{1, 1}},
	} {
		_, err := Prune(task.New(1), source, MinimumTree)
		if _, isInput := errors.AsType[*graph.InputError](err); !isInput {
			t.Errorf("%v gave %v", source, err)
		}
	}
}

func BenchmarkPrune(b *testing.B) {
	for _, size := range [][2]int{{1e6, 2}, {1e6, 3}, {1e6, 5}, {1e5, 16}, {6e4, 256}} {
		b.Run(fmt.Sprintf("%dx%d", size[0], size[1]), func(b *testing.B) {
			set := randomSet(size[0], size[1], (*rand.Rand).NormFloat64)
			for b.Loop() {
				must(Prune(task.New(0), set, AllMinimumTrees))
			}
		})
	}
}
