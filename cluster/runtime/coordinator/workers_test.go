//go:build unix

package coordinator

// This file starts the workers of the tests. All listen on loopback, and stop when their
// test ends or the deadline passes.

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"
	"unicode"

	"graphspine/cluster/runtime/files"
	"graphspine/cluster/runtime/wire"
	"graphspine/cluster/runtime/worker"
	"graphspine/gopkg/delimited"
	"graphspine/gopkg/generate"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// deadline bounds every wait. Only a failing test waits so long. It is also the patience of
// workers and clusters, so that a slow machine makes no worker look lost.
const deadline = 2 * time.Minute

var access = wire.Access{Token: "secret"}

func workerConfig(dataRoot string) worker.Config {
	return worker.Config{
		Listen:   "127.0.0.1:0",
		Access:   access,
		DataRoot: dataRoot,
		Patience: deadline,
	}
}

// startWorker runs a healthy worker within this process.
func startWorker(t *testing.T, config worker.Config) *worker.Server {
	t.Helper()
	server, err := worker.Listen(config)
	if err != nil {
		t.Fatal(err)
	}
	task.Go(server.Serve, func(error) {})
	timer := time.AfterFunc(2*deadline, server.Stop)
	t.Cleanup(func() {
		timer.Stop()
		server.Stop()
	})
	return server
}

// A victim suffers one of these faults.
const (
	kill   = "kill"   // Its connections break at once.
	freeze = "freeze" // Its connections stay open, and it falls silent.
)

// These environment variables turn the test binary into a victim.
const (
	phaseVariable = "TEST_VICTIM_PHASE"
	faultVariable = "TEST_VICTIM_FAULT"
	rootVariable  = "TEST_VICTIM_ROOT"
)

func TestMain(m *testing.M) {
	if phase := os.Getenv(phaseVariable); phase != "" {
		serveAsVictim(phase, os.Getenv(faultVariable), os.Getenv(rootVariable))
		return
	}
	os.Exit(m.Run())
}

// serveAsVictim runs a worker that signals itself as a job enters the given phase, so the
// fault strikes at that very point however fast the job is. It prints a line with its
// address, and another just before the fault.
func serveAsVictim(phase, fault, dataRoot string) {
	signal := map[string]syscall.Signal{kill: syscall.SIGKILL, freeze: syscall.SIGSTOP}[fault]
	config := workerConfig(dataRoot)
	config.OnPhase = func(name string) {
		if name == phase {
			fmt.Println("struck")
			_ = syscall.Kill(os.Getpid(), signal)
			select {} // The job must not go on while the signal is on its way.
		}
	}
	server, err := worker.Listen(config)
	if err != nil {
		panic(err)
	}
	time.AfterFunc(2*deadline, server.Stop)
	fmt.Println(server.Address())
	_ = server.Serve()
}

// victim is a worker in a process of its own, which a fault strikes in a chosen phase.
type victim struct {
	address string
	fault   string
	process *os.Process
	struck  atomic.Bool
}

func startVictim(t *testing.T, phase, fault, dataRoot string) *victim {
	t.Helper()
	command := exec.Command(os.Args[0])
	command.Env = append(os.Environ(),
		phaseVariable+"="+phase, faultVariable+"="+fault, rootVariable+"="+dataRoot)
	// A frozen process cannot stop itself. In a group of its own, it gets SIGHUP if the tests
	// die before their cleanup.
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	pipe, err := command.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	v := &victim{fault: fault, process: command.Process}
	t.Cleanup(func() {
		v.end()
		_ = command.Wait() // It only reports that the process was killed.
	})

	output := bufio.NewReader(pipe)
	address, err := output.ReadString('\n')
	if err != nil {
		t.Fatalf("the victim gave no address: %v", err)
	}
	v.address = strings.TrimSpace(address)
	go func() {
		_, err := output.ReadString('\n')
		v.struck.Store(err == nil)
	}()
	return v
}

// end kills the victim's process, unless it has died already.
func (v *victim) end() { _ = v.process.Kill() }

func clusterOf(addresses ...string) *Cluster {
	return &Cluster{Access: access, Addresses: addresses, Patience: deadline}
}

// clusterWith returns a cluster of the healthy workers, with the victim at rank 1.
//
// If the victim is to freeze, the cluster has little patience, but its clock runs only once
// the fault has struck, and only while the healthy workers keep up their heartbeats. So the
// victim is the only one that can run out of time, however slow the machine is.
func clusterWith(v *victim, healthy ...*worker.Server) *Cluster {
	c := clusterOf(healthy[0].Address(), v.address)
	for _, server := range healthy[1:] {
		c.Addresses = append(c.Addresses, server.Address())
	}
	if v.fault != freeze {
		return c
	}
	const victimRank, patienceTicks = 1, 20
	c.Patience = patienceTicks * tick
	c.clockPaused = func(calls []call) bool {
		if !v.struck.Load() {
			return true
		}
		for rank := range calls {
			isVictim := rank == victimRank && !c.isLost(v.address)
			isLate := !calls[rank].finished.Load() &&
				calls[rank].silentTicks.Load() >= patienceTicks/2
			if isLate && !isVictim {
				return true
			}
		}
		return false
	}
	return c
}

// newTask returns a task that is canceled at the deadline.
func newTask(t *testing.T) *task.Task {
	bounded := task.New(1)
	timer := time.AfterFunc(deadline, bounded.Cancel)
	t.Cleanup(func() { timer.Stop() })
	return bounded
}

// waitUntil fails the test unless the condition comes to hold before the deadline.
func waitUntil(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for start := time.Now(); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Since(start) > deadline {
			t.Fatalf("waited in vain until %s", what)
		}
	}
}

// sampleGraph returns a graph in which no two weights tie.
func sampleGraph(t *testing.T) *graph.Edges {
	t.Helper()
	g, err := generate.RMAT(task.New(1), 8, 16, 1)
	if err != nil {
		t.Fatal(err)
	}
	return &g
}

var csvFormat = files.Format{CSV: true, Source: "u", Target: "v", Weight: "w"}

// surveyCSV lists and surveys files with commas, whose first line is a header without quotes.
func surveyCSV(
	t *task.Task, c *Cluster, pattern string, format files.Format,
) (table EdgeTable, findings []Findings, err error) {
	if table, err = c.List(t, pattern, format); err != nil {
		return table, nil, err
	}
	samples, err := c.Sample(t, table)
	if err != nil {
		return table, nil, err
	}
	for i, sample := range samples {
		header := strings.FieldsFunc(string(sample.Content), unicode.IsControl)[0]
		description := &files.Description{Names: strings.Split(header, ","), Encoding: "utf-8"}
		description.Dialect = delimited.Dialect{Separator: ",", Quote: `"`, Skipped: 1}
		description.Roles = slices.Repeat([]delimited.Role{delimited.Text}, len(description.Names))
		table.Pieces[i].Description = description
	}
	return c.Survey(t, table)
}

// readCSV is surveyCSV for files without a fault.
func readCSV(t *task.Task, c *Cluster, pattern string, format files.Format) (EdgeTable, error) {
	table, _, err := surveyCSV(t, c, pattern, format)
	return table, err
}

// folderOf returns a new folder that holds CSV files of the given names, with one edge each.
func folderOf(t *testing.T, names ...string) string {
	t.Helper()
	folder := t.TempDir()
	for i, name := range names {
		content := fmt.Appendf(nil, "u,v,w\n%d,%d,1\n", i, len(name)+9)
		if err := os.WriteFile(filepath.Join(folder, name), content, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}
