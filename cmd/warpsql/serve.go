package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"time"

	"github.com/spf13/cobra"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/cmd/warpsql/internal/units"
	"github.com/warpsql/warpsql/pgwire"
	"github.com/warpsql/warpsql/sqlfront"
)

type serveCommand struct {
	data, listen string
	cluster      acyclic.ClusterOptions
	cacheSize    units.Bytes
	secretFile   string
	logLevel     string
	logger       *slog.Logger
}

func newServeCommand() *cobra.Command {
	var s serveCommand
	command := &cobra.Command{
		Use:   "serve --data DIR",
		Short: "Serve a database to PostgreSQL clients, alone or as a node of a cluster",
		Example: `  warpsql serve --data ./data
  warpsql serve --data ./n1 --listen 127.0.0.1:5433 --peer 127.0.0.1:7433
  warpsql serve --data ./n2 --listen 127.0.0.1:5434 --peer 127.0.0.1:7434 --join 127.0.0.1:7433`,
		Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			if err := s.configure(command); err != nil {
				return err
			}
			return s.run(command.Context(), command.OutOrStdout())
		},
	}
	flags := command.Flags()
	flags.StringVar(&s.data, "data", "", "the data `directory`, created if need be")
	flags.StringVar(&s.listen, "listen", "127.0.0.1:5433", "the `address` for PostgreSQL clients")
	flags.StringVar(&s.cluster.Peer, "peer", "", "the `address` for other nodes; without --join, a new node founds a cluster")
	flags.StringSliceVar(&s.cluster.Join, "join", nil, "peer `addresses` of the cluster to join, separated by commas")
	flags.IntVar(&s.cluster.Replicas, "replicas", 0, "the copies of each row, fixed when the cluster is founded (default 2)")
	flags.StringVar(&s.cluster.Advertise, "advertise", "", "the `address` at which other nodes reach --peer, if it is behind a proxy or names no host")
	flags.Var((*units.Bytes)(&s.cluster.PartitionBytes), "partition-size", "the size past which a partition always splits (default 64MiB)")
	flags.Var(&s.cacheSize, "cache-size", "the memory for stored data (default 256MiB)")
	flags.StringVar(&s.logLevel, "log-level", "info", "the lowest `level` to log: debug, info, warn or error")
	addSecretFlag(command, &s.secretFile)
	return command
}

func (s *serveCommand) configure(command *cobra.Command) error {
	if s.data == "" {
		return errors.New("--data must name the data directory")
	}
	for _, flag := range []string{"join", "replicas", "advertise", "partition-size", "secret-file"} {
		if command.Flags().Changed(flag) && s.cluster.Peer == "" {
			return fmt.Errorf("--%s is for a node of a cluster, and needs --peer", flag)
		}
	}
	if command.Flags().Changed("replicas") && s.cluster.Replicas < 1 {
		return fmt.Errorf("--replicas must be at least 1, not %d", s.cluster.Replicas)
	}
	var level slog.Level
	if level.UnmarshalText([]byte(s.logLevel)) != nil {
		return fmt.Errorf("--log-level must be debug, info, warn or error, not %q", s.logLevel)
	}
	s.logger = slog.New(slog.NewTextHandler(command.ErrOrStderr(), &slog.HandlerOptions{Level: level}))
	return nil
}

// run serves until it is interrupted or the node stops.
func (s *serveCommand) run(interrupted context.Context, out io.Writer) error {
	// The port comes first: a node must not join a cluster and then fail to start.
	listener, err := pgwire.Bind(s.listen)
	if err != nil {
		return err
	}
	defer func() { _ = listener.Close() }() // the server closes it, if it got that far

	ctx, stop := context.WithCancelCause(interrupted)
	defer stop(nil)
	db, err := s.open(ctx, stop)
	if err != nil {
		return unlessCancelled(interrupted, err)
	}
	err = unlessCancelled(ctx, s.serveSQL(ctx, db, listener, out))
	switch cause := context.Cause(ctx); {
	case errors.Is(cause, acyclic.ErrDecommissioned):
		fmt.Fprintf(out, "This node has left the cluster, and %s may be removed.\n", s.data)
	case interrupted.Err() == nil && cause != nil:
		_ = db.Close() // it can only repeat the cause
		return cause
	}
	return errors.Join(err, db.Close())
}

// unlessCancelled drops an error that only reports the end of ctx.
func unlessCancelled(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return nil
	}
	return err
}

func (s *serveCommand) open(ctx context.Context, stopped func(error)) (*acyclic.DB, error) {
	options, err := peerOptions(s.secretFile)
	if err != nil {
		return nil, err
	}
	options.CacheBytes, options.Logger, options.Stopped = int64(s.cacheSize), s.logger, stopped
	if s.cluster.Peer == "" {
		return acyclic.Open(s.data, options)
	}
	return acyclic.Serve(ctx, s.data, s.cluster, options)
}

func (s *serveCommand) serveSQL(ctx context.Context, db *acyclic.DB, listener net.Listener, out io.Writer) error {
	engine, err := s.startEngine(ctx, db)
	if err != nil {
		return err
	}
	server := pgwire.Serve(listener, engine, pgwire.Options{Logger: s.logger})
	fmt.Fprintf(out, "WarpSQL is serving %s. Connect with:\n\n    %s\n\n", s.data, psqlLine(listener.Addr().String()))
	<-ctx.Done()
	return errors.Join(server.Close(), engine.Close())
}

// startEngine waits for the nodes that hold the catalog, which may start later than this one.
func (s *serveCommand) startEngine(ctx context.Context, db *acyclic.DB) (*sqlfront.Engine, error) {
	for {
		engine, err := sqlfront.NewEngine(ctx, db, sqlfront.Options{Logger: s.logger})
		if !errors.Is(err, acyclic.ErrUnreachable) && !errors.Is(err, acyclic.ErrUnknownOutcome) {
			return engine, err
		}
		s.logger.Warn("waiting for the nodes that hold the catalog", "error", err)
		if err := pause(ctx, time.Second); err != nil {
			return nil, err
		}
	}
}

func psqlLine(address string) string {
	host, port, _ := net.SplitHostPort(address)
	return fmt.Sprintf("psql -h %s -p %s -U postgres", host, port)
}

func pause(ctx context.Context, duration time.Duration) error {
	select {
	case <-time.After(duration):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
