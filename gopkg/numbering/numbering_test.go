package numbering

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"graphspine/gopkg/generate"
	"graphspine/gopkg/task"
)

func columnOf(values [][]byte) Column {
	return func(row int, labels [][]byte) { copy(labels, values[row:]) }
}

func room(rows int) [2][]uint32 { return [2][]uint32{make([]uint32, rows), make([]uint32, rows)} }

// plainNumbers numbers the ends with a map.
func plainNumbers(labels [2][][]byte) (ends [2][]uint32, distinct []string) {
	number := map[string]uint32{}
	for row := range labels[0] {
		for end := range ends {
			label := string(labels[end][row])
			if _, known := number[label]; !known {
				number[label] = uint32(len(distinct))
				distinct = append(distinct, label)
			}
			ends[end] = append(ends[end], number[label])
		}
	}
	return ends, distinct
}

func labelsOf(d *Dictionary) (labels []string) {
	for i := range d.Len() {
		labels = append(labels, string(d.Label(i)))
	}
	return labels
}

// nearTwins are labels of every length up to 40, which differ from each other in at most one byte.
func nearTwins() (labels [][]byte) {
	for length := range 41 {
		labels = append(labels, make([]byte, length))
		for i := range length {
			label := make([]byte, length)
			label[i] = 'x'
			labels = append(labels, label)
		}
	}
	return labels
}

func drawEnds(t *rapid.T, rows int) (labels [2][][]byte) {
	pool := nearTwins()
	step := rapid.IntRange(1, 1000).Draw(t, "step")
	for row := range rows {
		labels[0] = append(labels[0], pool[row/7*step%len(pool)])
		labels[1] = append(labels[1], pool[row*row/step%len(pool)])
		if row%step == 0 { // new labels keep coming
			labels[row%2][row] = fmt.Appendf(nil, "%0*d", row%30, row)
		}
	}
	return labels
}

func TestEndsAgreeWithAMap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sizes := rapid.SliceOfN(rapid.SampledFrom([]int{0, 1, 5, Batch + 1, 900}), 0, 40)
		var chunks []Chunk
		rows := 0
		for _, size := range append(sizes.Draw(t, "sizes"), pieceRows+3) {
			chunks, rows = append(chunks, Chunk{Rows: size}), rows+size
		}
		labels, start := drawEnds(t, rows), 0
		for i := range chunks {
			chunks[i].Ends = [2]Column{columnOf(labels[0][start:]), columnOf(labels[1][start:])}
			start += chunks[i].Rows
		}
		work := task.New(rapid.IntRange(1, 3).Draw(t, "threads"))
		got := room(rows)
		dictionary, err := Ends(work, chunks, got)
		want, distinct := plainNumbers(labels)
		if err != nil || !slices.Equal(got[0], want[0]) || !slices.Equal(got[1], want[1]) {
			t.Fatalf("the numbers differ, or %v", err)
		}
		if !slices.Equal(labelsOf(dictionary), distinct) {
			t.Fatal("the labels differ")
		}
		if !slices.IsSorted(InOrderOfAppearance(work, len(distinct)+2, got)) {
			t.Fatal("the numbers are not in order of appearance")
		}
	})
}

func TestLongLabelsWithOneHashStayApart(t *testing.T) {
	d := NewDictionary()
	d.hashLong = func([]byte) uint64 { return 7 }
	huge := [][]byte{make([]byte, manyBytes), make([]byte, manyBytes+1), make([]byte, manyBytes-1)}
	labels := slices.Concat(huge, nearTwins(), huge, nearTwins())
	want, _ := plainNumbers([2][][]byte{labels, labels})
	got := make([]uint32, len(labels))
	for lo := 0; lo < len(labels); lo += Batch {
		hi := min(lo+Batch, len(labels))
		var pending Pending
		d.LookUp([2][][]byte{labels[lo:hi], labels[lo:hi]},
			[2][]uint32{got[lo:hi], make([]uint32, hi-lo)}, &pending)
		d.Add(task.New(1), &pending)
	}
	if !slices.Equal(got, want[0]) {
		t.Errorf("got %v, want %v", got, want[0])
	}
}

func TestOrderOfAppearanceLeavesOutUnusedNodes(t *testing.T) {
	got := InOrderOfAppearance(task.New(1), 6, [2][]uint32{{4, 1, 4}, {1, 5, 0}})
	if want := []uint32{4, 1, 5, 0}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func ExampleEnds() {
	sources, targets := bytes.Fields([]byte("cat dog")), bytes.Fields([]byte("dog wolf"))
	chunk := Chunk{Rows: 2, Ends: [2]Column{
		func(row int, labels [][]byte) { copy(labels, sources[row:]) },
		func(row int, labels [][]byte) { copy(labels, targets[row:]) },
	}}
	ends := [2][]uint32{make([]uint32, 2), make([]uint32, 2)}
	labels, _ := Ends(task.New(0), []Chunk{chunk}, ends)
	fmt.Println(ends, labels.Offsets, string(labels.Text))
	// Output: [[0 1] [1 2]] [0 3 6 10] catdogwolf
}

func BenchmarkEnds(b *testing.B) {
	g, err := generate.RMAT(task.New(0), 20, 32, 1)
	if err != nil {
		b.Fatal(err)
	}
	for _, width := range []int{8, 32} {
		chunk := Chunk{Rows: g.Len()}
		for end, nodes := range [2][]uint32{g.Source, g.Target} {
			text := make([]byte, width*len(nodes))
			for row, node := range nodes {
				binary.LittleEndian.PutUint32(text[width*row:], node)
			}
			chunk.Ends[end] = func(row int, labels [][]byte) {
				for i := range labels {
					labels[i] = text[width*(row+i):][:width]
				}
			}
		}
		b.Run(fmt.Sprint(width, " bytes"), func(b *testing.B) {
			ends := room(g.Len())
			for b.Loop() {
				if _, err := Ends(task.New(0), []Chunk{chunk}, ends); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
