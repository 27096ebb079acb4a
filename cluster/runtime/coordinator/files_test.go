//go:build unix

package coordinator

import (
	"os"
	"path/filepath"
	"testing"

	"graphspine/cluster/algorithms/solve"
	"graphspine/cluster/runtime/files"
)

// Without weights, nothing but the layout of a file tells its header from an edge.
var unweightedCSV = files.Format{CSV: true, Separator: ",", Source: "u", Target: "v"}

// folderWith returns a new folder, free of links, whose file a.csv has the given content.
func folderWith(t *testing.T, content string) string {
	t.Helper()
	folder, err := filepath.EvalSymlinks(t.TempDir())
	if err == nil {
		err = os.WriteFile(filepath.Join(folder, "a.csv"), []byte(content), 0o600)
	}
	if err != nil {
		t.Fatal(err)
	}
	return folder
}

func clusterIn(t *testing.T, dataRoot string) *Cluster {
	t.Helper()
	return clusterOf(startWorker(t, workerConfig(dataRoot)).Address())
}

func TestAHeaderAfterEmptyLinesIsNoEdge(t *testing.T) {
	for _, empty := range []string{"", "\n", "\r\n\r\n"} {
		c, job := clusterIn(t, folderWith(t, empty+"u,v\n1,2\n2,3\n")), newTask(t)
		table, err := c.List(job, "a.csv", unweightedCSV)
		if err != nil {
			t.Fatal(err)
		}
		if rows, err := c.Count(job, table); rows != 2 || err != nil || table.Format.TextIDs {
			t.Errorf("after %q: %d rows in the format %+v, error %v", empty, rows, table.Format, err)
		}
	}
}

func TestLinesThatEndInACarriageReturnAreRefused(t *testing.T) {
	c := clusterIn(t, folderWith(t, "u,v,kind\r1,2,a\r2,3,b\r"))
	_, err := c.List(newTask(t), "a.csv", unweightedCSV)
	wantError(t, err, `a.csv: the lines end in \r alone`)
}

func TestRolesDoNotRepeatAColumn(t *testing.T) {
	c, job := clusterIn(t, folderWith(t, "u,v,role\n1,2,a\n")), newTask(t)
	table, err := c.List(job, "a.csv", unweightedCSV)
	if err == nil {
		table, _, err = c.Prune(job, table, solve.Problem{Method: "auto"})
	}
	if err != nil {
		t.Fatal(err)
	}
	const want = `a.csv has a column "role" already`
	_, err = c.Collect(job, table, true)
	wantError(t, err, want)
	wantError(t, c.Write(job, table, "out", true), want)
	if err := c.Write(job, table, "out", false); err != nil {
		t.Error(err)
	}
}

func TestAWorkerWithTheWholeDiskNamesFilesAsItsCallerDoes(t *testing.T) {
	path := filepath.Join(folderWith(t, "u,v\n1,\n"), "a.csv")
	c, job := clusterIn(t, "/"), newTask(t)
	table, err := c.List(job, path, unweightedCSV)
	if err != nil {
		t.Fatal(err)
	}
	_, _, err = c.Prune(job, table, solve.Problem{Method: "auto"})
	wantError(t, err, path+", row 0: the v is missing")
}

func TestAFileIsNotCountedUnderTwoRoots(t *testing.T) {
	inner := folderWith(t, "u,v\n1,2\n")
	c := clusterOf(
		startWorker(t, workerConfig(inner)).Address(),
		startWorker(t, workerConfig(filepath.Dir(inner))).Address(),
	)
	for _, pattern := range []string{filepath.Join(inner, "a.csv"), "**/*.csv"} {
		_, err := c.List(newTask(t), pattern, unweightedCSV)
		wantError(t, err, "are one file, whose rows would count twice")
	}
}

func TestHardLinksAreTwoFiles(t *testing.T) {
	folder := folderWith(t, "u,v\n1,2\n")
	if err := os.Link(filepath.Join(folder, "a.csv"), filepath.Join(folder, "b.csv")); err != nil {
		t.Fatal(err)
	}
	table, err := clusterIn(t, folder).List(newTask(t), "*.csv", unweightedCSV)
	if err != nil || len(table.Pieces) != 2 {
		t.Errorf("%d pieces, error %v", len(table.Pieces), err)
	}
}
