//go:build unix

package coordinator

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"graphspine/cluster/algorithms/solve"
	"graphspine/cluster/runtime/files"
)

var unweightedCSV = files.Format{CSV: true, Source: "u", Target: "v"}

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

func TestPiecesMayStartAnywhere(t *testing.T) {
	// From the second line of a quoted cell on, the text looks like other rows, or like a fault.
	const rows = "\"a\r\nb,c,d\n\",e\r1,2\r\n\n# x,y\n\"\n\",\"\"\"\n\"\"\"\r"
	for ending, wantFault := range map[string]string{"": "", "3,4,5\n\"": "line 20: 3 cells"} {
		content := "u,v\n" + rows + rows + ending
		c := clusterIn(t, folderWith(t, content))
		for size := 1; size < len(content); size += 1 + size/8 {
			format := unweightedCSV
			format.PieceBytes = int64(size)
			table, findings, err := surveyCSV(newTask(t), c, "a.csv", format)
			if err != nil {
				t.Fatal(err)
			}
			var commentLines []int
			for _, found := range findings {
				for _, comment := range found.Comments {
					commentLines = append(commentLines, comment.Line)
				}
			}
			if !slices.Equal(commentLines, []int{7, 16}) {
				t.Errorf("in pieces of %d bytes, the comments are on the lines %v", size, commentLines)
			}
			if fault := findings[len(findings)-1].Fault; fault != nil || wantFault != "" {
				wantError(t, fault, cmp.Or(wantFault, "no fault"))
			} else if count, _ := table.Count(); count != 6 {
				t.Errorf("in pieces of %d bytes, there are %d rows", size, count)
			}
		}
	}
}

func TestRolesDoNotRepeatAColumn(t *testing.T) {
	c, job := clusterIn(t, folderWith(t, "u,v,role\n1,2,a\n")), newTask(t)
	table, err := readCSV(job, c, "a.csv", unweightedCSV)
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
	path := filepath.Join(folderWith(t, "u,v,w\n1,2,-1\n"), "a.csv")
	c, job := clusterIn(t, "/"), newTask(t)
	table, err := readCSV(job, c, path, csvFormat)
	if err != nil {
		t.Fatal(err)
	}
	_, _, err = c.Prune(job, table, solve.Problem{Method: "auto", R: 1})
	wantError(t, err, path+", row 0: ")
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
