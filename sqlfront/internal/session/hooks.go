package session

import (
	"context"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/write"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// hooks is a session as its running statement sees it: the lock is already held.
type hooks struct {
	session *Session
}

var (
	_ builtin.Session = hooks{}
	_ write.Session   = hooks{}
)

func (h hooks) Resolver() *catalog.Resolver { return h.session.resolver }
func (h hooks) Pending() *write.Pending     { return &h.session.txn.checks }

func (h hooks) Database() string    { return h.Resolver().Database().Name }
func (h hooks) SessionUser() string { return h.session.user }
func (h hooks) User() string        { return h.Resolver().User() }
func (h hooks) ProcessID() int32    { return int32(h.session.processID) }

func (h hooks) Schemas(includeImplicit bool) ([]string, error) {
	path, err := h.Resolver().SearchPath(h.session.ctx(), includeImplicit)
	names := make([]string, len(path))
	for i, namespace := range path {
		names[i] = namespace.Name
	}
	return names, err
}

func (h hooks) NextValue(ctx context.Context, sequence uint32) (int64, error) {
	if err := h.session.checkWritable("nextval()"); err != nil {
		return 0, err
	}
	return h.Resolver().NextValue(ctx, sequence)
}

func (h hooks) SetValue(ctx context.Context, sequence uint32, value int64, called bool) error {
	if err := h.session.checkWritable("setval()"); err != nil {
		return err
	}
	return h.Resolver().SetValue(ctx, sequence, value, called)
}

func (h hooks) CurrentValue(ctx context.Context, sequence uint32) (int64, error) {
	return h.Resolver().CurrentValue(ctx, sequence)
}

func (h hooks) LastValue() (int64, error) { return h.Resolver().LastValue() }

func (h hooks) Setting(name string) (string, bool) { return h.session.setting(name) }

func (h hooks) SetSetting(name, value string, local bool) error {
	if h.session.resolver.Borrowed() {
		return sqlerr.New(sqlerr.InsufficientPrivilege, "cannot set parameter %q while running with another role's privileges", name)
	}
	return h.session.setSetting(name, value, local)
}

func (h hooks) AdvisoryLock(ctx context.Context, lock builtin.AdvisoryLock, wait bool) (bool, error) {
	return h.session.takeAdvisoryLock(ctx, lock, wait)
}

func (h hooks) AdvisoryUnlock(_ context.Context, lock builtin.AdvisoryLock) (bool, error) {
	s := h.session
	if s.advisory.release(s.advisoryKey(lock), lock) {
		return true, nil
	}
	s.warn(sqlerr.New(sqlerr.Warning, "you don't own a lock of type %s", lockMode(lock.Shared)))
	return false, nil
}

func (h hooks) AdvisoryUnlockAll(context.Context) error {
	h.session.advisory.releaseAllOfSession()
	return nil
}

func (h hooks) Notify(channel, payload string) error {
	return h.session.queueNotification(channel, payload)
}

// internalDialect is PostgreSQL's under another key in the cache. Its plans ask
// for no privileges, so a client that sends the same text must not be given one.
var internalDialect Dialect = struct{ Dialect }{syntax.PostgreSQL}

// RunInternal runs a statement within the current one, and reports whether it gave a row.
func (h hooks) RunInternal(_ context.Context, sql string, parameterTypes []*types.Type, arguments []types.Datum) (anyRow bool, err error) {
	s := h.session
	statements, err := s.engine.texts.parse(internalDialect, sql)
	if err != nil {
		return false, err
	}
	var plan *compiled
	err = s.resolver.Unchecked(func() (err error) {
		plan, err = s.plan(statements[0], oidsOf(parameterTypes))
		return err
	})
	if err != nil {
		return false, err
	}
	rows, err := plan.program.Run(s.environment(arguments))
	if err != nil {
		return false, err
	}
	defer rows.Close()
	for {
		if more, err := rows.Next(); !more || err != nil {
			return anyRow, err
		}
		anyRow = true
	}
}
