package adapter

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"slices"
	"sync"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/pgwire"
	"github.com/warpsql/warpsql/sqlfront"
)

// database is an engine with its store and its listeners. All the connectors of
// one directory share one, since a directory can be opened only once.
type database struct {
	store   *acyclic.DB
	engine  *sqlfront.Engine
	logger  *slog.Logger
	servers map[string]*pgwire.Server // by the address that was asked for

	directory os.FileInfo // nil in memory and on a cluster
	users     int
}

// directories lists the open directories. Its mutex also guards every
// database's users and servers.
var directories struct {
	sync.Mutex
	open []*database
}

// acquireDatabase returns the database of a source, which the caller must release.
func acquireDatabase(ctx context.Context, s source, options sqlfront.Options) (*database, error) {
	d, err := findOrOpen(ctx, s, options)
	if err != nil {
		return nil, err
	}
	if err := d.listen(s); err != nil {
		return nil, errors.Join(err, d.release())
	}
	return d, nil
}

func findOrOpen(ctx context.Context, s source, options sqlfront.Options) (*database, error) {
	if s.directory == "" {
		return openDatabase(ctx, s, options)
	}
	directories.Lock()
	defer directories.Unlock()
	// Files are compared, not names: a directory has many spellings.
	if wanted, err := os.Stat(s.directory); err == nil {
		for _, d := range directories.open {
			if os.SameFile(d.directory, wanted) {
				d.users++
				return d, nil
			}
		}
	}
	d, err := openDatabase(ctx, s, options)
	if err != nil {
		return nil, err
	}
	if d.directory, err = os.Stat(s.directory); err != nil {
		return nil, errors.Join(err, d.close())
	}
	directories.open = append(directories.open, d)
	return d, nil
}

func openDatabase(ctx context.Context, s source, options sqlfront.Options) (*database, error) {
	store, err := openStore(ctx, s, acyclic.Options{Logger: options.Logger})
	if err != nil {
		return nil, err
	}
	engine, err := sqlfront.NewEngine(ctx, store, options)
	if err != nil {
		return nil, errors.Join(err, store.Close())
	}
	return &database{store: store, engine: engine, logger: options.Logger, servers: map[string]*pgwire.Server{}, users: 1}, nil
}

func openStore(ctx context.Context, s source, options acyclic.Options) (_ *acyclic.DB, err error) {
	switch {
	case s.nodes != nil:
		if s.secretFile != "" {
			if options.Secret, err = acyclic.ReadSecret(s.secretFile); err != nil {
				return nil, err
			}
		}
		return acyclic.Dial(ctx, s.nodes, options)
	case s.directory != "":
		return acyclic.Open(s.directory, options)
	}
	return acyclic.OpenMemory(options)
}

// listen serves the database on the source's address, if it has one, until the
// database closes.
func (d *database) listen(s source) error {
	directories.Lock()
	defer directories.Unlock()
	if s.listen == "" || d.servers[s.listen] != nil {
		return nil
	}
	options := pgwire.Options{Logger: d.logger}
	if s.tlsKey != "" {
		pair, err := tls.LoadX509KeyPair(s.tlsCertificate, s.tlsKey)
		if err != nil {
			return fmt.Errorf("cannot load the TLS certificate: %w", err)
		}
		options.TLS = &tls.Config{Certificates: []tls.Certificate{pair}}
	}
	server, err := pgwire.Listen(s.listen, d.engine, options)
	if err == nil {
		d.servers[s.listen] = server
	}
	return err
}

// release closes the database if the caller was its last user.
func (d *database) release() error {
	directories.Lock()
	defer directories.Unlock()
	if d.users--; d.users > 0 {
		return nil
	}
	directories.open = slices.DeleteFunc(directories.open, func(other *database) bool { return other == d })
	return d.close()
}

func (d *database) close() error {
	var err error
	for _, server := range d.servers {
		err = errors.Join(err, server.Close())
	}
	return errors.Join(err, d.engine.Close(), d.store.Close())
}
