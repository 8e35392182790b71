package differential

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// generator writes statements whose results do not depend on the plan: nothing
// in them can fail for only some rows, and each LIMIT follows a total order.
type generator struct {
	*rand.Rand
	names int

	// depth is how many more levels of subquery may be nested.
	depth int
	ctes  []relation
}

// scope is the columns that an expression may read.
type scope []column

func (g *generator) chance(percent int) bool { return g.IntN(100) < percent }

func (g *generator) oneOf(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g *generator) several(least, most int, item func() string) (items []string) {
	for range least + g.IntN(most-least+1) {
		items = append(items, item())
	}
	return items
}

func (g *generator) name(prefix string) string {
	g.names++
	return fmt.Sprint(prefix, g.names)
}

func (g *generator) kind() kind {
	return []kind{integer, integer, integer, integer, text, text, decimal, boolean}[g.IntN(8)]
}

func (g *generator) literal(k kind) string {
	if g.chance(5) {
		return "NULL::" + typeNames[k]
	}
	if k == text {
		return g.oneOf(literals[k]...) + "::text"
	}
	return g.oneOf(literals[k]...)
}

// column returns a column of the kind, or a literal if there is none.
func (g *generator) column(s scope, k kind) string {
	var choices []string
	for _, c := range s {
		if c.kind == k {
			choices = append(choices, c.sql)
		}
	}
	if choices == nil {
		return g.literal(k)
	}
	return g.oneOf(choices...)
}

func (g *generator) value(s scope, k kind) string {
	operand := func() string { return g.value(s, k) }
	switch roll := g.IntN(100); {
	case roll < 62:
		return g.column(s, k)
	case roll < 76:
		return g.literal(k)
	case roll < 79:
		return fmt.Sprintf("%s(%s, %s)", g.oneOf("coalesce", "nullif", "greatest", "least"), operand(), operand())
	case roll < 81:
		return fmt.Sprintf("CASE WHEN %s THEN %s ELSE %s END", g.comparison(s), operand(), operand())
	case roll < 82:
		return fmt.Sprintf("CASE %s WHEN %s THEN %s END", g.value(s, integer), g.literal(integer), operand())
	case roll < 88 && g.depth > 0:
		return "(" + g.nested(func() string { return g.scalarQuery(s, k) }) + ")"
	case k == text:
		return g.oneOf("lower("+operand()+")", "("+operand()+" || 'b')")
	case k == boolean:
		return "(" + g.comparison(s) + ")"
	}
	return fmt.Sprintf("(%s %s %s)", operand(), g.oneOf("+", "+", "-"), g.column(s, k))
}

func (g *generator) nested(query func() string) string {
	g.depth--
	defer func() { g.depth++ }()
	return query()
}

func (g *generator) operator() string {
	return g.oneOf("=", "=", "=", "=", "<", "<=", ">", ">=", "<>")
}

// comparison returns a condition of the sort that an index can serve.
func (g *generator) comparison(s scope) string {
	k := g.kind()
	left, not := g.column(s, k), g.oneOf("", "", "", "NOT ")
	list := func() string { return strings.Join(g.several(1, 9, func() string { return g.literal(k) }), ", ") }
	switch g.IntN(16) {
	case 0:
		return fmt.Sprintf("%s IS %sNULL", left, g.oneOf("", "NOT "))
	case 1:
		return fmt.Sprintf("%s %sIN (%s)", left, not, list())
	case 2:
		return fmt.Sprintf("%s %s %s (ARRAY[%s])", left, g.operator(), g.oneOf("ANY", "ANY", "ALL"), list())
	case 3:
		return fmt.Sprintf("%s %sBETWEEN %s AND %s", left, not, g.literal(k), g.value(s, k))
	case 4:
		if g.chance(30) {
			return fmt.Sprintf("%s ~ %s", g.column(s, text), g.oneOf("'^ab'", "'^(ab)$'", "'^ab?'", "'^a|b'"))
		}
		return fmt.Sprintf("%s %sLIKE %s", g.column(s, text), not, g.oneOf("'a%'", "'ab%'", "'a_'", "'%b'", "'é%'", "'b'"))
	case 5:
		return fmt.Sprintf("(%s, %s) %s (%s, %s)", left, g.column(s, integer), g.operator(), g.literal(k), g.value(s, integer))
	case 6:
		return fmt.Sprintf("%s IS %sDISTINCT FROM %s", left, g.oneOf("", "NOT "), g.value(s, k))
	case 7:
		return not + g.column(s, boolean) + g.oneOf("", "", " IS TRUE", " IS NOT FALSE")
	case 8, 9, 10:
		return fmt.Sprintf("%s %s %s", g.value(s, k), g.operator(), g.value(s, k))
	}
	return fmt.Sprintf("%s %s %s", left, g.operator(), g.literal(k))
}

