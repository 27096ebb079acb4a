package connect

import (
	"slices"
	"sort"

	"graphspine/gopkg/internal/keyed"
	"graphspine/gopkg/internal/unionfind"
)

// replacePaths tries to take out each key path, and each fork with the key paths that meet there,
// and to join the parts that are left by lighter paths. It returns the nodes of a lighter tree, or
// nil if it finds none.
//
// It goes from the leaves up, and takes about as long as a few searches (Uchoa and Werneck 2010).
func (q *query) replacePaths(t tree) []uint32 {
	paths, longest := t.keyPaths(), 0.0
	p := &replacement{
		tree:     t,
		state:    make([]nodeState, len(t)),
		pathFrom: make([]keyPath, len(t)),
		exits:    make([]keyed.Heap, len(t)),
	}
	for _, path := range paths {
		p.pathFrom[path.lo], longest = path, max(longest, t[path.lo:path.hi].weight())
	}
	// A path that replaces a key path is shorter than the longest. One that replaces part of a fork
	// is seldom much longer.
	var release, releaseRepair func()
	p.regions, release = q.newRegions(t, 1.3*longest)
	p.repaired, releaseRepair = q.borrow()
	for _, path := range slices.Backward(paths) {
		below := p.pathsBelow(path)
		if !t[path.hi-1].terminal && p.try(p.withoutFork(path, below)) {
			continue
		}
		p.gatherExits(path, below)
		p.try(p.withoutPath(path))
	}
	releaseRepair()
	release()
	if p.added == nil {
		return nil
	}
	for position, node := range t {
		if p.state[position]&removed == 0 {
			p.added = append(p.added, node.Node)
		}
	}
	return p.added
}

// replacement is one pass of replacePaths. It knows the nodes of the tree by their positions.
type replacement struct {
	*regions
	tree     tree
	state    []nodeState
	pathFrom []keyPath    // the key path that starts at each position, if one does
	exits    []keyed.Heap // for a key node, the bridges from the regions of its subtree
	added    []uint32     // the nodes of the new paths

	repaired *search      // the bases of the nodes whose own base a move takes out
	bridges  keyed.Heap   // those among which a move chooses
	scratch  []keyed.Item // for bridgesOf
}

// nodeState is what the moves so far have done to a node. It keeps later moves from undoing them.
type nodeState uint8

const (
	removed nodeState = 1 << iota
	moved             // it is in a subtree that now hangs elsewhere, so no new path may end at it
	pinned            // a new path ends at it, so it must stay
)

// move takes some nodes out of the subtree that starts at the position top. What is left of the
// tree falls into parts: part 0 is all outside that subtree, and part i is the subtree of roots[i-1].
type move struct {
	top    int
	roots  []int // rising
	taken  []int
	weight float64 // of the edges that go
}

// noPart is the part of a node that a move takes out, or that an earlier one has moved.
const noPart = -1

func (p *replacement) partOf(m *move, position int) int {
	if p.state[position]&moved != 0 {
		return noPart
	}
	if !p.isBelow(position, m.top) {
		return 0
	}
	part := sort.SearchInts(m.roots, position+1)
	if part == 0 || !p.isBelow(position, m.roots[part-1]) {
		return noPart
	}
	return part
}

// isBelow reports whether a position is in the subtree of top.
func (p *replacement) isBelow(position, top int) bool {
	return position >= top && position < top+p.tree[top].size
}

// pathsBelow lists the key paths that still hang from the lower end of one.
func (p *replacement) pathsBelow(path keyPath) (below []keyPath) {
	for child := path.hi; p.isBelow(child, path.hi-1); child += p.tree[child].size {
		if p.state[child]&moved == 0 {
			below = append(below, p.pathFrom[child])
		}
	}
	return below
}

// cut adds a key path to what a move takes out, all but its two ends.
func (p *replacement) cut(m *move, path keyPath) {
	for position := path.lo; position < path.hi-1; position++ {
		m.taken = append(m.taken, position)
	}
	m.weight += p.tree[path.lo:path.hi].weight()
}

func (p *replacement) withoutPath(path keyPath) *move {
	m := &move{top: path.lo, roots: []int{path.hi - 1}}
	p.cut(m, path)
	return m
}

func (p *replacement) withoutFork(above keyPath, below []keyPath) *move {
	m := &move{top: above.lo, taken: []int{above.hi - 1}}
	p.cut(m, above)
	for _, path := range below {
		m.roots = append(m.roots, path.hi-1)
		p.cut(m, path)
	}
	return m
}

// gatherExits makes the heap of the lower end of a key path, out of those of the paths below it.
func (p *replacement) gatherExits(path keyPath, below []keyPath) {
	leadsOut := func(base int) bool { return !p.isBelow(base, path.lo) }
	p.scratch = p.bridgesOf(path.hi-1, leadsOut, p.scratch[:0])
	var largest keyed.Heap
	for _, child := range below {
		for position := child.lo; position < child.hi-1; position++ {
			p.scratch = p.bridgesOf(position, leadsOut, p.scratch)
		}
		other := p.exits[child.hi-1]
		if len(other) > len(largest) {
			largest, other = other, largest
		}
		p.scratch, p.exits[child.hi-1] = append(p.scratch, other...), nil
	}
	for _, bridge := range p.scratch {
		if leadsOut(int(p.nearest.labels[bridge.Edge].tag)) {
			largest.Push(bridge)
		}
	}
	p.exits[path.hi-1] = largest
}

