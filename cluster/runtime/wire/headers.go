package wire

import (
	"bytes"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/ipc"
	"github.com/apache/arrow/go/v17/arrow/memory"
)

// schema is that of every record batch in the protocol.
var schema = arrow.NewSchema([]arrow.Field{{Name: "bytes", Type: arrow.PrimitiveTypes.Uint8}}, nil)

// headers holds the Arrow IPC headers of the schema, and of a record batch of one size. With
// them, a frame can carry a body itself in place of a copy.
type headers struct {
	schema, batch []byte
	size          int
}

// describe makes the headers those of a body. They often are already.
func (h *headers) describe(body []byte) error {
	if h.batch != nil && h.size == len(body) {
		return nil
	}
	buffers := []*memory.Buffer{nil, memory.NewBufferBytes(body)} // The first would mark nulls.
	data := array.NewData(arrow.PrimitiveTypes.Uint8, len(body), buffers, nil, 0, 0)
	record := array.NewRecord(schema, []arrow.Array{array.MakeFromData(data)}, int64(len(body)))

	var collector headerCollector
	writer := ipc.NewWriterWithPayloadWriter(&collector, ipc.WithSchema(schema))
	if err := writer.Write(record); err != nil {
		return err
	}
	*h = headers{schema: collector.headers[0], batch: collector.headers[1], size: len(body)}
	return nil
}

// headerCollector is an ipc.PayloadWriter that keeps each header and ignores the bodies.
type headerCollector struct{ headers [][]byte }

// Start implements ipc.PayloadWriter.
func (c *headerCollector) Start() error { return nil }

// Close implements ipc.PayloadWriter.
func (c *headerCollector) Close() error { return nil }

// WritePayload implements ipc.PayloadWriter.
func (c *headerCollector) WritePayload(payload ipc.Payload) error {
	header := payload.Meta()
	defer header.Release()
	c.headers = append(c.headers, bytes.Clone(header.Bytes()))
	return nil
}
