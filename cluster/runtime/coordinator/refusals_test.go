//go:build unix

package coordinator

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/apache/arrow/go/v17/arrow/flight"

	"graphspine/cluster/algorithms/solve"
	"graphspine/cluster/runtime/wire"
)

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func TestBadCallsGetErrorsAndTheWorkerLivesOn(t *testing.T) {
	server := startWorker(t, workerConfig(""))
	note := func(fields string) []byte {
		return fmt.Appendf(nil, `{"Version":%d,%s}`, wire.Version, fields)
	}
	for want, frame := range map[string]*flight.FlightData{
		"protocol version 99": {AppMetadata: []byte(`{"Version":99}`)},
		"malformed message":   {AppMetadata: []byte("\xff")},
		"malformed order":     {AppMetadata: note(`"Kind":"request"`)},
		"does not fit":        {AppMetadata: note(`"Size":1000000000000000`)},
		"malformed batch": {
			AppMetadata: note(`"Size":8`),
			DataHeader:  []byte("not a batch"),
			DataBody:    make([]byte, 8),
		},
	} {
		stream, hangUp, err := access.Dial(t.Context(), server.Address())
		if err != nil {
			t.Fatal(err)
		}
		if err := stream.Send(frame); err != nil {
			t.Fatal(err)
		}
		_, err = stream.Recv()
		wantError(t, err, want)
		hangUp()
	}
	if _, err := clusterOf(server.Address()).Hello(newTask(t)); err != nil {
		t.Fatal(err)
	}
}

// withheld passes on only so many frames, as a link does that has become very slow.
type withheld struct {
	wire.Frames
	left int
}

func (w *withheld) Send(frame *flight.FlightData) error {
	if w.left--; w.left < 0 {
		return nil
	}
	return w.Frames.Send(frame)
}

func TestAWorkerIsHeardWhileALongOrderArrives(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	stream, hangUp, err := access.Dial(ctx, startWorker(t, workerConfig("")).Address())
	if err != nil {
		t.Fatal(err)
	}
	defer hangUp()
	stream.Frames = &withheld{Frames: stream.Frames, left: 4}
	if err := stream.Write(wire.Note{Kind: wire.Request}, make([]byte, 4<<20)); err != nil {
		t.Fatal(err)
	}
	if note, _, err := stream.Read(nil); err != nil || note.Kind != wire.Alive {
		t.Errorf("got %v and %v, want a heartbeat", note, err)
	}
}

func TestEveryJobNeedsAWorker(t *testing.T) {
	const want = "a cluster needs at least one worker"
	c, job, problem := clusterOf(), newTask(t), solve.Problem{Method: "auto"}
	_, err := c.Hello(job)
	wantError(t, err, want)
	_, err = c.List(job, "*.csv", csvFormat)
	wantError(t, err, want)
	_, _, err = c.Prune(job, EdgeTable{}, problem)
	wantError(t, err, want)
	_, err = c.PruneGraph(job, sampleGraph(t), problem)
	wantError(t, err, want)
	_, _, err = c.Survey(job, EdgeTable{})
	wantError(t, err, want)
	_, err = c.Collect(job, EdgeTable{}, false)
	wantError(t, err, want)
	wantError(t, c.Write(job, EdgeTable{}, "out", false), want)
}

func TestBadTablesGetClearErrors(t *testing.T) {
	config := workerConfig(folderOf(t, "a.csv"))
	config.Patience = 0 // The worker must fall back on the default.
	c, job := clusterOf(startWorker(t, config).Address()), newTask(t)

	table, err := c.List(job, "a.csv", csvFormat)
	if err == nil {
		_, _, err = c.Survey(job, table)
	}
	wantError(t, err, "the CSV file has no description")

	table, err = readCSV(job, c, "a.csv", csvFormat)
	if err != nil {
		t.Fatal(err)
	}
	for source, want := range map[string]string{
		csvFormat.Target: "source and target must be different columns",
		"":               `there is no column ""`,
	} {
		table.Format.Source = source
		_, _, err = c.Prune(job, table, solve.Problem{Method: "auto"})
		wantError(t, err, want)
	}

	table.Pieces[0].Kept = []byte("not a set")
	_, err = table.Count()
	wantError(t, err, "a set of rows is malformed")
}
