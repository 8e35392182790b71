package acyclic

import (
	"errors"
	"fmt"
	"log/slog"
	"path/filepath"
	"sync"
	"sync/atomic"

	"github.com/warpsql/warpsql/acyclic/internal/cluster"
	"github.com/warpsql/warpsql/acyclic/internal/host"
	"github.com/warpsql/warpsql/acyclic/internal/node"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

// Options tunes a database of any shape. The zero value is a good choice.
type Options struct {
	// CacheBytes bounds the memory for stored data, which is taken as data is read. Zero means
	// the least of 768 MiB, a quarter of Go's memory limit, and a sixth of the machine's memory.
	CacheBytes int64
	// Secret is shared by a cluster's nodes and its direct clients. Without one,
	// peer addresses must be on loopback.
	Secret *Secret
	// Logger, if set, is told of failures and of changes in the cluster.
	Logger *slog.Logger
	// Stopped, if set, is called once if the node in this process stops for
	// good: its disk has failed, or it has been decommissioned. The database
	// must still be closed, though not from inside the call.
	Stopped func(error)
}

func (o Options) logger() *slog.Logger {
	if o.Logger == nil {
		return slog.New(slog.DiscardHandler)
	}
	return o.Logger
}

func (o Options) store() kv.Options {
	blocks, _ := o.caches()
	return kv.Options{CacheBytes: blocks, Logger: o.Logger}
}

func (o Options) node(embedded bool) node.Options {
	_, rows := o.caches()
	return node.Options{Embedded: embedded, CacheBytes: int(rows)}
}

// Open opens or creates an embedded database in a directory, which it locks.
func Open(dir string, options Options) (*DB, error) {
	store, err := kv.Open(dir, options.store())
	if err != nil {
		return nil, err
	}
	dir = absolute(dir)
	member, err := cluster.IsMember(dir)
	if member {
		err = fmt.Errorf("%s belongs to a node of a cluster, so it must be served with its peer address", dir)
	}
	if err != nil {
		return nil, errors.Join(err, store.Close())
	}
	return embed(store, dir, options)
}

// absolute keeps a directory's name good if the program changes its own.
func absolute(dir string) string {
	if path, err := filepath.Abs(dir); err == nil {
		return path
	}
	return dir
}

// OpenMemory returns an empty embedded database that keeps nothing after Close.
func OpenMemory(options Options) (*DB, error) {
	store, err := kv.OpenMemory(options.store())
	if err != nil {
		return nil, err
	}
	return embed(store, "", options)
}

func embed(store *kv.Store, dir string, options Options) (*DB, error) {
	relay := &relay{options: options}
	config := meta.Standalone()
	running, err := host.Start(meta.FirstNode, config, store, host.Options{
		Node:    options.node(true),
		Deliver: relay.Deliver,
		Failed:  relay.Fail,
	})
	if err != nil {
		return nil, errors.Join(err, store.Close())
	}
	return relay.connect(&embeddedLink{host: running, store: store, dir: dir, config: config}, true), nil
}

// embeddedLink is a chain of one hop: a call into the node.
type embeddedLink struct {
	host   *host.Host
	store  *kv.Store
	dir    string // empty in memory
	config *meta.Config
}

func (l *embeddedLink) Send(envelope wire.Envelope) { l.host.Step(envelope) }

func (l *embeddedLink) Config() *meta.Config { return l.config }

func (l *embeddedLink) Close() error {
	l.host.Close()
	return l.store.Close()
}

// relay stands in for a database's receiver, which cannot be made until the
// link that calls it is running.
type relay struct {
	options  Options
	receiver atomic.Pointer[receiver]

	mutex   sync.Mutex // orders Fail with connect
	failure error
}

// connect returns the database, and tells it what it has missed.
func (r *relay) connect(link link, embedded bool) *DB {
	db, receiver := newDB(link, embedded)
	r.mutex.Lock()
	r.receiver.Store(&receiver)
	failure := r.failure
	r.mutex.Unlock()
	receiver.Configure(link.Config())
	if failure != nil {
		receiver.Fail(failure)
	}
	return db
}

func (r *relay) Deliver(envelope wire.Envelope) {
	if receiver := r.receiver.Load(); receiver != nil {
		(*receiver).Deliver(envelope)
	}
}

func (r *relay) Configure(config *meta.Config) {
	if receiver := r.receiver.Load(); receiver != nil {
		(*receiver).Configure(config)
	}
}

func (r *relay) Fail(err error) {
	r.mutex.Lock()
	receiver, first := r.receiver.Load(), r.failure == nil
	if first {
		r.failure = err
	}
	r.mutex.Unlock()
	if !first {
		return
	}
	if receiver != nil {
		(*receiver).Fail(err)
	}
	if r.options.Stopped != nil {
		r.options.Stopped(err)
	} else {
		r.options.logger().Error("the storage node has stopped", "error", err)
	}
}
