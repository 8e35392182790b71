package main

import (
	"context"
	"crypto/tls"
	"fmt"
	"net"

	"github.com/warpsql/warpsql/pgwire"
	"github.com/warpsql/warpsql/sqlfront"
)

// ports holds the addresses on loopback. They are bound before the database is
// opened, so that a node does not join a cluster and then fail to start. Other
// addresses must wait until the engine can tell that there is a password.
type ports struct{ sql, http net.Listener }

// close is for the listeners that no server has taken over, and harmless to the rest.
func (p *ports) close() {
	for _, listener := range []net.Listener{p.sql, p.http} {
		if listener != nil {
			_ = listener.Close()
		}
	}
}

func (s *serveCommand) bindLoopback(bound *ports) (err error) {
	if bound.sql, err = listenIfLoopback(s.listen); err != nil {
		return fmt.Errorf("cannot listen for SQL clients: %w", err)
	}
	if s.http == "" {
		return nil
	}
	if bound.http, err = listenIfLoopback(s.http); err == nil && bound.http == nil && s.server.TLS == nil {
		err = fmt.Errorf("%q is not on loopback, and passwords would cross the network in the clear; give --tls-cert and --tls-key", s.http)
	}
	if err != nil {
		return fmt.Errorf("--http: %w", err)
	}
	return nil
}

// listenIfLoopback returns nil for any other address.
func listenIfLoopback(address string) (net.Listener, error) {
	resolved, err := net.ResolveTCPAddr("tcp", address)
	if err != nil || !resolved.IP.IsLoopback() {
		return nil, err
	}
	return net.Listen("tcp", resolved.String())
}

func (s *serveCommand) serveSQL(bound net.Listener, engine *sqlfront.Engine) (*pgwire.Server, error) {
	if bound == nil {
		return pgwire.Listen(s.listen, engine, s.server)
	}
	return pgwire.Serve(bound, engine, s.server), nil
}

func (s *serveCommand) httpListener(ctx context.Context, bound net.Listener, engine *sqlfront.Engine) (listener net.Listener, url string, err error) {
	if bound == nil {
		protected, err := engine.HasPasswords(ctx)
		if err == nil && !protected {
			err = fmt.Errorf("%q is not on loopback, and no user has a password; give --password-file", s.http)
		}
		if err == nil {
			bound, err = net.Listen("tcp", s.http)
		}
		if err != nil {
			return nil, "", fmt.Errorf("--http: %w", err)
		}
	}
	if s.server.TLS == nil {
		return bound, fmt.Sprintf("http://%s/", bound.Addr()), nil
	}
	return tls.NewListener(bound, s.server.TLS), fmt.Sprintf("https://%s/", bound.Addr()), nil
}
