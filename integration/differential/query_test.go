package differential

import (
	"fmt"
	"slices"
	"strings"
)

// relation is a FROM item, or the name of a CTE.
type relation struct {
	sql     string
	columns scope
}

func qualified(alias string, columns scope) scope {
	result := slices.Clone(columns)
	for i := range result {
		result[i].sql = alias + "." + result[i].sql
	}
	return result
}

func (g *generator) kinds() []kind {
	kinds := []kind{integer}
	for range g.IntN(3) {
		kinds = append(kinds, g.kind())
	}
	return kinds
}

// outputs names the columns of a query, and returns the list for an alias.
func outputs(kinds []kind) (columns scope, list string) {
	var names []string
	for i, k := range kinds {
		names = append(names, fmt.Sprint("x", i))
		columns = append(columns, column{names[i], k})
	}
	return columns, "(" + strings.Join(names, ", ") + ")"
}

func (g *generator) table() relation {
	alias := g.name("r")
	return relation{fmt.Sprintf("t%d %s", g.IntN(tableCount), alias), qualified(alias, tableColumns)}
}

// source returns one FROM item, which may read outer, and as LATERAL, the items before it.
func (g *generator) source(outer, before scope) relation {
	alias := g.name("r")
	switch roll := g.IntN(100); {
	case roll < 20 && g.depth > 0:
		kinds, lateral := g.kinds(), ""
		if before != nil && g.chance(50) {
			outer, lateral = slices.Concat(outer, before), "LATERAL "
		}
		columns, list := outputs(kinds)
		query := g.nested(func() string { return g.query(outer, kinds) })
		return relation{fmt.Sprintf("%s(%s) %s%s", lateral, query, alias, list), qualified(alias, columns)}
	case roll < 23:
		return relation{fmt.Sprintf("generate_series(1, least(%s, 3)::int) %s(x0)", g.column(before, integer), alias), scope{{alias + ".x0", integer}}}
	case roll < 26:
		rows := g.several(1, 4, func() string { return "(" + g.literal(integer) + ", " + g.literal(text) + ")" })
		return relation{fmt.Sprintf("(VALUES %s) %s(x0, x1)", strings.Join(rows, ", "), alias), scope{{alias + ".x0", integer}, {alias + ".x1", text}}}
	case roll < 60 && len(g.ctes) > 0:
		cte := g.ctes[g.IntN(len(g.ctes))]
		return relation{cte.sql + " " + alias, qualified(alias, cte.columns)}
	}
	return g.table()
}

func (g *generator) from(outer scope) relation {
	result := g.source(outer, nil)
	for joins := 0; joins <= g.depth && g.chance(45); joins++ {
		kind := g.oneOf("JOIN", "JOIN", "JOIN", "LEFT JOIN", "LEFT JOIN", "RIGHT JOIN", "FULL JOIN")
		before := result.columns
		if kind == "RIGHT JOIN" || kind == "FULL JOIN" {
			before = nil
		}
		right := g.source(outer, before)
		if g.chance(15) {
			inner := g.table()
			on := g.link(right.columns, inner.columns)
			right = relation{fmt.Sprintf("(%s %s %s ON %s)", right.sql, g.oneOf("JOIN", "LEFT JOIN"), inner.sql, on), slices.Concat(right.columns, inner.columns)}
		}
		both, on := slices.Concat(result.columns, right.columns), g.link(result.columns, right.columns)
		if kind == "FULL JOIN" {
			on = g.column(result.columns, integer) + " = " + g.column(right.columns, integer)
		}
		if g.chance(35) {
			on += " AND " + g.condition(both)
		}
		result = relation{fmt.Sprintf("%s %s %s ON %s", result.sql, kind, right.sql, on), both}
	}
	return result
}

