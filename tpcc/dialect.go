package tpcc

import (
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
