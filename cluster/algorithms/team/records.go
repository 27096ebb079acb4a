package team

import "unsafe"

// AsBytes views a slice of records as bytes, without a copy. Records travel between
// workers just as they lie in memory, so they must hold no pointers, the order of their
// fields is part of the protocol, and all workers must share one byte order.
func AsBytes[T any](records []T) []byte {
	var record T
	first := (*byte)(unsafe.Pointer(unsafe.SliceData(records)))
	return unsafe.Slice(first, len(records)*int(unsafe.Sizeof(record)))
}

// AsRecords views bytes as a slice of records, without a copy. The bytes must be aligned
// for the record, as the Data of a Message is.
func AsRecords[T any](data []byte) []T {
	var record T
	if len(data) < int(unsafe.Sizeof(record)) {
		return nil
	}
	first := (*T)(unsafe.Pointer(unsafe.SliceData(data)))
	return unsafe.Slice(first, len(data)/int(unsafe.Sizeof(record)))
}

// AlignedBytes allocates at least n bytes that AsRecords can view as any kind of record.
// Their number is n rounded up to a multiple of 8.
func AlignedBytes(n int) []byte { return AsBytes(make([]uint64, (n+7)/8)) }
