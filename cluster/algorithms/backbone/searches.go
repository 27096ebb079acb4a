package backbone

import (
	"graphspine/gopkg/detour"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/pathfinder"
	"graphspine/gopkg/task"
)

// verdict is the answer to a query.
type verdict uint8

const (
	undecided verdict = iota // no detour was found, but the search lacked some arcs
	hasDetour
	hasNoDetour
)

// searches answers queries from the arcs in a cache, with one search for each thread.
type searches struct {
	task     *task.Task
	cache    *arcCache
	byThread []search
}

// search is a bidirectional search for detours that notes which arcs it lacked.
type search struct {
	detour.Search
	lacked []uint32 // the nodes whose arcs it came to and found absent

	// incomplete says whether each side of the search has lacked arcs. The side of the
	// source serves all queries from that source, so its gaps affect them all.
	incomplete [2]bool
}

// These index search.incomplete. They are graph.Bit of whether a side searches forward.
const (
	targetSide = 0
	sourceSide = 1
)

// newSearches prepares to search a cache for detours of at most maxLinks links.
func (p *partition) newSearches(cache *arcCache, maxLinks int) *searches {
	t := p.team.Task
	all := &searches{task: t, cache: cache, byThread: make([]search, t.Threads())}
	index := &detour.Index{Norm: p.norm, Out: &cache.Adjacency, In: &cache.Adjacency}
	for i := range all.byThread {
		s := &all.byThread[i]
		if maxLinks == 2 { // Such a search reads only the arcs of the ends, which are present.
			s.Search = index.NewLayers(t, 2)
			continue
		}
		absent := func(node uint32, forward bool) bool {
			if cache.nodes[node].present {
				return false
			}
			s.lacked = append(s.lacked, node)
			s.incomplete[graph.Bit(forward)] = true
			return true
		}
		if pathfinder.OrderMatters(p.norm.R, p.norm.Tolerance) {
			s.Search = index.NewInOrder(t, maxLinks, absent)
		} else {
			dijkstra := index.NewDijkstra(t)
			dijkstra.Absent, s.Search = absent, dijkstra
		}
	}
	return all
}

// run returns a verdict for each query, and has the cache want the arcs that the undecided
// ones lacked. The arcs of the queries' ends must be present.
func (all *searches) run(queries []query) []verdict {
	cache := all.cache
	ends := make([][2]uint32, len(queries)) // the source and target, by number in the cache
	for i, q := range queries {
		// Both nodes are in the cache already, so their degrees do not matter.
		ends[i] = [2]uint32{cache.number(q.ends[0], 0), cache.number(q.ends[1], 0)}
	}

	verdicts := make([]verdict, len(queries))
	lackedByThread := make([][]bool, len(all.byThread))
	all.task.For(len(queries), detour.ChunkArcs, func(thread, lo, hi int) {
		s := &all.byThread[thread]
		groupEnd := lo // Queries from one source form a group, and share one start.
		for i := lo; i < hi; i++ {
			if i == groupEnd {
				source := ends[i][0]
				for groupEnd < hi && ends[groupEnd][0] == source {
					groupEnd++
				}
				// The first query of a group has the highest limit.
				s.Start(source, groupEnd-i, queries[i].limit)
				s.incomplete[sourceSide] = false
				s.lacked = s.lacked[:0]
			}
			s.incomplete[targetSide] = false
			switch {
			case s.Beats(ends[i][1], queries[i].limit):
				verdicts[i] = hasDetour
			case !s.incomplete[targetSide] && !s.incomplete[sourceSide]:
				verdicts[i] = hasNoDetour
			default:
				if lackedByThread[thread] == nil {
					lackedByThread[thread] = make([]bool, len(cache.nodes))
				}
				for _, node := range s.lacked {
					lackedByThread[thread][node] = true
				}
				s.lacked = s.lacked[:0]
			}
		}
	})

	for _, lacked := range lackedByThread {
		for node, isLacked := range lacked {
			if isLacked {
				cache.want(uint32(node))
			}
		}
	}
	return verdicts
}
