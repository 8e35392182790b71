package session

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// interrupter lets other goroutines cancel a session's statement. Callers tend to
// give contexts that end together, so it keeps the one that it derived last.
type interrupter struct {
	// These are used only within calls.
	parentDone <-chan struct{}
	derived    context.Context

	mutex  sync.Mutex
	cancel context.CancelCauseFunc

	// reason outlasts the call, as a statement may be between two batches of its rows.
	reason atomic.Pointer[sqlerr.Error]
}

func (i *interrupter) derive(parent context.Context) context.Context {
	if i.derived != nil && parent.Done() == i.parentDone && i.derived.Err() == nil && parent.Err() == nil {
		return i.derived
	}
	i.mutex.Lock()
	defer i.mutex.Unlock()
	if i.cancel != nil {
		i.cancel(nil)
	}
	i.parentDone = parent.Done()
	i.derived, i.cancel = context.WithCancelCause(parent)
	return i.derived
}

// interrupt cancels the statement in progress, if there is one.
func (i *interrupter) interrupt(reason *sqlerr.Error) {
	i.reason.Store(reason)
	i.mutex.Lock()
	defer i.mutex.Unlock()
	if i.cancel != nil {
		i.cancel(reason)
	}
}

// until runs work under statement_timeout's deadline, unless that is zero.
func (s *Session) until(deadline time.Time, work func() error) error {
	if deadline.IsZero() {
		return work()
	}
	outer := s.ctx()
	ctx, cancel := context.WithDeadlineCause(outer, deadline,
		sqlerr.New(sqlerr.QueryCanceled, "canceling statement due to statement timeout"))
	defer cancel()
	s.functions.Statement = ctx
	defer func() { s.functions.Statement = outer }()
	return withCancellationCause(ctx, work())
}

// watchIdleness starts the timer that ends a session which stays idle too long.
func (s *Session) watchIdleness() {
	limit := s.current.IdleInTransactionTimeout
	if s.txn.state == noTransaction {
		limit = s.current.IdleSessionTimeout
	}
	if limit == 0 {
		return
	}
	s.idleUntil = time.Now().Add(limit)
	if s.idleTimer == nil {
		s.idleTimer = time.AfterFunc(limit, s.checkIdleness)
	} else {
		s.idleTimer.Reset(limit)
	}
}

func (s *Session) checkIdleness() {
	if reason := s.doomIfIdle(); reason != nil {
		s.terminate(reason)
	}
}

// doomIfIdle holds the lock throughout, so that no call slips in.
func (s *Session) doomIfIdle() *sqlerr.Error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.tornDown || s.idleUntil.IsZero() || time.Now().Before(s.idleUntil) {
		return nil
	}
	if !s.client.Idle() {
		s.watchIdleness()
		return nil
	}
	reason := sqlerr.New(sqlerr.IdleInTransactionSessionTimeout, "terminating connection due to idle-in-transaction timeout")
	if s.txn.state == noTransaction {
		reason = sqlerr.New(sqlerr.IdleSessionTimeout, "terminating connection due to idle-session timeout")
	}
	s.doom(reason)
	return reason
}
