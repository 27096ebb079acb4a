package points

// This file has the approximate method. Each point is put into the cells of its nearest few of many
// centres, and only the pairs within a cell are compared. A sample says how many are enough.

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"graphspine/gopkg/graph"
)

const (
	// A point is put into so many cells that this share of the sample's nearest neighbours meet.
	wantedShare                    = 0.985
	samplePoints, sampledNeighbors = 1200, 2
	mostOverlap                    = 96
	// If that leaves more than this share of all the pairs, the exact method is about as quick.
	mostPairs = 0.4
)

// leastApproximated is the number of points below which the answer is exact. Tests make it small.
var leastApproximated = 20_000

func (q *question) approximately(vectors *vectorSpace) graph.Edges {
	n := len(q.distinct)
	if n < leastApproximated {
		return q.byCells()
	}
	// This size balances the search for the nearest centres against that within the cells.
	q.t.Stage(0.05, n)
	s := newSearch(q, intoCells(q.t, vectors, q.distinct, int(math.Sqrt(float64(n))/5)))
	centres := vectors.summary(q.t, s.cells).(*vectorSpace)
	origin := centres.images.Centre(firstNumbers(centres.size()))
	overlap := s.overlapNeeded(vectors, centres, origin)
	if overlap == 0 {
		return q.byCells()
	}
	q.t.Stage(0.2, n)
	nearest := vectors.nearestCentres(q.t, q.distinct, centres, origin, overlap)
	groups, pairs := grouped(q.distinct, nearest, overlap, centres.size()), 0
	for _, group := range groups {
		pairs += len(group) * len(group) / 2
	}
	if float64(pairs) > mostPairs*float64(n)*float64(n)/2 {
		return q.byCells()
	}

	q.t.For(len(s.cells), 1, func(worker, i, _ int) {
		w := s.workers[worker]
		w.guessWithin(w.prepared(&w.spare[0], s.cells[i].points))
	})
	_, joining := s.nearPairs()
	q.t.For(joining.Len(), 1, func(worker, e, _ int) {
		w, a, b := s.workers[worker], s.cells[joining.Source[e]], s.cells[joining.Target[e]]
		w.guessBetween(w.prepared(&w.spare[0], a.points), w.prepared(&w.spare[1], b.points))
	})
	q.t.Stage(1, pairs)
	// In a random order, the first cells tighten the limits everywhere.
	rand.New(rand.NewPCG(0, 0)).Shuffle(len(groups), func(i, j int) { groups[i], groups[j] = groups[j], groups[i] })
	s.run(len(groups), nil, func(w *worker, i int) {
		if len(groups[i]) > 1 {
			c := w.prepared(&w.spare[0], groups[i])
			c.setLevels(vectors, s.limits)
			w.compare(c, c)
		}
	})
	s.gather()
	return s.kept
}

// prepared returns a spare cell, ready with some points.
func (w *worker) prepared(spare *cell, points []uint32) *cell {
	spare.points = points
	w.prepare(spare)
	return spare
}

// overlapNeeded returns how many cells each point should be in, or 0 if that would be too many.
func (s *search) overlapNeeded(vectors, centres *vectorSpace, origin []float64) int {
	ends, most := s.sampleOfNeighbors(), min(mostOverlap, centres.size())
	nearest := vectors.nearestCentres(s.t.Aside(), ends, centres, origin, most)
	var needs []int
	for lists := range slices.Chunk(nearest, 2*most) {
		need := most + 1
		for i, centre := range lists[:most] {
			if j := slices.Index(lists[most:], centre); j >= 0 {
				need = min(need, max(i, j)+1)
			}
		}
		needs = append(needs, need)
	}
	slices.Sort(needs)
	if need := needs[int(wantedShare*float64(len(needs)))]; need <= most {
		return max(need, min(3, most))
	}
	return 0
}

// sampleOfNeighbors returns pairs, one after another, of a random point and one of its nearest.
func (s *search) sampleOfNeighbors() (ends []uint32) {
	const k = sampledNeighbors
	random, sample := rand.New(rand.NewPCG(0, 0)), &cell{points: make([]uint32, samplePoints)}
	for i := range sample.points {
		sample.points[i] = s.distinct[random.IntN(len(s.distinct))]
	}
	s.prepare(sample)
	type lists struct {
		distances, levels []float64
		others            []uint32
	}
	found := make([]lists, len(s.workers))
	for i := range found {
		found[i] = lists{infinite(nil, k*samplePoints), infinite(nil, samplePoints), make([]uint32, k*samplePoints)}
	}
	s.t.Stage(0.1, len(s.cells))
	s.t.For(len(s.cells), 1, func(worker, i, _ int) {
		w, own := s.workers[worker], &found[worker]
		c := w.prepared(&w.spare[0], s.cells[i].points)
		_, columns := w.noLimits(sample, c)
		w.sieve.sift(sample, c, own.levels, columns, func(row, column int, least float64) {
			u, v := sample.points[row], c.points[column]
			if u == v || w.sieve.closer(row, column, least) > own.levels[row] {
				return
			}
			distances := own.distances[row*k:][:k]
			if distance := s.distance(u, v); distance < distances[k-1] {
				own.levels[row] = s.level(insert(distances, own.others[row*k:], distance, v))
			}
		})
		s.t.Advance(1)
	})
	for row, point := range sample.points {
		var edges []edge
		for _, own := range found {
			for i := row * k; i < (row+1)*k; i++ {
				edges = append(edges, edge{V: own.others[i], Key: own.distances[i]})
			}
		}
		slices.SortFunc(edges, func(a, b edge) int { return cmp.Or(cmp.Compare(a.Key, b.Key), cmp.Compare(a.V, b.V)) })
		for _, e := range edges[:k] {
			ends = append(ends, point, e.V)
		}
	}
	return ends
}
