//go:build !amd64

package delimited

// There is no vector form for this processor, so it is never called.
var (
	vector     bool
	markVector func(*byte, int, *stopBytes, *byte)
)
