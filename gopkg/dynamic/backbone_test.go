package dynamic

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/pathfinder"
	"graphspine/gopkg/plain"
	"graphspine/gopkg/task"
)

func TestEqualsTheDefinitionAfterEveryUpdate(t *testing.T) {
	defer func(budget int) { minBudget = budget }(minBudget)
	rapid.Check(t, func(t *rapid.T) {
		g, r := plain.Graph(t, 9, 25), plain.Exponents.Draw(t, "r")
		minBudget = rapid.SampledFrom([]int{1 << 20, 1 << 20, 0, -500}).Draw(t, "budget")
		b, err := New(task.New(1), g, pathfinder.Options{R: r, Tolerance: pathfinder.DefaultTolerance})
		if err != nil {
			t.Fatal(err)
		}
		node, weight := rapid.Uint32Range(0, 10), rapid.SampledFrom(append(plain.Palettes.Draw(t, "new"), g.Weight...))
		for range 12 {
			before, batch := b.Edges(), &graph.Edges{Nodes: 11}
			action := rapid.SampledFrom([]Action{Add, Add, Remove, Reweight, Isolate}).Draw(t, "action")
			for range rapid.IntRange(1, 3).Draw(t, "rows") {
				u, v := node.Draw(t, "u"), node.Draw(t, "v")
				if action != Add && len(before) > 0 {
					e := rapid.SampledFrom(before).Draw(t, "edge")
					u, v = e.Source, e.Target
				}
				batch.Append(u, v, weight.Draw(t, "w"))
			}
			if _, _, err := b.Update(task.New(1), action, batch); err != nil && !slices.Equal(b.Edges(), before) {
				t.Fatalf("%v, yet the edges changed", err)
			}
			now, kept := &graph.Edges{Nodes: 11, Directed: g.Directed}, []uint32{}
			for row, e := range b.Edges() {
				if now.Append(e.Source, e.Target, e.Weight); e.Kept {
					kept = append(kept, uint32(row))
				}
			}
			if want := plain.Pathfinder(now, r, 0); !slices.Equal(kept, want) {
				t.Fatalf("after %s %v, of %v: kept %v, want %v", action, batch, now, kept, want)
			}
		}
	})
}

func TestCancellationUndoesAnUpdate(t *testing.T) {
	g := &graph.Edges{Nodes: 300}
	for u := range uint32(300) {
		for v := range u {
			g.Append(u, v, float64((u-v)*(u-v)))
		}
	}
	b, err := New(task.New(1), g, pathfinder.Options{R: 1, Tolerance: pathfinder.DefaultTolerance})
	if err != nil {
		t.Fatal(err)
	}
	before, run := b.Edges(), task.New(1)
	task.Go(func() error {
		for run.Progress() == 0 {
			continue
		}
		return nil
	}, func(error) { run.Cancel() })
	if _, _, err := b.Update(run, Remove, g); err == nil {
		t.Skip("the update ended before the cancellation")
	}
	if !slices.Equal(b.Edges(), before) {
		t.Fatal("the edges changed")
	}
	entered, left, err := b.Update(task.New(1), Remove, &graph.Edges{Nodes: 300, Source: []uint32{0}, Target: []uint32{1}, Weight: []float64{0}})
	if err != nil || len(entered) != 1 || entered[0].Weight != 4 || len(left) != 1 {
		t.Fatalf("then removing 0–1 gave %v, %v, %v", entered, left, err)
	}
}
