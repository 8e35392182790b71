package bind

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/bind/query"
	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// expr binds an expression. A string literal, NULL or parameter comes back with
// the type unknown, for its context to decide.
func (b *binder) expr(node *ast.Node) plan.Expr {
	// Some syntax is bound more than once, which nesting could make exponential.
	if b.work++; b.work > maxRebinding+len(b.statement.Source)+b.storedLength {
		b.fail(nowhere, sqlerr.StatementTooComplex, "statement expands to over %d more expressions than it has characters", maxRebinding)
	}
	e := b.dispatch(node)
	b.origins = append(b.origins, origin{e, node, b.evaluatedAfterGrouping(e)})
	return e
}

func (b *binder) dispatch(node *ast.Node) plan.Expr {
	switch n := node.GetNode().(type) {
	case *ast.Node_ColumnRef:
		return b.columnRef(n.ColumnRef)
	case *ast.Node_AConst:
		return b.constant(n.AConst)
	case *ast.Node_ParamRef:
		return b.parameter(n.ParamRef)
	case *ast.Node_AExpr:
		return b.operatorExpr(n.AExpr)
	case *ast.Node_BoolExpr:
		return b.logical(n.BoolExpr)
	case *ast.Node_FuncCall:
		return b.functionCall(n.FuncCall)
	case *ast.Node_TypeCast:
		return b.typeCast(n.TypeCast)
	case *ast.Node_SubLink:
		return b.sublink(n.SubLink)
	case *ast.Node_NullTest:
		return &plan.IsNull{Arg: b.nullTestArg(n.NullTest.Arg), Negated: n.NullTest.Nulltesttype == ast.NullTestType_IS_NOT_NULL}
	case *ast.Node_BooleanTest:
		return b.booleanTest(n.BooleanTest)
	case *ast.Node_CaseExpr:
		return b.caseExpr(n.CaseExpr)
	case *ast.Node_CoalesceExpr:
		args, t := b.unify("COALESCE", b.branches("COALESCE", n.CoalesceExpr.Args))
		return &plan.Coalesce{Args: args, Type: t}
	case *ast.Node_MinMaxExpr:
		return b.extremum(n.MinMaxExpr)
	case *ast.Node_AArrayExpr:
		return b.array(n.AArrayExpr, nil)
	case *ast.Node_RowExpr:
		return b.row(n.RowExpr)
	case *ast.Node_AIndirection:
		return b.indirect(b.expr(n.AIndirection.Arg), n.AIndirection.Indirection)
	case *ast.Node_CollateClause:
		return b.collateClause(n.CollateClause)
	case *ast.Node_SqlvalueFunction:
		return b.keywordValue(n.SqlvalueFunction)
	case *ast.Node_GroupingFunc:
		return b.groupingFunc(n.GroupingFunc)
	case *ast.Node_SetToDefault:
		b.fail(n.SetToDefault.Location, sqlerr.SyntaxError, "DEFAULT is not allowed in this context")
	}
	b.refuse(location(node), "%s", featureName(node))
	return nil
}

func (b *binder) exprs(nodes []*ast.Node) []plan.Expr {
	exprs := make([]plan.Expr, len(nodes))
	for i, node := range nodes {
		exprs[i] = b.expr(node)
	}
	return exprs
}

// exprIn binds an expression that makes up a clause.
func (b *binder) exprIn(c clause, node *ast.Node) (e plan.Expr) {
	b.within(c, func() { e = b.expr(node) })
	return e
}

// conditionIn binds a clause that is a condition, or gives nil if it is absent.
func (b *binder) conditionIn(c clause, construct string, node *ast.Node) plan.Expr {
	if node == nil {
		return nil
	}
	return b.boolean(b.exprIn(c, node), construct)
}

func null(t *types.Type) *plan.Const { return &plan.Const{Type: t} }

func boolConst(value bool) *plan.Const {
	return &plan.Const{Value: types.NewBool(value), Type: types.Bool}
}

func intConst(value int64, t *types.Type) *plan.Const {
	return &plan.Const{Value: types.NewInt(value), Type: t}
}

