package session

import (
	"maps"
	"slices"
	"sync/atomic"
	"time"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/pgcatalog"
	"github.com/warpsql/warpsql/sqlfront/internal/settings"
	"github.com/warpsql/warpsql/sqlfront/internal/types/datetime"
)

var _ pgcatalog.Reporter = hooks{}

// activity is what other sessions may read of one without waiting for its call.
type activity struct {
	connected  time.Time
	committing atomic.Bool
	inCall     atomic.Bool
	state      atomic.Uint32 // the transactionState after the last call
	statement  atomic.Pointer[parsed]
	settings   atomic.Pointer[settings.Values]
	// These are timestamps of SQL, and zero before the first statement.
	transactionStart, statementStart atomic.Int64
}

// begin leaves out a very long statement, which an idle session would keep in memory.
func (a *activity) begin(statement *parsed, times *builtin.Context) {
	if len(statement.Source) > maxCachedText {
		statement = emptyStatement
	}
	a.statement.Store(statement)
	a.transactionStart.Store(times.TransactionTime)
	a.statementStart.Store(times.StatementTime)
}

var stateNames = [...]string{
	noTransaction: "idle", implicit: "active", explicit: "idle in transaction", failed: "idle in transaction (aborted)",
}

func (a *activity) stateName() string {
	if a.inCall.Load() {
		return "active"
	}
	return stateNames[a.state.Load()]
}

func (h hooks) Activity() []pgcatalog.Activity {
	var rows []pgcatalog.Activity
	// The role is read afresh, as it may have been demoted since the session began. In doubt it is none.
	superuser, _ := h.Resolver().IsSuperuser(h.session.ctx())
	for _, s := range h.session.engine.allSessions() {
		rows = append(rows, s.report(superuser || s.userID == h.Resolver().Role().ID))
	}
	return rows
}

// report may be called by any session. Only its user and superusers learn what it is doing.
func (s *Session) report(entitled bool) pgcatalog.Activity {
	a := &s.activity
	row := pgcatalog.Activity{ProcessID: int32(s.processID), DatabaseID: uint32(s.database.ID), Database: s.database.Name, UserID: uint32(s.userID), User: s.user}
	row.Application, _ = a.settings.Load().Get("application_name")
	if !entitled {
		row.Query = "<insufficient privilege>"
		return row
	}
	row.State, row.Started, row.QueryStarted = a.stateName(), datetime.FromTime(a.connected), a.statementStart.Load()
	if row.State != stateNames[noTransaction] {
		row.TransactionStarted = a.transactionStart.Load()
	}
	if statement := a.statement.Load(); statement != nil {
		row.Query = statement.outline()
	}
	return row
}

func (h hooks) AllSettings() []settings.Row {
	rows := h.session.current.Rows()
	for i := range rows {
		rows[i].Value, _ = h.Setting(rows[i].Name)
	}
	return rows
}

func (h hooks) PreparedStatements() []pgcatalog.PreparedStatement {
	var rows []pgcatalog.PreparedStatement
	for _, name := range slices.Sorted(maps.Keys(h.session.prepared)) {
		s := h.session.prepared[name]
		rows = append(rows, pgcatalog.PreparedStatement{Name: name, Text: s.parsed.Text, ParameterTypes: s.parameterOIDs, FromSQL: s.fromSQL})
	}
	return rows
}

func (h hooks) Cursors() []pgcatalog.Cursor {
	var rows []pgcatalog.Cursor
	for _, name := range slices.Sorted(maps.Keys(h.session.portals.named)) {
		p := h.session.portals.named[name]
		rows = append(rows, pgcatalog.Cursor{Name: name, Text: p.parsed.Text, Holdable: p.cursor.hold, Scrollable: p.cursor.keepBytes > 0})
	}
	return rows
}
