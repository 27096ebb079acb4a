package task

import (
	"io/fs"
	"math"
	"os"
	"path"
	"runtime"
	"runtime/metrics"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/pbnjay/memory"
)

// The margins cover allocations that nobody announces. Go takes address space 64 MB at a
// time, and each thread that it starts takes a stack.
const (
	memoryMargin  = 32 << 20
	addressMargin = 128 << 20
	threadStack   = 8 << 20
)

// room is what the process can still take, in bytes, less the margins.
type room struct {
	memory    float64 // under the machine's size and every cgroup's limit
	addresses float64 // under ulimit -v and ulimit -d
	idle      float64 // address space that Go has taken, and can use again
}

// forLarge is the most that one allocation may take. Go's idle address space does not
// count, since it may lie in small pieces.
func (r room) forLarge() float64 { return max(0, min(r.memory, r.addresses)) }

func (r room) fits(bytes float64) bool {
	const lastBlock = addressMargin / 2 // always left, in case the idle space does not serve
	reusable := bytes < smallBytes && r.addresses > -lastBlock && bytes < r.addresses+r.idle
	return bytes < r.memory && (bytes < r.addresses || reusable)
}

// FreeMemory is the least of what the machine, the cgroups and the limits on address
// space leave. Off Linux it is the machine's total.
func FreeMemory() float64 { return measure().forLarge() }

var (
	rootFiles = os.DirFS("/")
	ownGroups = sync.OnceValue(func() []cgroup { return findCgroups(rootFiles) })
)

func measure() room {
	heap := []metrics.Sample{
		{Name: "/memory/classes/heap/free:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
	}
	metrics.Read(heap)
	stacks := float64((runtime.GOMAXPROCS(0) + 2) * threadStack)
	return room{
		memory:    memoryLeft(rootFiles, ownGroups()) - memoryMargin,
		addresses: addressesLeft(rootFiles) - addressMargin - stacks,
		idle:      float64(heap[0].Value.Uint64() + heap[1].Value.Uint64()),
	}
}

func memoryLeft(files fs.FS, groups []cgroup) float64 {
	left := float64(memory.TotalMemory())
	if kilobytes, ok := figure(read(files, "proc/meminfo"), "MemAvailable:"); ok {
		left = kilobytes * 1024
	}
	for _, group := range groups {
		left = min(left, group.left(files))
	}
	return left
}

func addressesLeft(files fs.FS) float64 {
	left, limits := math.Inf(1), read(files, "proc/self/limits")
	for name, usage := range map[string]string{"Max address space": "VmSize:", "Max data size": "VmData:"} {
		if limit, ok := figure(limits, name); ok {
			kilobytes, _ := figure(read(files, "proc/self/status"), usage)
			left = min(left, limit-kilobytes*1024)
		}
	}
	return left
}

// cgroup is a control group that may limit the memory of the process.
type cgroup struct {
	folder  string
	unified bool // version 2
}

// left is the group's limit less what it holds. Cached files do not count, since the
// system gives those up before it kills a process.
func (c cgroup) left(files fs.FS) float64 {
	limitFile, held := "memory.limit_in_bytes", []string{"total_rss ", "total_shmem "}
	if c.unified {
		limitFile, held = "memory.max", []string{"anon ", "shmem "}
	}
	left, ok := figure(read(files, path.Join(c.folder, limitFile)), "")
	if !ok || left >= 1<<62 { // version 2 says "max" for no limit, and version 1 a huge number
		return math.Inf(1)
	}
	usage := read(files, path.Join(c.folder, "memory.stat"))
	for _, name := range held {
		bytes, _ := figure(usage, name)
		left -= bytes
	}
	return left
}

// findCgroups lists the process's own memory cgroup and all those above it. Slurm and
// systemd set the limit on one of the ancestors.
func findCgroups(files fs.FS) (groups []cgroup) {
	own := map[bool]string{} // the process's group, by whether the hierarchy is unified
	for line := range strings.Lines(read(files, "proc/self/cgroup")) {
		// Such as "4:memory:/slurm/job_7", or in version 2, "0::/slurm/job_7".
		parts := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(parts) == 3 && (parts[1] == "" || listsMemory(parts[1])) {
			own[parts[1] == ""] = parts[2]
		}
	}
	for line := range strings.Lines(read(files, "proc/self/mountinfo")) {
		// Such as "36 32 0:33 ROOT MOUNTPOINT rw - cgroup cgroup rw,memory".
		before, after, _ := strings.Cut(line, " - ")
		mount, kind := strings.Fields(before), strings.Fields(after)
		if len(mount) < 5 || len(kind) < 3 {
			continue
		}
		unified := kind[0] == "cgroup2"
		if !unified && (kind[0] != "cgroup" || !listsMemory(kind[2])) {
			continue
		}
		// A container sees only the part of the hierarchy below the mount's root.
		inside := path.Join("/", strings.TrimPrefix(own[unified], mount[3]))
		for ; ; inside = path.Dir(inside) {
			folder := strings.TrimPrefix(path.Join(mount[4], inside), "/")
			groups = append(groups, cgroup{folder, unified})
			if inside == "/" {
				break
			}
		}
	}
	return groups
}

func listsMemory(controllers string) bool {
	return slices.Contains(strings.Split(controllers, ","), "memory")
}

// read returns a file's text. A missing file is empty.
func read(files fs.FS, name string) string {
	text, _ := fs.ReadFile(files, name)
	return string(text)
}

// figure finds the number that follows prefix at the start of a line.
func figure(text, prefix string) (float64, bool) {
	for line := range strings.Lines(text) {
		if rest, ok := strings.CutPrefix(line, prefix); ok {
			word, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
			value, err := strconv.ParseFloat(word, 64)
			return value, err == nil
		}
	}
	return 0, false
}

// PeakMemory is the most bytes that the process has held since ResetPeakMemory. Off
// Linux it is what Go has taken from the system.
func PeakMemory() int {
	if kilobytes, ok := figure(read(rootFiles, "proc/self/status"), "VmHWM:"); ok {
		return int(kilobytes) * 1024
	}
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int(stats.Sys)
}

// ResetPeakMemory starts the measurement again, where the system allows it.
func ResetPeakMemory() { _ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0) }
