package team

import (
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Origin is where an edge is held: the worker, and the row of its shard.
type Origin struct{ Worker, Edge uint32 }

// Halves is a graph partitioned by node: each worker has the arcs that leave the
// nodes it owns. An arc's Node is a global number, and its Edge indexes Origins and Rows.
type Halves struct {
	*graph.Adjacency // by place
	Origins          []Origin
	Rows             []uint64 // see Shard.Row
}

type half struct {
	weight             float64
	row                uint64
	place, other, edge uint32
}

// Halve sends each marked edge of an undirected shard, which must be a link, to
// the owners of both its ends.
func (c *Team) Halve(s *Shard, use graph.Mask) *Halves {
	t, rows := c.Task, use.Set(c.Task).ToArray()
	g := s.Select(t, rows)
	global, owned := c.Number(s, &g)
	h, arcs := &Halves{}, graph.Edges{Nodes: owned, Directed: true}
	Scatter(c, g.Len(), func(lo, hi int, out [][]half) {
		for e := lo; e < hi; e++ {
			ends, row := [2]uint32{global[g.Source[e]], global[g.Target[e]]}, s.Row(int(rows[e]))
			for i, end := range ends {
				owner, place := c.Home(end)
				out[owner] = append(out[owner], half{g.Weight[e], row, place, ends[1-i], rows[e]})
			}
		}
	}, func(from int, halves []half) {
		at, n := arcs.Len(), len(halves)
		if err := graph.CheckSize(0, float64(at+n)); err != nil {
			task.Abort(graph.Errorf("one worker's share is too large, so use more workers: %v", err))
		}
		arcs.Source, arcs.Target, arcs.Weight = task.Grow(arcs.Source, n), task.Grow(arcs.Target, n), task.Grow(arcs.Weight, n)
		h.Origins, h.Rows = task.Grow(h.Origins, n), task.Grow(h.Rows, n)
		for i, x := range halves {
			arcs.Source[at+i], arcs.Target[at+i], arcs.Weight[at+i] = x.place, x.other, x.weight
			h.Origins[at+i], h.Rows[at+i] = Origin{uint32(from), x.edge}, x.row
		}
	})
	h.Adjacency = arcs.Adjacency(t, task.Filled(t, arcs.Len(), true))
	return h
}

// Return sets the entries of the given edges in their holders' masks.
func (c *Team) Return(edges []Origin, mask graph.Mask, value bool) {
	Scatter(c, len(edges), func(lo, hi int, out [][]uint32) {
		for _, e := range edges[lo:hi] {
			out[e.Worker] = append(out[e.Worker], e.Edge)
		}
	}, func(_ int, rows []uint32) {
		for _, row := range rows {
			mask[row] = value
		}
	})
}
