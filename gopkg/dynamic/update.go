package dynamic

import (
	"math"
	"slices"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/pathfinder"
	"graphspine/gopkg/task"
)

// Action is what an update does with each of its rows.
type Action string

// The actions. Among parallel edges, Remove and Reweight take the newest that no
// earlier row has removed.
const (
	Add      Action = "add"      // add the row as an edge, even if its ends are already joined
	Remove   Action = "remove"   // remove an edge between the row's ends; the weight is ignored
	Reweight Action = "reweight" // give an edge between the row's ends the row's weight
	Isolate  Action = "isolate"  // remove every edge of the row's source
)

// Update applies an action to each row of a batch, which may name new nodes, and
// returns the edges that entered the backbone and those that left it. After an
// error or a cancellation the backbone is as it was.
func (b *Backbone) Update(
	t *task.Task, action Action, batch *graph.Edges,
) (entered, left []Edge, err error) {
	defer task.Recover(&err)
	if !slices.Contains([]Action{Add, Remove, Reweight, Isolate}, action) {
		return nil, nil, graph.Errorf("unknown action %q: use %q, %q, %q or %q",
			action, Add, Remove, Reweight, Isolate)
	}
	if err := batch.Validate(t); err != nil {
		return nil, nil, err
	}
	b.out.grow(batch.Nodes)
	b.in.grow(batch.Nodes)
	changes, err := b.plan(t, action, batch)
	if err != nil {
		return nil, nil, err
	}
	u := &update{Backbone: b, t: t, before: map[uint32]Edge{}}
	// This has a Guard of its own, because a cancelled update must be undone.
	if err := task.Guard(func() error { return u.run(changes) }); err != nil {
		for _, slot := range u.touched {
			b.put(slot, u.before[slot])
		}
		return nil, nil, err
	}
	b.updates++
	if action == Add {
		b.free = b.free[:len(b.free)-len(changes)]
		b.serial += len(changes)
	}
	for _, slot := range u.touched {
		before, after := u.before[slot], b.edges[slot]
		if !after.present {
			b.free = append(b.free, slot)
		}
		if after.Kept && !before.Kept {
			entered = append(entered, after)
		} else if before.Kept && !after.Kept {
			left = append(left, before)
		}
	}
	return entered, left, nil
}

// update is one batch under way, with what is needed to undo it.
type update struct {
	*Backbone
	t       *task.Task
	before  map[uint32]Edge // what each slot that was touched held before the update
	touched []uint32        // those slots, in the order in which they were first touched
}

// set stores an edge in a slot, and remembers how to undo that.
func (u *update) set(slot uint32, e Edge) {
	if _, seen := u.before[slot]; !seen {
		u.before[slot] = u.edges[slot]
		u.touched = append(u.touched, slot)
	}
	if e.present && !u.edges[slot].present {
		u.out.reserve(e.Source)
		u.in.reserve(e.Target)
	}
	u.put(slot, e)
}

func (u *update) setKept(slot uint32, kept bool) {
	if e := u.edges[slot]; e.Kept != kept {
		e.Kept = kept
		u.set(slot, e)
	}
}

// minBudget is work that any update may spend on repairs, so that a small graph is repaired and not
// pruned afresh. It is a variable so that tests can force either way.
var minBudget = 1 << 20

// run makes the changes, and repairs the backbone around each. Once the repairs have taken as much
// work as pruning the whole graph would, it makes the remaining changes and does that instead.
func (u *update) run(changes []change) error {
	coming := make([]float64, len(changes))
	for i, c := range changes {
		coming[i] = u.distance(c.edge)
	}
	outOfRange := func(distance float64) bool { return !u.index.Norm.Covers(distance) }
	if slices.ContainsFunc(coming, outOfRange) {
		u.reindex(u.t, len(u.out.Spans), coming)
	}
	perEdge := 40 // roughly how many arcs pruning the whole graph scans for each edge
	if u.index.Norm.Bottleneck() && !u.directed {
		perEdge = 4
	}
	u.searches.begin(u.t, minBudget+perEdge*len(u.edges))
	repairing := true
	u.t.Stage(0.5, len(changes))
	for _, c := range changes {
		u.t.Check()
		if repairing {
			repairing = u.repair(c)
		}
		if !repairing {
			u.set(c.slot, c.edge)
		}
		u.t.Advance(1)
	}
	if repairing {
		return nil
	}
	return u.pruneAfresh()
}

// pruneAfresh sets Kept for every edge by pruning the whole graph.
func (u *update) pruneAfresh() error {
	o := u.options
	o.Similarity = graph.Distance
	kept, _, err := pathfinder.Prune(u.t, u.distances(u.t, len(u.out.Spans)), o)
	if err != nil {
		return err
	}
	for slot := range uint32(len(u.edges)) {
		u.setKept(slot, kept.Contains(slot))
	}
	return nil
}

// repair makes one change and mends the backbone. It returns false if the budget ran out first.
// A new weight is a removal and then an addition.
//
// An edge that is not kept is on no best path, so its coming or going affects no other edge.
func (u *update) repair(c change) bool {
	// Removing a kept edge can let dropped edges in.
	if old := u.edges[c.slot]; old.present {
		u.set(c.slot, Edge{})
		if old.Kept {
			mayEnter := u.searches.affected(old, u.cost(old), u.edges, false)
			if !u.decideAgain(mayEnter) {
				return false
			}
		}
	}
	// Adding a kept edge can push kept edges out.
	e, cost := c.edge, u.cost(c.edge)
	e.Kept = cost <= math.MaxFloat64 && !u.searches.beaten(e, cost)
	var mayLeave suspects
	if e.Kept {
		mayLeave = u.searches.affected(e, cost, u.edges, true)
	}
	u.set(c.slot, e)
	return u.decideAgain(mayLeave)
}

// decideAgain searches for a detour around each suspect, and sets its Kept. It returns false if the
// budget ran out first.
func (u *update) decideAgain(s suspects) bool {
	for i := 0; i < len(s.edges) && u.searches.withinBudget(); i++ {
		e := s.edges[i]
		if i == 0 || e.near != s.edges[i-1].near {
			s.search.start(e.near, 1, math.MaxFloat64)
		}
		u.setKept(e.Edge, !s.search.beats(e.Node, u.index.Norm.Limit(e.Key)))
	}
	return u.searches.withinBudget()
}
