package tpcc

import (
	"database/sql"
	"strconv"
	"strings"
)

// Dialect is the flavour of SQL that a database speaks.
type Dialect int

// The supported dialects.
const (
	PostgreSQL Dialect = iota
	MySQL
	SQLite
)

// render turns a statement written with ? parameters into the dialect's form.
func (d Dialect) render(statement string) string {
	switch d {
	case MySQL:
		return strings.ReplaceAll(statement, " timestamp", " datetime")
	case SQLite:
		// SQLite's one writer already holds every row.
		return strings.TrimSuffix(statement, " FOR UPDATE")
	default:
		return numberParameters(statement)
	}
}

func numberParameters(statement string) string {
	var numbered strings.Builder
	for i, piece := range strings.Split(statement, "?") {
		if i > 0 {
			numbered.WriteString("$" + strconv.Itoa(i))
		}
		numbered.WriteString(piece)
	}
	return numbered.String()
}

var isolationLevels = map[sql.IsolationLevel]string{
	sql.LevelReadUncommitted: "READ UNCOMMITTED", sql.LevelReadCommitted: "READ COMMITTED",
	sql.LevelRepeatableRead: "REPEATABLE READ", sql.LevelSerializable: "SERIALIZABLE",
}

// begin returns the statements that start a transaction.
func (d Dialect) begin(isolation sql.IsolationLevel, readOnly bool) []string {
	level, access := "ISOLATION LEVEL "+isolationLevels[isolation], ""
	if readOnly {
		access = " READ ONLY"
	}
	switch {
	case d == PostgreSQL:
		return []string{"BEGIN " + level + access}
	case d == MySQL:
		return []string{"SET TRANSACTION " + level, "START TRANSACTION" + access}
	case readOnly:
		return []string{"BEGIN"}
	}
	// SQLite's writers queue only if they ask for its lock before they read.
	return []string{"BEGIN IMMEDIATE"}
}
