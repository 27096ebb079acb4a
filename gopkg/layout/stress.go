package layout

import (
	"math"
	"math/rand/v2"
	"slices"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

const (
	stressPasses = 40
	allPairsUpTo = 1000
	pivotCount   = 160
)

// term asks for two nodes to be a number of hops apart. Its weight is 1/hops².
type term struct {
	u, v uint32
	hops float32
}

// stress makes distances in the plane follow hop counts, as Kamada–Kawai does, by
// stochastic gradient descent (Zheng, Pawar and Goodman 2019).
func (c *component) stress(t *task.Task, random *rand.Rand) {
	n := len(c.nodes)
	if n > allPairsUpTo {
		c.sparseStress(t, random)
		return
	}
	var terms []term
	for u := range uint32(n) {
		for v, hops := range c.hopsFrom(u)[:u] {
			terms = append(terms, term{u, uint32(v), hops})
		}
	}
	c.points = embed(t, n, terms, random)
	t.Advance(n * stressPasses)
}

func (c *component) hopsFrom(source uint32) []float32 {
	hops := task.Make[float32](len(c.nodes))
	for queue, i := append(task.Make[uint32](len(hops))[:0], source), 0; i < len(queue); i++ {
		for _, arc := range c.lists.Of(queue[i]) {
			if hops[arc.Node] == 0 && arc.Node != source {
				hops[arc.Node], queue = hops[queue[i]]+1, append(queue, arc.Node)
			}
		}
	}
	return hops
}

// embed solves for all the terms from random starts, and keeps the best.
func embed(t *task.Task, n int, terms []term, random *rand.Rand) (best []Point) {
	least, longest := math.Inf(1), 1.0
	for _, term := range terms {
		longest = max(longest, float64(term.hops))
	}
	for range max(1, min(n-3, 8, 200_000/(len(terms)+1))) {
		points, total := make([]Point, n), 0.0
		for i := range points {
			points[i] = complex(random.Float64(), random.Float64())
		}
		for pass := range stressPasses {
			t.Check()
			descend(points, terms, rate(longest*longest, 0.02, pass), random)
		}
		for _, term := range terms {
			miss := math.Sqrt(square(points[term.u]-points[term.v]))/float64(term.hops) - 1
			total += miss * miss
		}
		if total < least {
			least, best = total, points
		}
	}
	return best
}

// rate is the step size, which falls geometrically from first to last.
func rate(first, last float64, pass int) float64 {
	return first * math.Pow(last/first, float64(pass)/(stressPasses-1))
}

// excess is the part of the gap between two points that is beyond the given hops.
func excess(gap Point, hops float64) Point { return scaled(gap, 1-hops/math.Sqrt(square(gap)+1e-18)) }

func descend(points []Point, terms []term, step float64, random *rand.Rand) {
	random.Shuffle(len(terms), func(i, j int) { terms[i], terms[j] = terms[j], terms[i] })
	for _, term := range terms {
		hops := float64(term.hops)
		move := scaled(excess(points[term.u]-points[term.v], hops), min(1, step/(hops*hops))/2)
		points[term.u] -= move
		points[term.v] += move
	}
}

// sparseStress keeps the terms between near nodes, and lets pivots stand in for the
// far ones, each for its region (Ortmann, Klimenta and Brandes 2016).
func (c *component) sparseStress(t *task.Task, random *rand.Rand) {
	n := len(c.nodes)
	pivots, hops, region := c.choosePivots(t, random)
	var among, near []term
	within := make([][]float64, pivotCount) // how many of a region's nodes are within each distance
	for p, pivot := range pivots {
		for q := range p {
			among = append(among, term{uint32(p), uint32(q), hops[int(pivot)*pivotCount+q]})
		}
	}
	longest := 1.0
	for node, p := range region {
		for away := int(hops[node*pivotCount+p]); len(within[p]) <= away; {
			within[p] = append(within[p], 0)
		}
		within[p][int(hops[node*pivotCount+p])]++
		longest = max(longest, float64(len(within[p])))
	}
	for _, counts := range within {
		for i := 1; i < len(counts); i++ {
			counts[i] += counts[i-1]
		}
	}
	anchors := embed(t, pivotCount, among, random)
	c.points = task.Make[Point](n)
	for node := range uint32(n) {
		c.points[node] = anchors[region[node]] + complex(random.Float64()-0.5, random.Float64()-0.5)
		// Terms between a node's neighbours fan its leaves out.
		arcs := c.lists.Of(node)
		for i, arc := range arcs {
			if node < arc.Node {
				near = task.Append(near, term{node, arc.Node, 1})
			}
			for k := 1; k <= 3 && i+k < len(arcs); k++ {
				if other := arcs[i+k].Node; c.lists.Degree(arc.Node) <= 4 && !slices.ContainsFunc(c.lists.Of(arc.Node), func(a graph.Arc) bool { return a.Node == other }) {
					near = task.Append(near, term{arc.Node, other, 2})
				}
			}
		}
	}
	for pass := range stressPasses {
		step, order := rate(longest, 0.005, pass), random.Perm(pivotCount)
		for p, pivot := range pivots {
			anchors[p] = c.points[pivot]
		}
		t.For(n, 256, func(_, lo, hi int) {
			for _, p := range order { // nodes innermost, so that their steps overlap in the processor
				for node := lo; node < hi; node++ {
					if away := float64(hops[node*pivotCount+p]); away > 0 {
						weight := within[p][min(int(away)/2, len(within[p])-1)] / (away * away)
						c.points[node] -= scaled(excess(c.points[node]-anchors[p], away), min(1, step*weight)/2)
					}
				}
			}
			t.Advance(hi - lo)
		})
		descend(c.points, near, 4*step, random)
	}
}

// choosePivots draws each pivot with odds in proportion to its distance from the earlier
// ones. It returns the hops from each node to each pivot, and each node's nearest.
func (c *component) choosePivots(t *task.Task, random *rand.Rand) (pivots []uint32, hops []float32, region []int) {
	n := len(c.nodes)
	hops, region = task.Make[float32](n*pivotCount), task.Make[int](n)
	nearest := slices.Repeat([]float64{float64(n)}, n)
	for p := range pivotCount {
		t.Check()
		pivot, total := 0, 0.0
		for _, away := range nearest {
			total += away
		}
		for draw := random.Float64() * total; pivot < n-1 && draw >= nearest[pivot]; pivot++ {
			draw -= nearest[pivot]
		}
		pivots = append(pivots, uint32(pivot))
		for node, away := range c.hopsFrom(uint32(pivot)) {
			if hops[node*pivotCount+p] = away; float64(away) < nearest[node] {
				nearest[node], region[node] = float64(away), p
			}
		}
	}
	return pivots, hops, region
}
