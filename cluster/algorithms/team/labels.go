package team

import (
	"encoding/binary"
	"hash/crc32"

	"graphspine/gopkg/numbering"
	"graphspine/gopkg/task"
)

// Labels adds edges to a shard whose ends are labels, which are any strings of bytes. It gives
// each label an integer id that is the same on all workers.
//
// A hash of a label chooses the worker that assigns its id, and that worker compares whole labels,
// so two labels never share an id. A worker asks for the ids whenever the labels that it has read
// reach a limit, and then forgets them. So it holds no more than those, and its own share.
type Labels struct {
	team  *Team
	shard *Shard
	limit int // in bytes

	recent   *numbering.Dictionary // the labels of the shard's last rows
	unsolved int                   // how many rows still have numbers of recent for their ends
	owned    *numbering.Dictionary // the labels whose ids this worker assigns
}

// bytesPerLabel is what a dictionary takes for a label, besides its text.
const bytesPerLabel = 56

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// NewLabels prepares to add edges to a shard, and to hold about limit bytes of their labels at a
// time. Every worker of the team must make one, and call its Finish.
func NewLabels(tm *Team, shard *Shard, limit int) *Labels {
	return &Labels{
		team: tm, shard: shard, limit: limit,
		recent: numbering.NewDictionary(), owned: numbering.NewDictionary(),
	}
}

// Append appends the sources and the targets of some rows to the shard. It may wait for the other
// workers, which meanwhile must be in Append or Finish, or on their way there.
func (l *Labels) Append(chunk numbering.Chunk) {
	s := l.shard
	requireShareFits(0, len(s.Source)+chunk.Rows)
	for end, column := range []*[]uint32{&s.Source, &s.Target} {
		*column = task.Grow(*column, chunk.Rows)
		l.recent.Number(l.team.Task, chunk.Ends[end], (*column)[len(*column)-chunk.Rows:])
	}
	l.unsolved += chunk.Rows
	if len(l.recent.Text)+bytesPerLabel*l.recent.Len() > l.limit {
		l.solve(true)
	}
}

// Finish gives the last labels their ids, and serves the other workers until they have all theirs.
// It must come before the shard's own Finish.
func (l *Labels) Finish() {
	for l.solve(false) {
		continue
	}
}

// solve replaces the numbers of the recent labels with ids. It is collective. Each worker says
// whether it may read more labels, and learns whether any may.
func (l *Labels) solve(more bool) (anyHasMore bool) {
	tm := l.team
	questions := make([][]byte, tm.Size) // each label after its length
	owners := task.Make[uint32](l.recent.Len())
	for i := range owners {
		label := l.recent.Label(i)
		owner := hash(uint64(crc32.Checksum(label, castagnoli))) % uint64(tm.Size)
		text := binary.AppendUvarint(questions[owner], uint64(len(label)))
		questions[owner], owners[i] = append(text, label...), uint32(owner)
	}
	l.recent = numbering.NewDictionary()

	asked, anyHasMore := exchange(tm, questions, more)
	answers := make([][]uint32, tm.Size)
	for from, text := range asked {
		answers[from] = l.assignIDs(text)
	}
	answers = Exchange(tm, answers)

	ids := owners // Each owner's answers are in the order of the questions.
	for i, owner := range owners {
		ids[i], answers[owner] = answers[owner][0], answers[owner][1:]
	}
	l.replaceNumbers(&l.shard.Source, ids)
	l.replaceNumbers(&l.shard.Target, ids)
	l.unsolved = 0
	return anyHasMore
}

// assignIDs returns the ids of the labels in one worker's questions.
func (l *Labels) assignIDs(text []byte) (ids []uint32) {
	var labels [][]byte
	for len(text) > 0 {
		labels = labels[:0]
		for len(text) > 0 && len(labels) < task.Block {
			length, lengthBytes := binary.Uvarint(text)
			text = text[lengthBytes:]
			labels, text = append(labels, text[:length]), text[length:]
		}
		ids = task.Grow(ids, len(labels))
		column := func(row int, into [][]byte) { copy(into, labels[row:]) }
		l.owned.Number(l.team.Task, column, ids[len(ids)-len(labels):])
	}
	l.team.requireNumbers(l.owned.Len())
	for i, index := range ids {
		ids[i] = l.team.Global(index)
	}
	return ids
}

// replaceNumbers appends the ids of a column's unsolved rows, in the place of those rows.
func (l *Labels) replaceNumbers(column *[]uint32, ids []uint32) {
	start := len(*column) - l.unsolved
	numbers := (*column)[start:]
	*column = (*column)[:start]
	l.team.Task.Serial(len(numbers), func(lo, hi int) {
		for e := lo; e < hi; e++ {
			numbers[e] = ids[numbers[e]]
		}
		AppendEnds(l.shard, column, numbers[lo:hi])
	})
}
