//go:build unix

package coordinator

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/apache/arrow/go/v17/arrow/flight"

	"graphspine/cluster/algorithms/solve"
	"graphspine/cluster/runtime/files"
	"graphspine/cluster/runtime/wire"
	"graphspine/cluster/runtime/worker"
	"graphspine/gopkg/generate"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/pathfinder"
	"graphspine/gopkg/task"
)

const token, patience = "secret", time.Second

func config(root string) worker.Config {
	return worker.Config{Listen: "127.0.0.1:0", Access: wire.Access{Token: token}, DataRoot: root, Patience: patience}
}

// TestMain turns the test binary into a worker that signals itself in a given phase.
func TestMain(m *testing.M) {
	fault := strings.Split(os.Getenv("TEST_WORKER"), ",")
	if len(fault) < 3 {
		os.Exit(m.Run())
	}
	c := config(fault[2])
	c.OnPhase = func(phase string) {
		if phase == fault[0] {
			_ = syscall.Kill(os.Getpid(), map[string]syscall.Signal{"kill": syscall.SIGKILL, "freeze": syscall.SIGSTOP}[fault[1]])
			select {}
		}
	}
	server, err := worker.Listen(c)
	if err != nil {
		panic(err)
	}
	time.AfterFunc(time.Minute, server.Stop)
	fmt.Println(server.Address())
	_ = server.Serve()
}

func doomed(t *testing.T, phase, fault, root string) string {
	command := exec.Command(os.Args[0])
	command.Env = append(os.Environ(), "TEST_WORKER="+phase+","+fault+","+root)
	output, err := command.StdoutPipe()
	if err := errors.Join(err, command.Start()); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _, _ = command.Process.Kill(), command.Wait() })
	address, _ := bufio.NewReader(output).ReadString('\n')
	return strings.TrimSpace(address)
}

func healthy(t *testing.T, c worker.Config) *worker.Server {
	server, err := worker.Listen(c)
	if err != nil {
		t.Fatal(err)
	}
	task.Go(server.Serve, func(error) {})
	t.Cleanup(server.Stop)
	return server
}

func clusterOf(addresses ...string) *Cluster {
	return &Cluster{Access: wire.Access{Token: token}, Addresses: addresses, Patience: patience}
}

func sample() *graph.Edges {
	g, _ := generate.RMAT(task.New(1), 8, 16, 1)
	return &g
}

func eventually(t *testing.T, what string, holds func() bool) {
	for range 3000 {
		if holds() {
			return
		}
		time.Sleep(10 * time.Millisecond)
	}
	t.Fatalf("never: %s", what)
}

func TestAWorkerIsLostInEachPhase(t *testing.T) {
	g := sample()
	for method, phases := range map[string][]string{
		solve.GraphRay:    {"connect", "load", "filter", "number", "rounds", "answer"},
		solve.GHS:         {"distribute", "ghs", "return"},
		solve.Partitioned: {"distribute", "triangles", "label", "search"},
		solve.Replicated:  {"copy", "search"},
	} {
		p := solve.Problem{Method: method, Forest: method == solve.GHS, Tolerance: pathfinder.DefaultTolerance}
		if method == solve.Partitioned || method == solve.Replicated {
			p.R = 1
		}
		want, _, _ := pathfinder.Prune(task.New(1), g, p.Options()) // no two weights tie
		for _, phase := range phases {
			for _, fault := range []string{"kill", "freeze"} {
				t.Run(method+"/"+phase+"/"+fault, func(t *testing.T) {
					t.Parallel()
					a, b, victim := healthy(t, config("")), healthy(t, config("")), doomed(t, phase, fault, "")
					c := clusterOf(a.Address(), victim, b.Address())
					kept, _, _, err := c.PruneGraph(task.New(1), g, p)
					if err != nil || !slices.Equal(kept.ToArray(), want.ToArray()) {
						t.Fatalf("wrong edges, or %v", err)
					}
					if c.Lost[victim] == "" || c.Retries != 1 {
						t.Fatalf("lost %v in %d retries", c.Lost, c.Retries)
					}
					eventually(t, "the survivors drop the job", func() bool { return a.Jobs()+b.Jobs() == 0 })
				})
			}
		}
	}
}

var csvFormat = files.Format{CSV: true, Separator: ",", Source: "u", Target: "v", Weight: "w"}

