package lanes

import "golang.org/x/sys/cpu"

// vector says whether the functions in assembly can run.
var vector = cpu.X86.HasAVX2

//go:noescape
func withinVector(weights *[Width]float64, low, high float64) uint64

// Assembly has no bounds checks, so the next two functions cap each index at last.

//go:noescape
func insideVector(set *uint32, last uint32, source, target *[Width]uint32) uint64

//go:noescape
func alikeVector(label *uint32, last uint32, source, target *[Width]uint32) uint64
