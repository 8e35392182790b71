package pgcatalog

import (
	"strings"

	"github.com/warpsql/warpsql/sqlfront/internal/settings"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// Activity describes a session of this process, for pg_stat_activity.
type Activity struct {
	ProcessID                   int32
	DatabaseID, UserID          uint32
	Database, User, Application string
	// State is "active", "idle", "idle in transaction" that with " (aborted)", or empty if hidden.
	State, Query string
	// These are timestamps, or zero for none.
	Started, TransactionStarted, QueryStarted int64
}

// PreparedStatement describes a named statement, for pg_prepared_statements.
type PreparedStatement struct {
	Name, Text     string
	ParameterTypes []uint32
	FromSQL        bool
}

// Cursor describes an open portal, for pg_cursors.
type Cursor struct {
	Name, Text                   string
	Holdable, Binary, Scrollable bool
}

// Reporter is the part of a session that tells of itself and of the others.
type Reporter interface {
	AllSettings() []settings.Row
	Activity() []Activity
	Locks() ([]Lock, error)
	PreparedStatements() []PreparedStatement
	Cursors() []Cursor
}

// reported returns a rows function for a list that the session reports.
func reported[T any](list func(Reporter) []T, describe func(T) row) func(*query) {
	return func(q *query) {
		if reporter, ok := q.functions.Session.(Reporter); ok {
			for _, item := range list(reporter) {
				q.emit(describe(item))
			}
		}
	}
}

var sessionTables = []*table{
	{
		id: 12104, name: "pg_settings",
		columns: `name text, setting text, unit text, category text, short_desc text, extra_desc text, context text, vartype text,
			source text, min_val text, max_val text, enumvals _text, boot_val text, reset_val text, sourcefile text,
			sourceline int4, pending_restart bool`,
		rows: reported(Reporter.AllSettings, func(s settings.Row) row {
			setting, unit := s.InBaseUnit(s.Value)
			initial, _ := s.InBaseUnit(s.Default)
			return row{
				"name": text(s.Name), "setting": text(setting), "unit": optional(unit), "short_desc": text(s.Description), "context": text(pick(s.Fixed, "internal", "user")),
				"vartype": text(s.Type()), "source": text(pick(s.Value == s.Default, "default", "session")),
				"boot_val": text(initial), "reset_val": text(initial), "pending_restart": boolean(false),
			}
		}),
	},
	{
		id: 12222, name: "pg_stat_activity",
		columns: `datid oid, datname name, pid int4, leader_pid int4, usesysid oid, usename name, application_name text,
			client_addr inet, client_hostname text, client_port int4, backend_start timestamptz, xact_start timestamptz,
			query_start timestamptz, state_change timestamptz, wait_event_type text, wait_event text, state text, backend_xid xid,
			backend_xmin xid, query_id int8, query text, backend_type text`,
		rows: activityRows,
	},
	{
		id: 12095, name: "pg_prepared_statements",
		columns: "name text, statement text, prepare_time timestamptz, parameter_types _regtype, from_sql bool, generic_plans int8, custom_plans int8",
		rows: reported(Reporter.PreparedStatements, func(s PreparedStatement) row {
			return row{
				"name": text(s.Name), "statement": text(s.Text), "from_sql": boolean(s.FromSQL),
				"parameter_types": types.NewArray(mapped(s.ParameterTypes, oid)),
			}
		}),
	},
	{
		id: 12077, name: "pg_cursors",
		columns: "name text, statement text, is_holdable bool, is_binary bool, is_scrollable bool, creation_time timestamptz",
		rows: reported(Reporter.Cursors, func(c Cursor) row {
			return row{
				"name": text(c.Name), "statement": text(c.Text), "is_holdable": boolean(c.Holdable),
				"is_binary": boolean(c.Binary), "is_scrollable": boolean(c.Scrollable),
			}
		}),
	},
}

func activityRows(q *query) {
	awaited := map[int32]string{}
	if q.request.Used[q.source.positions["wait_event_type"]] || q.request.Used[q.source.positions["wait_event"]] {
		for _, l := range q.locks() {
			if l.Waiting {
				awaited[l.ProcessID] = l.Type
			}
		}
	}
	timestamp := func(t int64) types.Datum { return pick(t == 0, types.Null, integer(t)) }
	reported(Reporter.Activity, func(a Activity) row {
		var kind, event string
		if strings.HasPrefix(a.State, "idle") {
			kind, event = "Client", "ClientRead"
		} else if a.State == "active" && awaited[a.ProcessID] != "" {
			kind, event = "Lock", awaited[a.ProcessID]
		}
		return row{
			"datid": oid(a.DatabaseID), "datname": text(a.Database), "pid": integer(a.ProcessID), "usesysid": oid(a.UserID), "usename": text(a.User),
			"application_name": text(a.Application), "backend_start": timestamp(a.Started), "xact_start": timestamp(a.TransactionStarted),
			"query_start": timestamp(a.QueryStarted), "wait_event_type": optional(kind), "wait_event": optional(event),
			"state": optional(a.State), "query": text(a.Query), "backend_type": text("client backend"),
		}
	})(q)
}
