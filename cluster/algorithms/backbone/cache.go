package backbone

import (
	"graphspine/cluster/algorithms/team"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// arcCache is the part of the graph that a worker has fetched for its searches. It numbers
// its nodes from 0, in the order in which it hears of them.
//
// Arcs[0] is a stand-in of cost 0, and is the one arc of each node whose own arcs are
// absent. So a search comes to such a node's arcs as early as it could possibly need them.
type arcCache struct {
	graph.Adjacency
	numbers    team.Numbering // from a node's global number to its number here
	nodes      []cachedNode
	wanted     []uint32 // the nodes whose arcs the next fetch is to bring
	wantedArcs int      // how many arcs those nodes have
}

// cachedNode is a node that a cache has heard of.
type cachedNode struct {
	global, degree uint32
	present        bool // its arcs are in the cache
	wanted         bool // its arcs have been asked for
}

// These are the bytes that an arc and a node take in a cache and in the searches over it.
// An arc counts twice: once as it arrives, and once in the cache.
const (
	bytesPerArc  = 32
	bytesPerNode = 80
)

func newArcCache() *arcCache {
	return &arcCache{Adjacency: graph.Adjacency{Arcs: []graph.Arc{{}}}}
}

// bytes estimates the memory that the cache will take after the next fetch.
func (c *arcCache) bytes() int {
	return bytesPerArc*(len(c.Arcs)+c.wantedArcs) + bytesPerNode*len(c.nodes)
}

// number returns a node's number in the cache. If the node is new, it is added with the
// given degree and the stand-in arc.
func (c *arcCache) number(global, degree uint32) uint32 {
	node, added := c.numbers.Number(uint64(global))
	if added {
		c.nodes = append(c.nodes, cachedNode{global: global, degree: degree})
		c.Spans = append(c.Spans, graph.Span{End: 1})
	}
	return node
}

// want has the next fetch bring a node's arcs, unless they are present or wanted already.
func (c *arcCache) want(node uint32) {
	n := &c.nodes[node]
	if !n.present && !n.wanted {
		n.wanted = true
		c.wanted = append(c.wanted, node)
		c.wantedArcs += int(n.degree)
	}
}

// fetch brings the arcs of the wanted nodes into the cache, and serves the other workers'
// requests. It is collective.
func (p *partition) fetch(cache *arcCache) {
	tm := p.team
	requests := make([][]uint32, tm.Size)  // the wanted nodes by owner, as indices there
	requested := make([][]uint32, tm.Size) // the same nodes, by their numbers in the cache
	for _, node := range cache.wanted {
		owner, index := tm.Owner(cache.nodes[node].global)
		requests[owner] = append(requests[owner], index)
		requested[owner] = append(requested[owner], node)
	}
	cache.wanted, cache.wantedArcs = cache.wanted[:0], 0

	replies := make([][]graph.Arc, tm.Size)
	for from, indices := range team.Exchange(tm, requests) {
		replies[from] = p.arcsToSend(indices)
	}
	for from, arcs := range team.Exchange(tm, replies) {
		cache.store(tm.Task, requested[from], arcs)
	}
}

// arcsToSend lists the arcs of the owned nodes at the given indices, one node after another.
// The receiver has no use for an arc's Edge, so that field carries the degree of the node
// that the arc leads to. From it the receiver knows what fetching that node would cost.
func (p *partition) arcsToSend(indices []uint32) (arcs []graph.Arc) {
	for _, index := range indices {
		start, span := len(arcs), p.Spans[index]
		arcs = task.Grow(arcs, p.Degree(index))
		for i, arc := range p.Of(index) {
			degree := p.neighborDegrees[int(span.Start)+i]
			arcs[start+i] = graph.Arc{Key: arc.Key, Node: arc.Node, Edge: degree}
		}
	}
	return arcs
}

// store adds the arcs of the given nodes, as their owner's arcsToSend listed them.
func (c *arcCache) store(t *task.Task, nodes []uint32, arcs []graph.Arc) {
	start := len(c.Arcs)
	c.Arcs = task.Grow(c.Arcs, len(arcs))
	t.Serial(len(arcs), func(lo, hi int) {
		for i := lo; i < hi; i++ {
			neighbor, degree := arcs[i].Node, arcs[i].Edge
			c.Arcs[start+i] = graph.Arc{Key: arcs[i].Key, Node: c.number(neighbor, degree)}
		}
	})
	for _, node := range nodes {
		end := start + int(c.nodes[node].degree)
		lightest := c.Arcs[start].Key
		c.Spans[node] = graph.Span{Start: uint32(start), End: uint32(end), Lightest: lightest}
		c.nodes[node].present = true
		start = end
	}
}
