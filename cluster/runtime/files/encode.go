package files

// This file turns the kept rows of a piece into a Parquet file.

import (
	"io"
	"os"
	"slices"

	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/compress"
	"github.com/apache/arrow-go/v18/parquet/file"
	"github.com/apache/arrow-go/v18/parquet/metadata"
	"github.com/apache/arrow-go/v18/parquet/schema"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// roleColumn says of each kept row whether it is a "branch" or a "pathfinder" edge.
const roleColumn = "role"

// wholeRows is the kept rows of a piece, with all their columns, ready to be written.
type wholeRows struct {
	fields   schema.FieldList
	metadata metadata.KeyValueMetadata
	writeTo  func(file.BufferedRowGroupWriter) error // It fills the leaves of the fields.
}

// Encode writes a piece's kept rows, with all their columns, as a Parquet file of one row
// group. With roles set, a pruned piece gains the column "role", which it must not have yet.
func (r Roots) Encode(t *task.Task, w io.Writer, piece Piece, format Format, roles bool) error {
	roles = roles && piece.Kept != nil
	return r.withFile(piece, func(f *os.File) error {
		rows, err := format.wholeRows(t, f, piece, roles)
		if err != nil {
			return format.blame(piece, err)
		}
		isRole := func(field schema.Node) bool { return field.Name() == roleColumn }
		if roles && slices.ContainsFunc(rows.fields, isRole) {
			return graph.Errorf("%s has a column %q already; rename it, or do without roles=True",
				piece.Path, roleColumn)
		}
		writer, err := newParquetWriter(w, rows, roles)
		if err != nil {
			return err
		}
		// The group stays in memory until Close, so any error before that is the input's.
		var group file.BufferedRowGroupWriter
		err = decode(func() (err error) { // A damaged schema may have a type that does not exist.
			group, err = writer.AppendBufferedRowGroupChecked()
			return err
		})
		if err == nil {
			err = rows.writeTo(group)
		}
		if err == nil && roles {
			err = writeRoles(group, piece)
		}
		if err != nil {
			return format.blame(piece, err)
		}
		return writer.Close()
	})
}

func newParquetWriter(w io.Writer, rows wholeRows, roles bool) (*file.Writer, error) {
	fields := rows.fields
	if roles {
		fields = append(fields, newField(roleColumn, parquet.Repetitions.Required,
			schema.StringLogicalType{}, parquet.Types.ByteArray))
	}
	root, err := schema.NewGroupNode("schema", parquet.Repetitions.Required, fields, -1)
	if err != nil {
		return nil, err
	}
	properties := parquet.NewWriterProperties(parquet.WithCompression(compress.Codecs.Snappy))
	unclosable := struct{ io.Writer }{w} // The library would close a writer that can be closed.
	return file.NewParquetWriterWithError(unclosable, root,
		file.WithWriterProps(properties), file.WithWriteMetadata(rows.metadata))
}

// newField describes a flat column. The two types must suit each other.
func newField(
	name string, repetition parquet.Repetition, logical schema.LogicalType, physical parquet.Type,
) schema.Node {
	const noLength, noID = -1, -1
	return schema.Must(
		schema.NewPrimitiveNodeLogical(name, repetition, logical, physical, noLength, noID))
}

// writeRoles fills the last column of a row group.
func writeRoles(group file.BufferedRowGroupWriter, piece Piece) error {
	to, err := group.Column(group.NumColumns() - 1)
	if err != nil {
		return err
	}
	branch, pathfinder := parquet.ByteArray("branch"), parquet.ByteArray("pathfinder")
	kept, branches := DecodeRows(piece.Kept).ManyIterator(), DecodeRows(piece.Branch)
	rows := make([]uint32, batchRows)
	for count := kept.NextMany(rows); count > 0; count = kept.NextMany(rows) {
		roles := make([]parquet.ByteArray, count)
		for i, row := range rows[:count] {
			roles[i] = pathfinder
			if branches.Contains(row) {
				roles[i] = branch
			}
		}
		if err := writeEntries(to, entries[parquet.ByteArray]{values: roles}); err != nil {
			return err
		}
	}
	return nil
}

// batchWriter is the writer of a column whose physical type is T.
type batchWriter[T any] interface {
	WriteBatch(values []T, definitions, repetitions []int16) (int64, error)
}

func writeEntries[T any](to file.ColumnChunkWriter, run entries[T]) error {
	if len(run.values) == 0 && len(run.definitions) == 0 {
		return nil
	}
	return decode(func() error {
		_, err := to.(batchWriter[T]).WriteBatch(run.values, run.definitions, run.repetitions)
		return err
	})
}
