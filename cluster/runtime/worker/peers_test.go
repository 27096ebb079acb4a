package worker

import (
	"errors"
	"net"
	"strings"
	"testing"
	"time"

	"graphspine/cluster/runtime/wire"
)

func TestAPeerThatNeverAnswersIsLost(t *testing.T) {
	// The system accepts connections to this listener, but nothing ever reads from them.
	silent, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = silent.Close() }()

	link := &peerLink{ctx: t.Context()}
	defer link.close()
	order := &wire.Order{Rank: 0, Peers: []string{"this worker", silent.Addr().String()}}
	err = link.connect(Config{Patience: 10 * time.Millisecond}, order)
	lost, ok := errors.AsType[*lostPeerError](err)
	if !ok || lost.rank != 1 || !strings.Contains(err.Error(), "no answer") {
		t.Fatalf("got %v, want the peer of rank 1 to give no answer", err)
	}
}
