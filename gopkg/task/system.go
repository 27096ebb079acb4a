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
	memory    float64 // what the machine and every cgroup still allow
	addresses float64 // the address space that ulimit -v and ulimit -d still allow
	idle      float64 // address space that Go has taken, and can use again
}

// largestAllocation is the most that one allocation may take. Go's idle address space does not
// count, since it may lie in small pieces.
func (r room) largestAllocation() float64 { return max(0, min(r.memory, r.addresses)) }

// fits reports whether an allocation of that size is safe. A small one may also count on the
// idle address space, as long as Go could still take one more block if that does not serve.
func (r room) fits(bytes float64) bool {
	const lastBlock = addressMargin / 2
	reusable := bytes < smallBytes && r.addresses > -lastBlock && bytes < r.addresses+r.idle
	return bytes < r.memory && (bytes < r.addresses || reusable)
}

// FreeMemory returns how many bytes the process can still allocate: the least of what the
// machine, the cgroups and the limits on address space leave. On systems other than Linux, only
// the machine counts.
func FreeMemory() float64 { return measure().largestAllocation() }

var (
	// These are variables so that a test can stand in for the system.
	rootFiles = os.DirFS("/")
	ownGroups = sync.OnceValue(func() []cgroup { return findCgroups(rootFiles) })
)

// measure asks the system and the Go runtime how much room is left now.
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

// memoryLeft returns the bytes that the machine and the tightest of the cgroups still allow.
func memoryLeft(files fs.FS, groups []cgroup) float64 {
	left := availableMemory()
	if kilobytes, ok := numberAfter(read(files, "proc/meminfo"), "MemAvailable:"); ok {
		left = kilobytes * 1024
	}
	for _, group := range groups {
		left = min(left, group.left(files))
	}
	return left
}

// addressesLeft returns the bytes of address space that the process's limits still allow.
func addressesLeft(files fs.FS) float64 {
	left, limits := math.Inf(1), read(files, "proc/self/limits")
	usageOfLimit := map[string]string{"Max address space": "VmSize:", "Max data size": "VmData:"}
	for name, usage := range usageOfLimit {
		if limit, ok := numberAfter(limits, name); ok {
			kilobytes, _ := numberAfter(read(files, "proc/self/status"), usage)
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
	left, ok := numberAfter(read(files, path.Join(c.folder, limitFile)), "")
	if !ok || left >= 1<<62 { // version 2 says "max" for no limit, and version 1 a huge number
		return math.Inf(1)
	}
	usage := read(files, path.Join(c.folder, "memory.stat"))
	for _, name := range held {
		bytes, _ := numberAfter(usage, name)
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

// numberAfter finds the number that follows prefix at the start of a line.
func numberAfter(text, prefix string) (float64, bool) {
	for line := range strings.Lines(text) {
		if rest, ok := strings.CutPrefix(line, prefix); ok {
			word, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
			value, err := strconv.ParseFloat(word, 64)
			return value, err == nil
		}
	}
	return 0, false
}

// PeakMemory returns the most bytes that the process has held since [ResetPeakMemory]. On
// systems other than Linux it returns what Go has taken from the system.
func PeakMemory() int {
	if kilobytes, ok := numberAfter(read(rootFiles, "proc/self/status"), "VmHWM:"); ok {
		return int(kilobytes) * 1024
	}
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int(stats.Sys)
}

// ResetPeakMemory makes [PeakMemory] measure from now on, where the system allows it.
func ResetPeakMemory() { _ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0) }
