package files

import (
	"bufio"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/compress"
	"github.com/apache/arrow/go/v17/parquet/pqarrow"

	"graphspine/cluster/algorithms/team"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// marker names the job that wrote a folder. Readers of Parquet pass over it.
const marker = "_SUCCESS"

// Write puts the pieces' kept rows in a folder, a Parquet file for each piece. The
// folder appears, by a rename, only once every worker has written all of its files.
// Workers may share the folder, or have one each.
func (r Roots) Write(c *team.Team, folder, job string, attempt int, pieces []Piece, format Format, roles bool) (err error) {
	name, err := r.inside(folder)
	if err != nil {
		return err
	}
	draft := func(attempt int) string {
		return filepath.Join(filepath.Dir(name), fmt.Sprintf(".%s.%s-%d.tmp", filepath.Base(name), job, attempt))
	}
	ours := func() bool {
		writer, _ := r.dir.ReadFile(filepath.Join(name, marker)) // without a marker it is not ours
		return string(writer) == job
	}
	defer func() {
		// Removing is done as far as it can be: a draft is hidden, and harms nothing.
		for earlier := range attempt + 1 {
			_ = r.dir.RemoveAll(draft(earlier))
		}
		if _, fault := errors.AsType[*fs.PathError](err); fault {
			err = graph.Errorf("cannot write %s: %v", folder, err)
		}
	}()

	c.Phase("prepare")
	if ours() { // an earlier attempt got as far as its rename
		_ = r.dir.Rename(name, draft(attempt-1))
	}
	team.Sum(c, 0)
	if entries, _ := fs.ReadDir(r.dir.FS(), filepath.ToSlash(name)); len(entries) > 0 {
		return graph.Errorf("%s is not empty; remove it, or write to another folder", folder)
	}
	if info, err := r.dir.Stat(name); err == nil && !info.IsDir() {
		return graph.Errorf("%s is a file, and the result is a folder", folder)
	}

	c.Phase("write")
	if err := r.dir.MkdirAll(draft(attempt), 0o777); err != nil {
		return err
	}
	c.Task.Stage(1, len(pieces))
	for _, piece := range pieces {
		path := filepath.Join(draft(attempt), fmt.Sprintf("part-%08d.parquet", piece.Position))
		if err := r.writePiece(c.Task, path, piece, format, roles); err != nil {
			return err
		}
		c.Task.Advance(1)
	}
	if err := r.dir.WriteFile(filepath.Join(draft(attempt), marker), []byte(job), 0o666); err != nil {
		return err
	}
	team.Sum(c, 0)

	c.Phase("commit")
	_ = r.dir.Remove(name) // if it is there and empty
	// On a shared disk the first rename serves everyone.
	if err := r.dir.Rename(draft(attempt), name); err != nil && !ours() {
		return graph.Errorf("cannot write %s: %v", folder, err)
	}
	return nil
}

func (r Roots) writePiece(t *task.Task, path string, piece Piece, format Format, roles bool) (err error) {
	f, err := r.dir.Create(path)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, f.Close()) }()
	var writer *pqarrow.FileWriter
	buffer := bufio.NewWriter(f)
	err = r.Rows(t, piece, format, true, roles, func(record arrow.Record) (err error) {
		if writer == nil {
			options := parquet.NewWriterProperties(parquet.WithCompression(compress.Codecs.Snappy))
			if writer, err = pqarrow.NewFileWriter(record.Schema(), buffer, options, pqarrow.NewArrowWriterProperties(pqarrow.WithStoreSchema())); err != nil {
				return err
			}
		}
		return writer.WriteBuffered(record)
	})
	if err != nil {
		return err
	}
	if writer == nil { // the piece has no rows, and an empty file is not Parquet
		return r.dir.Remove(path)
	}
	return errors.Join(writer.Close(), buffer.Flush(), f.Sync())
}
