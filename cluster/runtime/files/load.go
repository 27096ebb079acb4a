package files

import (
	"context"
	"fmt"
	"math"

	"github.com/RoaringBitmap/roaring"
	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/compute"
	"github.com/apache/arrow/go/v17/arrow/memory"

	"graphspine/cluster/algorithms/team"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// name is a piece as a message names it.
func (format Format) name(piece Piece) string {
	switch {
	case piece.Part == 0:
		return piece.Path
	case format.CSV:
		return fmt.Sprintf("%s, from the line after byte %d", piece.Path, piece.Part*csvPieceBytes-1)
	}
	return fmt.Sprintf("%s, row group %d", piece.Path, piece.Part)
}

// Place names the row of the file behind the given one of a piece's kept rows.
func (format Format) Place(piece Piece, row int) string {
	return fmt.Sprintf("%s, row %d", format.name(piece), piece.Original([]uint32{uint32(row)})[0])
}

// Decode reads a Roaring set.
func Decode(data []byte) *roaring.Bitmap {
	set := roaring.New()
	if len(data) > 0 {
		if err := set.UnmarshalBinary(data); err != nil {
			task.Abort(graph.Errorf("a set of rows is malformed: %v", err))
		}
	}
	return set
}

// Original turns positions among a piece's kept rows into rows of the piece, in place.
func (piece Piece) Original(rows []uint32) []uint32 {
	if piece.Kept != nil {
		kept := Decode(piece.Kept).ToArray()
		for i, row := range rows {
			rows[i] = kept[row]
		}
	}
	return rows
}

// Rows passes a piece's kept rows to each, with every column or at least the edge's
// own, and if asked with a column of roles.
func (r Roots) Rows(t *task.Task, piece Piece, format Format, all, roles bool, each func(arrow.Record) error) error {
	kept, branch, start := Decode(piece.Kept).Iterator(), Decode(piece.Branch), 0
	return r.scan(piece, format, all, func(record arrow.Record) (err error) {
		t.Check()
		if piece.Kept == nil {
			return each(record)
		}
		chosen, role := make([]bool, record.NumRows()), array.NewStringBuilder(memory.DefaultAllocator)
		for kept.HasNext() && int(kept.PeekNext()) < start+len(chosen) {
			row := kept.Next()
			if chosen[int(row)-start] = true; roles {
				role.Append([]string{"pathfinder", "branch"}[graph.Bit(branch.Contains(row))])
			}
		}
		start += len(chosen)
		filter := array.NewBooleanBuilder(memory.DefaultAllocator)
		filter.AppendValues(chosen, nil)
		if record, err = compute.FilterRecordBatch(context.Background(), record, filter.NewArray(), compute.DefaultFilterOptions()); err != nil {
			return graph.Errorf("%s: %v", piece.Path, err)
		}
		if roles {
			schema := arrow.NewSchema(append(record.Schema().Fields(), arrow.Field{Name: "role", Type: arrow.BinaryTypes.String}), nil)
			record = array.NewRecord(schema, append(record.Columns(), role.NewArray()), record.NumRows())
		}
		return each(record)
	})
}

// Load appends a piece's edges to a shard.
func (r Roots) Load(t *task.Task, piece Piece, format Format, s *team.Shard) error {
	first := s.Len()
	return r.Rows(t, piece, format, false, false, func(record arrow.Record) error {
		column := func(name string) arrow.Array { return record.Column(record.Schema().FieldIndices(name)[0]) }
		start := s.Len()
		for name, ends := range map[string]*[]uint32{format.Source: &s.Source, format.Target: &s.Target} {
			ids := column(name)
			if row := firstNull(ids); row >= 0 {
				return graph.Errorf("%s: the %s is missing", format.Place(piece, start-first+row), name)
			}
			if !appendIDs(s, ends, ids) {
				return graph.Errorf("%s: column %q holds %s, and a cluster needs integer node ids", piece.Path, name, ids.DataType())
			}
		}
		s.Weight = task.Grow(s.Weight, int(record.NumRows()))
		weights := s.Weight[start:]
		if format.Weight == "" {
			for i := range weights {
				weights[i] = 1
			}
			return nil
		}
		values := column(format.Weight)
		if id := values.DataType().ID(); !arrow.IsInteger(id) && !arrow.IsFloating(id) && !arrow.IsDecimal(id) {
			return graph.Errorf("%s: the weights in %q are %s, not numbers", piece.Path, format.Weight, values.DataType())
		}
		values, err := compute.CastArray(context.Background(), values, compute.SafeCastOptions(arrow.PrimitiveTypes.Float64))
		if err != nil {
			return graph.Errorf("%s: the weights in %q are not exact as float64: %v", piece.Path, format.Weight, err)
		}
		copy(weights, values.(*array.Float64).Float64Values())
		if row := firstNull(values); row >= 0 {
			weights[row] = math.NaN() // which the check of the weights reports
		}
		return nil
	})
}

func firstNull(values arrow.Array) int {
	for i := 0; values.NullN() > 0 && i < values.Len(); i++ {
		if values.IsNull(i) {
			return i
		}
	}
	return -1
}

func appendIDs(s *team.Shard, ends *[]uint32, ids arrow.Array) bool {
	switch ids := ids.(type) {
	case *array.Int32:
		team.AppendEnds(s, ends, ids.Int32Values())
	case *array.Int64:
		team.AppendEnds(s, ends, ids.Int64Values())
	case *array.Uint64:
		team.AppendEnds(s, ends, ids.Uint64Values())
	default:
		wide, err := compute.CastArray(context.Background(), ids, compute.SafeCastOptions(arrow.PrimitiveTypes.Int64))
		return err == nil && arrow.IsInteger(ids.DataType().ID()) && appendIDs(s, ends, wide)
	}
	return true
}
