package task

import "github.com/pbnjay/memory"

// availableMemory returns the bytes that the machine can give without swapping.
func availableMemory() float64 { return float64(memory.FreeMemory()) }
