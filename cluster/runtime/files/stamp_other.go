//go:build !unix

package files

import "io/fs"

// stamp returns a Piece's Stamp, which is unknown on this system.
func stamp(fs.FileInfo) string { return "" }
