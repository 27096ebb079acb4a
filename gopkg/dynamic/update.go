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
	Add      Action = "add"
	Remove   Action = "remove"
	Reweight Action = "reweight"
	Isolate  Action = "isolate" // remove every edge of the row's source
)

// change is the new content of a place in the edges.
type change struct {
	id   uint32
	edge Edge
}

// Update applies an action to each row of a batch, which may name new nodes, and
// returns the edges that entered the backbone and those that left it. After an
// error or a cancellation the backbone is as it was.
func (b *Backbone) Update(t *task.Task, action Action, batch *graph.Edges) (entered, left []Edge, err error) {
	b.out.grow(batch.Nodes)
	b.in.grow(batch.Nodes)
	changes, err := b.plan(t, action, batch)
	if err != nil {
		return nil, nil, err
	}
	u := &update{Backbone: b, t: t, before: map[uint32]Edge{}}
	if err := task.Guard(func() error { return u.run(changes) }); err != nil {
		for _, id := range u.touched {
			b.put(id, u.before[id])
		}
		return nil, nil, err
	}
	b.updates++
	if action == Add {
		b.free, b.serial = b.free[:len(b.free)-len(changes)], b.serial+len(changes)
	}
	for _, id := range u.touched {
		before, after := u.before[id], b.edges[id]
		if !after.present {
			b.free = append(b.free, id)
		}
		if after.Kept && !before.Kept {
			entered = append(entered, after)
		} else if before.Kept && !after.Kept {
			left = append(left, before)
		}
	}
	return entered, left, nil
}

// plan checks a batch and finds the edges that it means, changing none.
func (b *Backbone) plan(t *task.Task, action Action, batch *graph.Edges) (changes []change, err error) {
	if action == Add {
		if err := graph.CheckSize(0, float64(len(b.edges)+batch.Len()-len(b.free))); err != nil {
			return nil, err
		}
		for len(b.free) < batch.Len() {
			b.free, b.edges = append(b.free, uint32(len(b.edges))), task.Append(b.edges, Edge{})
		}
	}
	removed := map[uint32]bool{}
	remove := func(id uint32) {
		if !removed[id] {
			removed[id], changes = true, append(changes, change{id: id})
		}
	}
	for row, w := range batch.Weight {
		t.Check()
		u, v := batch.Source[row], batch.Target[row]
		if (action == Add || action == Reweight) && (u != v || math.IsNaN(w)) {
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
			id, found := b.newest(u, v, removed)
			if !found {
				return nil, graph.EdgeErrorf(row, "there is no such edge")
			}
			if edge := b.edges[id]; action == Reweight {
				edge.Weight = w
				changes = task.Append(changes, change{id, edge})
			} else {
				remove(id)
			}
		}
	}
	return changes, nil
}

func (b *Backbone) newest(u, v uint32, except map[uint32]bool) (id uint32, found bool) {
	arcs, other := b.out.Of(u), v
	if b.in.Degree(v) < len(arcs) {
		arcs, other = b.in.Of(v), u
	}
	for _, arc := range arcs {
		if arc.Node == other && !except[arc.Edge] && (!found || b.edges[arc.Edge].Serial > b.edges[id].Serial) {
			id, found = arc.Edge, true
		}
	}
	return id, found
}

// update is one batch under way, with what is needed to undo it.
type update struct {
	*Backbone
	t       *task.Task
	before  map[uint32]Edge
	touched []uint32
}

func (u *update) set(id uint32, e Edge) {
	if _, seen := u.before[id]; !seen {
		u.before[id], u.touched = u.edges[id], append(u.touched, id)
	}
	if e.present && !u.edges[id].present {
		u.out.reserve(e.Source)
		u.in.reserve(e.Target)
	}
	u.put(id, e)
}

func (u *update) setKept(id uint32, kept bool) {
	if e := u.edges[id]; e.Kept != kept {
		e.Kept = kept
		u.set(id, e)
	}
}

// minBudget keeps small graphs on the local path.
var minBudget = 1 << 20

// run repairs the backbone around each change. If that takes more work than
// starting again would, it starts again.
func (u *update) run(changes []change) error {
	coming := make([]float64, len(changes))
	for i, c := range changes {
		coming[i] = u.distance(c.edge)
	}
	if slices.ContainsFunc(coming, func(d float64) bool { return !u.index.Norm.Covers(d) }) {
		u.reindex(u.t, len(u.out.Spans), coming)
	}
	perEdge := 40 // arcs scanned, roughly, in a fresh computation
	if u.index.Norm.Bottleneck() && !u.directed {
		perEdge = 4
	}
	u.repairs.begin(u.t, minBudget+perEdge*len(u.edges))
	local := true
	u.t.Stage(0.5, len(changes))
	for _, c := range changes {
		u.t.Check()
		if local {
			local = u.repair(c)
		}
		if !local {
			u.set(c.id, c.edge)
		}
		u.t.Advance(1)
	}
	if local {
		return nil
	}
	o := u.options
	o.Similarity = graph.Distance
	kept, _, err := pathfinder.Prune(u.t, u.distances(u.t, len(u.out.Spans)), o)
	for id := 0; err == nil && id < len(u.edges); id++ {
		u.setKept(uint32(id), kept.Contains(uint32(id)))
	}
	return err
}

// repair makes one change and mends the backbone, unless the budget runs out.
// A new weight is a removal and then an addition.
func (u *update) repair(c change) bool {
	// An edge that is not kept is on no best path, so it affects no other edge.
	if old := u.edges[c.id]; old.present {
		u.set(c.id, Edge{})
		if old.Kept && !u.retest(u.repairs.affected(old, u.cost(old), u.edges, false)) {
			return false
		}
	}
	e, cost := c.edge, u.cost(c.edge)
	e.Kept = cost <= math.MaxFloat64 && !u.repairs.beaten(e, cost)
	var threatened suspects
	if e.Kept {
		threatened = u.repairs.affected(e, cost, u.edges, true)
	}
	u.set(c.id, e)
	return u.retest(threatened)
}

// retest judges the suspects again.
func (u *update) retest(s suspects) bool {
	for i := 0; i < len(s.edges) && u.repairs.affordable(); i++ {
		e := s.edges[i]
		if i == 0 || e.near != s.edges[i-1].near {
			s.prober.start(e.near, 1, math.MaxFloat64)
		}
		u.setKept(e.Edge, !s.prober.beats(e.Node, u.index.Norm.Limit(e.Key)))
	}
	return u.repairs.affordable()
}
