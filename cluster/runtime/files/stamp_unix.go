//go:build unix

package files

import (
	"fmt"
	"io/fs"
	"os"
	"syscall"
)

// stamp returns a Piece's Stamp. It leaves out the device, whose number differs between hosts
// that mount one network disk.
func stamp(_ *os.File, info fs.FileInfo) string {
	status, ok := info.Sys().(*syscall.Stat_t)
	if !ok {
		return ""
	}
	return fmt.Sprintf("%d at %d", status.Ino, info.ModTime().UnixNano())
}
