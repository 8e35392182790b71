package session

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// advisoryLocks are a session's advisory locks. Each is a reservation of a key
// that never has a record, so it excludes the sessions of every node, takes part
// in deadlock detection, and vanishes with its process.
type advisoryLocks struct {
	reservations *acyclic.Locks // nil before the first lock

	// mutex lets other sessions look. The session itself takes it only to write.
	mutex sync.Mutex
	// wanted is the lock that was asked for last.
	wanted builtin.AdvisoryLock
	// holds counts, for each key, how often each kind of lock has been taken on it.
	holds map[string]map[builtin.AdvisoryLock]int
}

func (s *Session) advisoryKey(lock builtin.AdvisoryLock) string {
	space := int64(0)
	if lock.Pair {
		space = 1
	}
	var ascending kv.Order
	return string(kv.Key(nil).AppendInt(int64(s.database.ID), ascending).AppendInt(space, ascending).AppendInt(lock.Key, ascending))
}

func (s *Session) takeAdvisoryLock(ctx context.Context, lock builtin.AdvisoryLock, wait bool) (bool, error) {
	a, key := &s.advisory, s.advisoryKey(lock)
	if a.reservations == nil {
		a.reservations = s.engine.db.NewLocks(s.processID)
	}
	if len(a.holds) >= maxNamed {
		return false, tooMany("advisory locks", maxNamed)
	}
	if !a.covers(key, lock) {
		a.want(lock)
		options := acyclic.ReserveOptions{Shared: lock.Shared, NoWait: !wait, Timeout: s.current.LockTimeout}
		err := a.reservations.Lock(ctx, advisoryLockSchema, kv.Key(key), options)
		if !wait && errors.Is(err, acyclic.ErrNotAvailable) {
			return false, nil
		}
		if errors.Is(err, acyclic.ErrDeadlock) {
			// Not the store's own error, which would have the statement restart
			// while the session still holds what the other party waits for.
			return false, sqlerr.New(sqlerr.DeadlockDetected, "deadlock detected")
		}
		if err != nil {
			return false, err
		}
	}
	a.add(key, lock)
	s.txn.locks = append(s.txn.locks, lock)
	return true, nil
}

func (a *advisoryLocks) want(lock builtin.AdvisoryLock) {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	a.wanted = lock
}

func (a *advisoryLocks) lastWanted() builtin.AdvisoryLock {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	return a.wanted
}

func (a *advisoryLocks) add(key string, lock builtin.AdvisoryLock) {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	if a.holds == nil {
		a.holds = map[string]map[builtin.AdvisoryLock]int{}
	}
	if a.holds[key] == nil {
		a.holds[key] = map[builtin.AdvisoryLock]int{}
	}
	a.holds[key][lock]++
}

// held lists each key once for each mode in which it is held.
func (a *advisoryLocks) held() (locks []builtin.AdvisoryLock) {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	for _, counts := range a.holds {
		first := len(locks)
		for lock := range counts {
			if lock.Transaction = false; !slices.Contains(locks[first:], lock) {
				locks = append(locks, lock)
			}
		}
	}
	return locks
}

func (a *advisoryLocks) covers(key string, wanted builtin.AdvisoryLock) bool {
	for held := range a.holds[key] {
		if wanted.Shared || !held.Shared {
			return true
		}
	}
	return false
}

// release undoes one taking of a lock, and reports whether there was one. A key
// stays reserved, at its strongest, until its last lock is released.
func (a *advisoryLocks) release(key string, lock builtin.AdvisoryLock) bool {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	counts := a.holds[key]
	if counts[lock] == 0 {
		return false
	}
	if counts[lock]--; counts[lock] == 0 {
		delete(counts, lock)
	}
	if len(counts) == 0 {
		delete(a.holds, key)
		a.reservations.Unlock(advisoryLockSchema, kv.Key(key))
	}
	return true
}

func (a *advisoryLocks) releaseAllOfSession() {
	for key, counts := range a.holds {
		for lock := range counts {
			for !lock.Transaction && a.release(key, lock) {
			}
		}
	}
}

func (a *advisoryLocks) close() {
	if a.reservations != nil {
		a.reservations.UnlockAll()
	}
}

// releaseTransactionLocks releases those of the transaction's locks, from the
// given one on, that end with it. The session keeps the others.
func (s *Session) releaseTransactionLocks(from int) {
	for _, lock := range slices.Backward(s.txn.locks[from:]) {
		if lock.Transaction {
			s.advisory.release(s.advisoryKey(lock), lock)
		}
	}
	s.txn.locks = s.txn.locks[:from]
}

// releaseSessionLocks releases the others, for a statement that will take them again.
func (s *Session) releaseSessionLocks(from int) {
	for _, lock := range s.txn.locks[from:] {
		if !lock.Transaction {
			s.advisory.release(s.advisoryKey(lock), lock)
		}
	}
}
