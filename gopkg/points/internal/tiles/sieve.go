package tiles

import (
	"math"
	"math/bits"
	"slices"

	"graphspine/gopkg/task"
)

// Lengths below this would have squares that lose digits, so they are all taken as this.
const leastLength, leastExponent = 0x1p-450, -450

// Sieve is one thread's memory for comparing cells. It works on squared distances times a sign, so
// with Sign −1 it finds the pairs that may be far apart.
type Sieve struct {
	Sign float64

	rows, columns side
	direction     []float32 // from the centre of the columns to that of the rows
	gap           float64   // between the centres
	base          float64   // a bound on its term
	slack         float64   // the share of a term that float32 may get wrong
	unit          float64   // of the numbers in the kernel
	terms         []columnTerms
	strip         strip
}

// side is what one cell's vectors add to their squared distances from another's.
type side struct {
	*Cell
	along []float32 // each residual's product with the direction
	owed  []float64 // a bound on each one's term
}

// Take is told of a pair, by its places in the two cells, with a bound from below on its square.
type Take func(row, column int, least float64)

// Sift finds every pair whose square is at most the limit of its row or that of its column, and
// some others. Of a cell with itself, it finds each pair once. Take may lower the limit of its row.
func (s *Sieve) Sift(rows, columns *Cell, rowLimits, columnLimits []float64, take Take) {
	s.measureGap(rows, columns)
	if s.areBeyond(rows, columns, rowLimits, columnLimits) {
		return
	}
	s.setCells(rows, columns, columnLimits)

	// No pair is nearer than its two ends are along the direction.
	nearest, nearestBeyondLimit := math.Inf(-1), math.Inf(-1)
	if s.Sign > 0 && s.gap > 0 {
		nearest, nearestBeyondLimit = math.Inf(1), math.Inf(1)
		for j, limit := range columnLimits {
			depth := s.depth(&s.columns, j, -1) + s.gap*(1-s.fineSlack())
			nearest, nearestBeyondLimit = min(nearest, depth), min(nearestBeyondLimit, depth-math.Sqrt(limit))
		}
	}
	group := make([]int, 0, tileRows)
	for i, limit := range rowLimits {
		if depth := s.depth(&s.rows, i, 1); depth+nearestBeyondLimit > 0 && depth+nearest > math.Sqrt(limit) {
			continue
		}
		if group = append(group, i); len(group) == tileRows {
			s.siftRows(group, rowLimits, take)
			group = group[:0]
		}
	}
	s.siftRows(group, rowLimits, take)
}

// Guess fills a matrix with the bounds of all the pairs of a cell, in some unit.
func (s *Sieve) Guess(c *Cell, matrix []float32) {
	n := c.Size()
	limits := slices.Repeat([]float64{math.Inf(1)}, n)
	s.measureGap(c, c)
	s.setCells(c, c, limits)
	rows := make([]int, n)
	for i := range rows {
		rows[i] = i
	}
	for group := range slices.Chunk(rows, tileRows) {
		s.setRows(group, limits)
		for panel := range s.terms {
			kernel.scan(&s.strip, &c.panels[panel*c.panelBytes()], &s.terms[panel], 1)
			for lane, i := range group {
				copy(matrix[i*n+panel*tileColumns:(i+1)*n], s.strip.least[lane][:])
			}
		}
	}
}

// Closer returns a better bound for a pair that Sift has just found.
func (s *Sieve) Closer(row, column int) float64 {
	var product float32
	a, b := s.rows.Cell, s.columns.Cell
	kernel.multiply(&product, &a.residual(row)[0], 1, &b.residual(column)[0], a.stride)
	cross := 2 * float64(product) * a.units[row] * b.units[column]
	return s.base + s.rows.owed[row] + s.columns.owed[column] - s.Sign*cross
}

// Gap returns the distance between the centres of two cells.
func Gap(a, b *Cell) float64 {
	square := 0.0
	for k, value := range a.centre {
		square += (value - b.centre[k]) * (value - b.centre[k])
	}
	return math.Sqrt(square)
}

// fineSlack is the share of a term that float64 may get wrong.
func (s *Sieve) fineSlack() float64 { return float64(len(s.direction)+16) * 0x1p-51 }

// measureGap finds what depends only on the centres.
//
// Rounding to float32, and d additions, change a product by at most (d+8)·2⁻²⁴ times the two
// lengths, to first order. The slack is twice that, and so also covers the few steps that follow.
func (s *Sieve) measureGap(rows, columns *Cell) {
	s.direction = task.Grow(s.direction[:0], rows.stride)
	clear(s.direction)
	if s.slack = float64(rows.stride+16) * 0x1p-23; s.slack > 0.1 {
		s.slack = 4 // Errors of higher order would count, so nothing may be ruled out.
	}
	if s.gap = Gap(rows, columns); s.gap < leastLength {
		s.gap = 0
	} else {
		for k, value := range rows.centre {
			s.direction[k] = float32((value - columns.centre[k]) / s.gap)
		}
	}
	s.base = (s.Sign-s.fineSlack())*s.gap*s.gap - 0x1p40*leastLength*leastLength
}

