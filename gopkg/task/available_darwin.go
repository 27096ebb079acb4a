package task

import (
	"github.com/pbnjay/memory"
	"golang.org/x/sys/unix"
)

// availableMemory returns the bytes that the machine can give without swapping. macOS keeps few
// pages free, so this goes by the percentage that it reports as available.
func availableMemory() float64 {
	percent, err := unix.SysctlUint32("kern.memorystatus_level")
	if err != nil {
		percent = 100
	}
	return float64(memory.TotalMemory()) * float64(percent) / 100
}
