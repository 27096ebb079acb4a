package facade

import (
	"encoding/json"
	"strconv"
	"unsafe"

	"github.com/RoaringBitmap/roaring"
	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/apache/arrow/go/v17/arrow/memory/mallocator"

	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Results outlive the call, so they must not be on the Go heap.
var allocator = mallocator.NewMallocator()

// real is a float that travels as text, since JSON has no infinity.
type real float64

func (r *real) UnmarshalJSON(data []byte) error {
	var text string
	if err := json.Unmarshal(data, &text); err != nil {
		return err
	}
	value, err := strconv.ParseFloat(text, 64)
	*r = real(value)
	return err
}

// column is a result column that is still on the Go heap.
type column struct {
	name    string
	kind    arrow.DataType
	length  int
	buffers [][]byte
}

// integers is a column of node or edge numbers, which all fit in int32.
func integers(name string, values []uint32) column {
	return column{name, arrow.PrimitiveTypes.Int32, len(values), [][]byte{arrow.GetBytes(values)}}
}

func floats(name string, values []float64) column {
	return column{name, arrow.PrimitiveTypes.Float64, len(values), [][]byte{arrow.GetBytes(values)}}
}

func flags(name string, values []uint8) column {
	return column{name, arrow.PrimitiveTypes.Uint8, len(values), [][]byte{values}}
}

// texts is a column of strings.
func texts(name string, count int, text func(i int) string) column {
	offsets := task.Make[int64](count + 1)
	for i := range count {
		offsets[i+1] = offsets[i] + int64(len(text(i)))
	}
	data := task.Make[byte](int(offsets[count]))
	for i := range count {
		copy(data[offsets[i]:], text(i))
	}
	return packedTexts(name, offsets, data)
}

// packedTexts is a column of the strings that lie between the offsets in data.
func packedTexts(name string, offsets []int64, data []byte) column {
	buffers := [][]byte{arrow.GetBytes(offsets), data}
	return column{name, arrow.BinaryTypes.LargeString, len(offsets) - 1, buffers}
}

// emit adds a batch to the job's results.
func (j *job) emit(columns ...column) {
	fields, arrays := make([]arrow.Field, len(columns)), make([]arrow.Array, len(columns))
	for i, c := range columns {
		buffers := []*memory.Buffer{nil}
		for _, bytes := range c.buffers {
			task.Reserve("the result", float64(len(bytes)))
			buffer := memory.NewResizableBuffer(allocator)
			defer buffer.Release()
			buffer.Resize(max(len(bytes), 8)) // an empty buffer would have no address
			j.task.For(len(bytes), 32*task.Block, func(_, lo, hi int) { copy(buffer.Bytes()[lo:hi], bytes[lo:hi]) })
			buffers = append(buffers, buffer)
		}
		data := array.NewData(c.kind, c.length, buffers, nil, 0, 0)
		defer data.Release()
		fields[i], arrays[i] = arrow.Field{Name: c.name, Type: c.kind, Nullable: true}, array.MakeFromData(data)
		defer arrays[i].Release()
	}
	j.outputs = append(j.outputs, array.NewRecord(arrow.NewSchema(fields, nil), arrays, int64(columns[0].length)))
}

func (j *job) emitEdges(g *graph.Edges, more ...column) {
	j.emit(append([]column{integers("source", g.Source), integers("target", g.Target), floats("weight", g.Weight)}, more...)...)
}

func (j *job) emitSet(edges *roaring.Bitmap) { j.emit(integers("row", graph.Rows(edges))) }

// inputText views the first input batch, a column of bytes, as a string.
func (j *job) inputText() string {
	bytes := j.inputs[0].Column(0).(*array.Uint8).Uint8Values()
	return unsafe.String(unsafe.SliceData(bytes), len(bytes))
}

// inputFloats views a float64 column of an input batch.
func (j *job) inputFloats(batch, index int) []float64 {
	return j.inputs[batch].Column(index).(*array.Float64).Float64Values()
}
