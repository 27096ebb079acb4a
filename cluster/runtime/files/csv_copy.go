package files

// This file writes the kept rows of a piece of CSV as Parquet columns.

import (
	"os"

	"github.com/apache/arrow-go/v18/parquet"
	"github.com/apache/arrow-go/v18/parquet/file"
	"github.com/apache/arrow-go/v18/parquet/schema"
	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"

	"graphspine/gopkg/task"
)

// csvWholeRows returns the kept rows of a piece of CSV, with all their columns.
func (format Format) csvWholeRows(t *task.Task, f *os.File, piece Piece) (wholeRows, error) {
	reader, err := format.newCSVReader(piece)
	if err != nil {
		return wholeRows{}, err
	}
	var rows wholeRows
	for _, column := range reader.schema.Fields() {
		rows.fields = append(rows.fields, parquetField(column))
	}
	rows.writeTo = func(group file.BufferedRowGroupWriter) error {
		return format.readKept(t, f, piece, func(batch arrow.Record) error {
			for i, values := range batch.Columns() {
				to, err := group.Column(i)
				if err == nil {
					err = writeCells(to, values)
				}
				if err != nil {
					return err
				}
			}
			return nil
		})
	}
	return rows, nil
}

// parquetField describes a column of one of the four types that a csvReader gives.
func parquetField(column arrow.Field) schema.Node {
	var logical schema.LogicalType = schema.StringLogicalType{}
	physical := parquet.Types.ByteArray
	switch kind := column.Type.ID(); kind {
	case arrow.INT64, arrow.UINT64:
		logical, physical = schema.NewIntLogicalType(64, kind == arrow.INT64), parquet.Types.Int64
	case arrow.FLOAT64:
		logical, physical = schema.NoLogicalType{}, parquet.Types.Double
	}
	return newField(column.Name, parquet.Repetitions.Optional, logical, physical)
}

func writeCells(to file.ColumnChunkWriter, cells arrow.Array) error {
	switch cells := cells.(type) {
	case *array.Int64:
		return writeOptional(to, cells, cells.Value)
	case *array.Uint64:
		return writeOptional(to, cells, func(row int) int64 { return int64(cells.Value(row)) })
	case *array.Float64:
		return writeOptional(to, cells, cells.Value)
	}
	return writeOptional(to, cells, func(row int) parquet.ByteArray {
		return parquet.ByteArray(cells.ValueStr(row))
	})
}

// writeOptional writes a flat column in which values may be missing.
func writeOptional[T any](to file.ColumnChunkWriter, cells arrow.Array, value func(int) T) error {
	run := entries[T]{definitions: make([]int16, cells.Len())}
	for row := range cells.Len() {
		if cells.IsValid(row) {
			run.definitions[row] = 1
			run.values = append(run.values, value(row))
		}
	}
	return writeEntries(to, run)
}
