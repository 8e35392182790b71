package bind

import (
	"slices"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/bind/query"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// cteState says how far the binding of a CTE has come. Under WITH RECURSIVE one
// is bound when it is first named, which may be by an earlier one or by itself.
type cteState uint8

const (
	cteUnbound cteState = iota
	cteOpen             // being bound, and not of the form that may recurse
	cteInitial          // its term before UNION is being bound
	cteStep             // its term after UNION is being bound
	cteBound
)

// commonTable is one query of a WITH clause.
type commonTable struct {
	*ast.CommonTableExpr
	owner   *scope
	state   cteState
	written *query.CTE

	// targets names the columns; their expressions give types and origins.
	targets []query.Target
	bound   *plan.CTE

	// work is the recursive term's reference to the CTE itself.
	work *plan.WorkScan
}

var materializations = map[ast.CTEMaterialize]string{
	ast.CTEMaterialize_CTEMaterializeAlways: "MATERIALIZED",
	ast.CTEMaterialize_CTEMaterializeNever:  "NOT MATERIALIZED",
}

// withClause binds the CTEs of the current level, and returns them with each
// after those that it reads.
func (b *binder) withClause(n *ast.WithClause) []*plan.CTE {
	s := b.scope
	s.query.Recursive = n.GetRecursive()
	for _, node := range n.GetCtes() {
		cte := &commonTable{CommonTableExpr: node.GetCommonTableExpr(), owner: s}
		if b.ctes++; b.ctes > maxCTEs {
			b.fail(cte.Location, sqlerr.StatementTooComplex, "statement has more than the limit of %d WITH queries", maxCTEs)
		}
		if slices.ContainsFunc(s.ctes, func(other *commonTable) bool { return other.Ctename == cte.Ctename }) {
			b.fail(cte.Location, sqlerr.DuplicateAlias, `WITH query name "%s" specified more than once`, cte.Ctename)
		}
		if cte.SearchClause != nil || cte.CycleClause != nil {
			b.refuse(cte.Location, "SEARCH or CYCLE in a WITH query")
		}
		cte.written = &query.CTE{Name: cte.Ctename, Aliases: syntax.Names(cte.Aliascolnames), Materialization: materializations[cte.Ctematerialized]}
		s.query.With = append(s.query.With, cte.written)
		if !n.Recursive {
			b.bindCTE(cte)
		}
		s.ctes = append(s.ctes, cte)
	}
	for _, cte := range s.ctes {
		if cte.state == cteUnbound {
			b.bindCTE(cte)
		}
	}
	return s.boundCTEs
}

func (b *binder) bindCTE(cte *commonTable) {
	outerScope, outerCTE := b.scope, cte.owner.currentCTE
	b.scope, cte.owner.currentCTE, cte.state = cte.owner, cte, cteOpen
	var r *rows
	switch n := cte.Ctequery.GetSelectStmt(); {
	case n == nil && b.definition:
		b.fail(nowhere, sqlerr.FeatureNotSupported, "views must not contain data-modifying statements in WITH")
	case n == nil && cte.owner.parent != nil:
		b.fail(cte.Location, sqlerr.FeatureNotSupported, "WITH clause containing a data-modifying statement must be at the top level")
	case cte.owner.query.Recursive && n.GetOp() == ast.SetOperation_SETOP_UNION:
		r = b.level(n.WithClause, func() *rows { return b.recursiveUnion(cte, n) })
	default:
		r = b.anyStatement(cte.Ctequery)
	}
	b.nameColumns(cte, r)
	cte.bound = &plan.CTE{
		Name:         cte.Ctename,
		Branch:       plan.Branch{Input: r.node, Values: r.values},
		Materialized: cte.Ctematerialized == ast.CTEMaterialize_CTEMaterializeAlways,
	}
	cte.state, cte.written.Query = cteBound, r.query
	cte.owner.boundCTEs = append(cte.owner.boundCTEs, cte.bound)
	b.scope, cte.owner.currentCTE = outerScope, outerCTE
}

func (b *binder) nameColumns(cte *commonTable, r *rows) {
	aliases := cte.written.Aliases
	if len(aliases) > len(r.values) {
		b.fail(cte.Location, sqlerr.InvalidColumnReference, `WITH query "%s" has %d columns available but %d columns specified`,
			cte.Ctename, len(r.values), len(aliases))
	}
	cte.targets = slices.Clone(r.query.Targets)
	for i, alias := range aliases {
		cte.targets[i].Name = alias
	}
}

// recursiveUnion binds a UNION that may or may not turn out to name its own CTE.
func (b *binder) recursiveUnion(cte *commonTable, n *ast.SelectStmt) *rows {
	b.scope.locks = b.lockRequests(n.LockingClause, nil)
	cte.state = cteInitial
	initial := b.query(n.Larg, nil)
	b.nameColumns(cte, initial)
	cte.state = cteStep
	step := b.query(n.Rarg, nil)
	cte.state = cteOpen
	if cte.work == nil {
		return b.setQuery(n, initial, step)
	}
	if n.SortClause != nil || n.LimitCount != nil || n.LimitOffset != nil || n.LockingClause != nil {
		b.fail(cte.Location, sqlerr.FeatureNotSupported, "ORDER BY, LIMIT, OFFSET or FOR UPDATE in a recursive query is not implemented")
	}
	for i, column := range cte.work.Columns {
		if b.mysql && i < len(step.values) {
			step.values[i] = b.assign(step.values[i], column.Name, column.Type, "expression")
		}
	}
	operation, e := b.combineRows(n, b.settled(initial), step)
	for i, column := range operation.Columns {
		if want := cte.work.Columns[i].Type; !want.SameShape(column.Type) || want.Mod != column.Type.Mod {
			b.raise(b.locate(initial.query.Targets[i].Expr), sqlerr.New(sqlerr.DatatypeMismatch,
				`recursive query "%s" column %d has type %s in non-recursive term but type %s overall`, cte.Ctename, i+1, want.SQL(), column.Type.SQL()).
				WithHint("Cast the output of the non-recursive term to the correct type."))
		}
	}
	cte.work.Union = &plan.RecursiveUnion{All: n.All, Initial: operation.Left, Step: operation.Right, Columns: operation.Columns}
	return &b.selectAll(cte.work.Union, e).rows
}

func (b *binder) findCTE(name *ast.RangeVar) *commonTable {
	for s := b.scope; s != nil && name.Schemaname == ""; s = s.parent {
		for _, cte := range s.ctes {
			if cte.Ctename == name.Relname {
				return cte
			}
		}
	}
	return nil
}

func (b *binder) cteItem(cte *commonTable, name *ast.RangeVar) fromItem {
	if cte.state == cteUnbound {
		b.bindCTE(cte)
	}
	if cte.state != cteBound {
		b.checkSelfReference(cte, name.Location)
	}
	if len(cte.targets) == 0 && cte.Ctequery.GetSelectStmt() == nil {
		b.fail(name.Location, sqlerr.FeatureNotSupported, `WITH query "%s" does not have a RETURNING clause`, cte.Ctename)
	}
	e := b.newEntry(&query.Relation{Name: cte.Ctename, CTE: cte.written, Columns: targetNames(&query.Query{Targets: cte.targets})}, name.Alias)
	columns := make([]*plan.Column, len(cte.targets))
	for i, target := range cte.targets {
		t := target.Expr.ResultType()
		if isUnknown(target.Expr) {
			t = b.typed(null(t)).ResultType()
		}
		columns[i] = b.addColumn(e, t, b.infoOf(target.Expr))
	}
	if cte.state == cteBound {
		return b.item(e, built(&plan.CTEScan{CTE: cte.bound, Columns: columns}))
	}
	cte.work = &plan.WorkScan{Columns: columns}
	return b.item(e, func() plan.Node {
		switch {
		case e.nullable:
			b.misplacedRecursion(cte, name.Location, "within an outer join")
		case e.scope.aggregates != nil:
			b.fail(b.locate(e.scope.aggregates[0].Column), sqlerr.InvalidRecursion, "aggregate functions are not allowed in a recursive query's recursive term")
		}
		return cte.work
	})
}

func (b *binder) checkSelfReference(cte *commonTable, at int32) {
	switch {
	case cte.owner.currentCTE != cte:
		b.fail(cte.Location, sqlerr.FeatureNotSupported, "mutual recursion between WITH items is not implemented")
	case cte.state == cteOpen:
		b.fail(cte.Location, sqlerr.InvalidRecursion, `recursive query "%s" does not have the form non-recursive-term UNION [ALL] recursive-term`, cte.Ctename)
	case cte.state == cteInitial:
		b.misplacedRecursion(cte, at, "within its non-recursive term")
	case cte.work != nil:
		b.misplacedRecursion(cte, at, "more than once")
	}
	for s := b.scope.parent; s != cte.owner; s = s.parent {
		if s.clause != inFrom {
			b.misplacedRecursion(cte, at, "within a subquery")
		}
		if s.barsRecursion != "" {
			b.misplacedRecursion(cte, at, "within "+s.barsRecursion)
		}
	}
}

func (b *binder) misplacedRecursion(cte *commonTable, at int32, where string) {
	b.fail(at, sqlerr.InvalidRecursion, `recursive reference to query "%s" must not appear %s`, cte.Ctename, where)
}
