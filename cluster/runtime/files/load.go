package files

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/compute"

	"graphspine/cluster/algorithms/team"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/numbering"
	"graphspine/gopkg/task"
)

// Loader reads pieces of files into one worker's shard.
type Loader struct {
	roots  Roots
	format Format
	team   *team.Team
	shard  *team.Shard
	labels *team.Labels

	piece  Piece // the one that is being read
	loaded int   // the rows in its batches so far

	// These name a file and a column whose ids are of that kind, if one has been read.
	withIntegers, withText string
	// Ids are held in 64 bits, in which a negative one looks like one of 2⁶³ or more.
	withNegative, withHuge string
}

// NewLoader returns a loader for a shard that will have about the expected number of edges. Every
// worker of the team must make one, and call its Finish.
func (r Roots) NewLoader(tm *team.Team, format Format, shard *team.Shard, expected int) *Loader {
	// The labels may take half as much as the edges. With less, more are sent again and again.
	labelBytes := max(8<<20, 8*expected)
	labels := team.NewLabels(tm, shard, labelBytes)
	return &Loader{roots: r, format: format, team: tm, shard: shard, labels: labels}
}

// Load appends the kept rows of a piece to the shard, as edges. No node id may be missing. A
// missing weight becomes NaN, which pruning then refuses.
func (l *Loader) Load(piece Piece) error {
	if l.format.Source == l.format.Target {
		return graph.Errorf("source and target must be different columns")
	}
	l.piece, l.loaded = piece, 0
	return l.roots.Read(l.team.Task, piece, l.format, l.appendBatch)
}

// Finish finishes the shard, and checks that all workers read one kind of id. It is collective.
func (l *Loader) Finish() error {
	l.labels.Finish()
	examples := []*string{&l.withIntegers, &l.withText, &l.withNegative, &l.withHuge}
	for _, example := range examples {
		*example = string(slices.MaxFunc(team.Gather(l.team, []byte(*example)...), bytes.Compare))
	}
	l.shard.Finish(l.team.Task)
	return l.requireOneKind()
}

func (l *Loader) requireOneKind() error {
	if l.withIntegers != "" && l.withText != "" {
		return graph.Errorf("the node ids are integers in %s, but text in %s; give them one type",
			l.withIntegers, l.withText)
	}
	if l.withNegative != "" && l.withHuge != "" {
		return graph.Errorf("there are negative node ids in %s, and ids of 2⁶³ or more in %s; "+
			"no integer type holds both, so store them as text", l.withNegative, l.withHuge)
	}
	return nil
}

func (l *Loader) appendBatch(batch arrow.Record) error {
	var ends [2]arrow.Array
	for end, name := range []string{l.format.Source, l.format.Target} {
		ids, err := l.ids(batch, name)
		if err != nil {
			return err
		}
		ends[end] = ids
	}
	if l.withText != "" {
		columns := [2]numbering.Column{labelsOf(ends[0]), labelsOf(ends[1])}
		l.labels.Append(numbering.Chunk{Rows: int(batch.NumRows()), Ends: columns})
	} else if err := errors.Join(
		appendIDs(l.shard, &l.shard.Source, ends[0]), appendIDs(l.shard, &l.shard.Target, ends[1]),
	); err != nil {
		return err
	}
	l.loaded += int(batch.NumRows())
	return l.appendWeights(batch)
}

// ids returns the named column of node ids, if none is missing and all so far are of one kind.
func (l *Loader) ids(batch arrow.Record, name string) (arrow.Array, error) {
	ids, err := l.column(batch, name)
	if err != nil {
		return nil, err
	}
	if row := firstNull(ids); row >= 0 {
		where := l.format.DescribeRow(l.piece, l.loaded+row)
		return nil, graph.Errorf("%s: the %s is missing", where, name)
	}
	example := fmt.Sprintf("column %q of %s", name, l.piece.Path)
	if _, isText := ids.(array.BinaryLike); isText {
		l.withText = example
		return ids, l.requireOneKind()
	}

	l.withIntegers = example
	switch typed := ids.(type) {
	case *array.Uint64:
		if hasTopBit(typed.Uint64Values()) {
			l.withHuge = example
		}
	case *array.Int64:
		if hasTopBit(typed.Int64Values()) {
			l.withNegative = example
		}
	case *array.Int32:
		if hasTopBit(typed.Int32Values()) {
			l.withNegative = example
		}
	}
	return ids, l.requireOneKind()
}

// hasTopBit reports whether any id, widened to 64 bits, has the highest of them set.
func hasTopBit[T team.Integer](ids []T) bool {
	var all T
	for _, id := range ids {
		all |= id
	}
	return uint64(all)>>63 == 1
}

// labelsOf views an array of text or bytes as labels.
func labelsOf(ids arrow.Array) numbering.Column {
	if ids.Len() == 0 {
		return nil
	}
	values := ids.(array.BinaryLike)
	text, first := values.ValueBytes(), values.ValueOffset64(0)
	return func(row int, labels [][]byte) {
		for i := range labels {
			labels[i] = text[values.ValueOffset64(row+i)-first:][:values.ValueLen(row+i)]
		}
	}
}

func (l *Loader) appendWeights(batch arrow.Record) error {
	start := len(l.shard.Weight)
	l.shard.Weight = task.Grow(l.shard.Weight, int(batch.NumRows()))
	weights := l.shard.Weight[start:]
	name := l.format.Weight
	if name == "" {
		for i := range weights {
			weights[i] = 1
		}
		return nil
	}

	values, err := l.column(batch, name)
	if err != nil {
		return err
	}
	floats, err := castExactly(values, arrow.PrimitiveTypes.Float64)
	if err != nil {
		return graph.Errorf("%s: the weights in %q are not exact as float64: %v",
			l.piece.Path, name, err)
	}
	copy(weights, floats.(*array.Float64).Float64Values())
	// The check of the weights stops at the first NaN, so later nulls need no mark.
	if row := firstNull(floats); row >= 0 {
		weights[row] = math.NaN()
	}
	return nil
}

// column returns the first column of a batch that has the given name.
func (l *Loader) column(batch arrow.Record, name string) (arrow.Array, error) {
	indices := batch.Schema().FieldIndices(name)
	if len(indices) == 0 {
		return nil, graph.Errorf("%s: there is no column %q", l.piece.Path, name)
	}
	return batch.Column(indices[0]), nil
}

// firstNull returns the row of the first missing value, or -1 if there is none.
func firstNull(values arrow.Array) int {
	if values.NullN() == 0 {
		return -1
	}
	for row := range values.Len() {
		if values.IsNull(row) {
			return row
		}
	}
	return -1
}

// appendIDs appends node ids to the shard's Source or Target.
func appendIDs(shard *team.Shard, ends *[]uint32, ids arrow.Array) error {
	switch ids := ids.(type) {
	case *array.Int32:
		team.AppendEnds(shard, ends, ids.Int32Values())
	case *array.Int64:
		team.AppendEnds(shard, ends, ids.Int64Values())
	case *array.Uint64:
		team.AppendEnds(shard, ends, ids.Uint64Values())
	default: // A rarer type of integer is widened first.
		wide, err := castExactly(ids, arrow.PrimitiveTypes.Int64)
		if err != nil {
			return err
		}
		return appendIDs(shard, ends, wide)
	}
	return nil
}

// castExactly converts values to another type, and fails if that would change any.
func castExactly(values arrow.Array, to arrow.DataType) (arrow.Array, error) {
	return compute.CastArray(context.Background(), values, compute.SafeCastOptions(to))
}
