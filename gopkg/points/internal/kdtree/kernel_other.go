//go:build !amd64 && !arm64

package kdtree

// There are no kernels in assembly for this processor, so these functions are never called.
var (
	vector        bool
	reachesVector func(*frame, *float64, uint32) bool
	offerVector   func(*frame, *float64, *uint32, int, int)
)
