package points

// This file has what profiles and subsets share. Both are rows of bits, and a level is a key.

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/apache/arrow/go/v17/arrow"

	"graphspine/gopkg/points/internal/planes"
	"graphspine/gopkg/task"
)

// bitSpace counts the columns in which rows differ. For profiles, that is their distance.
type bitSpace struct {
	rows    *planes.Rows
	subsets *subsetRows // if that is what the rows are
	chosen  []uint32    // the row of each point
}

func (s *bitSpace) size() int               { return len(s.chosen) }
func (*bitSpace) level(key float64) float64 { return key }
func (*bitSpace) prepare(*cell)             {}

func (s *bitSpace) bytes(i uint32) []byte {
	if s.subsets != nil {
		return arrow.GetBytes(s.subsets.members(s.chosen[i]))
	}
	return arrow.GetBytes(s.rows.Row(s.chosen[i]))
}

func (s *bitSpace) distance(i, j uint32) float64 {
	u, v := s.chosen[i], s.chosen[j]
	if s.subsets != nil && s.subsets.isFolded {
		return s.subsets.distance(u, v, s.subsets.unshared(u, v))
	}
	count := [1]int32{math.MaxInt32}
	s.rows.Count(u, s.chosen[j:j+1], count[:])
	if s.subsets != nil {
		return s.subsets.distance(u, v, int(count[0]))
	}
	return float64(count[0])
}

func (s *bitSpace) weigh(edges []edge) {
	for i, e := range edges {
		edges[i].Key = s.distance(e.U, e.V)
	}
}

// divide gives each point to the nearest of a few random ones.
func (s *bitSpace) divide(t *task.Task, points []uint32, parts int) []uint32 {
	random := rand.New(rand.NewPCG(uint64(points[0]), uint64(len(points))))
	leaders := &cell{points: sampleOf(random, points, parts)}
	nearest, noLimits := task.Make[uint32](len(points)), task.Filled(t, parts, math.Inf(-1))
	t.For(len(points), 256, func(_, lo, hi int) {
		some, limits := &cell{points: points[lo:hi]}, infinite(nil, hi-lo)
		s.newSieve(1).sift(some, leaders, limits, noLimits, func(i, j int, least float64) {
			if least < limits[i] {
				nearest[lo+i], limits[i] = uint32(j), least
			}
		})
	})
	return nearest
}

func (s *bitSpace) summary(_ *task.Task, cells []*cell) space {
	summary := &bitSpace{s.rows, s.subsets, make([]uint32, len(cells))}
	for i, c := range cells {
		summary.chosen[i] = s.chosen[c.points[len(c.points)/2]]
	}
	return summary
}

func (s *bitSpace) newSieve(sign float64) sieve { return &bitSieve{bitSpace: s, sign: sign} }

type bitSieve struct {
	*bitSpace
	sign    float64
	columns []uint32 // their rows
	counts  []int32
}

func (*bitSieve) closer(_, _ int, least float64) float64 { return least }

func (s *bitSieve) guess(c *cell, matrix []float32) {
	n := len(c.points)
	limits := infinite(nil, n)
	s.sift(c, c, limits, limits, func(i, j int, least float64) {
		matrix[i*n+j], matrix[j*n+i] = float32(least), float32(least)
	})
}

func (s *bitSieve) sift(a, b *cell, rowLimits, columnLimits []float64, take func(int, int, float64)) {
	const cachedWords = 1 << 14 // So many of the columns' stay in the cache while the rows go by.
	s.columns = task.Grow(s.columns[:0], len(b.points))
	for j, point := range b.points {
		s.columns[j] = s.chosen[point]
	}
	width := max(1, cachedWords/max(1, s.rows.RowWords))
	for start := 0; start < len(b.points); start += width {
		end := min(start+width, len(b.points))
		for i, point := range a.points {
			first := start
			if a == b {
				first = min(max(start, i+1), end)
			}
			s.siftRow(s.chosen[point], first, end, rowLimits[i], columnLimits, func(j int, least float64) {
				take(i, j, least)
			})
		}
	}
}

// siftRow compares a row with some of the columns.
func (s *bitSieve) siftRow(
	row uint32, first, end int, rowLimit float64, limits []float64, take func(int, float64),
) {
	columns, limits := s.columns[first:end], limits[first:end]
	s.counts = slices.Grow(s.counts[:0], len(columns))[:len(columns)]
	canStopEarly := s.sign > 0 && s.subsets == nil
	for j, limit := range limits {
		s.counts[j] = math.MaxInt32
		if canStopEarly && limit < math.MaxInt32 && rowLimit < math.MaxInt32 {
			s.counts[j] = max(wholePart(limit), wholePart(rowLimit))
		}
	}
	s.rows.Count(row, columns, s.counts)
	for j, count := range s.counts {
		least := s.sign * float64(count)
		if s.subsets != nil {
			least = s.subsets.least(row, columns[j], int(count), s.sign)
		}
		if least <= rowLimit || least <= limits[j] {
			take(first+j, least)
		}
	}
}

func wholePart(limit float64) int32 {
	if limit < 0 {
		return -1
	}
	return int32(limit)
}