func (b *binder) constant(c *ast.A_Const) plan.Expr {
	switch value := c.Val.(type) {
	case *ast.A_Const_Ival:
		return intConst(int64(value.Ival.Ival), types.Int4)
	case *ast.A_Const_Sval:
		if b.mysql {
			return &plan.Const{Value: types.NewText(value.Sval.Sval), Type: types.Text.WithCaseInsensitive(true)}
		}
		return &plan.Const{Value: types.NewText(value.Sval.Sval), Type: types.Unknown}
	case *ast.A_Const_Boolval:
		return boolConst(value.Boolval.Boolval)
	case *ast.A_Const_Bsval:
		if b.mysql {
			return b.parsed(types.Bytea, `\`+value.Bsval.Bsval, c.Location)
		}
		return b.parsed(types.Bit, value.Bsval.Bsval, c.Location)
	case *ast.A_Const_Fval:
		n, err := strconv.ParseInt(value.Fval.Fval, 10, 64)
		switch {
		case err != nil:
			return b.parsed(types.Numeric, value.Fval.Fval, c.Location)
		case math.MinInt32 <= n && n <= math.MaxInt32:
			return intConst(n, types.Int4)
		}
		return intConst(n, types.Int8)
	}
	return null(types.Unknown)
}

func (b *binder) parsed(t *types.Type, text string, at int32) plan.Expr {
	value, err := t.Parse(b.env.Values, text)
	b.check(at, err)
	return &plan.Const{Value: value, Type: t}
}

func (b *binder) logical(n *ast.BoolExpr) plan.Expr {
	construct := "NOT"
	switch n.Boolop {
	case ast.BoolExprType_AND_EXPR:
		construct = "AND"
	case ast.BoolExprType_OR_EXPR:
		construct = "OR"
	}
	args := make([]plan.Expr, len(n.Args))
	for i, arg := range n.Args {
		args[i] = b.boolean(b.expr(arg), construct)
	}
	if n.Boolop == ast.BoolExprType_NOT_EXPR {
		return &plan.Not{Arg: args[0]}
	}
	return combine(args, n.Boolop == ast.BoolExprType_AND_EXPR)
}

// combine joins conditions by AND if all must hold, and otherwise by OR.
func combine(conditions []plan.Expr, all bool) plan.Expr {
	switch {
	case len(conditions) == 1:
		return conditions[0]
	case all:
		return &plan.And{Args: conditions}
	}
	return &plan.Or{Args: conditions}
}

// nullTestArg leaves a parameter's type open for PostgreSQL, which refuses one
// that nothing else decides.
func (b *binder) nullTestArg(node *ast.Node) plan.Expr {
	if b.mysql {
		return b.typed(b.expr(node))
	}
	return b.expr(node)
}

var booleanTests = map[ast.BoolTestType]struct {
	words string
	op    plan.CompareOp
	value types.Datum
}{
	ast.BoolTestType_IS_TRUE:        {"IS TRUE", plan.IsNotDistinct, types.NewBool(true)},
	ast.BoolTestType_IS_NOT_TRUE:    {"IS NOT TRUE", plan.IsDistinct, types.NewBool(true)},
	ast.BoolTestType_IS_FALSE:       {"IS FALSE", plan.IsNotDistinct, types.NewBool(false)},
	ast.BoolTestType_IS_NOT_FALSE:   {"IS NOT FALSE", plan.IsDistinct, types.NewBool(false)},
	ast.BoolTestType_IS_UNKNOWN:     {"IS UNKNOWN", plan.IsNotDistinct, types.Null},
	ast.BoolTestType_IS_NOT_UNKNOWN: {"IS NOT UNKNOWN", plan.IsDistinct, types.Null},
}

func (b *binder) booleanTest(n *ast.BooleanTest) plan.Expr {
	test := booleanTests[n.Booltesttype]
	arg := b.boolean(b.expr(n.Arg), test.words)
	compare := &plan.Compare{Op: test.op, Left: arg, Right: &plan.Const{Value: test.value, Type: types.Bool}}
	return b.spelled(compare, query.Postfix{Arg: arg, Words: test.words})
}

// branches binds expressions that are evaluated only on a condition, which a
// set-returning function cannot be.
func (b *binder) branches(construct string, nodes []*ast.Node) []plan.Expr {
	exprs := b.exprs(nodes)
	b.refuseSets(construct, exprs...)
	return exprs
}

func (b *binder) refuseSets(construct string, exprs ...plan.Expr) {
	if len(b.scope.sets) == 0 {
		return
	}
	if call := b.findRole(setColumn, exprs...); call != nil {
		b.raise(b.locate(call), sqlerr.New(sqlerr.FeatureNotSupported, "set-returning functions are not allowed in %s", construct).
			WithHint("You might be able to move the set-returning function into a LATERAL FROM item."))
	}
}

func (b *binder) caseExpr(n *ast.CaseExpr) plan.Expr {
	var let *plan.Let
	if n.Arg != nil {
		value := b.typed(b.expr(n.Arg))
		let = &plan.Let{Column: b.newLocal("", value.ResultType()), Value: value}
	}
	whens := make([]plan.When, len(n.Args))
	results := make([]plan.Expr, 1, len(n.Args)+1) // ELSE comes first, as it weighs most in the choice of a type
	for i, item := range n.Args {
		when := item.GetCaseWhen()
		condition := b.expr(when.Expr)
		if let != nil {
			condition = b.operator("=", let.Column, condition, when.Location)
		}
		whens[i].Condition = b.boolean(condition, "CASE/WHEN")
		results = append(results, b.expr(when.Result))
	}
	results[0] = null(types.Unknown)
	if n.Defresult != nil {
		results[0] = b.expr(n.Defresult)
	}
	results, t := b.unify("CASE", results)
	for i := range whens {
		whens[i].Result = results[i+1]
	}
	searched := &plan.Case{Whens: whens, Else: results[0], Type: t}
	b.refuseSets("CASE", searched)
	if let == nil {
		return searched
	}
	let.Body = searched
	return b.spelled(let, query.SimpleCase{})
}

func extremumKeyword(n *ast.MinMaxExpr) string {
	if n.Op == ast.MinMaxOp_IS_LEAST {
		return "LEAST"
	}
	return "GREATEST"
}

func (b *binder) extremum(n *ast.MinMaxExpr) plan.Expr {
	args, t := b.unify(extremumKeyword(n), b.exprs(n.Args))
	if !t.Comparable() {
		b.fail(nowhere, sqlerr.UndefinedFunction, "could not identify a comparison function for type %s", t)
	}
	return &plan.Extremum{Args: args, Least: n.Op == ast.MinMaxOp_IS_LEAST, Type: t}
}

// keywordValues defines each keyword by a function, and a type to cast its result to.
var keywordValues = map[ast.SQLValueFunctionOp]struct {
	keyword, function string
	t                 *types.Type
	hasPrecision      bool
}{
	ast.SQLValueFunctionOp_SVFOP_CURRENT_DATE:        {"CURRENT_DATE", "now", types.Date, false},
	ast.SQLValueFunctionOp_SVFOP_CURRENT_TIME:        {"CURRENT_TIME", "now", types.TimeTZ, false},
	ast.SQLValueFunctionOp_SVFOP_CURRENT_TIME_N:      {"CURRENT_TIME", "now", types.TimeTZ, true},
	ast.SQLValueFunctionOp_SVFOP_CURRENT_TIMESTAMP:   {"CURRENT_TIMESTAMP", "now", types.TimestampTZ, false},
	ast.SQLValueFunctionOp_SVFOP_CURRENT_TIMESTAMP_N: {"CURRENT_TIMESTAMP", "now", types.TimestampTZ, true},
	ast.SQLValueFunctionOp_SVFOP_LOCALTIME:           {"LOCALTIME", "now", types.Time, false},
	ast.SQLValueFunctionOp_SVFOP_LOCALTIME_N:         {"LOCALTIME", "now", types.Time, true},
	ast.SQLValueFunctionOp_SVFOP_LOCALTIMESTAMP:      {"LOCALTIMESTAMP", "now", types.Timestamp, false},
	ast.SQLValueFunctionOp_SVFOP_LOCALTIMESTAMP_N:    {"LOCALTIMESTAMP", "now", types.Timestamp, true},
	ast.SQLValueFunctionOp_SVFOP_CURRENT_ROLE:        {"CURRENT_ROLE", "current_user", types.Name, false},
	ast.SQLValueFunctionOp_SVFOP_CURRENT_USER:        {"CURRENT_USER", "current_user", types.Name, false},
	ast.SQLValueFunctionOp_SVFOP_USER:                {"USER", "current_user", types.Name, false},
	ast.SQLValueFunctionOp_SVFOP_SESSION_USER:        {"SESSION_USER", "session_user", types.Name, false},
	ast.SQLValueFunctionOp_SVFOP_CURRENT_CATALOG:     {"CURRENT_CATALOG", "current_database", types.Name, false},
	ast.SQLValueFunctionOp_SVFOP_CURRENT_SCHEMA:      {"CURRENT_SCHEMA", "current_schema", types.Name, false},
}

func (b *binder) keywordValue(n *ast.SQLValueFunction) plan.Expr {
	value := keywordValues[n.Op]
	t, keyword := value.t, value.keyword
	if value.hasPrecision {
		var err error
		t, err = t.WithModifiers(n.Typmod)
		b.check(n.Location, err)
		keyword = fmt.Sprintf("%s(%d)", keyword, n.Typmod)
	}
	return b.spelled(b.convert(b.call(value.function, n.Location), t, builtin.Explicit), query.Keyword(keyword))
}

// maxShared is the size of the largest expression that is repeated, not named by a Let.
const maxShared = 16

// reusing gives body a stand-in for value that it may mention many times.
func (b *binder) reusing(value plan.Expr, body func(plan.Expr) plan.Expr) plan.Expr {
	if row, ok := value.(*plan.Row); ok && len(row.Fields) > 0 {
		return b.reusingFields(row, nil, body)
	}
	size := 0
	plan.Inspect(value, func(e plan.Expr) bool {
		size++
		if _, ok := e.(*plan.Subquery); ok || ownVolatility(e) == builtin.Volatile {
			size += maxShared
		}
		return size <= maxShared
	})
	if size <= maxShared {
		return body(value)
	}
	column := b.newLocal("", value.ResultType())
	return &plan.Let{Column: column, Value: value, Body: body(column)}
}

// reusingFields keeps a row constructor one, as those compare field by field.
func (b *binder) reusingFields(row *plan.Row, done []plan.Expr, body func(plan.Expr) plan.Expr) plan.Expr {
	if len(done) == len(row.Fields) {
		return body(&plan.Row{Fields: done, Type: row.Type})
	}
	return b.reusing(row.Fields[len(done)], func(field plan.Expr) plan.Expr {
		return b.reusingFields(row, append(done, field), body)
	})
}

func typeList(exprs []plan.Expr) string {
	names := make([]string, len(exprs))
	for i, e := range exprs {
		names[i] = e.ResultType().String()
	}
	return strings.Join(names, ", ")
}
