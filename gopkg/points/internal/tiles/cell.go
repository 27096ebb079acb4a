// Package tiles finds, among all pairs of two cells of vectors, the few that may lie within a limit.
//
// Each vector is taken from the centre of its cell, and rounded to 7-bit integers on a scale of
// its own. With Δ from one centre to the other, the squared distance of x and y is
//
//	|Δ|² + (|x|² + 2x·Δ) + (|y|² − 2y·Δ) − 2x·y.
//
// Only the last term is needed for each pair, and it is a product of integers, a tile at a time.
// What the rounding can have lost is taken off, so no pair within the limit is missed. That loss
// is in proportion to the widths of the cells, however far apart they are.
package tiles

import (
	"encoding/binary"
	"math"
	"slices"

	"graphspine/gopkg/internal/prefetch"
	"graphspine/gopkg/task"
)

// Vectors is rows of equal length. No squared length may exceed 2^1000.
type Vectors struct {
	Dimensions int
	Values     []float64
	Factors    []float64 // by which each row is multiplied, or nil
}

// Row returns the values of a vector, and their factor.
func (v *Vectors) Row(i uint32) (values []float64, factor float64) {
	if factor = 1; v.Factors != nil {
		factor = v.Factors[i]
	}
	return v.Values[int(i)*v.Dimensions:][:v.Dimensions], factor
}

// Fetch starts to bring a vector into the cache.
func (v *Vectors) Fetch(i uint32) {
	prefetch.Slice(v.Values[int(i)*v.Dimensions:][:v.Dimensions])
	if v.Factors != nil {
		prefetch.Slice(v.Factors[i : i+1])
	}
}

// Centre returns the median, on each axis, of a sample of some vectors. No outlier moves it far.
func (v *Vectors) Centre(points []uint32) []float64 {
	const mostSample = 31
	centre, sample := task.Make[float64](v.Dimensions), make([]float64, min(len(points), mostSample))
	for axis := range centre {
		for i := range sample {
			values, factor := v.Row(points[i*len(points)/len(sample)])
			sample[i] = values[axis] * factor
		}
		slices.Sort(sample)
		centre[axis] = sample[len(sample)/2]
	}
	return centre
}

// A kernel multiplies four bytes at a step. With AVX2 it adds the first two and the last two into
// sums of 16 bits, which may overflow on the way but not at the end of a run of steps. Each such
// half of a run is therefore kept shorter than the root of 2^15.
const (
	stepsInRun = 64
	longestRun = 181
	greatest   = 63 // of an integer
	rowOffset  = 64 // is added in a row, since x86 wants one side without a sign
)

// Cell holds some vectors as the kernels read them.
type Cell struct {
	centre []float64
	radius float64
	// What is left of each vector, in float32 and in its own unit, padded to the stride.
	residuals      []float32
	stride         int
	units, lengths []float64

	// The integers, and what 1 stands for in each vector.
	steps  int
	rows   []uint8 // padded to the stride
	panels []byte  // for each 16 vectors and each run: where each sum starts, and then step after step
	scales []float64
	// The greatest length of a vector of integers, and of what it has lost.
	longest, loss float64
}

// Size is the number of vectors.
func (c *Cell) Size() int { return len(c.lengths) }

func (c *Cell) panelBytes() int {
	return 4 * tileColumns * (c.steps + (c.steps+stepsInRun-1)/stepsInRun)
}

// Fill makes the cell hold some vectors, taken from a centre. It reuses its memory.
func (c *Cell) Fill(v *Vectors, points []uint32, centre []float64) {
	n, d := len(points), v.Dimensions
	c.centre, c.stride, c.steps = centre, (d+7)&^7, (d+3)/4
	c.radius, c.longest, c.loss = 0, 0, 0
	c.residuals = task.Grow(c.residuals[:0], n*c.stride)
	c.rows = task.Grow(c.rows[:0], n*c.stride)
	c.panels = task.Grow(c.panels[:0], (n+tileColumns-1)/tileColumns*c.panelBytes())
	for _, each := range []*[]float64{&c.units, &c.lengths, &c.scales} {
		*each = task.Grow((*each)[:0], n)
	}
	for i, point := range points {
		v.Fetch(points[min(i+2, n-1)])
		values, factor := v.Row(point)
		c.keep(i, values, factor)
	}
}

func (c *Cell) residual(i int) []float32 { return c.residuals[i*c.stride:][:c.stride] }

// keep stores what is left of a vector, and its integers both as a row and in its panel.
func (c *Cell) keep(i int, values []float64, factor float64) {
	residual, row := c.residual(i), c.rows[i*c.stride:][:c.stride]
	clear(residual[len(values):])
	c.units[i] = kernel.subtract(&residual[0], &values[0], factor, &c.centre[0], len(values))

	var square, mostInHalf float32
	for run := range slices.Chunk(residual, 4*stepsInRun) {
		first, second := kernel.squareHalves(&run[0], len(run))
		square, mostInHalf = square+first+second, max(mostInHalf, first, second)
	}
	// Rounding moves each value of a half by at most 1/2.
	room := longestRun - 0.1 - math.Sqrt(2*float64(min(c.steps, stepsInRun)))/2
	perScale := float32(min(greatest, room/math.Sqrt(float64(mostInHalf))))
	c.scales[i], c.lengths[i] = c.units[i]/float64(perScale), c.units[i]*math.Sqrt(float64(square))
	lost := kernel.round(&row[0], &residual[0], perScale, c.stride)

	c.radius = max(c.radius, c.lengths[i])
	c.longest = max(c.longest, c.lengths[i]/c.scales[i])
	c.loss = max(c.loss, math.Sqrt(float64(lost)))
	c.intoPanel(i, row[:4*c.steps])
}

// intoPanel copies a row without its offset. Each run starts with the sums that will cancel the
// offset of the other side.
func (c *Cell) intoPanel(i int, row []uint8) {
	const stepBytes, offsets, signs = 4 * tileColumns, rowOffset * 0x01010101, 0x80808080
	panel := c.panels[i/tileColumns*c.panelBytes()+4*(i%tileColumns):]
	at := 0
	for run := range slices.Chunk(row, 4*stepsInRun) {
		start, count := at, uint32(len(run)/2)
		at += stepBytes
		var halves uint32 // the sums of the two halves, with their offsets, in 16 bits each
		for ; len(run) >= 4; run, at = run[4:], at+stepBytes {
			step := binary.LittleEndian.Uint32(run)
			halves += step&0x00ff00ff + step>>8&0x00ff00ff
			binary.LittleEndian.PutUint32(panel[at:], (step+signs-offsets)^signs)
		}
		low, high := rowOffset*(rowOffset*count-halves&0xffff), rowOffset*(rowOffset*count-halves>>16)
		sums := low + high
		if kernel.hasNarrowSums {
			sums = low&0xffff | high<<16
		}
		binary.LittleEndian.PutUint32(panel[start:], sums)
	}
}
