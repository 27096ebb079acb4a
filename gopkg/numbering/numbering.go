package numbering

import (
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Column fills labels with those of its rows from the given one on.
type Column func(row int, labels [][]byte)

// Chunk is some consecutive rows of an edge list.
type Chunk struct {
	Rows int
	Ends [2]Column // the sources and the targets
}

const (
	// pieceRows is how many rows one thread looks up at a time.
	pieceRows = 64 * Batch
	// piecesPerThread is how many pieces each thread looks up before the new labels are added. A
	// new label is missed again and again until then, but more pieces mean less waiting.
	piecesPerThread = 16
)

// piece is a part of a chunk.
type piece struct {
	chunk  *Chunk
	lo, hi int // its rows in the chunk
	offset int // the number of rows before the chunk
}

// Ends numbers the labels of an edge list. It writes the numbers of the sources and of the targets
// to ends, which must have a place for each row, and returns the labels that they stand for.
func Ends(t *task.Task, chunks []Chunk, ends [2][]uint32) (_ *Dictionary, err error) {
	defer task.Recover(&err)
	var pieces []piece
	rows := 0
	for i := range chunks {
		chunk := &chunks[i]
		for lo := 0; lo < chunk.Rows; lo += pieceRows {
			pieces = append(pieces, piece{chunk, lo, min(lo+pieceRows, chunk.Rows), rows})
		}
		rows += chunk.Rows
	}
	if len(ends[0]) != rows || len(ends[1]) != rows {
		return nil, graph.Errorf("there are %d rows, and room for %d sources and %d targets",
			rows, len(ends[0]), len(ends[1]))
	}
	d := NewDictionary()
	pending := make([]Pending, piecesPerThread*t.Threads())
	buffers := make([][2][Batch][]byte, t.Threads())
	t.Stage(1, len(pieces))
	for len(pieces) > 0 {
		round := pieces[:min(len(pieces), len(pending))]
		pieces = pieces[len(round):]
		t.For(len(round), 1, func(worker, i, _ int) {
			own := pending[i] // neighbouring lists share a cache line
			round[i].lookUp(d, ends, &buffers[worker], &own)
			pending[i] = own
		})
		for i := range round {
			d.Add(t, &pending[i])
		}
		t.Advance(len(round))
	}
	return d, nil
}

// lookUp looks up the labels of a piece, and writes their numbers to its rows of ends.
func (p piece) lookUp(d *Dictionary, ends [2][]uint32, buffers *[2][Batch][]byte, pending *Pending) {
	for lo := p.lo; lo < p.hi; lo += Batch {
		count := min(Batch, p.hi-lo)
		var labels [2][][]byte
		var numbers [2][]uint32
		for end, column := range p.chunk.Ends {
			labels[end], numbers[end] = buffers[end][:count], ends[end][p.offset+lo:][:count]
			column(lo, labels[end])
		}
		d.LookUp(labels, numbers, pending)
	}
}

// Number writes the number of each label of one column to numbers, and adds those that are new. It
// takes as many rows as there are numbers.
func (d *Dictionary) Number(t *task.Task, column Column, numbers []uint32) {
	var pending Pending
	var buffer [Batch][]byte
	for lo := 0; lo < len(numbers); lo += Batch {
		count := min(Batch, len(numbers)-lo)
		column(lo, buffer[:count])
		d.LookUp([2][][]byte{buffer[:count]}, [2][]uint32{numbers[lo : lo+count]}, &pending)
		d.Add(t, &pending)
	}
}

// InOrderOfAppearance lists the nodes that are among the ends, in the order in which [Ends] would
// number them. Each end must be below count.
func InOrderOfAppearance(t *task.Task, count int, ends [2][]uint32) []uint32 {
	seen := task.Make[bool](count)
	nodes := task.Make[uint32](count)[:0]
	t.Serial(len(ends[0]), func(lo, hi int) {
		targets := ends[1][lo:hi]
		for i, u := range ends[0][lo:hi] {
			if !seen[u] {
				seen[u], nodes = true, append(nodes, u)
			}
			if v := targets[i]; !seen[v] {
				seen[v], nodes = true, append(nodes, v)
			}
		}
	})
	return nodes
}
