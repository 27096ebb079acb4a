package backbone

import (
	"graphspine/cluster/algorithms/team"
	"graphspine/gopkg/detour"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// cache is the part of the graph that a worker has fetched, in a numbering of its
// own. A node whose arcs are absent has a stand-in arc of cost 0, so that a search
// asks for them as soon as it might need them.
type cache struct {
	graph.Adjacency
	table  team.Table
	nodes  []cached
	wanted []uint32
	coming int // the arcs of the wanted nodes
}

type cached struct {
	global, degree  uint32
	present, wanted bool
}

// Bytes in the cache and in the searches over it. Arcs count twice: as they arrive,
// and in place.
const arcBytes, nodeBytes = 32, 80

func newCache() *cache { return &cache{Adjacency: graph.Adjacency{Arcs: []graph.Arc{{}}}} }

func (k *cache) bytes() int { return arcBytes*(len(k.Arcs)+k.coming) + nodeBytes*len(k.nodes) }

func (k *cache) number(global, degree uint32) uint32 {
	node, added := k.table.Number(uint64(global))
	if added {
		k.nodes, k.Spans = append(k.nodes, cached{global: global, degree: degree}), append(k.Spans, graph.Span{End: 1})
	}
	return node
}

func (k *cache) want(node uint32) {
	if n := &k.nodes[node]; !n.present && !n.wanted {
		n.wanted, k.wanted, k.coming = true, append(k.wanted, node), k.coming+int(n.degree)
	}
}

// fetch brings in the wanted nodes' arcs, and serves the other workers' requests.
// On the wire, an arc's Edge is the degree of its far end.
func (p *partition) fetch(k *cache) {
	c := p.c
	requests, askers := make([][]uint32, c.Size), make([][]uint32, c.Size)
	for _, node := range k.wanted {
		owner, place := c.Home(k.nodes[node].global)
		requests[owner], askers[owner] = append(requests[owner], place), append(askers[owner], node)
	}
	k.wanted, k.coming = k.wanted[:0], 0
	replies := make([][]graph.Arc, c.Size)
	for from, places := range team.Exchange(c, requests) {
		for _, place := range places {
			at, span := len(replies[from]), p.Spans[place]
			replies[from] = task.Grow(replies[from], p.Degree(place))
			for i, arc := range p.Of(place) {
				replies[from][at+i] = graph.Arc{Key: arc.Key, Node: arc.Node, Edge: p.degrees[int(span.Start)+i]}
			}
		}
	}
	for from, arcs := range team.Exchange(c, replies) {
		at := len(k.Arcs)
		k.Arcs = task.Grow(k.Arcs, len(arcs))
		c.Task.Serial(len(arcs), func(lo, hi int) {
			for i := lo; i < hi; i++ {
				k.Arcs[at+i] = graph.Arc{Key: arcs[i].Key, Node: k.number(arcs[i].Node, arcs[i].Edge)}
			}
		})
		for _, node := range askers[from] {
			end := at + int(k.nodes[node].degree)
			k.Spans[node], k.nodes[node].present = graph.Span{Start: uint32(at), End: uint32(end), Lightest: k.Arcs[at].Key}, true
			at = end
		}
	}
}

// beaten returns the edges that a path of at most maxLinks links (2, or any) beats.
//
// A megastep takes as many edges as the budget allows, and fetches the arcs of their
// ends. A search that then runs into absent arcs has them fetched, and runs again.
// When the cache is full it is emptied, and fewer edges are taken at a time. One
// edge's search always gets what it needs.
func (p *partition) beaten(queries []query, maxLinks int, share float64) (edges []team.Origin) {
	c, k := p.c, newCache()
	c.Task.Stage(share, len(queries))
	size, active := len(queries), 0 // the first queries are those under way
	if maxLinks > 2 {
		size = 1024
	}
	pool := newSearchers(p, k, maxLinks)
	for team.Sum(c, len(queries)) > 0 {
		c.Stats.Rounds++
		overflow := k.bytes() > p.budget && active > 1
		// Workers start their megasteps together, or they would take turns at the heavy part.
		if idle := team.Sum(c, active) == 0; overflow || idle {
			switch {
			case overflow:
				size = max(1, active/4)
			case k.bytes() < p.budget/2:
				size = min(4*size, len(queries))
			}
			if k.bytes() >= p.budget/2 {
				k = newCache()
				pool = newSearchers(p, k, maxLinks)
			}
			// Half the budget is left for the nodes that the arcs lead to.
			for active = 0; active < min(size, len(queries)) && (active == 0 || k.bytes() < p.budget/2); active++ {
				for end, node := range queries[active].ends {
					k.want(k.number(node, queries[active].degrees[end]))
				}
			}
		}
		p.fetch(k)
		verdicts := pool.test(queries[:active])
		// The undecided move up against the queries that are still to come.
		done := active
		for i := active - 1; i >= 0; i-- {
			switch verdicts[i] {
			case dropped:
				edges = append(edges, queries[i].origin)
			case undecided:
				done--
				queries[done] = queries[i]
			}
		}
		queries, active = queries[done:], active-done
		c.Task.Advance(done)
	}
	return edges
}

type verdict uint8

const (
	undecided verdict = iota
	dropped
	kept
)

// searchers has a search over the cache for each thread.
type searchers struct {
	*partition
	cache   *cache
	threads []searcher
}

type searcher struct {
	detour.Search
	missed []uint32
	blind  [2]bool // whether the search from the target, or the source, met absent arcs
}

func newSearchers(p *partition, k *cache, maxLinks int) *searchers {
	pool := &searchers{partition: p, cache: k, threads: make([]searcher, p.c.Task.Threads())}
	index := &detour.Index{Norm: p.norm, Out: &k.Adjacency, In: &k.Adjacency}
	for i := range pool.threads {
		s := &pool.threads[i]
		if maxLinks == 2 {
			s.Search = index.NewLayers(p.c.Task, 2)
			continue
		}
		dijkstra := index.NewDijkstra(p.c.Task)
		dijkstra.Absent = func(node uint32, forward bool) bool {
			if k.nodes[node].present {
				return false
			}
			s.missed, s.blind[graph.Bit(forward)] = append(s.missed, node), true
			return true
		}
		s.Search = dijkstra
	}
	return pool
}

// test runs the queries, and asks the cache for what the undecided ones lacked.
func (pool *searchers) test(queries []query) []verdict {
	k, verdicts, ends := pool.cache, make([]verdict, len(queries)), make([][2]uint32, len(queries))
	for i, q := range queries {
		ends[i] = [2]uint32{k.number(q.ends[0], 0), k.number(q.ends[1], 0)}
	}
	lacking := make([]graph.Mask, len(pool.threads))
	pool.c.Task.For(len(queries), detour.Slice, func(thread, lo, hi int) {
		s := &pool.threads[thread]
		for i, end := lo, lo; i < hi; i++ {
			if i == end {
				for end < hi && ends[end][0] == ends[i][0] {
					end++
				}
				s.Start(ends[i][0], end-i, queries[i].limit)
				s.blind[1], s.missed = false, s.missed[:0]
			}
			s.blind[0] = false
			switch {
			case s.Beats(ends[i][1], queries[i].limit):
				verdicts[i] = dropped
			case !s.blind[0] && !s.blind[1]:
				verdicts[i] = kept
			default:
				if lacking[thread] == nil {
					lacking[thread] = make(graph.Mask, len(k.nodes))
				}
				for _, node := range s.missed {
					lacking[thread][node] = true
				}
				s.missed = s.missed[:0]
			}
		}
	})
	for _, marks := range lacking {
		for node, lacked := range marks {
			if lacked {
				k.want(uint32(node))
			}
		}
	}
	return verdicts
}
