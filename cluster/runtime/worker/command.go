package worker

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"strings"
	"time"

	"graphspine/cluster/runtime/wire"
	"graphspine/gopkg/task"
)

// Main is the worker command. It returns the exit status.
func Main(args []string) int {
	err := task.Guard(func() error { return command(args) })
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "graphspine: error:", strings.ReplaceAll(err.Error(), "\n", ": "))
		return 1
	}
	return 0
}

func command(args []string) error {
	// The token has no flag, since other users can read a command line.
	config := Config{Patience: wire.Patience, Access: wire.Access{Token: os.Getenv("GRAPHSPINE_TOKEN")}}
	flags := flag.NewFlagSet("graphspine worker", flag.ContinueOnError)
	flags.StringVar(&config.Listen, "listen", "127.0.0.1:7433", "`HOST:PORT`; port 0 picks a free one")
	flags.StringVar(&config.DataRoot, "data-root", "", "the only `folder` that jobs may read and write (default: none)")
	flags.IntVar(&config.Threads, "threads", 0, "default: one per core")
	flags.IntVar(&config.Memory, "memory", 0, "a job's budget in `bytes` (default: half of the free memory)")
	tokenFile := flags.String("token-file", "", "a `file` that holds the token (default: $GRAPHSPINE_TOKEN)")
	flags.StringVar(&config.TLSCert, "tls-cert", "", "this worker's certificate, a PEM `file`")
	flags.StringVar(&config.TLSKey, "tls-key", "", "its key, a PEM `file`")
	flags.StringVar(&config.Access.TLSCA, "tls-ca", "", "the authority that signed the workers' certificates, a PEM `file`")
	flags.IntVar(&config.Sharing, "sharing", 1, "how many `workers` share this host's memory")
	flags.StringVar(&config.Scratch, "scratch", "", "a further `folder` that jobs may read, as scratch:NAME; Dask spills there")
	attached := flags.Bool("attached", false, "stop when standard input closes or the parent process ends")
	flags.SetOutput(io.Discard)
	if err := flags.Parse(args); err != nil || flags.NArg() > 0 {
		if errors.Is(err, flag.ErrHelp) {
			flags.SetOutput(os.Stdout)
			flags.Usage()
		} else if err == nil {
			err = fmt.Errorf("unexpected argument %q", flags.Arg(0))
		}
		return err
	}
	if *tokenFile != "" {
		token, err := os.ReadFile(*tokenFile)
		if config.Access.Token = strings.TrimSpace(string(token)); config.Access.Token == "" {
			return errors.Join(fmt.Errorf("no token in %s", *tokenFile), err)
		}
	}
	if config.Threads > 0 {
		runtime.GOMAXPROCS(min(config.Threads, runtime.NumCPU()))
	}
	task.Go(paceCollector, func(error) {})
	server, err := Listen(config)
	if err != nil {
		return err
	}
	if *attached {
		stop := func(error) { server.Stop() }
		task.Go(func() error { _, err := io.Copy(io.Discard, os.Stdin); return err }, stop)
		parent := os.Getppid() // a fork of the parent could keep the pipe open
		task.Go(func() error {
			for os.Getppid() == parent {
				time.Sleep(200 * time.Millisecond)
			}
			return nil
		}, stop)
	}
	fmt.Println("graphspine worker listening on", server.Address())
	return server.Serve()
}

// paceCollector lets the heap grow by an eighth between collections, or by 24 MB if that
// is more. It is a few large arrays without pointers, so collecting often is cheap.
func paceCollector() error {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	for current := 0; ; time.Sleep(20 * time.Millisecond) {
		metrics.Read(live)
		if percent := int(max(12, 2400/max(4, live[0].Value.Uint64()>>20))); percent != current {
			current = percent
			debug.SetGCPercent(percent)
		}
	}
}
