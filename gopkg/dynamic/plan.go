package dynamic

import (
	"math"
	"slices"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// change is the new content of a slot. For a removal, that is the zero Edge.
type change struct {
	slot uint32
	edge Edge
}

// plan checks a batch and turns it into changes of slots. It may add free slots, but it changes no
// edge, so nothing needs undoing if it fails.
func (b *Backbone) plan(t *task.Task, action Action, batch *graph.Edges) ([]change, error) {
	if action == Add {
		slots := len(b.edges) + batch.Len() - len(b.free)
		if err := graph.CheckSize(0, float64(slots)); err != nil {
			return nil, err
		}
		for len(b.free) < batch.Len() {
			b.free, b.edges = append(b.free, uint32(len(b.edges))), task.Append(b.edges, Edge{})
		}
	}
	var changes []change
	removed := map[uint32]bool{}
	remove := func(slot uint32) {
		if !removed[slot] {
			removed[slot] = true
			changes = append(changes, change{slot: slot})
		}
	}
	for row, w := range batch.Weight {
		t.Check()
		u, v := batch.Source[row], batch.Target[row]
		usesWeight := action == Add || action == Reweight
		if usesWeight && (u != v || math.IsNaN(w)) { // a loop may have any weight but NaN
			if err := b.transform.Check(row, w); err != nil {
				return nil, err
			}
		}
		switch action {
		case Add:
			edge := Edge{Source: u, Target: v, Weight: w, Serial: b.serial + row, present: true}
			changes = task.Append(changes, change{b.free[len(b.free)-1-row], edge})
		case Isolate:
			for _, arc := range slices.Concat(b.out.Of(u), b.in.Of(u)) {
				remove(arc.Edge)
			}
		default:
			slot, found := b.newest(u, v, removed)
			if !found {
				return nil, graph.EdgeErrorf(row, "there is no such edge")
			}
			if action == Reweight {
				edge := b.edges[slot]
				edge.Weight = w
				changes = task.Append(changes, change{slot, edge})
			} else {
				remove(slot)
			}
		}
	}
	return changes, nil
}

// newest returns the slot of the latest edge from u to v, apart from the given slots. It scans the
// shorter of the two ends' lists.
func (b *Backbone) newest(u, v uint32, except map[uint32]bool) (slot uint32, found bool) {
	arcs, other := b.out.Of(u), v
	if b.in.Degree(v) < len(arcs) {
		arcs, other = b.in.Of(v), u
	}
	for _, arc := range arcs {
		if arc.Node != other || except[arc.Edge] {
			continue
		}
		if !found || b.edges[arc.Edge].Serial > b.edges[slot].Serial {
			slot, found = arc.Edge, true
		}
	}
	return slot, found
}
