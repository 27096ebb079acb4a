package connect

import (
	"math/rand/v2"
)

// usualRestarts is the number of restarts for a problem whose first search took so much work.
// Together they take about a tenth of a second at most.
func usualRestarts(work int) int { return min(8, 200_000/max(work, 1)) }

// lightest improves a tree, and so many more that it grows afresh, and returns the lightest. Each
// restart depends only on its number, and a tie goes to the earlier one. So the answer is the same
// with any number of threads, and more restarts never give a heavier tree.
func (q *query) lightest(terminals []uint32, first tree, restarts int) tree {
	type attempt struct {
		number int
		tree   tree
		weight float64
	}
	better := func(a, b attempt) bool {
		return b.tree == nil || a.weight < b.weight || a.weight == b.weight && a.number < b.number
	}
	bests := make([]attempt, q.t.Threads())
	q.t.Stage(1, restarts+1)
	q.t.For(restarts+1, 1, func(worker, number, _ int) {
		own, t := *q, first
		own.t = q.t.Single()
		if number > 0 {
			t = own.treeAmong(terminals, own.grow(terminals, uint64(number)))
		}
		t = own.improve(terminals, t)
		if this := (attempt{number, t, t.weight()}); better(this, bests[worker]) {
			bests[worker] = this
		}
		q.t.Advance(1)
	})
	var best attempt
	for _, other := range bests {
		if other.tree != nil && better(other, best) {
			best = other
		}
	}
	return best.tree
}

// improve is the local search of Uchoa and Werneck (2010). It goes in rounds, each of which costs
// a few searches, until one gains next to nothing. The first rounds gain the most, and a large
// graph gets only those.
func (q *query) improve(terminals []uint32, t tree) tree {
	const leastGain, arcBudget = 1e-3, 2_000_000
	for range max(2, min(arcBudget/(len(q.out.Arcs)+1), 20)) {
		before := t.weight()
		for _, moves := range []func(tree) []uint32{q.replacePaths, q.insertNodes} {
			if nodes := moves(t); nodes != nil {
				t = q.treeAmong(terminals, nodes)
			}
		}
		if t.weight() >= before*(1-leastGain) {
			break
		}
	}
	return t
}

// isLighter reports whether a weight is less than another by more than a rounding error.
func isLighter(weight, than float64) bool { return weight < than*(1-1e-12) }

// grow returns the nodes of a tree that starts at a random terminal, and again and again takes in
// the path to the nearest other one (Takahashi and Matsuyama 1980). The distances are shaken, so
// that each seed leads elsewhere. The terminals must be connected.
func (q *query) grow(terminals []uint32, seed uint64) (nodes []uint32) {
	random := rand.New(rand.NewPCG(seed, 0))
	shake := newShaking(random)
	s, release := q.borrow()
	// The labels of this search only mark the terminals that are not yet in the tree.
	waiting, releaseWaiting := q.borrow()
	for _, terminal := range terminals {
		waiting.seed(terminal, 0)
	}
	s.seed(terminals[random.IntN(len(terminals))], 0)
	for left := len(terminals); left > 0; {
		node, ok := s.settle(inf)
		if !ok {
			break
		}
		if mark := &waiting.labels[node]; mark.cost == 0 {
			mark.cost, left = inf, left-1
			// The path becomes part of the tree, and so each of its nodes a seed.
			for at := node; s.labels[at].from != none; {
				next := s.labels[at].from
				nodes = append(nodes, at)
				s.seed(at, 0)
				s.labels[at].settled, at = false, next
			}
		}
		here := s.labels[node].cost
		for _, arc := range q.out.Of(node) {
			there := &s.labels[arc.Node]
			cost := here + arc.Key*shake.factor(node, arc.Node)
			if cost < there.cost && !there.blocked && !s.banned[arc.Edge] {
				s.reach(arc.Node, cost, 0, node, none, 0)
				there.settled = false
			}
		}
	}
	releaseWaiting()
	release()
	return nodes
}

// shaking gives each edge a factor of at most 1, without memory. The factor is made of one for each
// end, so that some nodes attract paths, and become forks.
type shaking struct {
	salt     uint64
	strength float64
}

func newShaking(random *rand.Rand) shaking {
	salt, draw := random.Uint64()|1, random.Float64()
	return shaking{salt, 0.5 * draw * draw} // mostly weak, and now and then strong
}

func (s shaking) factor(u, v uint32) float64 { return 1 - s.strength*(s.noise(u)+s.noise(v))/2 }

// noise is a number in [0, 1) that looks random.
func (s shaking) noise(node uint32) float64 {
	mixed := (uint64(node) + 1) * s.salt
	mixed = (mixed ^ mixed>>32) * 0x9e3779b97f4a7c15
	return float64(int64(mixed>>11)) * 0x1p-53
}
