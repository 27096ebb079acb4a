package files

import (
	"context"
	"io"
	"os"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/compress"
	"github.com/apache/arrow/go/v17/parquet/file"
	"github.com/apache/arrow/go/v17/parquet/pqarrow"
)

// openParquet reads a file's metadata, and finds the columns of the edge in it.
func (format Format) openParquet(f *os.File) (r *pqarrow.FileReader, edgeColumns []int, err error) {
	parquetFile, err := file.NewParquetReader(f)
	if err != nil {
		return nil, nil, err
	}
	schema := parquetFile.MetaData().Schema
	var names []string
	for i := range schema.NumColumns() {
		names = append(names, schema.Column(i).Path())
	}
	if edgeColumns, err = format.edgeColumns(names); err != nil {
		return nil, nil, err
	}
	properties := pqarrow.ArrowReadProperties{BatchSize: batchRows}
	r, err = pqarrow.NewFileReader(parquetFile, properties, memory.DefaultAllocator)
	return r, edgeColumns, err
}

func (format Format) parquetRowsByPart(f *os.File) (rows []int, err error) {
	reader, _, err := format.openParquet(f)
	if err != nil {
		return nil, err
	}
	for _, group := range reader.ParquetReader().MetaData().RowGroups {
		rows = append(rows, int(group.NumRows))
	}
	return rows, nil
}

func (format Format) parquetRecordReader(
	f *os.File, piece Piece, allColumns bool,
) (array.RecordReader, error) {
	reader, columns, err := format.openParquet(f)
	if err != nil {
		return nil, err
	}
	if allColumns {
		columns = nil // To the reader, that means all of them.
	}
	return reader.GetRecordReader(context.Background(), columns, []int{piece.Part})
}

// newParquetWriter starts a Parquet file. The Arrow schema is stored in it, so that the
// columns are read back with the types that they had.
func newParquetWriter(w io.Writer, schema *arrow.Schema) (*pqarrow.FileWriter, error) {
	return pqarrow.NewFileWriter(schema, w,
		parquet.NewWriterProperties(parquet.WithCompression(compress.Codecs.Snappy)),
		pqarrow.NewArrowWriterProperties(pqarrow.WithStoreSchema()),
	)
}
