package files

import (
	"fmt"
	"io/fs"
	"os"
	"syscall"
)

// stamp returns a Piece's Stamp. As on Unix, it leaves out the volume.
func stamp(f *os.File, info fs.FileInfo) string {
	var facts syscall.ByHandleFileInformation
	if syscall.GetFileInformationByHandle(syscall.Handle(f.Fd()), &facts) != nil {
		return ""
	}
	index := uint64(facts.FileIndexHigh)<<32 | uint64(facts.FileIndexLow)
	return fmt.Sprintf("%d at %d", index, info.ModTime().UnixNano())
}
