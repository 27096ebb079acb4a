package task

import (
	"errors"
	"testing"
	"testing/fstest"
)

const (
	unifiedMount = "30 23 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n"
	legacyMount  = "36 32 0:33 / /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n"
	dockerMount  = "1 1 0:1 /docker/ab12 /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory\n"
	noLimit      = "9223372036854771712\n"
)

func system(files map[string]string) fstest.MapFS {
	tree := fstest.MapFS{"proc/meminfo": {Data: []byte("MemAvailable:   1000 kB\n")}}
	for name, text := range files {
		tree[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return tree
}

func TestTheTightestCgroupCounts(t *testing.T) {
	cases := map[string]struct {
		files map[string]string
		left  float64
	}{
		"no cgroup": {nil, 1024000},
		"version 2, limited on an ancestor, as by Slurm": {map[string]string{
			"proc/self/cgroup":                            "0::/slurm/job_7/step_0\n",
			"proc/self/mountinfo":                         unifiedMount,
			"sys/fs/cgroup/slurm/job_7/step_0/memory.max": "max\n",
			"sys/fs/cgroup/slurm/job_7/memory.max":        "5000\n",
			"sys/fs/cgroup/slurm/job_7/memory.stat":       "anon 1000\nfile 3000\nshmem 200\n",
			"sys/fs/cgroup/slurm/memory.max":              "90000\n",
		}, 3800},
		"version 1 beside an empty version 2": {map[string]string{
			"proc/self/cgroup":    "5:cpu:/other\n4:memory:/job/step\n0::/\n",
			"proc/self/mountinfo": legacyMount + unifiedMount,

			"sys/fs/cgroup/memory/memory.limit_in_bytes":          noLimit,
			"sys/fs/cgroup/memory/job/step/memory.limit_in_bytes": "7000\n",
			"sys/fs/cgroup/memory/job/step/memory.stat":           "rss 1\ntotal_rss 500\n",
		}, 6500},
		"a container that sees only its own group": {map[string]string{
			"proc/self/cgroup":                           "4:memory:/docker/ab12\n",
			"proc/self/mountinfo":                        dockerMount,
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "2000\n",
		}, 2000},
	}
	for name, c := range cases {
		files := system(c.files)
		if left := memoryLeft(files, findCgroups(files)); left != c.left {
			t.Errorf("%s: %v bytes are left, not %v", name, left, c.left)
		}
	}
}

func TestTheTighterLimitOnAddressesCounts(t *testing.T) {
	files := system(map[string]string{
		"proc/self/limits": "Max data size  9000  unlimited  bytes\n" +
			"Max address space  20000  20000  bytes\n",
		"proc/self/status": "VmSize:\t  10 kB\nVmData:\t  2 kB\n",
	})
	if left := addressesLeft(files); left != 9000-2048 {
		t.Fatalf("%v bytes are left", left)
	}
}

func TestAFullCgroupStopsTheWork(t *testing.T) {
	realFiles, realGroups := rootFiles, ownGroups
	defer func() { rootFiles, ownGroups = realFiles, realGroups }()
	rootFiles = system(map[string]string{
		"proc/meminfo":    "MemAvailable: 90000000 kB\n",
		"job/memory.max":  "1000000000\n",
		"job/memory.stat": "anon 990000000\n",
	})
	ownGroups = func() []cgroup { return []cgroup{{"job", true}} }

	run := New(1)
	run.WatchMemory(nil) // returns only by stopping the task
	stopped := Guard(func() error { run.Check(); return nil })
	refused := Guard(func() error {
		for range 100 {
			_ = Make[byte](1 << 20)
		}
		return nil
	})
	for _, err := range []error{stopped, refused} {
		if _, ok := errors.AsType[*MemoryError](err); !ok {
			t.Errorf("got %v", err)
		}
	}
}
