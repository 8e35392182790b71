package builtin

import (
	"cmp"
	"context"
	"errors"
	"hash/fnv"
	"time"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// MySQLSession is what a [Session] offers to the functions of MySQL's dialect.
type MySQLSession interface {
	Session
	MySQL() *MySQLState
	// NextRun takes count consecutive values of a sequence, and returns the first.
	NextRun(ctx context.Context, sequence uint32, count int64) (int64, error)
	// PassValue makes a sequence go on after value, unless it is past it.
	PassValue(ctx context.Context, sequence uint32, value int64) error
}

// MySQLState is what MySQL's dialect keeps for a session. Its zero value is ready.
type MySQLState struct {
	// Variables holds users' variables by "@name", and the system's that were set by name.
	Variables map[string]types.Datum

	// KeepsZeroIDs is the mode NO_AUTO_VALUE_ON_ZERO.
	KeepsZeroIDs bool

	lastInsertID, rowCount int64
	current                mysqlStatement
}

// mysqlStatement is what the running statement has done with AUTO_INCREMENT.
type mysqlStatement struct {
	// next begins the left values that were taken ahead for its rows.
	next, left int64
	// generated holds the ids given out, until a row is written with one: first.
	generated map[int64]bool
	first     int64
	// named is the argument of LAST_INSERT_ID, and latest the id of the last row written.
	named, latest int64
}

// BeginStatement starts an attempt at a statement.
func (s *MySQLState) BeginStatement() { s.current = mysqlStatement{} }

// EndStatement records a write's success, and returns the id to tell its client.
func (s *MySQLState) EndStatement(rowCount int64) int64 {
	s.rowCount, s.lastInsertID = rowCount, cmp.Or(s.current.first, s.lastInsertID)
	return cmp.Or(s.current.first, s.current.named, s.current.latest)
}

// withMySQLSession adapts the code of a function that needs the session.
func withMySQLSession(f func(c *Context, session MySQLSession, args []types.Datum) (types.Datum, error)) Nary {
	return func(c *Context, args []datum) (datum, error) {
		session, ok := c.Session.(MySQLSession)
		if !ok {
			return null, sqlerr.Unsupported("calling this function without a session")
		}
		return f(c, session, args)
	}
}

func defineMySQLSession() {
	withState := func(signature string, f func(s *MySQLState, args []datum) int64) {
		mysql(signature, withMySQLSession(func(_ *Context, session MySQLSession, args []datum) (datum, error) {
			return types.NewInt(f(session.MySQL(), args)), nil
		}))
	}
	withState("last_insert_id() int8 stable", func(s *MySQLState, _ []datum) int64 { return s.lastInsertID })
	withState("last_insert_id(int8) int8 volatile", func(s *MySQLState, args []datum) int64 {
		s.lastInsertID, s.current.named = args[0].Int(), args[0].Int()
		return s.lastInsertID
	})
	withState("row_count() int8 stable", func(s *MySQLState, _ []datum) int64 { return s.rowCount })
	withState("inserted(int8) int8 volatile", func(s *MySQLState, args []datum) int64 {
		if s.current.latest = args[0].Int(); s.current.generated[s.current.latest] {
			s.current.first, s.current.generated = s.current.latest, nil
		}
		return s.current.latest
	})
	mysql("auto_increment(regclass, int8, int8) int8 nonstrict volatile", withMySQLSession(autoIncrement))
	mysql("passing(regclass, int8) int8 volatile", withMySQLSession(func(c *Context, session MySQLSession, args []datum) (datum, error) {
		return args[1], session.PassValue(c.Statement, args[0].OID(), args[1].Int())
	}))
	mysql("invalid_view(text, text) bool volatile", func(_ *Context, view, query datum) (datum, error) {
		return null, sqlerr.New(sqlerr.ObjectNotInPrerequisiteState, "View '%s' references a table or view that was dropped", view.Text()).
			WithDetail("Its query was:%s", query.Text())
	})
	mysql("get_lock(text, float8) int4 volatile", withMySQLSession(takeNamedLock))
	mysql("release_lock(text) int4 volatile", withMySQLSession(func(c *Context, session MySQLSession, args []datum) (datum, error) {
		released, err := session.AdvisoryUnlock(c.Statement, namedLock(args[0]))
		return types.NewInt(types.NewBool(released).Int()), err
	}))
}

// autoIncrement takes a sequence, a row's given id, and the number of the
// statement's rows. Those get consecutive ids, as programs count from the first.
func autoIncrement(c *Context, session MySQLSession, args []datum) (_ datum, err error) {
	s, sequence, given := &session.MySQL().current, args[0].OID(), args[1].Int()
	if given != 0 || session.MySQL().KeepsZeroIDs && !args[1].IsNull() {
		if skipped := given + 1 - s.next; skipped > 0 {
			s.next, s.left = given+1, max(s.left-skipped, 0)
		}
		return args[1], session.PassValue(c.Statement, sequence, given)
	}
	if s.left == 0 {
		count := int64(1)
		if s.generated == nil && s.first == 0 {
			count = max(args[2].Int(), 1)
		}
		if s.next, err = session.NextRun(c.Statement, sequence, count); err != nil {
			return null, err
		}
		s.left = count
	}
	id := s.next
	s.next, s.left = id+1, s.left-1
	if s.first == 0 {
		if s.generated == nil {
			s.generated = map[int64]bool{}
		}
		s.generated[id] = true
	}
	return types.NewInt(id), nil
}

func namedLock(name datum) AdvisoryLock {
	hash := fnv.New64a()
	_, _ = hash.Write(name.Bytes()) // a hash takes all
	return AdvisoryLock{Key: int64(hash.Sum64())}
}

// takeNamedLock waits for some seconds, or for ever if they are negative.
func takeNamedLock(c *Context, session MySQLSession, args []datum) (datum, error) {
	const longestWait = 365 * 24 * time.Hour
	lock, seconds := namedLock(args[0]), args[1].Float()
	if seconds < 0 || seconds > longestWait.Seconds() {
		seconds = longestWait.Seconds()
	}
	ctx, cancel := context.WithTimeout(c.Statement, time.Duration(seconds*float64(time.Second)))
	defer cancel()
	taken, err := session.AdvisoryLock(c.Statement, lock, false)
	if !taken && err == nil && seconds > 0 {
		taken, err = session.AdvisoryLock(ctx, lock, true)
	}
	if errors.Is(err, context.DeadlineExceeded) && c.Statement.Err() == nil {
		taken, err = false, nil
	}
	return types.NewInt(types.NewBool(taken).Int()), err
}
