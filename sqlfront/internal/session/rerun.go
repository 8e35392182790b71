package session

import (
	"context"
	"errors"
	"math/rand/v2"
	"time"

	"github.com/warpsql/warpsql/acyclic"
)

const (
	// maxReruns bounds the silent runs of one statement. It is generous, as each
	// follows another transaction's commit: the head of a busy queue sees many.
	maxReruns = 100_000

	// A restart loses its reservations, and so backs off after the first few.
	maxRestarts    = 200
	eagerRestarts  = 3
	restartBackoff = 200 * time.Microsecond
)

// statement runs work as a nested transaction, and runs it again for as long as
// it meets a conflict or a stale schema that concerns it alone. work must show
// the client nothing. If it fails, nothing of it is left but its reads.
func (s *Session) statement(work func() error) error {
	store := s.store()
	store.BeginStatement()
	start, notices := s.mark(), len(s.notices)
	for attempt := 1; ; attempt++ {
		err := s.verified(work())
		if err == nil {
			store.EndStatement()
			return nil
		}
		stale := errors.Is(err, acyclic.ErrStaleSchema)
		if stale {
			s.resolver.Stale()
		}
		if (stale || errors.Is(err, acyclic.ErrRerun)) && attempt < maxReruns {
			s.takeBack(start, notices)
			if err = store.RerunStatement(s.ctx()); err == nil {
				continue
			}
		}
		store.EndStatement()
		s.rollBackTo(start)
		return err
	}
}

// verified checks the cached descriptors that led to an outcome. An error needs
// that as much as a result does: the constraint may have been dropped.
func (s *Session) verified(outcome error) error {
	if outcome != nil && (lostRace(outcome) || s.ctx().Err() != nil) {
		return outcome
	}
	err := s.txn.store.VerifyVersions(s.ctx())
	if outcome == nil || lostRace(err) {
		return err
	}
	return outcome
}

// takeBack undoes, before a rerun, what a rollback would leave as well.
func (s *Session) takeBack(start mark, notices int) {
	s.notices = s.notices[:notices]
	s.releaseSessionLocks(start.locks)
	s.restore(start)
}

// restartable runs work, which may commit, in a transaction that has not used
// the store yet. If work loses a race while mayRepeat holds, the store's
// transaction is begun anew, and nobody can tell.
func (s *Session) restartable(mayRepeat *bool, work func() error) error {
	start, notices := s.mark(), len(s.notices)
	for attempt := 1; ; attempt++ {
		err := work()
		if err == nil || !*mayRepeat || !lostRace(err) || attempt == maxRestarts {
			return err
		}
		s.takeBack(start, notices)
		s.closeStore()
		if attempt > eagerRestarts {
			if err := sleep(s.ctx(), rand.N(time.Duration(attempt)*restartBackoff)); err != nil {
				return err
			}
		}
	}
}

// lostRace reports whether a new transaction might succeed where this one failed.
func lostRace(err error) bool {
	return errors.Is(err, acyclic.ErrConflict) || errors.Is(err, acyclic.ErrStaleSchema) || errors.Is(err, acyclic.ErrDeadlock)
}

func sleep(ctx context.Context, duration time.Duration) error {
	select {
	case <-time.After(duration):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
