//go:build !windows && !darwin

package task

import "github.com/pbnjay/memory"

// availableMemory returns all of the machine's memory. On Linux, /proc says more.
func availableMemory() float64 { return float64(memory.TotalMemory()) }
