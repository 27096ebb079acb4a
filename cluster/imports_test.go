package cluster

import (
	"go/build"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"
)

// forbidden lists what no algorithm may import. Each entry also stands for the packages
// below it.
var forbidden = []string{
	"graphspine/cluster/runtime",
	"google.golang.org/grpc",
	"github.com/apache/arrow", // which includes Flight
	"net",
	"os",
	"syscall",
}

func TestAlgorithmsDoNotImportTheRuntime(t *testing.T) {
	packages := 0
	err := filepath.WalkDir("algorithms", func(folder string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return err
		}
		if sources, _ := filepath.Glob(filepath.Join(folder, "*.go")); len(sources) == 0 {
			return nil
		}
		found, err := build.ImportDir(folder, 0)
		if err != nil {
			return err
		}
		packages++
		for _, imported := range found.Imports {
			for _, banned := range forbidden {
				if imported == banned || strings.HasPrefix(imported, banned+"/") {
					t.Errorf("%s imports %s", folder, imported)
				}
			}
		}
		return nil
	})
	if err != nil || packages == 0 {
		t.Fatalf("checked %d packages: %v", packages, err)
	}
}
