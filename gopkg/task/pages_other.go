//go:build !linux

package task

import "unsafe"

func preferHugePages(unsafe.Pointer, int) {}
