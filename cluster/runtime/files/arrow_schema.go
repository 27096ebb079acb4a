package files

// This file reads and extends the Arrow schema that a Parquet file may carry.

import (
	"bytes"
	"encoding/base64"
	"errors"
	"strings"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/ipc"
	flatbuffers "github.com/google/flatbuffers/go"
)

// arrowSchemaKey names the metadata in which Arrow's writers store the types that Parquet
// lacks, such as categories and durations.
const arrowSchemaKey = "ARROW:schema"

func decodeArrowSchema(text string) (types *arrow.Schema, err error) {
	message, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(text, "="))
	if err != nil {
		return nil, err
	}
	err = decode(func() error {
		if !hasPossibleLengths(message) {
			return errors.New("the file is damaged")
		}
		reader, err := ipc.NewReader(bytes.NewReader(message))
		if err == nil {
			types = reader.Schema()
		}
		return err
	})
	return types, err
}

// encodeWithRole returns the text of an Arrow schema that has gained the column of roles.
func encodeWithRole(types *arrow.Schema) (string, error) {
	role := arrow.Field{Name: roleColumn, Type: arrow.BinaryTypes.String}
	types, err := types.AddField(types.NumFields(), role)
	if err != nil {
		return "", err
	}
	var message bytes.Buffer
	err = ipc.NewWriter(&message, ipc.WithSchema(types)).Close()
	return base64.StdEncoding.EncodeToString(message.Bytes()), err
}

// These are the places of some members in the tables of Arrow's Message.fbs and Schema.fbs.
const (
	messageHeader, messageBodyLength = 8, 10
	schemaFields, schemaMetadata     = 6, 8
	fieldChildren, fieldMetadata     = 14, 16
)

// hasPossibleLengths reports whether the lists in a schema's IPC message could fit in it. The
// library allocates by their stated lengths, and Go cannot recover if that fails. It may panic
// on a damaged message, so call it within decode.
func hasPossibleLengths(stream []byte) bool {
	stream = bytes.TrimPrefix(stream, []byte{0xff, 0xff, 0xff, 0xff}) // Old writers lack this.
	size := int(flatbuffers.GetUint32(stream))
	if size > len(stream)-4 {
		return false
	}
	data := stream[4 : 4+size]
	room := size / 4 // Each entry of a list takes four bytes. Counting them also ends a cycle.

	var fits func(table flatbuffers.Table, fields, metadata flatbuffers.VOffsetT) bool
	fits = func(table flatbuffers.Table, fields, metadata flatbuffers.VOffsetT) bool {
		if list := flatbuffers.UOffsetT(table.Offset(metadata)); list != 0 {
			room -= table.VectorLen(list)
		}
		list := flatbuffers.UOffsetT(table.Offset(fields))
		if list == 0 {
			return room >= 0
		}
		room -= table.VectorLen(list)
		for i := range table.VectorLen(list) {
			start := table.Indirect(table.Vector(list) + flatbuffers.UOffsetT(4*i))
			field := flatbuffers.Table{Bytes: data, Pos: start}
			if room < 0 || !fits(field, fieldChildren, fieldMetadata) {
				return false
			}
		}
		return room >= 0
	}

	message := flatbuffers.Table{Bytes: data, Pos: flatbuffers.GetUOffsetT(data)}
	header := flatbuffers.UOffsetT(message.Offset(messageHeader))
	if header == 0 || message.GetInt64Slot(messageBodyLength, 0) != 0 {
		return false
	}
	var schema flatbuffers.Table
	message.Union(&schema, header)
	return fits(schema, schemaFields, schemaMetadata)
}
