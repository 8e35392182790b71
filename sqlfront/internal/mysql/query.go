package mysql

import (
	"cmp"
	"math"

	tidb "github.com/pingcap/tidb/pkg/parser/ast"
	literals "github.com/pingcap/tidb/pkg/parser/test_driver"
	"github.com/sqlc-dev/oliphant/ast"
)

func (t *translator) query(node tidb.Node) *ast.SelectStmt {
	switch n := node.(type) {
	case *tidb.SubqueryExpr:
		return t.query(n.Query)
	case *tidb.SelectStmt:
		return t.finish(t.simpleSelect(n), n.With, n.OrderBy, n.Limit)
	case *tidb.SetOprStmt:
		return t.finish(t.query(n.SelectList), n.With, n.OrderBy, n.Limit)
	case *tidb.SetOprSelectList:
		return t.finish(t.setOperations(n.Selects), n.With, n.OrderBy, n.Limit)
	}
	refuseNode(node, 1)
	return nil
}

// finish adds the clauses that apply to a query's whole result.
func (t *translator) finish(s *ast.SelectStmt, with *tidb.WithClause, order *tidb.OrderByClause, limit *tidb.Limit) *ast.SelectStmt {
	if s.WithClause != nil && with != nil || s.LimitCount != nil && (order != nil || limit != nil) {
		s = selectAllFrom(s)
	}
	if with != nil {
		s.WithClause = t.with(with)
	}
	if order != nil {
		s.SortClause = t.orderBy(order)
	}
	if limit != nil {
		s.LimitCount, s.LimitOffset = t.rowCount(limit.Count), t.rowCount(limit.Offset)
	}
	return s
}

func selectAllFrom(s *ast.SelectStmt) *ast.SelectStmt {
	inner := &ast.RangeSubselect{Subquery: wrap(s), Alias: &ast.Alias{Aliasname: "result"}}
	return &ast.SelectStmt{
		TargetList: []*ast.Node{target("", star())},
		FromClause: []*ast.Node{{Node: &ast.Node_RangeSubselect{RangeSubselect: inner}}},
	}
}

// rowCount takes 18446744073709551615, which is how MySQL says ALL.
func (t *translator) rowCount(node tidb.ExprNode) *ast.Node {
	if value, ok := node.(*literals.ValueExpr); ok && value.GetUint64() > math.MaxInt64 {
		return integer(int64(math.MaxInt64))
	}
	return t.expr(node)
}

var setOperators = map[tidb.SetOprType]struct {
	operation ast.SetOperation
	all       bool
}{
	tidb.Union: {ast.SetOperation_SETOP_UNION, false}, tidb.UnionAll: {ast.SetOperation_SETOP_UNION, true},
	tidb.Except: {ast.SetOperation_SETOP_EXCEPT, false}, tidb.ExceptAll: {ast.SetOperation_SETOP_EXCEPT, true},
	tidb.Intersect: {ast.SetOperation_SETOP_INTERSECT, false}, tidb.IntersectAll: {ast.SetOperation_SETOP_INTERSECT, true},
}

// setOperations builds the tree of a flat list, in which INTERSECT binds tighter.
func (t *translator) setOperations(queries []tidb.Node) *ast.SelectStmt {
	whole := t.query(queries[0])
	last := &whole // the term that an INTERSECT takes for its left side
	for _, node := range queries[1:] {
		var before *tidb.SetOprType
		switch n := node.(type) {
		case *tidb.SelectStmt:
			before = n.AfterSetOperator
		case *tidb.SetOprSelectList:
			before = n.AfterSetOperator
		}
		combined := &ast.SelectStmt{Op: setOperators[*before].operation, All: setOperators[*before].all, Rarg: t.query(node)}
		if combined.Op == ast.SetOperation_SETOP_INTERSECT {
			combined.Larg, *last = *last, combined
		} else {
			combined.Larg, whole, last = whole, combined, &combined.Rarg
		}
	}
	return whole
}

func (t *translator) simpleSelect(n *tidb.SelectStmt) *ast.SelectStmt {
	refuseIf(n.SelectIntoOpt != nil, "SELECT INTO")
	refuseIf(n.SelectStmtOpts != nil && n.CalcFoundRows, "SQL_CALC_FOUND_ROWS")
	if n.Kind == tidb.SelectStmtKindValues {
		return &ast.SelectStmt{ValuesLists: mapped(n.Lists, func(r *tidb.RowExpr) *ast.Node { return list(t.exprs(r.Values)...) })}
	}
	s := &ast.SelectStmt{TargetList: mapped(n.Fields.Fields, t.field), WhereClause: t.expr(n.Where), LockingClause: locking(n.LockInfo)}
	if n.Distinct {
		s.DistinctClause = []*ast.Node{{}}
	}
	if n.From != nil {
		s.FromClause = []*ast.Node{t.from(n.From.TableRefs)}
	}
	if n.GroupBy != nil {
		s.GroupClause = mapped(n.GroupBy.Items, func(item *tidb.ByItem) *ast.Node { return t.expr(item.Expr) })
		if n.GroupBy.Rollup {
			rollup := &ast.GroupingSet{Kind: ast.GroupingSetKind_GROUPING_SET_ROLLUP, Content: s.GroupClause}
			s.GroupClause = []*ast.Node{{Node: &ast.Node_GroupingSet{GroupingSet: rollup}}}
		}
	}
	if n.Having != nil {
		s.HavingClause = t.expr(n.Having.Expr)
	}
	for i := range n.WindowSpecs {
		s.WindowClause = append(s.WindowClause, &ast.Node{Node: &ast.Node_WindowDef{WindowDef: t.window(&n.WindowSpecs[i])}})
	}
	return s
}

