package builtin

import (
	"context"
	"math/rand/v2"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// Context is what a function may know of the statement that calls it. One
// goroutine uses it at a time. The zero Context serves Immutable functions.
type Context struct {
	types.Env
	// Statement ends when the statement is cancelled.
	Statement context.Context
	// StatementTime is statement_timestamp(), as datetime.FromTime gives it.
	StatementTime int64
	// Session is the way to the session's state. A package that registers
	// functions may assert it to a wider interface of its own.
	Session Session

	// seeded is random's generator once setseed has run.
	seeded *rand.Rand
}

func (c *Context) env() *types.Env {
	if c == nil {
		return nil
	}
	return &c.Env
}

// Session is the state that built-in functions read and change.
type Session interface {
	Identity
	Sequences
	Settings
	AdvisoryLocks
	// Notify queues a notification, to be sent if the transaction commits.
	Notify(channel, payload string) error
}

// Identity says who is connected, and to what.
type Identity interface {
	Database() string
	User() string
	// SessionUser is who logged in, which SET ROLE does not change.
	SessionUser() string
	ProcessID() int32
	// Schemas lists the search path's schemas that exist, with or without the implicit ones.
	Schemas(includeImplicit bool) ([]string, error)
}

// Sequences serves nextval, currval, setval and lastval. A sequence is named by its OID.
type Sequences interface {
	NextValue(ctx context.Context, sequence uint32) (int64, error)
	CurrentValue(ctx context.Context, sequence uint32) (int64, error)
	SetValue(ctx context.Context, sequence uint32, value int64, called bool) error
	LastValue() (int64, error)
}

// Settings serves current_setting and set_config.
type Settings interface {
	Setting(name string) (value string, found bool)
	// SetSetting changes a setting, until the transaction ends if local.
	SetSetting(name, value string, local bool) error
}

// AdvisoryLocks serves the pg_advisory_* functions.
type AdvisoryLocks interface {
	// AdvisoryLock takes a lock. Unless it may wait, it reports false for a held one.
	AdvisoryLock(ctx context.Context, lock AdvisoryLock, wait bool) (bool, error)
	// AdvisoryUnlock releases one hold of a session's lock, and reports whether there was one.
	AdvisoryUnlock(ctx context.Context, lock AdvisoryLock) (bool, error)
	AdvisoryUnlockAll(ctx context.Context) error
}

// AdvisoryLock is a request for a lock.
type AdvisoryLock struct {
	Key int64
	// Pair marks a Key made of two int4 values, which is a separate space of keys.
	Pair   bool
	Shared bool
	// Transaction makes the lock end with the transaction and not the session.
	Transaction bool
}
