package session

import (
	"maps"
	"slices"
	"sync/atomic"
	"time"

	"github.com/warpsql/warpsql/sqlfront/internal/pgcatalog"
	"github.com/warpsql/warpsql/sqlfront/internal/settings"
)

var _ pgcatalog.Reporter = hooks{}

// activity is what other sessions may read of one without waiting for its call.
type activity struct {
	connected time.Time
	state     atomic.Uint32 // active, or else a transactionState
	statement atomic.Pointer[parsed]
	settings  atomic.Pointer[settings.Values]
}

// begin leaves out a very long statement, which an idle session would keep in memory.
func (a *activity) begin(statement *parsed) {
	if len(statement.Source) > maxCachedText {
		statement = emptyStatement
	}
	a.statement.Store(statement)
}

const active = uint32(failed) + 1

var stateNames = [...]string{
	noTransaction: "idle", implicit: "active", explicit: "idle in transaction", failed: "idle in transaction (aborted)", active: "active",
}

func (h hooks) Activity() []pgcatalog.Activity {
	var rows []pgcatalog.Activity
	for _, s := range h.session.engine.allSessions() {
		row := pgcatalog.Activity{
			ProcessID: int32(s.processID), DatabaseID: uint32(s.database.ID), Database: s.database.Name, User: s.user,
			State: stateNames[s.activity.state.Load()], Started: s.activity.connected,
		}
		row.Application, _ = s.activity.settings.Load().Get("application_name")
		if statement := s.activity.statement.Load(); statement != nil {
			row.Query = statement.outline()
		}
		rows = append(rows, row)
	}
	return rows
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
