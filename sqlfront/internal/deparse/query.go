package deparse

import (
	"slices"
	"strconv"

	"github.com/warpsql/warpsql/sqlfront/internal/bind/query"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
)

// query prints a query. renamed, if not nil, overrides its columns' names, and
// namesMatter says whether anything reads them.
func (p *printer) query(q *query.Query, renamed []query.Target, namesMatter bool) {
	indent, taken := p.indent, len(p.taken)
	p.nameRelations(q.From)
	p.with(q)
	switch {
	case q.Set != nil:
		p.setOperation(q.Set, renamed, namesMatter)
	case q.Values != nil:
		p.indent += queryIndent
		p.write(" VALUES ")
		list(p, q.Values, ", ", func(row []plan.Expr) { p.parenthesized(true, func() { list(p, row, ",", p.valuesItem) }) })
	default:
		p.indent += queryIndent
		p.selectList(q, renamed, namesMatter)
		p.selectClauses(q)
	}
	p.finalClauses(q)
	p.indent, p.taken = indent, p.taken[:taken]
}

func (p *printer) valuesItem(e plan.Expr) { p.item(p.withoutImplicitCasts(e)) }

func (p *printer) with(q *query.Query) {
	if q.With == nil {
		return
	}
	p.indent += queryIndent
	p.write(" WITH ")
	p.writeIf(q.Recursive, "RECURSIVE ")
	list(p, q.With, ", ", func(cte *query.CTE) {
		p.write(quote(cte.Name))
		p.nameList(cte.Aliases)
		p.write(" AS ")
		p.writeIf(cte.Materialization != "", cte.Materialization+" ")
		p.write("(")
		p.line(0, "")
		p.query(cte.Query, nil, true)
		p.line(0, ")")
	})
	p.indent -= queryIndent
	p.line(0, "")
}

func (p *printer) nameList(names []string) {
	p.parenthesized(len(names) > 0, func() { list(p, names, ", ", func(name string) { p.write(quote(name)) }) })
}

// hasOwnClauses reports whether a side of a set operation has clauses that would
// otherwise be read as the whole's.
func hasOwnClauses(q *query.Query) bool {
	return q.With != nil || q.OrderBy != nil || q.Limit != nil || q.Offset != nil || q.Locking != nil
}

func (p *printer) setOperation(set *query.SetOperation, renamed []query.Target, namesMatter bool) {
	side := func(q *query.Query, namesMatter bool) {
		p.parenthesized(hasOwnClauses(q), func() { p.query(q, renamed, namesMatter) })
	}
	nested := func(q *query.Query, namesMatter bool) {
		p.write("(")
		p.indent += queryIndent
		p.line(0, "")
		side(q, namesMatter)
		p.indent -= queryIndent
		p.line(0, ")")
	}
	if left := set.Left.Set; left != nil && !hasOwnClauses(set.Left) && (left.Kind != set.Kind || left.All != set.All) {
		nested(set.Left, namesMatter)
		p.write(" ")
	} else {
		side(set.Left, namesMatter)
		p.line(0, "")
	}
	p.write([...]string{"UNION ", "INTERSECT ", "EXCEPT "}[set.Kind])
	p.writeIf(set.All, "ALL ")
	if set.Right.Set != nil && !hasOwnClauses(set.Right) {
		nested(set.Right, false)
	} else {
		p.line(0, "")
		side(set.Right, false)
	}
}

// onOwnLine prints an item of a list after a line break, unless it begins with one.
func (p *printer) onOwnLine(first bool, print func()) {
	earlier := p.text
	p.text = nil
	print()
	item := p.text
	p.text = earlier
	switch {
	case len(item) > 0 && item[0] == '\n':
		p.trimSpaces()
	case !first:
		p.clause(itemIndent, "")
	}
	p.write(string(item))
}

func (p *printer) selectList(q *query.Query, renamed []query.Target, namesMatter bool) {
	p.write(" SELECT")
	p.writeIf(q.Distinct, " DISTINCT")
	if q.DistinctOn != nil {
		p.write(" DISTINCT ON (")
		list(p, q.DistinctOn, ", ", func(e plan.Expr) { p.key(q, e) })
		p.write(")")
	}
	for i, target := range q.Targets {
		p.writeIf(i > 0, ",")
		p.write(" ")
		if renamed != nil {
			target.Name = renamed[i].Name
		}
		p.onOwnLine(i == 0, func() { p.target(target, namesMatter) })
	}
}

