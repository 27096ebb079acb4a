// Package wire carries messages between the coordinator and the workers over Arrow Flight.
//
// Every call is a DoExchange. A message is a Note, in a frame's application metadata,
// and any number of bytes, in record batches of one uint8 column.
package wire

import (
	"bytes"
	"encoding/json"
	"fmt"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/flight"
	"github.com/apache/arrow/go/v17/arrow/ipc"
	"github.com/apache/arrow/go/v17/arrow/memory"

	"graphspine/cluster/algorithms/team"
	"graphspine/gopkg/task"
)

// Version changes whenever a worker could misread an older peer.
const Version = 1

// batchBytes keeps a frame well below gRPC's limit of 4 MiB.
const batchBytes = 1 << 20

// Note says what a message is. Each kind uses a few of the fields.
type Note struct {
	Version  int
	Kind     Kind
	Size     int     `json:",omitempty"` // bytes that follow
	Job      string  `json:",omitempty"`
	Number   int     `json:",omitempty"` // a rank, step or piece
	More     bool    `json:",omitempty"`
	Progress float64 `json:",omitempty"`
}

// Kind is the kind of a message.
type Kind string

// The first message of a call is a Request or a Peer.
const (
	Request Kind = "request" // an Order, as JSON
	Peer    Kind = "peer"    // opens a worker's line to another
	Data    Kind = "data"
	Alive   Kind = "alive" // a heartbeat
	Done    Kind = "done"  // an Outcome, as JSON
)

// Frames is either end of a DoExchange call.
type Frames interface {
	Send(*flight.FlightData) error
	Recv() (*flight.FlightData, error)
}

// Stream sends and receives messages. One goroutine may do each.
type Stream struct {
	Frames
	opened bool
}

var schema = arrow.NewSchema([]arrow.Field{{Name: "bytes", Type: arrow.PrimitiveTypes.Uint8}}, nil)

// headers collects what Arrow's writer would put before each body.
type headers [][]byte

func (h *headers) Start() error { return nil }
func (h *headers) Close() error { return nil }
func (h *headers) WritePayload(p ipc.Payload) error {
	meta := p.Meta()
	defer meta.Release()
	*h = append(*h, bytes.Clone(meta.Bytes()))
	return nil
}

// describe returns Arrow's headers for the schema, and for a batch with this body. A
// receiver compares headers rather than parse them, so a malformed one can do no harm.
func describe(body []byte) (schemaHeader, batchHeader []byte) {
	data := array.NewData(arrow.PrimitiveTypes.Uint8, len(body), []*memory.Buffer{nil, memory.NewBufferBytes(body)}, nil, 0, 0)
	record := array.NewRecord(schema, []arrow.Array{array.MakeFromData(data)}, int64(len(body)))
	var h headers
	if err := ipc.NewWriterWithPayloadWriter(&h, ipc.WithSchema(schema)).Write(record); err != nil {
		task.Abort(err)
	}
	return h[0], h[1]
}

// Write sends a message.
func (s *Stream) Write(note Note, data []byte) error {
	note.Version, note.Size = Version, len(data)
	meta, err := json.Marshal(note)
	if err != nil {
		return err
	}
	for first := true; first || len(data) > 0; first, meta = false, nil {
		frame := &flight.FlightData{AppMetadata: meta}
		if n := min(len(data), batchBytes); n > 0 {
			if frame.DataBody, data = data[:n:n], data[n:]; n%8 != 0 {
				frame.DataBody = append(frame.DataBody, make([]byte, 8-n%8)...) // Arrow pads its buffers
			}
			var schemaHeader []byte
			if schemaHeader, frame.DataHeader = describe(frame.DataBody); !s.opened {
				s.opened = true
				if err := s.Send(&flight.FlightData{DataHeader: schemaHeader}); err != nil {
					return err
				}
			}
		}
		if err := s.Send(frame); err != nil {
			return err
		}
	}
	return nil
}

// WriteJSON sends a message whose bytes are a value as JSON.
func (s *Stream) WriteJSON(note Note, value any) error {
	data, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return s.Write(note, data)
}

// Malformed is an error in what a peer sent.
type Malformed struct{ Cause string }

func (e *Malformed) Error() string { return e.Cause }

// Read receives a message, calling alive, if set, for each of its frames. The bytes
// are aligned for any record.
func (s *Stream) Read(alive func()) (note Note, data []byte, err error) {
	for started := false; !started || len(data) < note.Size; {
		frame, err := s.Recv()
		if err != nil {
			return note, nil, err
		}
		if alive != nil {
			alive()
		}
		if !started && len(frame.AppMetadata) > 0 {
			if err := json.Unmarshal(frame.AppMetadata, &note); err != nil {
				return note, nil, &Malformed{"malformed message: its metadata is not graphspine's"}
			}
			if note.Version != Version {
				return note, nil, &Malformed{fmt.Sprintf("protocol version %d met version %d: run the same graphspine everywhere", note.Version, Version)}
			}
			if note.Size < 0 || !task.Fits(float64(note.Size)) {
				return note, nil, &Malformed{fmt.Sprintf("a message of %d bytes does not fit in memory", note.Size)}
			}
			data, started = team.AsBytes(make([]uint64, (note.Size+7)/8))[:0], true
		}
		if started && len(frame.DataHeader)+len(frame.DataBody) == 0 {
			continue
		}
		schemaHeader, batchHeader := describe(frame.DataBody)
		switch {
		case bytes.Equal(frame.DataHeader, schemaHeader):
		case started && bytes.Equal(frame.DataHeader, batchHeader) && len(frame.DataBody) <= cap(data)-len(data):
			data = append(data, frame.DataBody...)
		default:
			return note, nil, &Malformed{"malformed batch: it is not one of graphspine's protocol"}
		}
	}
	return note, data[:note.Size], nil
}
