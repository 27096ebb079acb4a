//go:build !amd64 && !arm64

package planes

// There is no kernel in assembly for this processor, so its function is never called.
var (
	vector      bool
	countVector func(*Rows, *uint64, *uint32, *int32, int)
)
