//go:build amd64 || arm64

package planes

import "golang.org/x/sys/cpu"

// vector says whether the kernel in assembly can run.
var vector = cpu.X86.HasAVX2 && cpu.X86.HasPOPCNT || cpu.ARM64.HasASIMD

//go:noescape
func countVector(r *Rows, row *uint64, others *uint32, counts *int32, count int)