func folderOf(t *testing.T, names ...string) string {
	root := t.TempDir()
	for i, name := range names {
		if err := os.WriteFile(filepath.Join(root, name), fmt.Appendf(nil, "u,v,w\n%d,%d,1\n", i, len(name)+9), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return root
}

func TestOutputIsWholeAfterALoss(t *testing.T) {
	for _, phase := range []string{"prepare", "write", "commit"} {
		for _, fault := range []string{"kill", "freeze"} {
			t.Run(phase+"/"+fault, func(t *testing.T) {
				t.Parallel()
				root, run := folderOf(t, "a.csv", "b.csv", "c.csv"), task.New(1)
				c := clusterOf(healthy(t, config(root)).Address(), doomed(t, phase, fault, root))
				table, err := c.List(run, "*.csv", csvFormat)
				if err := errors.Join(err, c.Write(run, table, "out", false)); err != nil || c.Retries != 1 {
					t.Fatalf("%v after %d retries", err, c.Retries)
				}
				parts, _ := filepath.Glob(filepath.Join(root, "out", "*.parquet"))
				drafts, _ := filepath.Glob(filepath.Join(root, ".*"))
				if len(parts) != 3 || len(drafts) != 0 {
					t.Fatalf("parts %v, drafts %v", parts, drafts)
				}
			})
		}
	}
}

func TestLostDataNamesItsWorker(t *testing.T) {
	mine, run := folderOf(t, "a.csv"), task.New(1)
	victim := doomed(t, "write", "kill", folderOf(t, "only.csv"))
	c := clusterOf(healthy(t, config(mine)).Address(), victim)
	table, _ := c.List(run, "*.csv", csvFormat)
	err := c.Write(run, table, "out", false)
	if _, ok := errors.AsType[*Error](err); !ok || !strings.Contains(err.Error(), victim) || !strings.Contains(err.Error(), "only.csv") {
		t.Fatalf("got %v", err)
	}
	eventually(t, "only the input is left", func() bool { left, _ := os.ReadDir(mine); return len(left) == 1 })
}

func TestWorkersDropTheJobOfAVanishedCaller(t *testing.T) {
	server := healthy(t, config(""))
	stream, hangUp, err := wire.Access{Token: token}.Dial(context.Background(), server.Address())
	// The worker is promised a piece that never comes.
	order := wire.Order{Action: wire.Prune, Peers: []string{"self"}, Pieces: []files.Piece{{Rows: 5}}}
	if err := errors.Join(err, stream.WriteJSON(wire.Note{Kind: wire.Request}, order)); err != nil {
		t.Fatal(err)
	}
	eventually(t, "the job starts", func() bool { return server.Jobs() == 1 })
	hangUp()
	eventually(t, "the job is dropped", func() bool { return server.Jobs() == 0 })
}

// If it left sooner, its peers could report it lost before its own error is heard.
func TestAWorkerThatFailsStaysUntilTheAttemptEnds(t *testing.T) {
	server := healthy(t, config(""))
	ctx, endAttempt := context.WithCancel(t.Context())
	defer endAttempt()
	order, verdicts := wire.Order{Action: "dance", Peers: []string{server.Address()}}, make(chan error, 2)
	task.Go(func() error { return clusterOf().converse(ctx, order, nil, &call{}, verdicts) }, func(err error) { verdicts <- err })
	if err := <-verdicts; err == nil || !strings.Contains(err.Error(), "dance") {
		t.Fatalf("got %v", err)
	}
	if time.Sleep(200 * time.Millisecond); server.Jobs() != 1 {
		t.Fatal("the worker was hung up on")
	}
	endAttempt()
	eventually(t, "the job is dropped", func() bool { return server.Jobs() == 0 })
}

func TestBadCallsGetErrorsAndTheWorkerLivesOn(t *testing.T) {
	server := healthy(t, config(""))
	note := func(fields string) []byte { return fmt.Appendf(nil, `{"Version":%d,%s}`, wire.Version, fields) }
	for want, frame := range map[string]*flight.FlightData{
		"protocol version 99": {AppMetadata: []byte(`{"Version":99}`)},
		"malformed message":   {AppMetadata: []byte("\xff")},
		"malformed batch":     {AppMetadata: note(`"Size":8`), DataHeader: []byte("not a batch"), DataBody: make([]byte, 8)},
		"malformed order":     {AppMetadata: note(`"Kind":"request"`)},
		"does not fit":        {AppMetadata: note(`"Size":1000000000000000`)},
	} {
		stream, hangUp, err := wire.Access{Token: token}.Dial(context.Background(), server.Address())
		if err := errors.Join(err, stream.Send(frame)); err != nil {
			t.Fatal(err)
		}
		if _, err := stream.Recv(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
		hangUp()
	}
	if _, err := clusterOf(server.Address()).Hello(task.New(1)); err != nil {
		t.Fatal(err)
	}
}