func (g *generator) condition(s scope) string {
	switch roll := g.IntN(100); {
	case roll < 20:
		return fmt.Sprintf("%s AND %s", g.condition(s), g.condition(s))
	case roll < 32:
		return fmt.Sprintf("(%s OR %s)", g.condition(s), g.condition(s))
	case roll < 36:
		return "NOT (" + g.condition(s) + ")"
	case roll < 56 && g.depth > 0:
		return g.nested(func() string { return g.subqueryTest(s) })
	}
	return g.comparison(s)
}

func (g *generator) subqueryTest(s scope) string {
	k, not, outer := g.kind(), g.oneOf("", "", "NOT "), s
	if g.chance(40) {
		outer = nil
	}
	switch g.IntN(6) {
	case 0, 1:
		return fmt.Sprintf("%sEXISTS (%s)", not, g.query(s, []kind{k}))
	case 2:
		return fmt.Sprintf("%s %s %s (%s)", g.value(s, k), g.operator(), g.oneOf("ANY", "ALL"), g.query(outer, []kind{k}))
	case 3:
		return fmt.Sprintf("(%s, %s) %sIN (%s)", g.column(s, k), g.column(s, integer), not, g.query(outer, []kind{k, integer}))
	}
	return fmt.Sprintf("%s %sIN (%s)", g.column(s, k), not, g.query(outer, []kind{k}))
}

// link returns a condition that relates two scopes, mostly by an equality.
func (g *generator) link(left, right scope) string {
	k := g.kind()
	return fmt.Sprintf("%s %s %s", g.column(left, k), g.oneOf("=", "=", "=", g.operator()), g.column(right, k))
}

func (g *generator) aggregate(s scope, k kind, windowed bool) string {
	argument, distinct := g.column(s, k), g.oneOf("", "", "DISTINCT ")
	if windowed {
		distinct = ""
	}
	call := fmt.Sprintf("%s(%s%s)", g.oneOf("min", "max"), distinct, argument)
	switch {
	case k == boolean:
		call = fmt.Sprintf("%s(%s)", g.oneOf("bool_and", "bool_or"), argument)
	case k == integer && g.chance(50):
		call = g.oneOf("count(*)", fmt.Sprintf("count(%s%s)", distinct, g.column(s, g.kind())))
	case k == decimal && g.chance(50):
		call = fmt.Sprintf("sum(%s%s)", distinct, argument)
	case k == text && !windowed && g.chance(30):
		call = fmt.Sprintf("string_agg(%s%s::text, ',' ORDER BY %[2]s::text%s)", distinct, argument, g.direction())
	}
	if g.chance(15) {
		call += fmt.Sprintf(" FILTER (WHERE %s %s %s)", g.column(s, integer), g.operator(), g.literal(integer))
	}
	return call
}

// windowCall returns a window function whose value does not depend on the order of peers.
func (g *generator) windowCall(s scope, k kind) string {
	partition, key := "", g.column(s, integer)+" + 0"
	if g.chance(60) {
		partition = "PARTITION BY " + g.column(s, g.kind()) + " "
	}
	over := partition + "ORDER BY " + key + g.direction()
	if k == integer && g.chance(30) {
		return fmt.Sprintf("%s() OVER (%s)", g.oneOf("rank", "dense_rank"), over)
	}
	if g.chance(70) {
		bounds := []string{"UNBOUNDED PRECEDING", "2 PRECEDING", "1 PRECEDING", "CURRENT ROW", "1 FOLLOWING", "3 FOLLOWING", "UNBOUNDED FOLLOWING"}
		start := g.IntN(len(bounds) - 1)
		end := max(1, start+g.IntN(len(bounds)-start))
		over += fmt.Sprintf(" %s BETWEEN %s AND %s%s", g.oneOf("RANGE", "GROUPS"), bounds[start], bounds[end],
			g.oneOf("", "", " EXCLUDE CURRENT ROW", " EXCLUDE GROUP", " EXCLUDE TIES"))
	}
	return fmt.Sprintf("%s OVER (%s)", g.aggregate(s, k, true), over)
}
