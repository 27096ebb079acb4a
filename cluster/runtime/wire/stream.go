package wire

import (
	"bytes"
	"encoding/json"
	"fmt"

	"github.com/apache/arrow/go/v17/arrow/flight"
	"google.golang.org/grpc/experimental"
	"google.golang.org/grpc/mem"

	"graphspine/cluster/algorithms/team"
	"graphspine/gopkg/task"
)

// batchBytes is the most that one frame carries. With its headers a frame fits a buffer of 256 KiB,
// which stays in the processor's cache while gRPC copies it.
const batchBytes = 255 << 10

// gRPC clears a whole buffer for each frame, and by default has none between 32 KiB and 1 MiB.
// Those that fit save a worker a twentieth of its time.
func init() {
	pool, err := mem.NewBinaryTieredBufferPool(8, 12, 14, 15, 16, 17, 18, 20)
	if err == nil {
		experimental.SetDefaultBufferPool(pool)
	}
}

// Frames is either end of a Flight DoExchange call.
type Frames interface {
	Send(*flight.FlightData) error
	Recv() (*flight.FlightData, error)
}

// Stream sends and receives the messages of one call. One goroutine may write while
// another reads.
type Stream struct {
	Frames
	schemaSent     bool // Flight wants the schema once, ahead of the first batch.
	sent, received headers
}

// MalformedError reports that the other side of a call broke the protocol.
type MalformedError struct{ Cause string }

// Error returns the cause.
func (e *MalformedError) Error() string { return e.Cause }

// Malformedf returns a *MalformedError with a formatted cause.
func Malformedf(format string, args ...any) error {
	return &MalformedError{Cause: fmt.Sprintf(format, args...)}
}

// Write sends a message, in as many frames as its bytes need.
func (s *Stream) Write(note Note, data []byte) error {
	note.Version, note.Size = Version, len(data)
	metadata, err := json.Marshal(note)
	if err != nil {
		return err
	}
	if len(data) == 0 {
		return s.Send(&flight.FlightData{AppMetadata: metadata})
	}
	for len(data) > 0 {
		n := min(len(data), batchBytes)
		if err := s.sendBatch(metadata, data[:n:n]); err != nil {
			return err
		}
		data = data[n:]
		metadata = nil // Only the first frame carries the note.
	}
	return nil
}

// sendBatch sends one frame that holds a record batch. The body must have no spare
// capacity, so that padding it cannot write to the caller's memory.
func (s *Stream) sendBatch(metadata, body []byte) error {
	if excess := len(body) % 8; excess != 0 { // Arrow pads its buffers to 8 bytes.
		body = append(body, make([]byte, 8-excess)...)
	}
	if err := s.sent.describe(body); err != nil {
		return err
	}
	if !s.schemaSent {
		s.schemaSent = true
		if err := s.Send(&flight.FlightData{DataHeader: s.sent.schema}); err != nil {
			return err
		}
	}
	frame := &flight.FlightData{AppMetadata: metadata, DataHeader: s.sent.batch, DataBody: body}
	return s.Send(frame)
}

// WriteJSON sends a message whose bytes are a value as JSON.
func (s *Stream) WriteJSON(note Note, value any) error {
	data, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return s.Write(note, data)
}

// Read receives a message. Its bytes are aligned for team.AsRecords. If onFrame is not nil,
// it is called as each frame arrives, so that a long message is not mistaken for silence.
func (s *Stream) Read(onFrame func()) (note Note, data []byte, err error) {
	for haveNote := false; !haveNote || len(data) < note.Size; {
		frame, err := s.Recv()
		if err != nil {
			return note, nil, err
		}
		if onFrame != nil {
			onFrame()
		}
		if !haveNote && len(frame.AppMetadata) > 0 {
			if note, err = parseNote(frame.AppMetadata); err != nil {
				return note, nil, err
			}
			haveNote = true
			data = team.AlignedBytes(note.Size)[:0]
		}
		if haveNote && len(frame.DataHeader) == 0 && len(frame.DataBody) == 0 {
			continue
		}

		// The header is compared with the expected ones and never parsed, so a malformed one
		// can do no harm.
		if err := s.received.describe(frame.DataBody); err != nil {
			return note, nil, err
		}
		if bytes.Equal(frame.DataHeader, s.received.schema) {
			continue
		}
		fits := len(frame.DataBody) <= cap(data)-len(data)
		if !haveNote || !fits || !bytes.Equal(frame.DataHeader, s.received.batch) {
			return note, nil, Malformedf("malformed batch: it is not one of graphspine's protocol")
		}
		data = append(data, frame.DataBody...)
	}
	return note, data[:note.Size], nil
}

// parseNote decodes a note, and checks that this side can take its message.
func parseNote(metadata []byte) (note Note, err error) {
	if json.Unmarshal(metadata, &note) != nil {
		return note, Malformedf("malformed message: its metadata is not graphspine's")
	}
	if note.Version != Version {
		return note, Malformedf(
			"protocol version %d met version %d: run the same graphspine everywhere",
			note.Version, Version)
	}
	if note.Size < 0 || !task.Fits(float64(note.Size)) {
		return note, Malformedf("a message of %d bytes does not fit in memory", note.Size)
	}
	return note, nil
}
