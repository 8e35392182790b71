package bind

import (
	"slices"
	"strconv"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/bind/query"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

var setOperations = map[ast.SetOperation]struct {
	name string
	kind plan.SetKind
}{
	ast.SetOperation_SETOP_UNION:     {"UNION", plan.Union},
	ast.SetOperation_SETOP_INTERSECT: {"INTERSECT", plan.Intersect},
	ast.SetOperation_SETOP_EXCEPT:    {"EXCEPT", plan.Except},
}

// setOperand binds one side. Recursion is barred where a later row could take back an earlier result.
func (b *binder) setOperand(n, side *ast.SelectStmt) *rows {
	if operation := setOperations[n.Op]; operation.kind != plan.Union && n.All || operation.kind == plan.Except && side == n.Rarg {
		b.scope.barsRecursion = operation.name
	}
	return b.query(side, nil)
}

func (b *binder) setQuery(n *ast.SelectStmt, left, right *rows) *rows {
	operation, e := b.combineRows(n, left, right)
	s := b.selectAll(operation, e)
	b.orderBy(s, n.SortClause)
	if len(s.values) > len(e.values) && !b.mysql {
		b.raise(b.locate(s.values[len(e.values)]), sqlerr.New(sqlerr.FeatureNotSupported, "invalid UNION/INTERSECT/EXCEPT ORDER BY clause").
			WithDetail("Only result column names can be used, not expressions or functions.").
			WithHint("Add the expression/function to every SELECT, or move the UNION into a FROM clause."))
	}
	b.refuseCollected()
	return b.finish(s, n)
}

// combineRows applies a set operation, and returns the entry of its result.
func (b *binder) combineRows(n *ast.SelectStmt, left, right *rows) (*plan.SetOperation, *entry) {
	name, kind := setOperations[n.Op].name, setOperations[n.Op].kind
	if len(left.values) != len(right.values) {
		at := nowhere
		if len(right.values) > 0 {
			at = b.locate(right.query.Targets[0].Expr)
		}
		b.fail(at, sqlerr.SyntaxError, "each %s query must have the same number of columns", name)
	}
	b.scope.query.Set = &query.SetOperation{Kind: kind, All: n.All, Left: left.query, Right: right.query}
	operation := &plan.SetOperation{Kind: kind, All: n.All, Left: plan.Branch{Input: left.node}, Right: plan.Branch{Input: right.node}}
	e := b.newEntry(&query.Relation{Columns: targetNames(left.query)}, nil)
	for i := range left.values {
		pair, t := b.unify(name, []plan.Expr{left.values[i], right.values[i]})
		for side, r := range []*rows{left, right} {
			if isUnknown(r.values[i]) {
				r.set(i, pair[side])
			}
		}
		if kind != plan.Union || !n.All {
			b.needEquality(pair[0])
		}
		operation.Left.Values, operation.Right.Values = append(operation.Left.Values, pair[0]), append(operation.Right.Values, pair[1])
		operation.Columns = append(operation.Columns, b.addColumn(e, t, columnInfo{}))
	}
	return operation, e
}

// selectAll begins a query whose result is all the columns of an entry.
func (b *binder) selectAll(node plan.Node, e *entry) *selection {
	e.detached = true
	b.scope.visible = fullyVisible(e)
	targets := make([]query.Target, len(e.values))
	for i, value := range e.values {
		targets[i] = query.Target{Name: e.Columns[i], Expr: value}
	}
	return b.newSelection(node, targets)
}

// refuseCollected fails if the ORDER BY of a query that is no SELECT asked for
// operators that only a SELECT has.
func (b *binder) refuseCollected() {
	if s := b.scope; s.aggregates != nil || s.groupings != nil || s.windows != nil || s.sets != nil {
		b.refuse(nowhere, "ordering VALUES or a set operation by an aggregate, window or set-returning function")
	}
}

// valuesRow binds one row of VALUES, which must be as long as the first.
func (b *binder) valuesRow(c clause, items []*ast.Node, first []plan.Expr, allowDefault bool) (row []plan.Expr) {
	b.within(c, func() {
		for _, item := range items {
			switch {
			case allowDefault && item.GetSetToDefault() != nil:
				row = append(row, nil)
			case item.GetColumnRef() == nil && item.GetAIndirection() == nil:
				row = append(row, b.expr(item))
			default:
				for _, target := range b.expand(item) {
					row = append(row, target.Expr)
				}
			}
		}
	})
	if first != nil && len(row) != len(first) {
		at := nowhere
		if len(items) > 0 {
			at = location(items[0])
		}
		b.fail(at, sqlerr.SyntaxError, "VALUES lists must all be the same length")
	}
	return row
}

func (b *binder) valuesQuery(n *ast.SelectStmt) *rows {
	if locks := b.scope.locks; len(n.LockingClause) > 0 {
		b.fail(nowhere, sqlerr.FeatureNotSupported, "%s cannot be applied to VALUES", locks[len(locks)-1].Strength)
	}
	values := &plan.Values{Rows: make([][]plan.Expr, len(n.ValuesLists))}
	for i, list := range n.ValuesLists {
		values.Rows[i] = b.valuesRow(inValues, list.GetList().GetItems(), values.Rows[0], false)
	}
	e := b.newEntry(&query.Relation{Name: "*VALUES*"}, nil)
	for position := range values.Rows[0] {
		column := make([]plan.Expr, len(values.Rows))
		for i, row := range values.Rows {
			column[i] = row[position]
		}
		column, t := b.unify("VALUES", column)
		for i, row := range values.Rows {
			row[position] = column[i]
		}
		e.Columns = append(e.Columns, "column"+strconv.Itoa(position+1))
		values.Columns = append(values.Columns, b.addColumn(e, t, columnInfo{}))
	}
	for _, row := range values.Rows {
		b.scope.query.Values = append(b.scope.query.Values, slices.Clone(row))
	}
	s := b.selectAll(values, e)
	b.orderBy(s, n.SortClause)
	b.refuseCollected()
	return b.finish(s, n)
}
