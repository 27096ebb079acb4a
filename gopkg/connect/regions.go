package connect

import "graphspine/gopkg/internal/keyed"

// regions gives each node near a tree to the nearest node of the tree, its base. A base is named by
// its position in the tree.
//
// A bridge is an edge between two regions, and stands for the path through it from base to base.
// It is an item whose Key is the length of that path, and whose Node and Edge are the two ends.
type regions struct {
	*query
	nearest *search    // its tags are the bases
	members [][]uint32 // the nodes of each region
	limit   float64    // longer paths are of no use

	lightestTo []int // scratch: for each base, 1 + where bridgesOf keeps the bridge to it, or 0
}

// newRegions finds the regions as far as they matter for paths shorter than limit. It also returns
// a function that gives back the search that holds them.
func (q *query) newRegions(t tree, limit float64) (r *regions, release func()) {
	s, release := q.borrow()
	for base, node := range t {
		s.seed(node.Node, uint32(base))
	}
	// Every node of such a path is less than half its length from one of its ends.
	for node, ok := s.settle(inf); ok; node, ok = s.settle(inf) {
		s.relax(q.out, node, limit/2, nil)
	}
	r = &regions{q, s, make([][]uint32, len(t)), limit, make([]int, len(t))}
	sizes, all := make([]int, len(t)), make([]uint32, len(s.reached))
	for _, node := range s.reached {
		sizes[s.labels[node].tag]++
	}
	for base, size := range sizes {
		r.members[base], all = all[:0:size], all[size:]
	}
	for _, node := range s.reached {
		base := s.labels[node].tag
		r.members[base] = append(r.members[base], node)
	}
	return r, release
}

// bridgesOf appends the lightest bridge from a region to each other that is wanted. The Node of
// each is the end inside the region.
func (r *regions) bridgesOf(base int, wanted func(base int) bool, found []keyed.Item) []keyed.Item {
	r.t.Check()
	labels, first := r.nearest.labels, len(found)
	for _, node := range r.members[base] {
		here := labels[node].cost
		for _, arc := range r.out.Of(node) {
			if here+arc.Key >= r.limit {
				break
			}
			there := &labels[arc.Node]
			bridge := keyed.Item{Key: here + arc.Key + there.cost, Node: node, Edge: arc.Node}
			if int(there.tag) == base || bridge.Key >= r.limit || r.nearest.banned[arc.Edge] {
				continue
			}
			if at := r.lightestTo[there.tag]; at > 0 {
				if bridge.Key < found[at-1].Key {
					found[at-1] = bridge
				}
			} else if wanted(int(there.tag)) {
				found = append(found, bridge)
				r.lightestTo[there.tag] = len(found)
			}
		}
	}
	for _, bridge := range found[first:] {
		r.lightestTo[labels[bridge.Edge].tag] = 0
	}
	return found
}
