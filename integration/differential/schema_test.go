package differential

import (
	"fmt"
	"slices"
	"strings"
)

// kind is a group of types whose values can be compared with each other.
type kind int

const (
	integer kind = iota
	text
	decimal
	boolean
	kindCount
)

// column is an expression that is in scope.
type column struct {
	sql  string
	kind kind
}

// Every table has these columns, so that it differs from the others only in its
// keys, indexes and rows.
var tableColumns = []column{{"id", integer}, {"a", integer}, {"b", integer}, {"c", integer}, {"s", text}, {"n", decimal}, {"f", boolean}}

const tableCount = 4

// The values are few, so that rows often match.
var literals = [kindCount][]string{
	integer: {"0", "1", "2", "3", "4", "5", "7", "(-1)"},
	text:    {"''", "'a'", "'ab'", "'abc'", "'Ab'", "'b'", "'B'", "'é'"},
	decimal: {"0.0", "0.5", "1.0", "2.0", "(-1.5)", "10.0"},
	boolean: {"true", "false"},
}

var typeNames = [kindCount]string{integer: "int", text: "text", decimal: "numeric", boolean: "boolean"}

// schema returns the statements that create and fill the tables.
func (g *generator) schema() (statements []string) {
	for i := range tableCount {
		name := fmt.Sprintf("t%d", i)
		key := g.oneOf("", "id", "id", "a, id", "s, id", "a, b, id")
		definition := "id int NOT NULL, a int, b smallint, c bigint, s varchar(8), n numeric(6, 1), f boolean"
		if key != "" {
			definition += ", PRIMARY KEY (" + key + ")"
		}
		statements = append(statements, fmt.Sprintf("CREATE TABLE %s (%s)", name, definition))
		for range g.IntN(5) {
			statements = append(statements, g.index(name))
		}
		for id := range []int{0, 1, 6, 9, 12, 12, 15, 18}[g.IntN(8)] {
			statements = append(statements, fmt.Sprintf("INSERT INTO %s VALUES (%s)", name, g.row(id, strings.Split(key, ", "))))
		}
		if g.chance(20) {
			statements = append(statements, "ANALYZE "+name)
		}
	}
	return statements
}

func (g *generator) row(id int, required []string) string {
	values := []string{fmt.Sprint(id)}
	for _, c := range tableColumns[1:] {
		if !slices.Contains(required, c.sql) && g.chance(20) {
			values = append(values, "NULL")
		} else {
			values = append(values, g.oneOf(literals[c.kind]...))
		}
	}
	return strings.Join(values, ", ")
}

func (g *generator) index(table string) string {
	keys := g.several(1, 3, func() string { return g.oneOf("a", "b", "c", "s", "n", "f", "(a + b)", "lower(s)") + g.direction() })
	unique, predicate := "", ""
	if g.chance(20) {
		unique, keys = "UNIQUE ", append(keys, "id"+g.direction())
	}
	if g.chance(25) {
		predicate = " WHERE " + g.oneOf("f", "NOT f", "a IS NOT NULL", "b > 2", "a <> 1", "s IS NULL", "a IN (1, 2)")
	}
	return fmt.Sprintf("CREATE %sINDEX ON %s (%s)%s", unique, table, strings.Join(keys, ", "), predicate)
}

func (g *generator) direction() string {
	return g.oneOf("", "", "", " DESC", " DESC", " NULLS FIRST", " DESC NULLS LAST")
}
