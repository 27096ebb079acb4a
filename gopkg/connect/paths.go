package connect

import (
	"cmp"
	"slices"

	"graphspine/gopkg/internal/keyed"
	"graphspine/gopkg/task"
)

// branch stands for the paths that follow a prefix and then take none of some edges.
type branch struct {
	prefix []Step
	length float64 // of the prefix
	banned []uint32
	rest   []Step // the best way on, once solved
	solved bool
	work   int // allowed before it is put off again
}

// yen returns the k shortest simple paths, by Yen's (1971) branching with postponed
// searches (Al Zoobi, Coudert and Nisse 2020). A branch waits in the queue under a
// bound that costs one scan, and most are never searched.
func (q *query) yen(source, target uint32, k int) (paths []Path) {
	g, releaseGuide := q.newGuide(source, target)
	s, releaseSearch := q.borrow()
	scratch, releaseScratch := q.borrow()
	branches, queue := []branch{{work: 256}}, keyed.Heap{{Key: g.estimate(source)}}
	confine := func(prefix []Step, banned []uint32, value bool) {
		for _, step := range prefix {
			s.labels[step.From].blocked = value
		}
		for _, edge := range banned {
			s.banned[edge] = value
		}
	}
	q.t.Stage(1, k)
	for len(paths) < k && len(queue) > 0 && queue[0].Key < inf {
		item := queue.Pop()
		b := &branches[item.Node]
		if !b.solved {
			start, rival := source, inf
			if len(b.prefix) > 0 {
				start = b.prefix[len(b.prefix)-1].Node
			}
			if len(queue) > 0 {
				rival = queue[0].Key
			}
			confine(b.prefix, b.banned, true)
			var cost float64
			b.rest, cost, b.solved = g.route(s, scratch, start, rival-b.length, b.work)
			confine(b.prefix, b.banned, false)
			if item.Key, b.work = b.length+cost, 4*b.work; !b.solved || item.Key > rival {
				queue.Push(item)
				continue
			}
		}
		steps, length, banned, fork := slices.Concat(b.prefix, b.rest), b.length, b.banned, len(b.prefix)
		paths = task.Append(paths, Path{source, steps})
		q.t.Advance(1)
		confine(steps[:fork], nil, true)
		for i := fork; i < len(steps); i, banned = i+1, nil {
			step, bound := steps[i], inf
			banned = append(slices.Clip(banned), step.Edge)
			for _, arc := range q.out.Of(step.From) {
				if arc.Key >= bound {
					break
				}
				if cost := arc.Key + g.estimate(arc.Node); cost < bound && !s.labels[arc.Node].blocked && !s.banned[arc.Edge] && !slices.Contains(banned, arc.Edge) {
					bound = cost
				}
			}
			if bound < inf {
				if len(branches) == cap(branches) { // which is about to grow by half
					task.Reserve("this many paths", 400*float64(len(branches)))
				}
				queue.Push(keyed.Item{Key: length + bound, Node: uint32(len(branches))})
				branches = task.Append(branches, branch{prefix: steps[:i], length: length, banned: banned, work: 256})
			}
			s.labels[step.From].blocked, length = true, length+step.Key
		}
		confine(steps, nil, false)
	}
	releaseGuide()
	releaseSearch()
	releaseScratch()
	// The bounds add up in another order than the paths, which can differ by a rounding.
	slices.SortStableFunc(paths, func(a, b Path) int { return cmp.Compare(a.Length(), b.Length()) })
	return paths
}

// edgeRemoval is algorithm 1 of Freitas et al. It tries the last path without each of
// its edges, in parallel, takes the best, and deletes that edge for good. The paper calls
// this exact, but it skips every later path through a deleted edge; in return its routes
// differ more.
func (q *query) edgeRemoval(source, target uint32, k int) []Path {
	paths := q.yen(source, target, 1)
	g, release := q.newGuide(source, target)
	narrowed := *q
	q.t.Stage(1, k)
	for len(paths) > 0 && len(paths) < k {
		last := paths[len(paths)-1].Steps
		routes, costs := make([][]Step, len(last)), make([]float64, len(last))
		q.t.For(len(last), 1+len(last)/16, func(_, lo, hi int) {
			s, releaseSearch := narrowed.borrow()
			scratch, releaseScratch := q.borrow()
			for i, best := lo, inf; i < hi; i++ {
				s.banned[last[i].Edge] = true
				var found bool
				if routes[i], costs[i], found = g.route(s, scratch, source, best, 0); !found {
					costs[i] = inf
				}
				s.banned[last[i].Edge], best = false, min(best, costs[i])
			}
			releaseSearch()
			releaseScratch()
		})
		if len(last) == 0 || slices.Min(costs) == inf {
			break
		}
		best := slices.Index(costs, slices.Min(costs))
		paths = append(paths, Path{source, routes[best]})
		narrowed.bannedEdges = append(slices.Clip(narrowed.bannedEdges), last[best].Edge)
		q.t.Advance(1)
	}
	release()
	return paths
}
