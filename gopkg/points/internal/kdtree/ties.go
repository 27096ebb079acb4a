package kdtree

import (
	"cmp"
	"math"
	"sync/atomic"

	"graphspine/gopkg/internal/unionfind"
	"graphspine/gopkg/task"
)

// rival is an edge that may be the shortest of a fragment.
type rival struct {
	Edge
	from, to uint32 // fragments
}

func (a rival) precedes(b rival) bool {
	return cmp.Or(cmp.Compare(a.Key, b.Key), cmp.Compare(a.U, b.U), cmp.Compare(a.V, b.V)) < 0
}

// settle joins the fragments of some points, whose shortest edges only the distance can tell.
func (b *boruvka) settle(doubtful []uint32, sets unionfind.Sets) {
	if len(doubtful) == 0 {
		return
	}
	// The least squared distance that is known of each fragment, without the rounding of a key.
	squares := task.Make[key](len(b.sizes))
	for _, position := range doubtful {
		fragment := b.ofPoint[position]
		squares[fragment] = b.rounding.doubt(b.shortest[fragment])
	}
	found := make([][]rival, b.t.Threads())
	b.t.For(len(doubtful), 64, func(worker, lo, hi int) {
		for _, position := range doubtful[lo:hi] {
			square := &squares[b.ofPoint[position]]
			found[worker] = b.appendNearest(found[worker], b.packets[worker], position, square)
		}
	})

	winners := task.Make[*rival](len(b.sizes))
	for _, rivals := range found {
		for i, r := range rivals {
			if winner := &winners[r.from]; *winner == nil || r.precedes(**winner) {
				*winner = &rivals[i]
			}
		}
	}
	b.t.For(len(found), 1, func(_, i, _ int) {
		edges := b.found[i]
		for _, r := range found[i] {
			winner := winners[r.from]
			if r == *winner {
				sets.UnionAtomic(r.from, r.to)
			}
			if r == *winner || b.keepsTies && r.Key == winner.Key {
				edges = task.Append(edges, r.Edge)
			}
		}
		b.found[i] = edges
	})
}

// appendNearest appends a point's shortest edge to another fragment, and any ties that are wanted,
// unless its fragment has a shorter one. That is judged by the least square, which it may lower.
func (b *boruvka) appendNearest(rivals []rival, p *packet, position uint32, least *uint64) []rival {
	first, fragment := len(rivals), b.ofPoint[position]
	take := func(other uint32) {
		r := rival{Edge: b.edge(position, other), from: fragment, to: b.ofPoint[other]}
		r.Key = b.distance(r.U, r.V)
		if len(rivals) == first || b.keepsTies && r.Key == rivals[first].Key {
			rivals = task.Append(rivals, r)
		} else if r.precedes(rivals[first]) {
			rivals = append(rivals[:first], r)
		}
	}
	list, doubt := &b.lists[position], b.rounding.doubt(b.shortest[fragment])
	if list[listed-1] > doubt {
		for _, k := range list {
			if other := b.rounding.position(k); k <= doubt && b.ofPoint[other] != fragment {
				take(other)
			}
		}
		return rivals
	}
	limit := func() float64 { return b.tolerance.Widen(math.Float64frombits(atomic.LoadUint64(least))) }
	p.searchExactly(position, limit(), func(other uint32, square float64) float64 {
		take(other)
		lower(least, math.Float64bits(square))
		return limit()
	})
	return rivals
}
