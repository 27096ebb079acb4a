package dynamic

import (
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"graphspine/gopkg/detour"
	"graphspine/gopkg/generate"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/pathfinder"
	"graphspine/gopkg/plain"
	"graphspine/gopkg/task"
)

func TestEqualsTheDefinitionAfterEveryUpdate(t *testing.T) {
	defer func(budget int) { minBudget = budget }(minBudget)
	rapid.Check(t, func(t *rapid.T) {
		g, r := plain.RandomGraph(t, 9, 25), plain.Exponents.Draw(t, "r")
		minBudget = rapid.SampledFrom([]int{1 << 20, 1 << 20, 0, -500}).Draw(t, "budget")
		b, err := New(task.New(1), g, pathfinder.Options{R: r})
		if err != nil {
			t.Fatal(err)
		}
		node := rapid.Uint32Range(0, 10)
		weight := rapid.SampledFrom(append(plain.Palettes.Draw(t, "new"), g.Weight...))
		actions := rapid.SampledFrom([]Action{Add, Add, Remove, Reweight, Isolate})
		for range 12 {
			before, batch := b.Edges(), &graph.Edges{Nodes: 11}
			action := actions.Draw(t, "action")
			for range rapid.IntRange(1, 3).Draw(t, "rows") {
				u, v := node.Draw(t, "u"), node.Draw(t, "v")
				if action != Add && len(before) > 0 {
					e := rapid.SampledFrom(before).Draw(t, "edge")
					u, v = e.Source, e.Target
				}
				batch.Append(u, v, weight.Draw(t, "w"))
			}
			_, _, err := b.Update(task.New(1), action, batch)
			if err != nil && !slices.Equal(b.Edges(), before) {
				t.Fatalf("%v, yet the edges changed", err)
			}
			now, kept := &graph.Edges{Nodes: 11, Directed: g.Directed}, []uint32{}
			for row, e := range b.Edges() {
				now.Append(e.Source, e.Target, e.Weight)
				if e.Kept {
					kept = append(kept, uint32(row))
				}
			}
			if want := plain.Pathfinder(now, r, 0); !slices.Equal(kept, want) {
				t.Fatalf("after %s %v, of %v: kept %v, want %v", action, batch, now, kept, want)
			}
		}
	})
}

// watchedSearch calls a function before each question that it answers.
type watchedSearch struct {
	detour.Search
	onQuestion func()
}

func (s watchedSearch) Beats(target uint32, limit float64) bool {
	s.onQuestion()
	return s.Search.Beats(target, limit)
}

// TestCancellationUndoesAnUpdate cancels from within one of the update's own searches. So the
// update is always stopped at the same point, after it has changed some edges.
func TestCancellationUndoesAnUpdate(t *testing.T) {
	g := &graph.Edges{Nodes: 300}
	for u := range uint32(300) {
		for v := range u {
			g.Append(u, v, float64((u-v)*(u-v)))
		}
	}
	for _, cancelAt := range []int{1, 50, 200} {
		b, err := New(task.New(1), g, pathfinder.Options{R: 1})
		if err != nil {
			t.Fatal(err)
		}
		before, run := b.Edges(), task.New(1)
		questions, changedMeanwhile := 0, false
		b.searches.forward.quick = watchedSearch{b.searches.forward.quick, func() {
			questions++
			if questions == cancelAt {
				changedMeanwhile = !slices.Equal(b.Edges(), before)
				run.Cancel()
			}
		}}
		if _, _, err := b.Update(run, Remove, g); !errors.Is(err, task.ErrCanceled) {
			t.Fatalf("cancelling at question %d of %d gave %v", cancelAt, questions, err)
		}
		if !changedMeanwhile {
			t.Fatalf("at question %d there was nothing to undo", cancelAt)
		}
		if !slices.Equal(b.Edges(), before) || b.Updates() != 0 {
			t.Fatalf("cancelling at question %d left the backbone changed", cancelAt)
		}
		batch := &graph.Edges{Nodes: 300}
		batch.Append(0, 1, 0)
		entered, left, err := b.Update(task.New(1), Remove, batch)
		if err != nil || len(entered) != 1 || entered[0].Weight != 4 || len(left) != 1 {
			t.Fatalf("then removing 0–1 gave %v, %v, %v", entered, left, err)
		}
	}
}

// BenchmarkUpdate removes 100 edges one at a time, and puts each back.
func BenchmarkUpdate(b *testing.B) {
	t := task.New(0)
	drawn, err := generate.RMAT(t, 13, 16, 1)
	if err != nil {
		b.Fatal(err)
	}
	g := generate.Simple(t, &drawn)
	backbone, err := New(t, &g, pathfinder.Options{R: 1})
	if err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		for row := range uint32(100) {
			batch := g.Select(t, []uint32{row})
			for _, action := range []Action{Remove, Add} {
				if _, _, err := backbone.Update(t, action, &batch); err != nil {
					b.Fatal(err)
				}
			}
		}
	}
}
