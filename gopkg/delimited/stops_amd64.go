package delimited

import "golang.org/x/sys/cpu"

// vector says whether the function in assembly can run.
var vector = cpu.X86.HasAVX2

// markVector is markPortably for a length that is a positive multiple of 32.
//
//go:noescape
func markVector(text *byte, length int, wanted *stopBytes, marks *byte)
