//go:build amd64 || arm64

package kdtree

import "golang.org/x/sys/cpu"

// vector says whether the kernels in assembly can run.
var vector = cpu.X86.HasAVX2 && cpu.X86.HasFMA || cpu.ARM64.HasASIMD

//go:noescape
func reachesVector(f *frame, box *float64, fragment uint32) bool

//go:noescape
func offerVector(f *frame, vectors *float64, fragments *uint32, first, count int)