func (p *printer) target(target query.Target, namesMatter bool) {
	p.item(target.Expr)
	implied := "?column?"
	if column, ok := p.spellings[target.Expr].(query.ColumnOf); ok {
		implied = p.columnName(column.Relation, column.Position)
	} else if namesMatter {
		implied = ""
	}
	p.writeIf(target.Name != implied, " AS "+quote(target.Name))
}

func (p *printer) selectClauses(q *query.Query) {
	for i, item := range q.From {
		if i == 0 {
			p.clause(2, " FROM ")
		} else {
			p.write(", ")
		}
		p.onOwnLine(i == 0, func() { p.fromItem(item) })
	}
	if q.Where != nil {
		p.clause(1, " WHERE ")
		p.exprHidingCasts(q.Where)
	}
	if q.GroupBy != nil {
		p.clause(1, " GROUP BY ")
		p.writeIf(q.GroupDistinct, "DISTINCT ")
		p.groupings(q, q.GroupBy, false)
	}
	if q.Having != nil {
		p.clause(0, " HAVING ")
		p.exprHidingCasts(q.Having)
	}
	if q.Windows != nil {
		p.clause(1, " WINDOW ")
		list(p, q.Windows, ", ", func(w *query.Window) {
			p.write(quote(w.Name), " AS ")
			p.window(w)
		})
	}
}

// groupings prints items of GROUP BY. Within GROUPING SETS a lone one is in parentheses.
func (p *printer) groupings(q *query.Query, items []query.Grouping, withinSets bool) {
	list(p, items, ", ", func(item query.Grouping) {
		if item.Kind == query.Single {
			p.parenthesized(withinSets, func() { p.key(q, item.Expr) })
			return
		}
		p.write([...]string{query.Rollup: "ROLLUP", query.Cube: "CUBE", query.Sets: "GROUPING SETS "}[item.Kind])
		p.parenthesized(true, func() { p.groupings(q, item.Items, item.Kind == query.Sets) })
	})
}

func (p *printer) finalClauses(q *query.Query) {
	if q.OrderBy != nil {
		p.clause(1, " ORDER BY ")
		p.sortKeys(q, q.OrderBy)
	}
	if q.Offset != nil {
		p.clause(0, " OFFSET ")
		p.exprHidingCasts(q.Offset)
	}
	constant, _ := q.Limit.(*plan.Const)
	switch {
	case q.WithTies:
		p.clause(0, " FETCH FIRST ")
		p.parenthesized(p.style == Stored, func() { p.exprHidingCasts(q.Limit) })
		p.write(" ROWS WITH TIES")
	case constant != nil && constant.Value.IsNull():
		p.clause(0, " LIMIT ALL")
	case q.Limit != nil:
		p.clause(0, " LIMIT ")
		p.exprHidingCasts(q.Limit)
	}
	for _, locking := range q.Locking {
		p.clause(0, " "+locking.Strength)
		p.writeIf(locking.Of != nil, " OF ")
		list(p, locking.Of, ", ", func(relation *query.Relation) { p.write(quote(p.relationName(relation))) })
		p.writeIf(locking.Wait != "", " "+locking.Wait)
	}
}

func (p *printer) sortKeys(q *query.Query, keys []plan.SortKey) {
	list(p, keys, ", ", func(key plan.SortKey) {
		p.key(q, key.Expr)
		p.writeIf(key.Descending, " DESC")
		p.writeIf(key.NullsFirst && !key.Descending, " NULLS FIRST")
		p.writeIf(!key.NullsFirst && key.Descending, " NULLS LAST")
	})
}

// key prints what rows are sorted or grouped by. q, if not nil, has targets that
// it may be one of.
func (p *printer) key(q *query.Query, e plan.Expr) {
	_, isColumn := p.spellings[e].(query.ColumnOf)
	if q != nil && (q.Set != nil || q.Values != nil || p.style == Stored && !isColumn) {
		if i := slices.IndexFunc(q.Targets, func(target query.Target) bool { return target.Expr == e }); i >= 0 {
			p.write(strconv.Itoa(i + 1))
			return
		}
	}
	if constant, ok := e.(*plan.Const); ok && p.spellings[e] == nil {
		p.constant(constant, true)
		return
	}
	_, isCollected := p.spellings[e].(*query.Call)
	cast, isCast := e.(*plan.Cast)
	isCast = isCast && !relabels(cast.Arg.ResultType(), cast.Type)
	call, isCall := e.(*plan.Call)
	p.parenthesized(!isColumn && (p.style == Pretty || isCollected || isCall && call.Operator == "" || isCast), func() { p.expr(e) })
}
