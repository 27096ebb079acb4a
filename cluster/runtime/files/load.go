package files

import (
	"context"
	"math"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/compute"

	"graphspine/cluster/algorithms/team"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Load appends the kept rows of a piece to a shard, as edges. The node ids must be integers,
// and none may be missing. A missing weight becomes NaN, which pruning then refuses.
func (r Roots) Load(t *task.Task, piece Piece, format Format, shard *team.Shard) error {
	if format.Source == format.Target {
		return graph.Errorf("source and target must be different columns")
	}
	l := loader{piece: piece, format: format, shard: shard}
	return r.Read(t, piece, format, l.appendBatch)
}

// loader appends the batches of one piece to a shard.
type loader struct {
	piece  Piece
	format Format
	shard  *team.Shard
	loaded int // the rows in the batches so far
}

func (l *loader) appendBatch(batch arrow.Record) error {
	if err := l.appendEnds(batch, l.format.Source, &l.shard.Source); err != nil {
		return err
	}
	if err := l.appendEnds(batch, l.format.Target, &l.shard.Target); err != nil {
		return err
	}
	l.loaded += int(batch.NumRows())
	return l.appendWeights(batch)
}

// appendEnds appends the named column of node ids to the shard's Source or Target.
func (l *loader) appendEnds(batch arrow.Record, name string, ends *[]uint32) error {
	ids, err := l.column(batch, name)
	if err != nil {
		return err
	}
	if row := firstNull(ids); row >= 0 {
		where := l.format.DescribeRow(l.piece, l.loaded+row)
		return graph.Errorf("%s: the %s is missing", where, name)
	}
	return appendIDs(l.shard, ends, ids)
}

func (l *loader) appendWeights(batch arrow.Record) error {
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
func (l *loader) column(batch arrow.Record, name string) (arrow.Array, error) {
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
