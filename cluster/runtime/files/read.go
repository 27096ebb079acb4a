package files

import (
	"context"
	"errors"
	"io"

	"github.com/RoaringBitmap/roaring"
	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/compute"
	"github.com/apache/arrow/go/v17/arrow/memory"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Columns says which columns Read is to give. The zero value asks for those of the edge,
// though others may come with them.
type Columns struct {
	All   bool // every column of the file
	Roles bool // for a pruned piece, a further column "role": "branch" or "pathfinder"
}

// Read passes a piece's kept rows to each, in batches, and stops at its first error. A batch
// is valid only during the call. Read fails if the file has changed since it was listed.
func (r Roots) Read(
	t *task.Task, piece Piece, format Format, columns Columns, each func(arrow.Record) error,
) error {
	return task.Guard(func() error {
		filter := keptRowsFilter{
			kept:     DecodeRows(piece.Kept).Iterator(),
			branches: DecodeRows(piece.Branch),
			addRoles: columns.Roles,
		}
		return r.scan(piece, format, columns.All, func(batch arrow.Record) error {
			t.Check()
			if piece.Kept == nil {
				return each(batch)
			}
			kept, err := filter.apply(batch)
			if err != nil {
				return graph.Errorf("%s: %v", piece.Path, err)
			}
			return each(kept)
		})
	})
}

// scan passes all rows of a piece to each, in batches, whether they are kept or not.
func (r Roots) scan(
	piece Piece, format Format, allColumns bool, each func(arrow.Record) error,
) error {
	f, identity, err := r.open(piece.Path)
	if err != nil {
		return err
	}
	defer func() { _ = f.Close() }() // The file was only read, so closing it can lose nothing.
	if identity.Size != piece.Size || identity.Checksum != piece.Checksum {
		return graph.Errorf("%s has changed since it was listed; read it again", piece.Path)
	}
	batches, err := format.recordReader(f, piece, allColumns)
	if err != nil {
		return graph.Errorf("%s: %v", piece.Path, err)
	}
	defer batches.Release()
	for batches.Next() && batches.Err() == nil {
		if err := each(batches.Record()); err != nil {
			return err
		}
	}
	if err := batches.Err(); err != nil && !errors.Is(err, io.EOF) {
		return graph.Errorf("%s: %v", format.describePiece(piece), err)
	}
	return nil
}

// keptRowsFilter selects the kept rows from the successive batches of one pruned piece.
type keptRowsFilter struct {
	kept     roaring.IntPeekable // the kept rows that are still to come
	branches *roaring.Bitmap
	addRoles bool
	start    int // the row of the piece at which the next batch starts
}

// apply returns the kept rows of the next batch.
func (f *keptRowsFilter) apply(batch arrow.Record) (arrow.Record, error) {
	isKept := make([]bool, batch.NumRows())
	roles := array.NewStringBuilder(memory.DefaultAllocator)
	end := f.start + len(isKept)
	for f.kept.HasNext() && int(f.kept.PeekNext()) < end {
		row := f.kept.Next()
		isKept[int(row)-f.start] = true
		if f.addRoles {
			role := "pathfinder"
			if f.branches.Contains(row) {
				role = "branch"
			}
			roles.Append(role)
		}
	}
	f.start = end

	mask := array.NewBooleanBuilder(memory.DefaultAllocator)
	mask.AppendValues(isKept, nil)
	options := compute.DefaultFilterOptions()
	kept, err := compute.FilterRecordBatch(context.Background(), batch, mask.NewArray(), options)
	if err != nil || !f.addRoles {
		return kept, err
	}
	roleField := arrow.Field{Name: "role", Type: arrow.BinaryTypes.String}
	schema := arrow.NewSchema(append(kept.Schema().Fields(), roleField), nil)
	return array.NewRecord(schema, append(kept.Columns(), roles.NewArray()), kept.NumRows()), nil
}