// body returns FROM and WHERE, and the columns that FROM gives.
func (g *generator) body(outer scope) relation {
	from := g.from(outer)
	var conditions []string
	if outer != nil && g.chance(80) {
		conditions = append(conditions, g.link(outer, from.columns))
	}
	conditions = append(conditions, g.several(0, 1, func() string { return g.condition(from.columns) })...)
	if outer != nil && g.chance(15) {
		conditions = append(conditions, g.condition(slices.Concat(outer, from.columns)))
	}
	if from.sql = "FROM " + from.sql; conditions != nil {
		from.sql += " WHERE " + strings.Join(conditions, " AND ")
	}
	return from
}

func selectList(kinds []kind, item func(kind) string) string {
	items := make([]string, len(kinds))
	for i, k := range kinds {
		items[i] = item(k)
	}
	return strings.Join(items, ", ")
}

// totalOrder sorts by all the output columns, the first one first.
func (g *generator) totalOrder(kinds []kind) string {
	keys, shared := make([]string, len(kinds)), g.direction()
	for i := range kinds {
		keys[i] = fmt.Sprint(i+1) + g.oneOf(shared, shared, g.direction())
	}
	return " ORDER BY " + strings.Join(keys, ", ")
}

func (g *generator) limit() string {
	return fmt.Sprintf(" LIMIT %d%s", g.IntN(6), g.oneOf("", "", " OFFSET 1", " OFFSET 3"))
}

func (g *generator) scalarQuery(outer scope, k kind) string {
	body := g.body(outer)
	if g.chance(50) {
		return fmt.Sprintf("SELECT %s %s", g.aggregate(body.columns, k, false), body.sql)
	}
	return fmt.Sprintf("SELECT %s %s%s LIMIT 1", g.column(body.columns, k), body.sql, g.totalOrder([]kind{k}))
}

// query returns a query with columns of the given kinds.
func (g *generator) query(outer scope, kinds []kind) string {
	switch roll := g.IntN(100); {
	case roll < 8 && g.depth > 0:
		side := func() string { return g.query(outer, kinds) }
		operation := g.oneOf("UNION", "UNION", "INTERSECT", "EXCEPT") + g.oneOf("", " ALL")
		return fmt.Sprintf("(%s) %s (%s)", g.nested(side), operation, g.nested(side))
	case roll < 15 && g.depth > 0:
		return g.with(outer, kinds)
	case roll < 30:
		return g.grouped(outer, kinds)
	}
	body := g.body(outer)
	value := func(k kind) string { return g.value(body.columns, k) }
	switch roll := g.IntN(100); {
	case roll < 10:
		return fmt.Sprintf("SELECT DISTINCT %s %s", selectList(kinds, value), body.sql)
	case roll < 15:
		return fmt.Sprintf("SELECT DISTINCT ON (1) %s %s%s", selectList(kinds, value), body.sql, g.totalOrder(kinds))
	case roll < 35:
		return fmt.Sprintf("SELECT %s %s%s%s", selectList(kinds, value), body.sql, g.totalOrder(kinds), g.limit())
	case roll < 45:
		value = func(k kind) string { return g.oneOf(g.column(body.columns, k), g.windowCall(body.columns, k)) }
	case roll < 55:
		value = func(k kind) string { return g.value(slices.Concat(outer, body.columns), k) }
	}
	return fmt.Sprintf("SELECT %s %s", selectList(kinds, value), body.sql)
}

func (g *generator) grouped(outer scope, kinds []kind) string {
	body := g.body(outer)
	var keys scope
	var names []string
	for range g.IntN(3) {
		keys = append(keys, body.columns[g.IntN(len(body.columns))])
		names = append(names, keys[len(keys)-1].sql)
	}
	// The leading aggregate keeps the query grouped, whatever the other items are.
	items := 0
	list := selectList(kinds, func(k kind) string {
		if items++; items == 1 && (keys == nil || g.chance(50)) || items > 1 && g.chance(50) {
			return g.aggregate(body.columns, k, false)
		}
		return g.column(keys, k)
	})
	query := fmt.Sprintf("SELECT %s %s", list, body.sql)
	if keys != nil {
		query += " GROUP BY " + fmt.Sprintf(g.oneOf("%s", "%s", "%s", "ROLLUP (%s)", "CUBE (%s)"), strings.Join(names, ", "))
	}
	if g.chance(25) {
		query += fmt.Sprintf(" HAVING %s %s %s", g.oneOf(g.column(keys, integer), g.aggregate(body.columns, integer, false)), g.operator(), g.literal(integer))
	}
	return query
}

