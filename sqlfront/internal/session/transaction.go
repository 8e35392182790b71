package session

import (
	"context"
	"errors"
	"time"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/ddl"
	"github.com/warpsql/warpsql/sqlfront/internal/settings"
	"github.com/warpsql/warpsql/sqlfront/internal/types/datetime"
	"github.com/warpsql/warpsql/sqlfront/internal/write"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Status is the state of a session, as PostgreSQL's protocol spells it.
type Status byte

// The statuses.
const (
	Idle          Status = 'I'
	InTransaction Status = 'T'
	Failed        Status = 'E'
)

type transactionState uint8

const (
	noTransaction transactionState = iota
	implicit                       // begun by a statement, and ended with its message or by Sync
	explicit                       // begun by BEGIN
	failed                         // explicit, and of use only for rolling back
)

// transaction is a SQL transaction.
type transaction struct {
	state    transactionState
	readOnly bool

	// store is nil until a statement needs it, so that SET TRANSACTION can still
	// choose its kind. It is nil again once the transaction has failed for good.
	store  *acyclic.Txn
	checks write.Pending

	start      mark
	savepoints []savepoint

	notifications []Notification
	listens       []listenAction
	locks         []builtin.AdvisoryLock // in the order taken
}

// mark is a point in a transaction, to which all its effects can be undone.
type mark struct {
	view             acyclic.View // zero before the store's transaction began
	lasting, current *settings.Values
	readOnly         bool
	checks           write.Pending
	portal           uint64 // the number of the last portal opened

	notifications, listens, locks int
}

type savepoint struct {
	name string
	mark
}

// Status tells whether a transaction block is open, and whether it has failed.
func (s *Session) Status() Status {
	return [...]Status{noTransaction: Idle, implicit: Idle, explicit: InTransaction, failed: Failed}[s.activity.state.Load()]
}

// Sync commits the implicit transaction, if there is one.
func (s *Session) Sync(ctx context.Context) error {
	return s.call(ctx, func() error {
		switch s.txn.state {
		case noTransaction:
			s.portals.endTransaction(true)
		case implicit:
			return s.commit()
		}
		return nil
	})
}

// Fail puts the transaction where a failed statement would.
func (s *Session) Fail() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.fail()
	s.activity.state.Store(uint32(s.txn.state))
}

func (s *Session) begin(now time.Time) {
	s.txn.state, s.txn.readOnly = implicit, s.current.DefaultReadOnly
	s.txn.start = s.mark()
	s.functions.TransactionTime = datetime.FromTime(now)
}

// store returns the transaction on the store, and begins it if need be.
func (s *Session) store() *acyclic.Txn {
	if s.txn.store == nil {
		s.txn.store = s.engine.db.Begin(acyclic.TxnOptions{ReadOnly: s.txn.readOnly, Label: s.processID})
		s.resolver.Begin(s.txn.store)
	}
	return s.txn.store
}

// closeStore lets go of the transaction on the store, which it rolls back unless
// it has committed.
func (s *Session) closeStore() {
	if s.txn.store != nil {
		s.txn.store.Rollback()
		s.resolver.End()
		s.txn.store = nil
	}
}

// withCatalog runs work, which only reads the catalog, in the open transaction
// or else in one of its own.
func (s *Session) withCatalog(work func() error) error {
	if s.txn.store == nil {
		s.store()
		defer s.closeStore()
	}
	return s.statement(work)
}

func (s *Session) mark() mark {
	t := &s.txn
	m := mark{
		lasting: s.lasting, current: s.current, readOnly: t.readOnly, checks: t.checks, portal: s.portals.opened,
		notifications: len(t.notifications), listens: len(t.listens), locks: len(t.locks),
	}
	if t.store != nil {
		m.view = t.store.View()
	}
	return m
}

// restore undoes the effects since m that lie outside the store.
func (s *Session) restore(m mark) {
	t := &s.txn
	t.readOnly, t.checks = m.readOnly, m.checks
	t.notifications, t.listens = t.notifications[:m.notifications], t.listens[:m.listens]
	s.portals.dropAfter(m.portal)
	s.releaseTransactionLocks(m.locks)
	s.useSettings(m.lasting, m.current)
}

// rollBackTo undoes every effect since m.
func (s *Session) rollBackTo(m mark) {
	if s.txn.store != nil {
		s.txn.store.RollbackTo(m.view)
	}
	s.restore(m)
}

// commit ends the transaction if it succeeds. After an error the caller must end
// it, or run it again.
func (s *Session) commit() error {
	t := &s.txn
	if t.store != nil {
		if err := s.finishWork(); err != nil {
			return err
		}
	}
	if len(t.listens)+len(t.notifications) > 0 {
		return s.commitWithNotifications()
	}
	if err := s.commitStore(); err != nil {
		return err
	}
	s.endTransaction(true)
	return nil
}

// finishWork does what was put off until the commit.
func (s *Session) finishWork() error {
	if err := s.txn.checks.FinishTransaction(s.ctx(), hooks{s}); err != nil {
		return err
	}
	if err := s.portals.readHeldCursors(); err != nil {
		return err
	}
	return ddl.BeforeCommit(s.ctx(), s.resolver)
}

// commitStore is not subject to statement_timeout, which could only make the
// outcome unknown.
func (s *Session) commitStore() error {
	if s.txn.store == nil {
		return nil
	}
	s.activity.committing.Store(true)
	defer s.activity.committing.Store(false)
	if err := s.ctx().Err(); err != nil {
		return err
	}
	if err := reserveCommit(s.txn.store.Stats()); err != nil {
		return err
	}
	err := s.txn.store.Commit(s.interrupter.derived)
	if errors.Is(err, acyclic.ErrStaleSchema) {
		s.resolver.Stale()
	}
	return err
}

func (s *Session) endTransaction(committed bool) {
	s.portals.endTransaction(committed)
	s.closeStore()
	s.releaseTransactionLocks(0)
	if s.txn.state != noTransaction && !committed {
		s.lasting = s.txn.start.lasting
	}
	s.useSettings(s.lasting, s.lasting)
	s.txn = transaction{}
}

// failWith deals with the error of a call, and returns it as the client is to see it.
func (s *Session) failWith(err error) error {
	failure := sqlError(s.ctx(), err)
	// In MySQL's dialect only a transaction that cannot go on fails with its statement.
	if !s.dialect.IsMySQL() || s.txn.state != explicit || failure.Code[:2] == "40" || failure.Code == sqlerr.InternalError {
		s.fail()
	}
	return s.locate(failure)
}

// fail undoes as much as no ROLLBACK TO could ask to keep, so that others need
// not wait for a client that has yet to notice.
func (s *Session) fail() {
	t := &s.txn
	switch {
	case t.state == noTransaction || t.state == implicit:
		s.endTransaction(false)
	case len(t.savepoints) > 0:
		t.state = failed
		s.rollBackTo(t.savepoints[len(t.savepoints)-1].mark)
	default:
		t.state = failed
		s.restore(t.start)
		s.closeStore()
	}
}

func (s *Session) checkNotFailed(statement *parsed) error {
	if s.txn.state == failed && !statement.recovers {
		return sqlerr.New(sqlerr.InFailedSQLTransaction, "current transaction is aborted, commands ignored until end of transaction block")
	}
	return nil
}

func (s *Session) checkWritable(what string) error {
	if s.txn.readOnly {
		return sqlerr.New(sqlerr.ReadOnlySQLTransaction, "cannot execute %s in a read-only transaction", what)
	}
	return nil
}
