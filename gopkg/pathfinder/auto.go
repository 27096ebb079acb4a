package pathfinder

import (
	"math/rand/v2"

	"graphspine/gopkg/detour"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Processor time in nanoseconds, fitted to complete graphs of 2,000 nodes. Only
// the ratios matter.
const (
	perEdge     = 170  // indexing an edge and visiting it
	perArc      = 2    // scanning an arc for a triangle
	perSurvivor = 2000 // starting the search for an edge that no triangle beats
	perNeighbor = 20   // added to that search for each other such edge at one of its ends
)

// fastestMethod picks the method that should finish first. The time of a dense method follows
// from the size. That of the sparse one depends on how soon detours are found, so where its best
// and worst cases leave the choice open, a sample of edges is tried.
func (p *Problem) fastestMethod() Method {
	g := p.costs
	if p.norm.Bottleneck() && p.MaxLinks == detour.Unlimited && !g.Directed {
		return MST
	}
	if p.MaxLinks == 1 || g.Len() == 0 {
		return Sparse
	}
	denseMethod, links := Floyd, 0
	if p.MaxLinks != detour.Unlimited {
		denseMethod, links = Binary, p.MaxLinks
	}
	_, nodes := g.NumberLinked(p.t)
	degree := 2 * float64(g.Len()) / float64(max(nodes, 1))
	denseTime, denseBytes := p.kernel.Estimate(p.norm, nodes, g.Directed, links)
	sparseAtBest, sparseAtWorst := p.sparseTime(0, 0, degree), p.sparseTime(degree, 1, degree)
	switch {
	case denseMethod == Binary && nodes < 40: // a product costs a whole tile, however few the nodes
		return Sparse
	case denseTime > sparseAtWorst || !task.Fits(denseBytes):
		return Sparse
	case denseTime < sparseAtBest:
		return denseMethod
	}
	scanned, survivors := p.sampleTriangles()
	if denseTime < p.sparseTime(scanned, survivors, degree) {
		return denseMethod
	}
	return Sparse
}

// sparseTime estimates the nanoseconds that the sparse method takes, given the arcs scanned for
// an edge's triangles, the share of edges that no triangle beats, and the mean degree.
func (p *Problem) sparseTime(scanned, survivors, degree float64) float64 {
	each := perEdge + perArc*scanned
	if p.MaxLinks > 2 {
		each += survivors * (perSurvivor + perNeighbor*survivors*degree)
	}
	return each * float64(p.costs.Len())
}

// sampleTriangles looks for triangles around a few random edges. It returns the mean number of
// arcs scanned, and the share of those edges that no triangle beats. To stay cheap, it indexes
// only the edges that touch the sample.
func (p *Problem) sampleTriangles() (scanned, survivors float64) {
	const size = 24
	g, random := p.costs, rand.New(rand.NewPCG(0, 0))
	var sample [size]int
	chosen := task.Make[bool](g.Nodes)
	for i := range sample {
		sample[i] = random.IntN(g.Len())
		chosen[g.Source[sample[i]]], chosen[g.Target[sample[i]]] = true, true
	}
	near := graph.Where(p.t, g.Len(), func(e int) bool {
		return (chosen[g.Source[e]] || chosen[g.Target[e]]) && g.IsLink(e)
	})
	search := detour.NewIndex(p.t, g, p.norm, near).NewLayers(p.t, 2)
	for _, e := range sample {
		limit := p.norm.Limit(g.Weight[e])
		search.Start(g.Source[e], 1, limit)
		before := search.Work()
		survivors += float64(graph.Bit(!search.Beats(g.Target[e], limit)))
		scanned += float64(search.Work() - before)
	}
	return scanned / size, survivors / size
}
