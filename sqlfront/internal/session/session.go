package session

import (
	"context"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/pgcatalog"
	"github.com/warpsql/warpsql/sqlfront/internal/settings"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// The bounds on what a session piles up.
const (
	maxNamed      = 100_000 // prepared statements; portals; advisory locks; channels
	maxSavepoints = 1_000_000
	maxNotices    = 100_000 // of one call
)

func tooMany(what string, limit int) error {
	return sqlerr.New(sqlerr.ProgramLimitExceeded, "too many %s: the limit is %d", what, limit)
}

// Session is one client's state. One goroutine uses it at a time, but any may
// end it.
type Session struct {
	engine    *Engine
	client    Client
	dialect   Dialect
	processID uint32
	database  catalog.Header // as it was at the start
	user      string         // who logged in
	userID    catalog.ID

	ended       atomic.Pointer[sqlerr.Error]
	interrupter interrupter
	inbox       inbox
	activity    activity

	// spare is a closed portal. Only the client's goroutine uses it.
	spare *Portal

	// mutex is held during each call, so that a session is never torn down in
	// the middle of one. It guards all below.
	mutex    sync.Mutex
	tornDown bool

	resolver  *catalog.Resolver
	functions builtin.Context
	txn       transaction
	advisory  advisoryLocks
	mysql     builtin.MySQLState
	notices   []notice // held back until the call ends, as a rerun takes them back

	// Of the settings, initial are what RESET restores, lasting are what the
	// session has after a commit, and current have SET LOCAL on top of that.
	initial, lasting, current, reported *settings.Values
	// roles are those that the setting "role" has named.
	roles map[string]*catalog.Role

	prepared map[string]*Statement
	portals  portalSet

	idleTimer *time.Timer
	idleUntil time.Time // zero unless the timer is running
}

type notice struct {
	severity string
	*sqlerr.Error
}

func newSession(engine *Engine, resolver *catalog.Resolver, options Options) *Session {
	s := &Session{engine: engine, resolver: resolver, client: options.Client, dialect: options.Dialect, roles: map[string]*catalog.Role{}}
	if s.client == nil {
		s.client = absentClient{}
	}
	if s.dialect == nil {
		s.dialect = syntax.PostgreSQL
	}
	s.database, s.user, s.userID = resolver.Database().Header, resolver.User(), resolver.Role().ID
	s.functions.Session = hooks{s}
	s.functions.Names = pgcatalog.Names(&s.functions)
	s.initial = settings.ForUser(s.user, resolver.Role().Superuser)
	s.useSettings(s.initial, s.initial)
	s.activity.connected = time.Now()
	return s
}

// ctx returns the context of the call in progress.
func (s *Session) ctx() context.Context { return s.functions.Statement }

// call runs work as one call from the client. If work fails or panics, so does
// the transaction, and the error is a *sqlerr.Error.
func (s *Session) call(ctx context.Context, work func() error) (err error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.functions.Statement = s.interrupter.derive(ctx)
	// Checked after deriving, so that a doom which comes later cancels the context.
	if err := s.Err(); err != nil {
		return err
	}
	s.idleUntil = time.Time{}
	s.activity.inCall.Store(true)
	if err = s.guard(work); err != nil {
		err = s.failWith(err)
	}
	s.tellClient()
	s.watchIdleness()
	s.activity.state.Store(uint32(s.txn.state))
	s.activity.inCall.Store(false)
	return err
}

// guard turns a panic into an error.
func (s *Session) guard(work func() error) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			s.engine.logger.Error("a statement panicked", "panic", fault, "stack", string(debug.Stack()))
			err = sqlerr.New(sqlerr.InternalError, "internal error: %v", fault)
		}
	}()
	return work()
}

func (s *Session) tellClient() {
	for _, n := range s.notices {
		s.client.Notice(n.severity, n.Error)
	}
	s.notices = nil
	if s.reported != s.current {
		s.current.Report(s.reported, s.client.SettingChanged)
		s.reported = s.current
	}
}

func (s *Session) notice(message *sqlerr.Error) {
	if s.current.Notices {
		s.hold(notice{"NOTICE", message})
	}
}

func (s *Session) warn(message *sqlerr.Error) {
	if s.current.Warnings {
		s.hold(notice{"WARNING", message})
	}
}

func (s *Session) hold(n notice) {
	switch count := len(s.notices); {
	case count < maxNotices:
		s.notices = append(s.notices, n)
	case count == maxNotices:
		s.notices = append(s.notices, notice{"WARNING", sqlerr.New(sqlerr.Warning, "messages after the first %d were left out", maxNotices)})
	}
}

// Ping checks that the store answers, and that the session's database exists.
func (s *Session) Ping(ctx context.Context) error {
	return s.call(ctx, func() error {
		return s.withCatalog(func() error {
			name := s.resolver.Database().Name
			database, err := s.resolver.LookupDatabase(s.ctx(), name)
			if err == nil && database == nil {
				err = sqlerr.New(sqlerr.InvalidCatalogName, "database %q does not exist", name)
			}
			return err
		})
	})
}

// ProcessID identifies the session to its client.
func (s *Session) ProcessID() uint32 { return s.processID }

// Err returns why the session has ended, or nil.
func (s *Session) Err() error {
	if reason := s.ended.Load(); reason != nil {
		return reason
	}
	return nil
}

// Close ends the session, from any goroutine.
func (s *Session) Close() error {
	s.doom(sqlerr.New(sqlerr.ConnectionDoesNotExist, "the session is closed"))
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.tearDown()
}

// doom makes the call in progress and all later ones fail.
func (s *Session) doom(reason *sqlerr.Error) {
	if s.ended.CompareAndSwap(nil, reason) {
		s.interrupter.interrupt(reason)
		s.client.Wake()
	}
}

// terminate ends the session for a reason that is not the client's.
func (s *Session) terminate(reason *sqlerr.Error) {
	s.doom(reason)
	if err := s.Close(); err != nil {
		s.engine.logger.Warn("cannot clean up after a session", "error", err)
	}
}

func (s *Session) tearDown() error {
	if s.tornDown {
		return nil
	}
	s.tornDown = true
	if s.idleTimer != nil {
		s.idleTimer.Stop()
	}
	s.portals.dropAll(s.Err())
	s.endTransaction(false)
	s.activity.state.Store(uint32(noTransaction))
	s.engine.notifier.unlistenAll(s)
	defer s.engine.unregister(s)
	// Whoever waits for this session's lock must find its temporary tables gone.
	defer s.advisory.close()

	ctx, cancel := context.WithTimeout(context.Background(), cleanUpTimeout)
	defer cancel()
	return s.resolver.Close(ctx)
}