// areBeyond reports whether the balls around two cells rule out all their pairs.
func (s *Sieve) areBeyond(rows, columns *Cell, rowLimits, columnLimits []float64) bool {
	radii := (rows.radius+columns.radius)*(1+s.slack) + s.gap*s.fineSlack() + 0x1p20*leastLength
	extreme := max(0, s.gap-s.Sign*radii)
	least := s.Sign * extreme * extreme
	for _, limits := range [][]float64{rowLimits, columnLimits} {
		for _, limit := range limits {
			if least <= limit {
				return false
			}
		}
	}
	return true
}

// project finds a cell's terms. The direction points into it if inwards is 1, and otherwise out.
func (s *Sieve) project(to *side, c *Cell, inwards float64) {
	n := c.Size()
	to.Cell, to.along, to.owed = c, task.Grow(to.along[:0], n), task.Grow(to.owed[:0], n)
	if s.gap == 0 {
		clear(to.along)
	} else {
		kernel.multiply(&to.along[0], &c.residuals[0], n, &s.direction[0], c.stride)
	}
	for i, length := range c.lengths {
		along := inwards * float64(to.along[i]) * c.units[i]
		to.owed[i] = s.Sign*(length*length+2*along*s.gap) - 2*s.slack*length*(length+s.gap)
	}
}

// depth is a bound from below on how far a vector lies behind its centre, seen from the other cell.
func (s *Sieve) depth(of *side, i int, inwards float64) float64 {
	return inwards*float64(of.along[i])*of.units[i] - s.slack*of.lengths[i] - 0x1p20*leastLength
}

// No pair's terms come to more units than farthest, so a row or column that owes more matches none.
const farthest, padding = 16, 1e30

func (s *Sieve) inUnits(limit, perUnit float64) float32 {
	if limit = (limit - s.base) * perUnit; limit > farthest {
		return farthest
	}
	return float32(limit)
}

// underflow is more than float32 can lose, in units, where its numbers get too small.
const underflow = 0x1p-70

// setCells finds the terms of both cells, and gives those of the columns the kernel's form.
func (s *Sieve) setCells(a, b *Cell, limits []float64) {
	s.project(&s.rows, a, 1)
	s.project(&s.columns, b, -1)
	width := max(a.radius, b.radius, leastLength)
	s.unit = width * (width + s.gap)
	// The most by which a product of integers can be out.
	lost := (a.loss*b.longest + a.longest*b.loss + a.loss*b.loss) * (1 + s.slack)
	perUnit := 1 / s.unit
	perRoot := math.Sqrt(perUnit)
	s.terms = task.Grow(s.terms[:0], (b.Size()+tileColumns-1)/tileColumns)
	for j, limit := range limits {
		terms, lane, scale := &s.terms[j/tileColumns], j%tileColumns, b.scales[j]*perRoot
		terms.scale[lane], terms.lost[lane] = float32(s.Sign*scale), float32(lost*scale)
		terms.owed[lane] = float32(s.columns.owed[j]*perUnit - underflow)
		terms.limit[lane] = s.inUnits(limit, perUnit)
	}
	for j := b.Size(); j%tileColumns != 0; j++ {
		terms, lane := &s.terms[j/tileColumns], j%tileColumns
		terms.scale[lane], terms.lost[lane], terms.owed[lane], terms.limit[lane] = 0, 0, padding, 0
	}
}

// setRows makes some rows those of the strip.
func (s *Sieve) setRows(group []int, limits []float64) {
	a, st, perUnit := s.rows.Cell, &s.strip, 1/s.unit
	perRoot := math.Sqrt(perUnit)
	for lane := range tileRows {
		i := group[min(lane, len(group)-1)]
		st.rows[lane], st.scale[lane] = &a.rows[i*a.stride], float32(2*a.scales[i]*perRoot)
		st.owed[lane], st.limit[lane] = float32(s.rows.owed[i]*perUnit), s.inUnits(limits[i], perUnit)
		if lane >= len(group) {
			st.owed[lane] = padding
		}
	}
	st.steps = a.steps
}

// siftRows passes a few rows along the columns.
func (s *Sieve) siftRows(group []int, limits []float64, take Take) {
	if len(group) == 0 {
		return
	}
	s.setRows(group, limits)
	a, b, st, perUnit := s.rows.Cell, s.columns.Cell, &s.strip, 1/s.unit
	panel := 0
	if a == b {
		panel = group[0] / tileColumns
	}
	for ; panel < len(s.terms); panel++ {
		panel += kernel.scan(st, &b.panels[panel*b.panelBytes()], &s.terms[panel], len(s.terms)-panel)
		if panel == len(s.terms) {
			return
		}
		for lane, i := range group {
			if st.hits[lane] == 0 {
				continue
			}
			for hits := st.hits[lane]; hits != 0; hits &= hits - 1 {
				column := bits.TrailingZeros16(hits)
				if j := panel*tileColumns + column; a != b || i < j {
					take(i, j, s.base+s.unit*float64(st.least[lane][column]))
				}
			}
			st.limit[lane] = s.inUnits(limits[i], perUnit)
		}
	}
}
