//go:build unix

package task

import "syscall"

// ProcessorSeconds returns the processor time that all threads of the process have used, in
// user code and in the system.
func ProcessorSeconds() float64 {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // It fails only for invalid arguments.
	return float64(usage.Utime.Nano()+usage.Stime.Nano()) / 1e9
}
