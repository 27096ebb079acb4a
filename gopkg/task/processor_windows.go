package task

import "syscall"

// ProcessorSeconds returns the processor time that all threads of the process have used, in
// user code and in the system.
func ProcessorSeconds() float64 {
	const ticksPerSecond = 1e7
	var created, exited, system, user syscall.Filetime
	self, _ := syscall.GetCurrentProcess()                               // It cannot fail.
	_ = syscall.GetProcessTimes(self, &created, &exited, &system, &user) // Nor can this.
	ticks := func(t syscall.Filetime) float64 {
		return float64(uint64(t.HighDateTime)<<32 | uint64(t.LowDateTime))
	}
	return (ticks(system) + ticks(user)) / ticksPerSecond
}
