// Package facade is the part of the Go code that Python calls, through bindings that gopy
// generates. It converts and delegates, and holds no algorithm.
//
// Python runs every operation as a job of one shape: JSON parameters and Arrow record
// batches go in, and a JSON report and Arrow record batches come out. It calls Start, polls
// with Wait so that it can show progress and answer Ctrl-C, and then calls Finish.
//
// The file operations.go lists all operations, and says how to add one.
//
// Since gopy binds every exported name, only what Python calls is exported.
package facade
