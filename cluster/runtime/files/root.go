// Package files reads and writes a worker's edge tables, within its data root.
package files

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"graphspine/gopkg/graph"
)

// Root is the folder that a worker may touch. The zero Root allows nothing.
type Root struct {
	path string
	dir  *os.Root
}

// Roots is a worker's data root, and a scratch folder that paths with a prefix refer to.
type Roots struct {
	Root
	scratch Root
}

const scratchPrefix = "scratch:"

// OpenRoots opens both; "" stands for none.
func OpenRoots(data, scratch string) (r Roots, err error) {
	if r.Root, err = openRoot(data); err == nil {
		r.scratch, err = openRoot(scratch)
	}
	return r, err
}

// split returns the root that a path is in, its prefix, and the rest of it.
func (r Roots) split(path string) (root Root, prefix, rest string) {
	if rest, found := strings.CutPrefix(path, scratchPrefix); found {
		return r.scratch, scratchPrefix, rest
	}
	return r.Root, "", path
}

func openRoot(path string) (Root, error) {
	if path == "" {
		return Root{}, nil
	}
	path, err := filepath.Abs(path)
	if err != nil {
		return Root{}, err
	}
	dir, err := os.OpenRoot(path)
	return Root{resolved(path), dir}, err
}

// resolved follows the links in as much of an absolute path as exists.
func resolved(path string) string {
	if real, err := filepath.EvalSymlinks(path); err == nil || filepath.Dir(path) == path {
		return real
	}
	return filepath.Join(resolved(filepath.Dir(path)), filepath.Base(path))
}

// inside turns a path, absolute or relative to the root, into a name for os.Root,
// which checks it again as it opens it.
func (r Root) inside(path string) (string, error) {
	if r.dir == nil {
		return "", graph.Errorf("this worker has no access to files: start it with --data-root")
	}
	full := path
	if !filepath.IsAbs(path) {
		full = filepath.Join(r.path, path)
	}
	name, err := filepath.Rel(r.path, resolved(filepath.Clean(full)))
	if err != nil || name != "." && !filepath.IsLocal(name) {
		return "", graph.Errorf("%s is outside this worker's --data-root", path)
	}
	return name, nil
}

// match lists the files that a pattern names. A folder stands for the files in it,
// apart from those whose names start with . or _.
func (r Root) match(pattern string) (names []string, err error) {
	name, err := r.inside(pattern)
	if err != nil {
		return nil, err
	}
	found := []string{name}
	if _, err := r.dir.Stat(name); errors.Is(err, fs.ErrNotExist) {
		if found, err = fs.Glob(r.dir.FS(), filepath.ToSlash(name)); err != nil {
			return nil, graph.Errorf("%s: %v", pattern, err)
		}
	}
	for len(found) > 0 {
		if name, err = r.inside(found[0]); err != nil {
			return nil, err
		}
		info, err := r.dir.Stat(name)
		if found = found[1:]; err != nil {
			return nil, graph.Errorf("%v", err)
		}
		if info.Mode().IsRegular() {
			names = append(names, name)
		}
		if info.IsDir() {
			entries, err := fs.ReadDir(r.dir.FS(), filepath.ToSlash(name))
			if err != nil {
				return nil, graph.Errorf("%v", err)
			}
			for _, entry := range entries {
				if !strings.ContainsAny(entry.Name()[:1], "._") {
					found = append(found, filepath.Join(name, entry.Name()))
				}
			}
		}
		if len(names)+len(found) > 1<<22 {
			return nil, graph.Errorf("%s holds too many files, or a loop of links", pattern)
		}
	}
	return names, nil
}
