package bind

import (
	"slices"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/bind/query"
	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// tableCall is a call in FROM, with its column definition list.
type tableCall struct {
	node        *ast.Node
	definitions []*ast.Node
}

// tableCalls lists the calls of an item. unnest(a, b) is unnest(a) beside unnest(b).
func tableCalls(n *ast.RangeFunction) (calls []tableCall) {
	for _, item := range n.Functions {
		pair := item.GetList().Items
		call := tableCall{node: pair[0], definitions: n.Coldeflist}
		if len(pair) > 1 && pair[1].GetList() != nil {
			call.definitions = pair[1].GetList().Items
		}
		f := call.node.GetFuncCall()
		if len(f.GetArgs()) < 2 || lastName(f.Funcname) != "unnest" || call.definitions != nil || isDecorated(f) {
			calls = append(calls, call)
			continue
		}
		for _, arg := range f.Args {
			single := &ast.FuncCall{Funcname: f.Funcname, Args: []*ast.Node{arg}, Location: f.Location}
			calls = append(calls, tableCall{node: &ast.Node{Node: &ast.Node_FuncCall{FuncCall: single}}})
		}
	}
	return calls
}

func isDecorated(f *ast.FuncCall) bool {
	return f.AggDistinct || f.FuncVariadic || f.AggOrder != nil || f.AggFilter != nil || f.Over != nil
}

func (b *binder) functionItem(n *ast.RangeFunction) fromItem {
	calls := tableCalls(n)
	relation := &query.Relation{Lateral: n.Lateral, Ordinality: n.Ordinality}
	relation.Name, _ = b.columnName(calls[0].node)
	expand := &plan.Expand{Input: plan.SingleRow()}
	r := &rows{node: expand, query: &query.Query{}}
	add := func(name string, value plan.Expr) {
		r.values, r.query.Targets = append(r.values, value), append(r.query.Targets, query.Target{Name: name})
	}
	for _, call := range calls {
		set, function := b.tableFunction(call)
		expand.Calls, relation.Functions = append(expand.Calls, set), append(relation.Functions, function)
		for i, field := range set.Type.Fields {
			value := b.field(set.Column, i)
			if isUnchecked(set) {
				value = b.checkedValue(value)
			}
			add(field.Name, value)
		}
		switch name, _ := b.columnName(call.node); {
		case set.Type.Fields != nil:
		case set.Function.ResultName != "":
			add(set.Function.ResultName, set.Column)
		case len(calls) == 1 && n.Alias != nil:
			add(n.Alias.Aliasname, set.Column)
		default:
			add(name, set.Column)
		}
	}
	if n.Ordinality {
		expand.Ordinality = b.newLocal("ordinality", types.Int8)
		add("ordinality", expand.Ordinality)
	}
	relation.Columns = targetNames(r.query)
	e := b.newEntry(relation, n.Alias)
	e.scalar = len(calls) == 1 && expand.Calls[0].Type.Fields == nil && !n.Ordinality
	return b.derivedItem(e, r)
}

func isUnchecked(set plan.SetCall) bool {
	if set.Function != oneRow {
		return set.Function.Unchecked
	}
	scalar, ok := set.Args[0].(*plan.Call)
	return ok && scalar.Function.Unchecked
}

// tableFunction binds one call. A scalar function yields one row.
func (b *binder) tableFunction(call tableCall) (plan.SetCall, query.Function) {
	s := b.scope
	e := b.typed(b.exprIn(inFromFunction, call.node))
	sets := s.sets
	s.sets = nil
	if len(sets) > 1 || len(sets) == 1 && e != sets[0].Column {
		b.fail(b.locate(sets[0].Column), sqlerr.FeatureNotSupported, "set-returning functions must appear at top level of FROM")
	}

	function := query.Function{Call: e, Definitions: b.columnDefinitions(call, e.ResultType())}
	t := e.ResultType()
	if function.Definitions != nil {
		defined := types.RecordOf(function.Definitions)
		if t.Fields != nil && !t.SameShape(defined) {
			b.fail(location(call.node), sqlerr.DatatypeMismatch, "function return row and query-specified return row do not match")
		}
		t = defined
		if scalar, ok := e.(*plan.Call); ok {
			scalar.Type = t
		}
	}
	if sets == nil {
		return plan.SetCall{Function: oneRow, Args: []plan.Expr{e}, Type: t, Column: b.newLocal("", t)}, function
	}
	sets[0].Type, sets[0].Column.Type = t, t
	return sets[0], function
}

// oneRow is the generator that yields its argument.
var oneRow = &builtin.Function{
	Name: "row",
	Generator: func(builtin.Call) builtin.Generator {
		return func(_ *builtin.Context, args []types.Datum) (builtin.Rows, error) {
			return builtin.RowsOf(slices.Clone(args)), nil
		}
	},
}

func (b *binder) columnDefinitions(call tableCall, result *types.Type) (fields []types.Field) {
	switch anonymous := result.Is(types.Record); {
	case anonymous && result.Fields == nil && call.definitions == nil:
		b.fail(location(call.node), sqlerr.SyntaxError, `a column definition list is required for functions returning "record"`)
	case !anonymous && call.definitions != nil:
		b.fail(location(call.definitions[0]), sqlerr.SyntaxError, `a column definition list is only allowed for functions returning "record"`)
	}
	for _, node := range call.definitions {
		definition := node.GetColumnDef()
		if definition.CollClause != nil {
			b.refuse(definition.CollClause.Location, "COLLATE in a column definition list")
		}
		if slices.ContainsFunc(fields, func(field types.Field) bool { return field.Name == definition.Colname }) {
			b.fail(nowhere, sqlerr.DuplicateColumn, `column name "%s" specified more than once`, definition.Colname)
		}
		fields = append(fields, types.Field{Name: definition.Colname, Type: b.typeName(definition.TypeName)})
	}
	return fields
}
