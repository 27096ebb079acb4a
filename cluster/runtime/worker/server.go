// Package worker serves a coordinator's orders over Arrow Flight, and exchanges
// messages with its peers. It keeps nothing once a call has ended.
package worker

import (
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"os"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"

	"github.com/apache/arrow/go/v17/arrow/flight"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/status"

	"graphspine/cluster/runtime/files"
	"graphspine/cluster/runtime/wire"
	"graphspine/gopkg/graph"
	"graphspine/gopkg/task"
)

// Config describes a worker.
type Config struct {
	Listen            string
	Access            wire.Access // demanded of callers, and used to call peers
	TLSCert, TLSKey   string
	DataRoot, Scratch string
	Threads           int
	Memory            int // a job's budget in bytes; 0 for half of what is free
	Sharing           int // workers that share the free memory
	Patience          time.Duration
	OnPhase           func(name string)
}

// Server is a listening worker.
type Server struct {
	flight.BaseFlightServer
	config   Config
	root     files.Roots
	listener net.Listener
	grpc     *grpc.Server
	running  atomic.Int32

	mu        sync.Mutex
	mailboxes map[string]*mailbox
}

// Listen binds the address. Without a token it must be on loopback.
func Listen(config Config) (*Server, error) {
	address, err := net.ResolveTCPAddr("tcp", config.Listen)
	if err != nil {
		return nil, err
	}
	if config.Access.Token == "" && !address.IP.IsLoopback() {
		return nil, fmt.Errorf("listening on %s, beyond loopback, needs a token: set GRAPHSPINE_TOKEN or pass --token-file", config.Listen)
	}
	options := wire.ServerOptions(config.Access.Token, config.Patience)
	if config.TLSCert+config.TLSKey+config.Access.TLSCA != "" {
		certificate, err := tls.LoadX509KeyPair(config.TLSCert, config.TLSKey)
		if err != nil || config.Access.TLSCA == "" {
			return nil, errors.Join(errors.New("TLS needs --tls-cert, --tls-key and --tls-ca"), err)
		}
		options = append(options, grpc.Creds(credentials.NewTLS(&tls.Config{Certificates: []tls.Certificate{certificate}, MinVersion: tls.VersionTLS13})))
	}
	s := &Server{config: config, grpc: grpc.NewServer(options...), mailboxes: map[string]*mailbox{}}
	if s.root, err = files.OpenRoots(config.DataRoot, config.Scratch); err != nil {
		return nil, err
	}
	flight.RegisterFlightServiceServer(s.grpc, s)
	s.listener, err = net.ListenTCP("tcp", address)
	return s, err
}

// Address is where the worker listens.
func (s *Server) Address() string { return s.listener.Addr().String() }

// Serve answers calls until Stop.
func (s *Server) Serve() error { return s.grpc.Serve(s.listener) }

// Stop ends every call.
func (s *Server) Stop() { s.grpc.Stop() }

// Jobs counts the jobs that the worker holds state for.
func (s *Server) Jobs() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return len(s.mailboxes)
}

// DoExchange serves a call from a coordinator or a peer.
func (s *Server) DoExchange(frames flight.FlightService_DoExchangeServer) error {
	err := task.Guard(func() error {
		stream := &wire.Stream{Frames: frames}
		note, data, err := stream.Read(nil)
		if err != nil {
			return err
		}
		if note.Kind == wire.Peer {
			return s.servePeer(stream, note)
		}
		var order wire.Order
		if note.Kind != wire.Request || json.Unmarshal(data, &order) != nil || order.Rank < 0 || order.Rank >= len(order.Peers) {
			return &wire.Malformed{Cause: "malformed order"}
		}
		return s.serveOrder(frames.Context(), stream, &order)
	})
	if _, known := status.FromError(err); !known {
		return status.Error(codes.InvalidArgument, err.Error())
	}
	return err
}

// serveOrder works on an order, sending heartbeats, until the caller hangs up.
func (s *Server) serveOrder(ctx context.Context, stream *wire.Stream, order *wire.Order) error {
	if s.running.Add(1) == 1 {
		task.ResetPeakMemory()
	}
	j := newJob(ctx, s, order, stream)
	defer func() {
		j.close()
		if s.running.Add(-1) == 0 && j.outcome.Peak > 256<<20 {
			debug.FreeOSMemory()
		}
	}()
	defer context.AfterFunc(ctx, j.team.Task.Cancel)()
	finished := make(chan error, 1)
	task.Go(j.run, func(err error) { finished <- err })
	heartbeat := time.NewTicker(min(100*time.Millisecond, s.config.Patience/8))
	defer heartbeat.Stop()
	for {
		select {
		case <-heartbeat.C:
			// If this fails the context ends, and with it the job.
			_ = j.reply(wire.Note{Kind: wire.Alive, Progress: j.team.Task.Progress()}, nil)
		case err := <-finished:
			j.team.Phase("")
			j.outcome.Pid, j.outcome.Stats, j.outcome.Peak = os.Getpid(), j.team.Stats, task.PeakMemory()
			describe(err, &j.outcome)
			if err := stream.WriteJSON(wire.Note{Kind: wire.Done}, j.outcome); err != nil {
				return err
			}
			// Closing the lines to the peers now would make them blame this worker.
			<-ctx.Done()
			return nil
		}
	}
}

func describe(err error, outcome *wire.Outcome) {
	if err == nil {
		return
	}
	outcome.Error = err.Error()
	if lost, ok := errors.AsType[*lostPeer](err); ok {
		outcome.Fault, outcome.Peer = "peer", lost.rank
	} else if input, ok := errors.AsType[*graph.InputError](err); ok {
		outcome.Fault = "input"
		if input.Limit {
			outcome.Fault = "limit"
		}
	} else if _, ok := errors.AsType[*task.MemoryError](err); ok {
		outcome.Fault = "limit"
	}
}
