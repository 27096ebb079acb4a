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

// Patience is how long the other side of a call may be silent before it counts as lost,
// unless a coordinator or a worker is given another limit.
const Patience = 6 * time.Second

// window is gRPC's flow-control window. It holds many batches, so that senders seldom wait.
const window = 4 << 20

// Every call carries the token in this header, after this prefix.
const (
	tokenHeader = "authorization"
	tokenPrefix = "Bearer "
)

// Access holds the credentials that it takes to call a worker.
type Access struct {
	// Token is the secret that the workers and their callers share.
	Token string
	// TLSCA is the path of a PEM file of the authority that signed the workers' certificates.
	// If it is empty, calls do not use TLS.
	TLSCA string
}

// Dial opens a call to the worker at an address, on a connection of its own. The call ends
// with the context. Unless Dial fails, the caller must call hangUp to free the connection.
func (a Access) Dial(ctx context.Context, address string) (s *Stream, hangUp func(), err error) {
	security, err := a.transportCredentials()
	if err != nil {
		return nil, nil, err
	}
	conn, err := grpc.NewClient("passthrough:///"+address,
		grpc.WithTransportCredentials(security),
		grpc.WithNoProxy(),
		grpc.WithInitialWindowSize(window),
		grpc.WithInitialConnWindowSize(window),
	)
	if err != nil {
		return nil, nil, err
	}
	hangUp = func() { _ = conn.Close() } // Close fails only on a closed connection.

	ctx = metadata.AppendToOutgoingContext(ctx, tokenHeader, tokenPrefix+a.Token)
	frames, err := flight.NewClientFromConn(conn, nil).DoExchange(ctx)
	if err != nil {
		hangUp()
		return nil, nil, err
	}
	return &Stream{Frames: frames}, hangUp, nil
}

func (a Access) transportCredentials() (credentials.TransportCredentials, error) {
	if a.TLSCA == "" {
		return insecure.NewCredentials(), nil
	}
	authority, err := os.ReadFile(a.TLSCA)
	roots := x509.NewCertPool()
	if !roots.AppendCertsFromPEM(authority) { // A file that could not be read ends here too.
		return nil, errors.Join(fmt.Errorf("no certificate in %s", a.TLSCA), err)
	}
	return credentials.NewTLS(&tls.Config{RootCAs: roots, MinVersion: tls.VersionTLS13}), nil
}

// ServerOptions returns the options of a worker's gRPC server. They make it demand the token
// on every call, unless the token is empty, and hang up on a caller that has not answered a
// ping for as long as patience.
func ServerOptions(token string, patience time.Duration) []grpc.ServerOption {
	wanted := sha256.Sum256([]byte(tokenPrefix + token))
	admit := func(ctx context.Context) error {
		header := strings.Join(metadata.ValueFromIncomingContext(ctx, tokenHeader), ",")
		// Hashes all have one length, so comparing them does not reveal the token's.
		given := sha256.Sum256([]byte(header))
		if token != "" && subtle.ConstantTimeCompare(given[:], wanted[:]) != 1 {
			return status.Error(codes.Unauthenticated, "the token is wrong or missing")
		}
		return nil
	}
	admitUnary := func(
		ctx context.Context, request any, _ *grpc.UnaryServerInfo, handle grpc.UnaryHandler,
	) (any, error) {
		if err := admit(ctx); err != nil {
			return nil, err
		}
		return handle(ctx, request)
	}
	admitStream := func(
		server any, stream grpc.ServerStream, _ *grpc.StreamServerInfo, handle grpc.StreamHandler,
	) error {
		if err := admit(stream.Context()); err != nil {
			return err
		}
		return handle(server, stream)
	}
	return []grpc.ServerOption{
		grpc.InitialWindowSize(window),
		grpc.InitialConnWindowSize(window),
		grpc.KeepaliveParams(keepalive.ServerParameters{Time: time.Second, Timeout: patience}),
		grpc.UnaryInterceptor(admitUnary),
		grpc.StreamInterceptor(admitStream),
	}
}
