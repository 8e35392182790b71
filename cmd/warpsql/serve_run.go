package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"time"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/cmd/warpsql/internal/monitor"
	"github.com/warpsql/warpsql/sqlfront"
)

// run serves until it is interrupted or the node stops.
func (s *serveCommand) run(interrupted context.Context, out io.Writer) error {
	var bound ports
	defer bound.close()
	if err := s.bindLoopback(&bound); err != nil {
		return err
	}

	ctx, stop := context.WithCancelCause(interrupted)
	defer stop(nil)
	db, err := s.open(ctx, stop)
	if err != nil {
		return unlessCancelled(interrupted, err)
	}
	err = unlessCancelled(ctx, s.serveClients(ctx, db, bound, out))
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

func (s *serveCommand) serveClients(ctx context.Context, db *acyclic.DB, bound ports, out io.Writer) (err error) {
	engine, err := s.startEngine(ctx, db)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, engine.Close()) }()
	if s.firstPassword != "" {
		if err := engine.SetFirstPassword(ctx, s.firstPassword); err != nil {
			return err
		}
	}
	server, err := s.serveSQL(bound.sql, engine)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, server.Close()) }()
	greeting := fmt.Sprintf("WarpSQL is serving %s. Connect with:\n\n    %s\n\n", s.data, psqlLine(server.Addr().String()))
	if s.http != "" {
		listener, url, bindErr := s.httpListener(ctx, bound.http, engine)
		if bindErr != nil {
			return bindErr
		}
		page := monitor.Serve(listener, db, engine, s.logger)
		defer func() { err = errors.Join(err, page.Close()) }()
		greeting += fmt.Sprintf("Watch it at %s\n", url)
	}
	fmt.Fprint(out, greeting)
	<-ctx.Done()
	return nil
}

// startEngine waits for the nodes that hold the catalog, which may start later than this one.
func (s *serveCommand) startEngine(ctx context.Context, db *acyclic.DB) (*sqlfront.Engine, error) {
	for {
		engine, err := sqlfront.NewEngine(ctx, db, s.engine)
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
	if net.ParseIP(host).IsUnspecified() {
		host = "localhost"
	}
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