// try makes a move if the minimum spanning tree of its parts weighs less than what it takes out.
func (p *replacement) try(m *move) bool {
	if slices.ContainsFunc(m.taken, func(position int) bool { return p.state[position] != 0 }) {
		return false
	}
	defer p.repaired.clear()
	p.bridges = p.bridges[:0]
	p.offerExits(m)
	p.repair(m)
	if len(m.roots) == 0 || len(p.bridges) < len(m.roots) {
		return false
	}
	var ends []uint32
	parts, weight := unionfind.New(p.t, len(m.roots)+1), 0.0
	partOfEnd := func(node uint32) uint32 { return uint32(p.partOf(m, int(p.label(node).tag))) }
	for len(ends) < 2*len(m.roots) {
		if len(p.bridges) == 0 || !isLighter(weight+p.bridges[0].Key, m.weight) {
			return false
		}
		if bridge := p.bridges.Pop(); parts.Union(partOfEnd(bridge.Node), partOfEnd(bridge.Edge)) {
			ends, weight = append(ends, bridge.Node, bridge.Edge), weight+bridge.Key
		}
	}
	p.apply(m, ends)
	return true
}

// offerExits offers a move the bridges between its lower parts, and the lightest from each of those
// to part 0. The former leave their heaps, since they are of no use further up.
func (p *replacement) offerExits(m *move) {
	for i, root := range m.roots {
		for exits := &p.exits[root]; len(*exits) > 0; exits.Pop() {
			bridge := (*exits)[0]
			part := p.partOf(m, int(p.nearest.labels[bridge.Edge].tag))
			if p.state[p.nearest.labels[bridge.Node].tag]&moved != 0 {
				continue
			}
			if part != noPart && part != i+1 && bridge.Key < m.weight {
				p.bridges.Push(bridge)
			}
			if part == 0 {
				break
			}
		}
	}
}

// repair shares the regions of the nodes that a move takes out among the regions around them, and
// offers the move the bridges that this gives.
func (p *replacement) repair(m *move) {
	s, old := p.repaired, p.nearest.labels
	// For the while, the nodes to share out are the ones that are not settled.
	setSettled := func(settled bool) {
		for _, base := range m.taken {
			for _, node := range p.members[base] {
				old[node].settled = settled
			}
		}
	}
	setSettled(false)
	defer setSettled(true)
	for _, base := range m.taken {
		for _, node := range p.members[base] {
			best, from := m.weight, uint32(none)
			for _, arc := range p.out.Of(node) {
				if arc.Key >= best {
					break
				}
				if there := &old[arc.Node]; there.settled && there.cost+arc.Key < best &&
					!s.banned[arc.Edge] && p.state[there.tag]&moved == 0 {
					best, from = there.cost+arc.Key, arc.Node
				}
			}
			if from != none {
				s.reach(node, best, 0, from, none, old[from].tag)
			}
		}
	}
	for node, ok := s.settle(inf); ok; node, ok = s.settle(inf) {
		here := s.labels[node]
		part := p.partOf(m, int(here.tag))
		for _, arc := range p.out.Of(node) {
			cost, there := here.cost+arc.Key, p.label(arc.Node)
			if cost >= m.weight {
				break
			}
			switch {
			case s.banned[arc.Edge] || there.cost == inf: // not to be used, or too far from the tree
			case !there.settled:
				if cost < s.labels[arc.Node].cost {
					s.reach(arc.Node, cost, 0, node, none, here.tag)
				}
			case there.tag != here.tag && cost+there.cost < m.weight:
				if other := p.partOf(m, int(there.tag)); other != part && other != noPart {
					p.bridges.Push(keyed.Item{Key: cost + there.cost, Node: node, Edge: arc.Node})
				}
			}
		}
	}
}

// label says how a node is joined to the tree, as repaired for the current move.
func (p *replacement) label(node uint32) *label {
	if repaired := &p.repaired.labels[node]; repaired.settled {
		return repaired
	}
	return &p.nearest.labels[node]
}

// apply makes a move, given the ends of its bridges.
func (p *replacement) apply(m *move, ends []uint32) {
	for _, end := range ends {
		p.state[p.label(end).tag] |= pinned
		for node := end; node != none; node = p.label(node).from {
			p.added = append(p.added, node)
		}
	}
	for _, position := range m.taken {
		p.state[position] |= removed
	}
	for position := m.top; p.isBelow(position, m.top); {
		if p.state[position]&moved != 0 {
			position += p.tree[position].size
		} else {
			p.state[position] |= moved
			position++
		}
	}
}
