package session

import (
	"cmp"
	"context"
	"strconv"
	"time"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/types/datetime"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Portal is one run of a statement, and its result. A cursor is one too.
type Portal struct {
	session *Session
	parsed  *parsed

	parameterOIDs []uint32
	arguments     []Argument    // converted anew for each plan, unless parameters is set
	parameters    []types.Datum // converted ahead
	converted     []types.Datum // the room for arguments that are converted anew
	template      *templated    // if set, parsed is not what the client wrote

	shape *shape
	// described is set if the client already knows shape, which must not change.
	described bool
	// inScript is set among several statements, which behave as a transaction block.
	inScript bool
	started  bool
	// final makes the implicit transaction commit as the portal completes.
	final bool
	// repeatable is set by a statement that has shown the client nothing.
	repeatable bool
	// listed is set once the session has kept the portal under a name, even the empty one.
	listed bool
	// reusable is set if nobody but the caller that closes the portal can know of it.
	reusable bool

	ctx      context.Context
	deadline time.Time
	busy     time.Duration

	// The client reads these without the session's lock, so only its own calls
	// change them: a session that is ended from outside leaves them alone.
	rows      rowBuffer
	row       []types.Datum
	env       types.Env // for printing rows, which may outlast their transaction's settings
	streaming bool      // more rows may follow those in the buffer
	err       error

	// source gives the rows that are not in the buffer yet. If it is taken away
	// before its end, dropped says why.
	source  source
	dropped error

	number uint64 // orders the portals of a session
	name   string
	cursor cursorState

	verb     string
	counting counting
	count    int64

	lastInsertID int64
}

// counting is what the number in a command tag counts.
type counting uint8

const (
	countNothing counting = iota
	countReturned
	countAffected
)

// holdTo makes the portal keep to the types that a statement was described with.
func (p *Portal) holdTo(statement *Statement) {
	p.parameterOIDs, p.shape, p.described = statement.parameterOIDs, statement.shape, true
}

// useShape sets the shape of the result, or checks it against the client's.
func (p *Portal) useShape(actual *shape) error {
	if p.described && !p.shape.matches(actual) {
		// Clients know this error by its routine, and prepare again.
		return &sqlerr.Error{Code: sqlerr.FeatureNotSupported, Message: "cached plan must not change result type", Routine: "RevalidateCachedQuery"}
	}
	p.shape = actual
	return nil
}

// Start runs the portal up to its first rows, or resumes it.
func (p *Portal) Start(ctx context.Context, final bool) error {
	p.ctx, p.final = ctx, final
	return p.call(p.start)
}

func (p *Portal) start() error {
	s := p.session
	if err := s.checkNotFailed(p.parsed); err != nil {
		return err
	}
	if err := s.portals.finishFinal(p); err != nil {
		return err
	}
	p.deadline = s.beginStatement(p.parsed)
	if s.portals.final = nil; p.final && s.txn.state == implicit {
		s.portals.final = p
	}
	if p.started {
		return p.resume()
	}
	p.started = true
	// Before the timeout applies, so that however short, it cannot fail the SET that lifts it.
	if err := s.ctx().Err(); err != nil && !p.parsed.recovers {
		return err
	}
	return s.until(p.deadline, p.run)
}

// beginStatement returns statement_timeout's deadline, or zero.
func (s *Session) beginStatement(statement *parsed) (deadline time.Time) {
	now := time.Now()
	if s.txn.state == noTransaction {
		s.begin(now)
	}
	s.functions.StatementTime = datetime.FromTime(now)
	s.interrupter.reason.Store(nil)
	s.activity.begin(statement, &s.functions)
	if s.current.StatementTimeout > 0 {
		deadline = now.Add(s.current.StatementTimeout)
	}
	return deadline
}

func (p *Portal) run() error {
	s := p.session
	if s.txn.store != nil || p.parsed.recovers {
		return p.runOnce()
	}
	return s.restartable(&p.repeatable, p.runOnce)
}

func (p *Portal) runOnce() error {
	if err := p.parsed.run(p); err != nil {
		return err
	}
	p.env = p.session.functions.Env
	return p.commitIfComplete()
}

func (p *Portal) resume() error {
	if p.err != nil || p.shape == nil && p.parsed != emptyStatement {
		return sqlerr.New(sqlerr.ObjectNotInPrerequisiteState, "portal %q cannot be run", p.name)
	}
	if p.counting == countReturned {
		p.count = 0
	}
	return p.commitIfComplete()
}

func (p *Portal) commitIfComplete() error {
	if s := p.session; p.final && p.source == nil && s.txn.state == implicit {
		return s.commit()
	}
	return nil
}

// call is the session's, for work on this portal. An error ends the portal.
func (p *Portal) call(work func() error) error {
	s := p.session
	if s.engine.options.SlowStatement > 0 {
		defer p.noteSlowness(time.Now())
	}
	p.err = s.call(p.ctx, func() error {
		err := s.guard(work)
		if err != nil {
			p.closeSource()
		}
		return err
	})
	if p.err != nil {
		p.rows, p.streaming = rowBuffer{}, false
	}
	return p.err
}

// noteSlowness adds a call to the portal's time, which leaves out the time that
// the client takes over its rows, and logs a statement that has been slow.
func (p *Portal) noteSlowness(began time.Time) {
	s := p.session
	if p.busy += time.Since(began); p.busy >= s.engine.options.SlowStatement && !p.streaming {
		s.engine.logger.Warn("slow statement", "duration", p.busy, "statement", p.parsed.outline(),
			"user", s.user, "pid", s.processID, "sqlstate", cmp.Or(sqlerr.CodeOf(p.err), sqlerr.SuccessfulCompletion))
		p.busy = 0
	}
}

// Next moves to the next row.
func (p *Portal) Next() bool {
	if p.rows.exhausted() && (!p.streaming || p.call(p.refill) != nil || p.rows.exhausted()) {
		return false
	}
	p.row = p.rows.take()
	if p.counting == countReturned {
		p.count++
	}
	return true
}

func (p *Portal) refill() error {
	if reason := p.session.interrupter.reason.Load(); reason != nil {
		return reason
	}
	return p.session.until(p.deadline, func() error {
		p.discardRead()
		if err := p.fill(batchRows); err != nil {
			return err
		}
		return p.commitIfComplete()
	})
}

// Err returns the error that ended the portal.
func (p *Portal) Err() error { return p.err }

// Close drops the rest of the rows, and ends an implicit transaction that was
// waiting for them.
func (p *Portal) Close() error {
	// Closing is clean-up, which the end of the portal's context must not prevent.
	if p.streaming || p.listed {
		if err := p.session.call(context.Background(), p.abandon); err != nil {
			p.rows, p.streaming = rowBuffer{}, false
			return err
		}
	}
	p.rows.reset()
	if p.streaming = false; p.reusable && p.err == nil {
		p.recycle()
	}
	return nil
}

func (p *Portal) abandon() error {
	waiting := p.source != nil
	p.session.portals.drop(p, nil)
	if waiting {
		return p.commitIfComplete()
	}
	return nil
}

// recycle leaves the portal, with its memory, for the session's next Execute.
func (p *Portal) recycle() {
	*p = Portal{session: p.session, converted: emptied(p.converted), rows: p.rows}
	p.session.spare = p
}

// Columns describes the result, or is nil.
func (p *Portal) Columns() []Column { return p.shape.described() }

// IsNull reports whether a column of the current row is NULL.
func (p *Portal) IsNull(column int) bool { return p.row[column].IsNull() }

// AppendText appends a column in the text format.
func (p *Portal) AppendText(buffer []byte, column int) []byte {
	t, value := p.shape.types[column], p.row[column]
	if p.shape.usesCatalog && namesObjects(t) {
		return append(buffer, p.textWithNames(t, value)...)
	}
	return t.AppendText(&p.env, buffer, value)
}

// AppendBinary appends a column in the binary format.
func (p *Portal) AppendBinary(buffer []byte, column int) []byte {
	return p.shape.types[column].AppendBinary(buffer, p.row[column])
}

// Value returns a column as a value of a database/sql driver.
func (p *Portal) Value(column int) any {
	if p.parsed.MySQL != nil {
		return p.mysqlValue(column)
	}
	t, value := p.shape.types[column], p.row[column]
	if p.shape.usesCatalog && namesObjects(t) && !value.IsNull() {
		return p.textWithNames(t, value)
	}
	return t.ToGo(&p.env, value)
}

// textWithNames prints a value that names objects. If the catalog cannot be
// read, the rows end with that error after this one.
func (p *Portal) textWithNames(t *types.Type, value types.Datum) (text string) {
	if p.err == nil {
		_ = p.call(func() error { // kept in p.err
			return p.session.withCatalog(func() error {
				text = t.Format(&p.env, value)
				return nil
			})
		})
	}
	return text
}

// AppendTag appends the command tag.
func (p *Portal) AppendTag(buffer []byte) []byte {
	buffer = append(buffer, p.verb...)
	if p.counting == countNothing {
		return buffer
	}
	if p.verb == "INSERT" {
		buffer = append(buffer, " 0"...) // once the new row's OID
	}
	return strconv.AppendInt(append(buffer, ' '), p.count, 10)
}

// RowsAffected returns the number in the command tag.
func (p *Portal) RowsAffected() int64 { return p.count }

// LastInsertID returns the first key that the statement generated, in MySQL's dialect.
func (p *Portal) LastInsertID() (int64, bool) { return p.lastInsertID, p.session.dialect.IsMySQL() }

// inBlock reports whether the portal runs in what SQL calls a transaction block.
func (p *Portal) inBlock() bool { return p.inScript || p.session.txn.state >= explicit }

func outsideBlock(what string) *sqlerr.Error {
	return sqlerr.New(sqlerr.NoActiveSQLTransaction, "%s can only be used in transaction blocks", what)
}

func (p *Portal) checkOutsideBlock(what string) error {
	if p.inBlock() {
		return sqlerr.New(sqlerr.ActiveSQLTransaction, "%s cannot run inside a transaction block", what)
	}
	return nil
}
