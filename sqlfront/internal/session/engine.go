package session

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/memory"
	"github.com/warpsql/warpsql/sqlfront/internal/pgcatalog"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// The schemas that sessions use. They lie below the catalog's.
const (
	advisoryLockSchema kv.SchemaID = 91 + iota
	notificationSchema
)

// cleanUpTimeout bounds the work of closing a session or an engine.
const cleanUpTimeout = 10 * time.Second

// EngineOptions are those that package sqlfront documents.
type EngineOptions struct {
	Logger        *slog.Logger
	SlowStatement time.Duration
	TempDir       string
}

// Engine is what the sessions of one database share.
type Engine struct {
	db       *acyclic.DB
	options  EngineOptions
	logger   *slog.Logger
	catalog  *catalog.Catalog
	texts    textCache
	notifier *notifier
	unwatch  func() // the process's memory

	mutex    sync.Mutex
	sessions map[uint32]*Session // by process id; nil once the engine is closed
}

// NewEngine returns an engine over db.
func NewEngine(ctx context.Context, db *acyclic.DB, options EngineOptions) (*Engine, error) {
	logger := options.Logger
	if logger == nil {
		logger = slog.New(slog.DiscardHandler)
	}
	objects, err := catalog.Open(ctx, db, pgcatalog.System(), logger)
	if err != nil {
		return nil, sqlError(ctx, err)
	}
	e := &Engine{
		db: db, options: options, logger: logger, catalog: objects,
		notifier: newNotifier(db, logger), sessions: map[uint32]*Session{},
	}
	e.unwatch = memory.Watch(e.shed)
	return e, nil
}

func shuttingDown() *sqlerr.Error {
	return sqlerr.New(sqlerr.AdminShutdown, "terminating connection due to administrator command")
}

// Close ends every session.
func (e *Engine) Close() error {
	e.mutex.Lock()
	sessions, closed := slices.Collect(maps.Values(e.sessions)), e.sessions == nil
	e.sessions = nil
	e.mutex.Unlock()
	if closed {
		return nil
	}
	e.unwatch()
	// All are stopped first, or one's rollback would let another's wait succeed.
	for _, s := range sessions {
		s.doom(shuttingDown())
	}
	var err error
	for _, s := range sessions {
		err = errors.Join(err, s.Close())
	}
	e.notifier.wait()
	ctx, cancel := context.WithTimeout(context.Background(), cleanUpTimeout)
	defer cancel()
	return errors.Join(err, e.catalog.Close(ctx))
}

// Dialect is the grammar of a session's statements.
type Dialect = syntax.Dialect

// Options say who connects, and to what. Each has a default.
type Options struct {
	Database string
	User     string
	Dialect  Dialect
	Settings map[string]string
	Client   Client
}

// Connect starts a session.
func (e *Engine) Connect(ctx context.Context, options Options) (*Session, error) {
	resolver, err := e.catalog.Connect(ctx, cmp.Or(options.Database, catalog.Postgres), cmp.Or(options.User, catalog.Postgres))
	if err != nil {
		return nil, sqlError(ctx, err)
	}
	s := newSession(e, resolver, options)
	if !e.register(s) {
		return nil, errors.Join(sqlerr.New(sqlerr.CannotConnectNow, "the database system is shutting down"), resolver.Close(ctx))
	}
	if err := s.call(ctx, func() error { return s.startWith(options.Settings) }); err != nil {
		s.terminate(shuttingDown())
		return nil, err
	}
	return s, nil
}

// SchemaName returns the full name of the table or index in a schema, or "".
func (e *Engine) SchemaName(ctx context.Context, schema kv.SchemaID) string {
	s, err := e.Connect(ctx, Options{})
	if err != nil {
		return ""
	}
	defer s.terminate(shuttingDown())
	var name string
	_ = s.call(ctx, func() error { // whatever the failure, the name is not known
		return s.withCatalog(func() (err error) {
			name, err = s.storageName(catalog.ID(schema))
			return err
		})
	})
	return name
}

func (s *Session) storageName(storage catalog.ID) (string, error) {
	table, err := s.resolver.TableByID(s.ctx(), storage)
	if err != nil || table.Kind != catalog.KindTable {
		return "", err
	}
	name := table.Name
	for _, index := range table.Indexes[1:] {
		if index.Storage == storage {
			name = index.Name
		}
	}
	for id := table.Parent; id != 0; {
		parent, err := s.resolver.Object(s.ctx(), id)
		if parent == nil {
			return "", err
		}
		name, id = parent.Head().Name+"."+name, parent.Head().Parent
	}
	return name, nil
}

// register gives a session its process id. Ids are random, so that those of
// different nodes seldom meet.
func (e *Engine) register(s *Session) bool {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if e.sessions == nil {
		return false
	}
	for s.processID == 0 || e.sessions[s.processID] != nil {
		s.processID = rand.Uint32N(math.MaxInt32)
	}
	e.sessions[s.processID] = s
	return true
}

func (e *Engine) unregister(s *Session) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	delete(e.sessions, s.processID)
}

func (e *Engine) allSessions() []*Session {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	return slices.Collect(maps.Values(e.sessions))
}

func (e *Engine) session(processID uint32) *Session {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	return e.sessions[processID]
}
