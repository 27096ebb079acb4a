package points

import (
	"cmp"
	"math/bits"
	"slices"

	"graphspine/gopkg/internal/unionfind"
	"graphspine/gopkg/task"
)

// line is the points of a connected graph in the order of its single-linkage dendrogram, with a gap
// between each two neighbours. The greatest gap between any two points is their bottleneck: the
// greatest key on the best path that joins them. So one number bounds the bottlenecks of a whole
// stretch of the line.
type line struct {
	position []uint32
	// greatest[k][i] is the greatest of the 2^k gaps that follow position i.
	greatest [][]float64
}

func newLine(t *task.Task, size int, edges []edge) *line {
	edges = task.Clone(edges)
	slices.SortFunc(edges, func(a, b edge) int { return cmp.Compare(a.key, b.key) })
	// Kruskal's algorithm, in which each set is a list, and a union puts two lists end to end.
	type list struct{ first, last, length uint32 }
	lists, sets := task.Make[list](size), unionfind.New(t, size)
	next, gapAfter := task.Make[uint32](size), task.Make[float64](size)
	for i := range uint32(size) {
		lists[i] = list{i, i, 1}
	}
	for _, e := range edges {
		a, b := lists[sets.Find(e.u)], lists[sets.Find(e.v)]
		if !sets.Union(e.u, e.v) {
			continue
		}
		if a.length < b.length { // stragglers then line up by rising gaps, which keeps bounds tight
			a, b = b, a
		}
		next[a.last], gapAfter[a.last] = b.first, e.key
		lists[sets.Find(e.u)] = list{a.first, b.last, a.length + b.length}
	}

	l := &line{position: task.Make[uint32](size)}
	gaps := task.Make[float64](size)
	point := lists[sets.Find(0)].first
	for i := range gaps {
		l.position[point], gaps[i] = uint32(i), gapAfter[point]
		point = next[point]
	}
	l.greatest = append(l.greatest, gaps)
	for half := 1; 2*half < size; half *= 2 {
		longer := task.Make[float64](len(gaps) - half)
		for i := range longer {
			longer[i] = max(gaps[i], gaps[i+half])
		}
		l.greatest, gaps = append(l.greatest, longer), longer
	}
	return l
}

// bottleneck returns the greatest gap between two positions, of which the first is not the greater.
func (l *line) bottleneck(from, to uint32) float64 {
	if from == to {
		return 0
	}
	k := bits.Len32(to-from) - 1
	return max(l.greatest[k][from], l.greatest[k][to-1<<k])
}

func (l *line) sort(points []uint32) {
	slices.SortFunc(points, func(a, b uint32) int { return cmp.Compare(l.position[a], l.position[b]) })
}