// field names a result column as it was written.
func (t *translator) field(n *tidb.SelectField) *ast.Node {
	if n.WildCard != nil {
		return target("", star(n.WildCard.Schema.O, n.WildCard.Table.O))
	}
	value, name := t.expr(n.Expr), n.OriginalText()
	if ref, ok := n.Expr.(*tidb.ColumnNameExpr); ok {
		name = ref.Name.Name.O
	} else if _, ok := n.Expr.(*literals.ValueExpr); ok {
		name = cmp.Or(textOf(value), name)
	}
	return target(cmp.Or(n.AsName.O, name), value)
}

func (t *translator) orderBy(n *tidb.OrderByClause) []*ast.Node {
	if n == nil {
		return nil
	}
	return mapped(n.Items, func(item *tidb.ByItem) *ast.Node {
		by := &ast.SortBy{Node: t.expr(item.Expr)}
		if item.Desc {
			by.SortbyDir = ast.SortByDir_SORTBY_DESC
		}
		return &ast.Node{Node: &ast.Node_SortBy{SortBy: by}}
	})
}

func locking(n *tidb.SelectLockInfo) []*ast.Node {
	if n == nil || n.LockType == tidb.SelectLockNone {
		return nil
	}
	clause := &ast.LockingClause{Strength: ast.LockClauseStrength_LCS_FORUPDATE}
	switch n.LockType {
	case tidb.SelectLockForShare, tidb.SelectLockForShareNoWait, tidb.SelectLockForShareSkipLocked:
		clause.Strength = ast.LockClauseStrength_LCS_FORSHARE
	case tidb.SelectLockForUpdateWaitN:
		refuse("FOR UPDATE WAIT")
	}
	switch n.LockType {
	case tidb.SelectLockForUpdateNoWait, tidb.SelectLockForShareNoWait:
		clause.WaitPolicy = ast.LockWaitPolicy_LockWaitError
	case tidb.SelectLockForUpdateSkipLocked, tidb.SelectLockForShareSkipLocked:
		clause.WaitPolicy = ast.LockWaitPolicy_LockWaitSkip
	}
	clause.LockedRels = mapped(n.Tables, func(name *tidb.TableName) *ast.Node { return wrap(&ast.RangeVar{Relname: name.Name.O}) })
	return []*ast.Node{{Node: &ast.Node_LockingClause{LockingClause: clause}}}
}

func (t *translator) with(n *tidb.WithClause) *ast.WithClause {
	if n == nil {
		return nil
	}
	return &ast.WithClause{Recursive: n.IsRecursive, Ctes: mapped(n.CTEs, func(cte *tidb.CommonTableExpression) *ast.Node {
		translated := &ast.CommonTableExpr{Ctename: cte.Name.O, Aliascolnames: names(cte.ColNameList), Ctequery: wrap(t.query(cte.Query))}
		return &ast.Node{Node: &ast.Node_CommonTableExpr{CommonTableExpr: translated}}
	})}
}

func names(list []tidb.CIStr) []*ast.Node {
	return mapped(list, func(name tidb.CIStr) *ast.Node { return word(name.O) })
}

// relation drops index hints, which cannot change a result.
func relation(name *tidb.TableName) *ast.RangeVar {
	refuseIf(len(name.PartitionNames) > 0, "PARTITION")
	refuseIf(name.TableSample != nil || name.AsOf != nil, "TABLESAMPLE or AS OF")
	return &ast.RangeVar{Schemaname: name.Schema.O, Relname: name.Name.O, Inh: true}
}

func (t *translator) from(node tidb.ResultSetNode) *ast.Node {
	switch n := node.(type) {
	case *tidb.Join:
		return t.join(n)
	case *tidb.TableSource:
		return t.source(n)
	}
	refuseNode(node, 1)
	return nil
}

func (t *translator) source(n *tidb.TableSource) *ast.Node {
	var alias *ast.Alias
	if n.AsName.O != "" {
		alias = &ast.Alias{Aliasname: n.AsName.O, Colnames: names(n.ColumnNames)}
	}
	switch source := n.Source.(type) {
	case *tidb.Join:
		return t.join(source)
	case *tidb.TableName:
		if source.Schema.L == informationSchema {
			return informationTable(source.Name, alias)
		}
		table := relation(source)
		table.Alias = alias
		return wrap(table)
	}
	subquery := &ast.RangeSubselect{Subquery: wrap(t.query(n.Source)), Alias: alias, Lateral: n.Lateral}
	return &ast.Node{Node: &ast.Node_RangeSubselect{RangeSubselect: subquery}}
}

var joinTypes = map[tidb.JoinType]ast.JoinType{tidb.LeftJoin: ast.JoinType_JOIN_LEFT, tidb.RightJoin: ast.JoinType_JOIN_RIGHT}

func (t *translator) join(n *tidb.Join) *ast.Node {
	if n.Right == nil {
		return t.from(n.Left)
	}
	join := &ast.JoinExpr{
		Jointype:    cmp.Or(joinTypes[n.Tp], ast.JoinType_JOIN_INNER),
		IsNatural:   n.NaturalJoin,
		Larg:        t.from(n.Left),
		Rarg:        t.from(n.Right),
		UsingClause: mapped(n.Using, func(name *tidb.ColumnName) *ast.Node { return word(name.Name.O) }),
	}
	if n.On != nil {
		join.Quals = t.expr(n.On.Expr)
	}
	return &ast.Node{Node: &ast.Node_JoinExpr{JoinExpr: join}}
}
