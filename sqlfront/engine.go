package sqlfront

import (
	"context"
	"log/slog"
	"time"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/session"
)

// Options configure an [Engine]. The zero value is ready for use.
type Options struct {
	// Logger receives internal faults. Without one the engine prints nothing.
	Logger *slog.Logger

	// SlowStatement, unless zero, logs each statement that takes at least so
	// long. Its constants and arguments are left out.
	SlowStatement time.Duration

	// TempDir is where sorts and hash tables put what exceeds work_mem. The
	// default is the system's directory, which may itself be in memory.
	TempDir string
}

// Engine runs SQL on one acyclic database. Its sessions share the catalog
// cache and the plan cache. It is safe for concurrent use.
type Engine session.Engine

// NewEngine returns an engine over db. A database without a catalog gets one,
// with the SQL database "postgres". The caller closes db after the engine.
func NewEngine(ctx context.Context, db *acyclic.DB, options Options) (*Engine, error) {
	engine, err := session.NewEngine(ctx, db, session.EngineOptions(options))
	return (*Engine)(engine), err
}

func (e *Engine) inner() *session.Engine { return (*session.Engine)(e) }

// SchemaName returns "database.namespace.name" for the table or index that is
// stored in a schema of the store, or "" if it knows of none.
func (e *Engine) SchemaName(ctx context.Context, schema kv.SchemaID) string {
	return e.inner().SchemaName(ctx, schema)
}

// Close ends every session, and rolls back their transactions.
func (e *Engine) Close() error { return e.inner().Close() }

// Dialect is a grammar other than PostgreSQL's, such as that of package
// sqlfront/mysql. Only packages of this module can make one.
type Dialect = session.Dialect

// SessionOptions say who connects, and to what. The zero value connects to the
// database "postgres" as "postgres", in PostgreSQL's dialect.
type SessionOptions struct {
	Database string
	User     string
	Dialect  Dialect

	// Settings are the session's starting values, by the names that SET takes.
	Settings map[string]string

	// Client receives what is not a result. Without one, notices are dropped,
	// and COPY to or from the client fails.
	Client Client
}

// Connect starts a session. It asks for no password: that is for a caller that
// serves others.
func (e *Engine) Connect(ctx context.Context, options SessionOptions) (*Session, error) {
	s, err := e.inner().Connect(ctx, session.Options(options))
	return (*Session)(s), err
}