func (g *generator) with(outer scope, kinds []kind) string {
	name, own := g.name("w"), g.kinds()
	columns, list := outputs(own)
	definition := fmt.Sprintf("%s%s AS %s(%s)", name, list, g.oneOf("", "", "MATERIALIZED "), g.nested(func() string { return g.query(outer, own) }))
	if g.chance(25) {
		columns = scope{{"x0", integer}}
		definition = fmt.Sprintf("RECURSIVE %s(x0) AS (SELECT %s::int UNION SELECT next.%s::int FROM %[1]s JOIN t%[4]d next ON next.%[5]s = %[1]s.x0)",
			name, g.column(outer, integer), g.oneOf("a", "b"), g.IntN(tableCount), g.oneOf("id", "c"))
	}
	g.ctes = append(g.ctes, relation{name, columns})
	defer func() { g.ctes = g.ctes[:len(g.ctes)-1] }()
	_, list = outputs(kinds)
	return fmt.Sprintf("WITH %s SELECT * FROM (%s) %s%s", definition, g.query(outer, kinds), g.name("r"), list)
}

// statement is SQL whose rows, if ordered, must come in the same order too.
type statement struct {
	sql     string
	ordered bool

	// writes runs it in a transaction that is rolled back.
	writes bool

	// simple sends it by the simple protocol, where its literals may become parameters.
	simple bool
}

func (g *generator) statement() statement {
	g.names, g.depth = 0, g.IntN(3)
	switch roll := g.IntN(100); {
	case roll < 8:
		return statement{sql: g.write(), writes: true}
	case roll < 30:
		return statement{sql: g.indexedQuery(), ordered: true}
	}
	return statement{sql: g.query(nil, g.kinds())}
}

// indexedQuery filters and sorts one table, as its indexes might.
func (g *generator) indexedQuery() string {
	table := g.table()
	alias, _, _ := strings.Cut(table.columns[0].sql, ".")
	key := func() string {
		return strings.ReplaceAll(g.oneOf("@id", "@a", "@a", "@b", "@c", "@s", "@n", "@f", "@a + @b", "lower(@s)"), "@", alias+".")
	}
	conditions := append(g.several(0, 2, func() string { return g.comparison(table.columns) }), "true")
	if g.chance(15) {
		conditions = append(conditions, fmt.Sprintf(g.oneOf("%s.a + %[1]s.b < 6", "lower(%s.s) = 'ab'", "%s.b > 3"), alias))
	}
	keys := g.several(1, 3, key)
	list := strings.Join(keys, ", ")
	return fmt.Sprintf("SELECT %s FROM %s WHERE %s%s%s", list, table.sql, strings.Join(conditions, " AND "),
		g.totalOrder(make([]kind, len(keys))), g.oneOf("", g.limit()))
}

// write changes columns that no key covers, or deletes.
func (g *generator) write() string {
	table, other := g.table(), g.table()
	where, joined := g.condition(table.columns), ""
	if g.chance(30) {
		where, joined = where+" AND "+g.link(table.columns, other.columns), other.sql
	}
	returning := " RETURNING " + g.value(table.columns, g.kind()) + ", " + table.columns[0].sql
	clause := func(keyword string) string {
		if joined == "" {
			return ""
		}
		return " " + keyword + " " + joined
	}
	if g.chance(40) {
		return fmt.Sprintf("DELETE FROM %s%s WHERE %s%s", table.sql, clause("USING"), where, returning)
	}
	return fmt.Sprintf("UPDATE %s SET c = %s, f = %s%s WHERE %s%s", table.sql,
		g.value(table.columns, integer), g.value(table.columns, boolean), clause("FROM"), where, returning)
}
