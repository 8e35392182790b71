package sqlfront

import (
	"context"

	"github.com/warpsql/warpsql/sqlfront/internal/session"
)

// Client is the other end of a session. Wake and Idle may be called from any
// goroutine; the other methods are called during the session's own calls.
//
//	// Notice delivers a message whose severity is "NOTICE" or "WARNING".
//	Notice(severity string, notice *sqlerr.Error)
//	// SettingChanged gives a setting of those that PostgreSQL reports to clients.
//	SettingChanged(name, value string)
//	// CopyIn and CopyOut give the stream of a COPY. Each Write is one row.
//	CopyIn(binary bool, columns int) (io.Reader, error)
//	CopyOut(binary bool, columns int) (io.WriteCloser, error)
//	// Wake says that Notifications or Err has news. It must not block.
//	Wake()
//	// Idle reports whether the client has had its whole answer, so that the
//	// idle timeouts apply.
//	Idle() bool
type Client = session.Client

// Notification is a message from NOTIFY: its Channel, its Payload, and the
// sender's ProcessID.
type Notification = session.Notification

// Status tells where a session stands, in the letters of PostgreSQL's protocol.
type Status = session.Status

// The states of a session.
const (
	Idle          = session.Idle
	InTransaction = session.InTransaction
	Failed        = session.Failed
)

// Session holds one client's transaction, settings, prepared statements and
// cursors. One goroutine uses it at a time.
//
// Statements outside BEGIN and COMMIT join an implicit transaction.
// [Session.Query] and [Session.Execute] end it themselves. After
// [Session.Bind] it lasts until [Session.Sync], or until rows started as final
// are complete.
type Session session.Session

func (s *Session) inner() *session.Session { return (*session.Session)(s) }

// Query parses any number of statements, to run as one implicit transaction.
// With arguments there must be exactly one.
func (s *Session) Query(sql string, arguments ...Argument) (*Script, error) {
	script, err := s.inner().Query(sql, arguments)
	return (*Script)(script), err
}

// Prepare parses and checks one statement. The type OIDs of parameters that
// are missing or zero are inferred. The session keeps the statement under name,
// as PREPARE does, unless that is empty.
func (s *Session) Prepare(ctx context.Context, name, sql string, parameterTypes []uint32) (*Statement, error) {
	statement, err := s.inner().Prepare(ctx, name, sql, parameterTypes)
	return (*Statement)(statement), err
}

// Statement returns the statement prepared under name.
func (s *Session) Statement(name string) (*Statement, error) {
	statement, err := s.inner().Statement(name)
	return (*Statement)(statement), err
}

// Deallocate forgets the statement prepared under name, if there is one.
func (s *Session) Deallocate(name string) { s.inner().Deallocate(name) }

// Execute binds a statement and starts it as the final one of its implicit
// transaction. The context governs the rows until they end. Once closed they
// must not be used, nor closed again: the next Execute takes their memory.
func (s *Session) Execute(ctx context.Context, statement *Statement, arguments []Argument) (*Rows, error) {
	portal, err := s.inner().Execute(ctx, (*session.Statement)(statement), arguments)
	return (*Rows)(portal), err
}

// Bind gives a statement its arguments, which it copies, and returns rows that
// await [Rows.Start]. The session keeps them under name, as DECLARE does, until
// they are closed or their transaction ends. The empty name may be reused.
func (s *Session) Bind(ctx context.Context, name string, statement *Statement, arguments []Argument) (*Rows, error) {
	portal, err := s.inner().Bind(ctx, name, (*session.Statement)(statement), arguments)
	return (*Rows)(portal), err
}

// Portal returns the rows that Bind or DECLARE keeps under name.
func (s *Session) Portal(name string) (*Rows, error) {
	portal, err := s.inner().Portal(name)
	return (*Rows)(portal), err
}

// Sync commits the implicit transaction, if there is one.
func (s *Session) Sync(ctx context.Context) error { return s.inner().Sync(ctx) }

// Ping checks that the store answers, and that the session's database exists.
func (s *Session) Ping(ctx context.Context) error { return s.inner().Ping(ctx) }

// Fail puts the transaction where a failed statement would, for a fault that
// the caller found itself.
func (s *Session) Fail() { s.inner().Fail() }

// Status tells whether a transaction block is open, and whether it has failed.
func (s *Session) Status() Status { return s.inner().Status() }

// ProcessID is the number that pg_backend_pid returns.
func (s *Session) ProcessID() uint32 { return s.inner().ProcessID() }

// Notifications takes the messages that have arrived on the channels that the
// session listens to. Inside a transaction block it returns none.
func (s *Session) Notifications() []Notification { return s.inner().Notifications() }

// Err returns why the session has ended, or nil if it has not.
func (s *Session) Err() error { return s.inner().Err() }

// Close rolls back any open transaction and frees what the session holds. Any
// goroutine may call it; a statement that is running fails.
func (s *Session) Close() error { return s.inner().Close() }

// Script is the statements of one call of [Session.Query].
type Script session.Script

// Next starts the next statement, having closed the rows of the one before. It
// returns nil rows after the last. An error ends the script.
func (s *Script) Next(ctx context.Context) (*Rows, error) {
	portal, err := (*session.Script)(s).Next(ctx)
	return (*Rows)(portal), err
}

// More reports whether a statement is yet to start.
func (s *Script) More() bool { return (*session.Script)(s).More() }

// Statement is a prepared statement. It belongs to the session that made it.
type Statement session.Statement

// ParameterTypes returns the type OID of each parameter.
func (s *Statement) ParameterTypes() []uint32 { return (*session.Statement)(s).ParameterTypes() }

// Columns describes the result. It is nil for a statement that returns no rows.
func (s *Statement) Columns() []Column { return (*session.Statement)(s).Columns() }

// Argument is the value of one parameter. The zero Argument is NULL.
type Argument = session.Argument

// TextArgument is a value in PostgreSQL's text format; nil is NULL.
func TextArgument(text []byte) Argument { return session.TextArgument(text) }

// BinaryArgument is a value in PostgreSQL's binary format; nil is NULL.
func BinaryArgument(data []byte) Argument { return session.BinaryArgument(data) }

// GoArgument is nil, a bool, an int64, a float64, a string, a []byte, a
// time.Time, or an []any of those for an array.
func GoArgument(value any) Argument { return session.GoArgument(value) }
