package connect

import (
	"cmp"
	"slices"

	"graphspine/gopkg/internal/keyed"
	"graphspine/gopkg/task"
)

// deviation stands for the paths that follow a prefix of an earlier path, and then leave it by
// any edge that is not banned.
type deviation struct {
	prefix []Step
	length float64  // of the prefix
	banned []uint32 // the edges by which earlier paths went on from this prefix
	rest   []Step   // the best way from the prefix to the target, once solved
	solved bool
	work   int // how much its search may do before it is postponed again
}

// firstWork is the work that a deviation's first search is allowed. Each later one gets 4 times
// as much as the one before.
const firstWork = 256

// yen returns the k shortest simple paths, or all if there are fewer. It is the algorithm of Yen
// (1971) with postponed searches (Al Zoobi, Coudert and Nisse 2020). A deviation waits in the queue
// under a lower bound that takes one scan of a node's arcs, and most are never searched.
func (q *query) yen(source, target uint32, k int) (paths []Path) {
	g, releaseGuide := q.newGuide(source, target)
	s, releaseSearch := q.borrow()
	scratch, releaseScratch := q.borrow()
	deviations := []deviation{{work: firstWork}}
	queue := keyed.Heap{{Key: g.estimate(source)}} // an item's Node is an index into deviations
	q.t.Stage(1, k)
	for len(paths) < k && len(queue) > 0 && queue[0].Key < inf {
		// 1. Take the most promising deviation, and search it. Queue it again unless its path is
		// certainly the shortest that is left.
		item := queue.Pop()
		d := &deviations[item.Node]
		if !d.solved {
			start, rival := source, inf
			if len(d.prefix) > 0 {
				start = d.prefix[len(d.prefix)-1].Node
			}
			if len(queue) > 0 {
				rival = queue[0].Key
			}
			s.setExcluded(d.prefix, d.banned, true)
			var cost float64
			d.rest, cost, d.solved = g.shortestPath(s, scratch, start, rival-d.length, d.work)
			s.setExcluded(d.prefix, d.banned, false)
			item.Key = d.length + cost
			d.work *= 4
			if !d.solved || item.Key > rival {
				queue.Push(item)
				continue
			}
		}
		steps := slices.Concat(d.prefix, d.rest)
		paths = task.Append(paths, Path{source, steps})
		q.t.Advance(1)

		// 2. Queue a deviation at each node of the new path, from the end of its prefix on.
		fork, length, banned := len(d.prefix), d.length, d.banned
		s.setExcluded(steps[:fork], nil, true)
		for i := fork; i < len(steps); i++ {
			step := steps[i]
			banned = append(slices.Clip(banned), step.Edge)
			if bound := g.boundAvoiding(s, step.From, banned); bound < inf {
				if len(deviations) == cap(deviations) { // the list is about to grow by half
					task.Reserve("this many paths", 400*float64(len(deviations)))
				}
				queue.Push(keyed.Item{Key: length + bound, Node: uint32(len(deviations))})
				deviations = task.Append(deviations,
					deviation{prefix: steps[:i], length: length, banned: banned, work: firstWork})
			}
			s.labels[step.From].blocked = true
			length += step.Key
			banned = nil // no earlier path shares the longer prefixes
		}
		s.setExcluded(steps, nil, false)
	}
	releaseGuide()
	releaseSearch()
	releaseScratch()
	// The keys of the queue were added up in another order than the lengths, so two paths that
	// differ by a rounding error may have come out in the wrong order.
	slices.SortStableFunc(paths, func(a, b Path) int { return cmp.Compare(a.Length(), b.Length()) })
	return paths
}

// setExcluded blocks the nodes that the steps leave and bans the edges, or undoes that.
func (s *search) setExcluded(steps []Step, edges []uint32, excluded bool) {
	for _, step := range steps {
		s.labels[step.From].blocked = excluded
	}
	for _, edge := range edges {
		s.banned[edge] = excluded
	}
}

// boundAvoiding returns a lower bound on the cost from a node to the target, by a first edge that
// s allows and that is not among the banned ones. It is +Inf if there is no such edge.
func (g *guide) boundAvoiding(s *search, node uint32, banned []uint32) float64 {
	bound := inf
	for _, arc := range g.q.out.Of(node) {
		if arc.Key >= bound {
			break
		}
		cost := arc.Key + g.estimate(arc.Node)
		if cost < bound && !s.labels[arc.Node].blocked && !s.banned[arc.Edge] &&
			!slices.Contains(banned, arc.Edge) {
			bound = cost
		}
	}
	return bound
}

// edgeRemoval returns up to k short paths by algorithm 1 of Freitas et al. (2017). It tries the
// last path without each of its edges, in parallel, takes the best, and deletes that edge for good.
// The paper calls this exact, but it skips every later path through a deleted edge. In return, its
// paths differ more from each other than the k shortest do.
func (q *query) edgeRemoval(source, target uint32, k int) []Path {
	paths := q.yen(source, target, 1)
	g, release := q.newGuide(source, target)
	narrowed := *q // this query also bans the deleted edges
	q.t.Stage(1, k)
	for len(paths) > 0 && len(paths) < k {
		last := paths[len(paths)-1].Steps
		candidates, costs := make([][]Step, len(last)), make([]float64, len(last))
		q.t.For(len(last), 1+len(last)/16, func(_, lo, hi int) {
			s, releaseSearch := narrowed.borrow()
			scratch, releaseScratch := q.borrow()
			best := inf
			for i := lo; i < hi; i++ {
				s.banned[last[i].Edge] = true
				steps, cost, found := g.shortestPath(s, scratch, source, best, 0)
				s.banned[last[i].Edge] = false
				if !found {
					cost = inf
				}
				candidates[i], costs[i] = steps, cost
				best = min(best, cost)
			}
			releaseSearch()
			releaseScratch()
		})
		if len(last) == 0 || slices.Min(costs) == inf {
			break
		}
		best := slices.Index(costs, slices.Min(costs))
		paths = append(paths, Path{source, candidates[best]})
		narrowed.bannedEdges = append(slices.Clip(narrowed.bannedEdges), last[best].Edge)
		q.t.Advance(1)
	}
	release()
	return paths
}
