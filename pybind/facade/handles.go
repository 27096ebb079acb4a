package facade

import "sync"

// handles holds the values that outlive a job, such as a dynamic backbone. Python chooses the
// number that each is stored under, its handle, and passes it in the parameters of later jobs.
var handles sync.Map

// valueOf returns the value under a handle. If there is none of that type, the caller has a
// bug, and the job fails with an internal error.
func valueOf[T any](handle int64) T {
	value, _ := handles.Load(handle)
	return value.(T)
}

// Release forgets the value that a job stored under a handle, if there is one.
func Release(handle int64) { handles.Delete(handle) }
