package session

import (
	"context"
	"errors"
	"time"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/pgcatalog"
	"github.com/warpsql/warpsql/sqlfront/internal/types/datetime"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// waitsTimeout keeps a silent node from stalling the views that people turn to when it is.
const waitsTimeout = 5 * time.Second

// Locks lists the waits of the engine's sessions, and the advisory locks that they hold.
func (h hooks) Locks() ([]pgcatalog.Lock, error) {
	waits, err := h.session.waits()
	var locks []pgcatalog.Lock
	for _, wait := range waits {
		if s := h.session.engine.session(wait.Label); s != nil {
			locks = append(locks, s.describeWait(wait))
		}
	}
	for _, s := range h.session.engine.allSessions() {
		for _, held := range s.advisory.held() {
			locks = append(locks, s.describeAdvisory(held))
		}
	}
	return locks, err
}

func (s *Session) waits() ([]acyclic.Wait, error) {
	ctx, cancel := context.WithTimeout(s.ctx(), waitsTimeout)
	defer cancel()
	waits, err := s.engine.db.Waits(ctx)
	if errors.Is(err, context.DeadlineExceeded) && s.ctx().Err() == nil {
		s.warn(sqlerr.New(sqlerr.Warning, "waits are not shown, because a node has not answered"))
		return nil, nil
	}
	return waits, err
}

func (s *Session) describeAdvisory(lock builtin.AdvisoryLock) pgcatalog.Lock {
	return pgcatalog.Lock{
		ProcessID: int32(s.processID), DatabaseID: uint32(s.database.ID),
		Type: pgcatalog.AdvisoryLock, Mode: lockMode(lock.Shared), Advisory: lock,
	}
}

func (s *Session) describeWait(wait acyclic.Wait) pgcatalog.Lock {
	lock := pgcatalog.Lock{
		ProcessID: int32(s.processID), DatabaseID: uint32(s.database.ID), Type: pgcatalog.RowLock, Mode: lockMode(wait.Shared),
		Waiting: true, Schema: wait.Schema, Key: wait.Key, Blockers: wait.Blockers,
		Since: max(datetime.FromTime(time.Now().Add(-wait.Waited)), s.activity.statementStart.Load()),
	}
	if wait.Commuting {
		lock.Mode = "RowExclusiveLock"
	}
	switch {
	case wait.Schema == advisoryLockSchema:
		lock.Type, lock.Advisory = pgcatalog.AdvisoryLock, s.advisory.lastWanted()
	case catalog.ID(wait.Schema) < catalog.FirstUserID:
		lock.Type = pgcatalog.ObjectLock
	case wait.WholeSchema:
		lock.Type = pgcatalog.TableLock
	}
	return lock
}

func lockMode(shared bool) string {
	if shared {
		return "ShareLock"
	}
	return "ExclusiveLock"
}
