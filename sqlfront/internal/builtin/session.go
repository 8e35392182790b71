package builtin

import (
	"context"
	"math"
	"runtime"
	"time"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/types/datetime"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// void is the one value of the type void.
var void = types.NewText("")

func defineSessionFunctions() {
	defineIdentity()
	defineSequences()
	defineAdvisoryLocks()
	function("current_setting(text) text stable", currentSetting)
	function("current_setting(text, bool) text stable", currentSetting)
	function("set_config(text, text, bool) text nonstrict volatile", setConfig)
	function("pg_notify(text, text) void nonstrict volatile", func(c *Context, channel, payload datum) (datum, error) {
		if channel.Text() == "" {
			return null, invalidParameter("channel name cannot be empty")
		}
		return void, c.Session.Notify(channel.Text(), payload.Text())
	})
	function("pg_sleep(float8) void volatile", func(c *Context, seconds datum) (datum, error) {
		return void, sleep(c.Statement, seconds.Float())
	})
	function("pg_sleep_for(interval) void volatile", func(c *Context, duration datum) (datum, error) {
		days, micros := duration.Interval().Span()
		return void, sleep(c.Statement, float64(days)*86400+float64(micros)/1e6)
	})
	function("pg_sleep_until(timestamptz) void volatile", func(c *Context, end datum) (datum, error) {
		return void, sleep(c.Statement, (float64(end.Int())-float64(datetime.FromTime(time.Now())))/1e6)
	})
	function("pg_typeof(any) regtype nonstrict stable", func(call Call) Nary { return constant(types.NewOID(call.Args[0].OID)) })
}

func defineIdentity() {
	name := func(get func(Session) string) Nary {
		return func(c *Context, _ []datum) (datum, error) { return types.NewText(get(c.Session)), nil }
	}
	function("version() text stable", constant(types.NewText(
		"PostgreSQL 15.0 (WarpSQL) on "+runtime.GOARCH+"-"+runtime.GOOS+", compiled by "+runtime.Version()+", 64-bit")))
	function("getdatabaseencoding|pg_client_encoding() name stable", constant(types.NewText("UTF8")))
	function("current_database() name stable", name(Session.Database))
	function("current_user|getpgusername() name stable", name(Session.User))
	function("session_user() name stable", name(Session.SessionUser))
	function("pg_backend_pid() int4 stable", func(c *Context, _ []datum) (datum, error) {
		return newInt(int(c.Session.ProcessID())), nil
	})
	function("current_schemas(bool) name[] stable", currentSchemas)
	function("current_schema() name stable", func(c *Context, _ []datum) (datum, error) {
		schemas, err := currentSchemas(c, types.NewBool(false))
		return schemas.Array().At(1), err
	})
}

func currentSchemas(c *Context, includeImplicit datum) (datum, error) {
	schemas, err := c.Session.Schemas(includeImplicit.Bool())
	names := make([]datum, len(schemas))
	for i, schema := range schemas {
		names[i] = types.NewText(schema)
	}
	return types.NewArray(names), err
}

func defineSequences() {
	function("nextval(regclass) int8 volatile", func(c *Context, sequence datum) (datum, error) {
		return types.IntResult(c.Session.NextValue(c.Statement, sequence.OID()))
	})
	function("currval(regclass) int8 volatile", func(c *Context, sequence datum) (datum, error) {
		return types.IntResult(c.Session.CurrentValue(c.Statement, sequence.OID()))
	})
	function("lastval() int8 volatile", func(c *Context, _ []datum) (datum, error) {
		return types.IntResult(c.Session.LastValue())
	})
	setValue := func(c *Context, args []datum) (datum, error) {
		called := optional(args, 2, types.NewBool(true)).Bool()
		return args[1], c.Session.SetValue(c.Statement, args[0].OID(), args[1].Int(), called)
	}
	function("setval(regclass, int8) int8 volatile", setValue)
	function("setval(regclass, int8, bool) int8 volatile", setValue)
}

func defineAdvisoryLocks() {
	for _, key := range []string{"(int8) ", "(int4, int4) "} {
		for _, mode := range []string{"", "_shared"} {
			session := AdvisoryLock{Shared: mode != ""}
			transaction := AdvisoryLock{Shared: mode != "", Transaction: true}
			function("pg_advisory_lock"+mode+key+"void volatile", session.take(true))
			function("pg_advisory_xact_lock"+mode+key+"void volatile", transaction.take(true))
			function("pg_try_advisory_lock"+mode+key+"bool volatile", session.take(false))
			function("pg_try_advisory_xact_lock"+mode+key+"bool volatile", transaction.take(false))
			function("pg_advisory_unlock"+mode+key+"bool volatile", session.release)
		}
	}
	function("pg_advisory_unlock_all() void volatile", func(c *Context, _ []datum) (datum, error) {
		return void, c.Session.AdvisoryUnlockAll(c.Statement)
	})
}

func (lock AdvisoryLock) withKey(args []datum) AdvisoryLock {
	if lock.Key, lock.Pair = args[0].Int(), len(args) == 2; lock.Pair {
		lock.Key = lock.Key<<32 | int64(uint32(args[1].Int()))
	}
	return lock
}

func (lock AdvisoryLock) take(wait bool) Nary {
	return func(c *Context, args []datum) (datum, error) {
		taken, err := c.Session.AdvisoryLock(c.Statement, lock.withKey(args), wait)
		if wait {
			return void, err
		}
		return types.NewBool(taken), err
	}
}

func (lock AdvisoryLock) release(c *Context, args []datum) (datum, error) {
	held, err := c.Session.AdvisoryUnlock(c.Statement, lock.withKey(args))
	return types.NewBool(held), err
}

func currentSetting(c *Context, args []datum) (datum, error) {
	value, found := c.Session.Setting(args[0].Text())
	switch missingOK := optional(args, 1, null).Bool(); {
	case found:
		return types.NewText(value), nil
	case missingOK:
		return null, nil
	}
	return null, sqlerr.New(sqlerr.UndefinedObject, `unrecognized configuration parameter "%s"`, args[0].Text())
}

func setConfig(c *Context, args []datum) (datum, error) {
	if args[0].IsNull() {
		return null, sqlerr.New(sqlerr.NullValueNotAllowed, "SET requires parameter name")
	}
	if err := c.Session.SetSetting(args[0].Text(), args[1].Text(), args[2].Bool()); err != nil {
		return null, err
	}
	return currentSetting(c, args[:1])
}

func sleep(ctx context.Context, seconds float64) error {
	if positive := seconds > 0; !positive {
		return nil
	}
	timer := time.NewTimer(time.Duration(min(seconds, math.MaxInt32) * float64(time.Second)))
	defer timer.Stop()
	select {
	case <-timer.C:
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}
