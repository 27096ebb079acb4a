package wire

import (
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/apache/arrow/go/v17/arrow/flight"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/keepalive"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
)

// Patience is how long a silence lasts before the other side counts as lost.
const Patience = 6 * time.Second

// window is gRPC's flow-control window: a few batches, so that senders seldom wait.
const window = 4 * batchBytes

// Access is what it takes to call a worker.
type Access struct {
	Token string
	TLSCA string // a PEM file of the authority that signed the workers' certificates; "" for no TLS
}

// Dial opens a call. It ends with the context, and close frees its connection.
func (a Access) Dial(ctx context.Context, address string) (s *Stream, close func(), err error) {
	security := insecure.NewCredentials()
	if a.TLSCA != "" {
		authority, err := os.ReadFile(a.TLSCA)
		roots := x509.NewCertPool()
		if !roots.AppendCertsFromPEM(authority) {
			return nil, nil, errors.Join(fmt.Errorf("no certificate in %s", a.TLSCA), err)
		}
		security = credentials.NewTLS(&tls.Config{RootCAs: roots, MinVersion: tls.VersionTLS13})
	}
	conn, err := grpc.NewClient("passthrough:///"+address, grpc.WithTransportCredentials(security), grpc.WithNoProxy(),
		grpc.WithInitialWindowSize(window), grpc.WithInitialConnWindowSize(window))
	if err != nil {
		return nil, nil, err
	}
	close = func() { _ = conn.Close() } // it fails only if closed already
	frames, err := flight.NewClientFromConn(conn, nil).DoExchange(metadata.AppendToOutgoingContext(ctx, "authorization", "Bearer "+a.Token))
	if err != nil {
		close()
		return nil, nil, err
	}
	return &Stream{Frames: frames}, close, nil
}

// ServerOptions make a server demand the token, if there is one, on every call, and
// notice callers that have gone silent.
func ServerOptions(token string, patience time.Duration) []grpc.ServerOption {
	wanted := sha256.Sum256([]byte("Bearer " + token))
	admit := func(ctx context.Context) error {
		// Hashes have one length, so the comparison does not reveal the token's.
		given := sha256.Sum256([]byte(strings.Join(metadata.ValueFromIncomingContext(ctx, "authorization"), ",")))
		if token != "" && subtle.ConstantTimeCompare(given[:], wanted[:]) != 1 {
			return status.Error(codes.Unauthenticated, "the token is wrong or missing")
		}
		return nil
	}
	return []grpc.ServerOption{
		grpc.InitialWindowSize(window), grpc.InitialConnWindowSize(window),
		grpc.KeepaliveParams(keepalive.ServerParameters{Time: time.Second, Timeout: patience}),
		grpc.UnaryInterceptor(func(ctx context.Context, request any, _ *grpc.UnaryServerInfo, handle grpc.UnaryHandler) (any, error) {
			if err := admit(ctx); err != nil {
				return nil, err
			}
			return handle(ctx, request)
		}),
		grpc.StreamInterceptor(func(server any, stream grpc.ServerStream, _ *grpc.StreamServerInfo, handle grpc.StreamHandler) error {
			if err := admit(stream.Context()); err != nil {
				return err
			}
			return handle(server, stream)
		}),
	}
}
