package bind

import (
	"slices"
	"strings"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/bind/query"
	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// resolvedCall is a call whose overload is chosen and whose arguments have its types.
type resolvedCall struct {
	*ast.FuncCall
	function *builtin.Function
	args     []plan.Expr
	result   *types.Type
}

func (c *resolvedCall) name() string { return strings.Join(syntax.Names(c.Funcname), ".") }

// builtinName strips the schema from the name of a function or an operator. For
// a schema that has none it returns the whole name, under which none is found.
func (b *binder) builtinName(parts []string, at int32) string {
	name := b.objectName(parts, at)
	if name.Namespace == "" || name.Namespace == "pg_catalog" || name.Namespace == "information_schema" {
		return name.Object
	}
	b.checkNamespace(name.Namespace, at)
	return name.String()
}

// overloadsFor lists the functions that a call may mean.
func (b *binder) overloadsFor(n *ast.FuncCall) []*builtin.Function {
	name := b.builtinName(syntax.Names(n.Funcname), n.Location)
	overloads := builtin.Functions(name)
	switch {
	case strings.HasPrefix(name, "$"): // see hiddenCall
		return nil
	case n.AggWithinGroup && len(overloads) > 0 && overloads[0].Window != nil:
		b.refuse(n.Location, "%s with WITHIN GROUP", name)
	case n.FuncVariadic:
		var spreading []*builtin.Function
		for _, f := range overloads {
			if f.Spread != nil {
				spreading = append(spreading, f.Spread)
			}
		}
		return spreading
	}
	return overloads
}

func (b *binder) functionCall(n *ast.FuncCall) plan.Expr {
	overloads := b.overloadsFor(n)

	outer := b.scope.inAggregate
	b.scope.inAggregate = outer || n.Over == nil && len(overloads) > 0 && overloads[0].Aggregate != nil
	defer func(s *scope) { s.inAggregate = outer }(b.scope)

	args, names := b.arguments(n)
	candidates := b.choose(layOutAll(overloads, len(args), names), args)
	if len(args) == 1 && !b.mysql && names == nil && n.Over == nil && (len(candidates) != 1 || isUnknown(args[0])) {
		if t := b.findType(syntax.Names(n.Funcname), n.Location); t != nil && t.Family != types.FamilyRow {
			return b.explicitCast(args[0], t, n.Location)
		}
	}
	call := &resolvedCall{FuncCall: n}
	chosen := b.only(candidates, call.name(), args, n.Location)
	call.function = chosen.function
	call.args, call.result = b.fit(chosen, args, n.Location)

	b.checkDecorations(call)
	switch {
	case n.Over != nil:
		return b.windowCall(call)
	case call.function.Aggregate != nil:
		return b.aggregateCall(call)
	case call.function.Generator != nil:
		return b.checkedResult(call, b.setCall(call, len(args)))
	}
	written := query.Written{Args: len(args), SQLSyntax: n.Funcformat == ast.CoercionForm_COERCE_SQL_SYNTAX}
	if names != nil {
		written.Args = len(call.args)
	}
	return b.checkedResult(call, b.spelled(&plan.Call{Function: call.function, Args: call.args, Type: call.result}, written))
}

// checkedResult enforces the domains that a function does not. In FROM that waits for the column definition list.
func (b *binder) checkedResult(call *resolvedCall, result plan.Expr) plan.Expr {
	if !call.function.Unchecked || b.scope.clause == inFromFunction {
		return result
	}
	return b.checkedFields(result)
}

// call applies a scalar function to bound arguments.
func (b *binder) call(name string, at int32, args ...plan.Expr) plan.Expr {
	chosen := b.only(b.choose(layOutAll(builtin.Functions(name), len(args), nil), args), name, args, at)
	args, result := b.fit(chosen, args, at)
	return &plan.Call{Function: chosen.function, Args: args, Type: result}
}

func (b *binder) choose(candidates []candidate, args []plan.Expr) []candidate {
	if b.mysql {
		return mysqlChoose(candidates, typesOf(args))
	}
	return choose(candidates, typesOf(args))
}

func layOutAll(overloads []*builtin.Function, count int, names []string) []candidate {
	var candidates []candidate
	for _, f := range overloads {
		if c, ok := layOut(f, count, names); ok {
			candidates = append(candidates, c)
		}
	}
	return candidates
}

func (b *binder) only(candidates []candidate, name string, args []plan.Expr, at int32) candidate {
	switch {
	case len(candidates) == 0 && builtin.Lacks(strings.TrimPrefix(name, "pg_catalog.")):
		b.refuse(at, "function %s", name)
	case len(candidates) == 0:
		b.raise(at, sqlerr.New(sqlerr.UndefinedFunction, "function %s(%s) does not exist", name, typeList(args)).
			WithHint("No function matches the given name and argument types. You might need to add explicit type casts."))
	case len(candidates) > 1:
		b.raise(at, sqlerr.New(sqlerr.AmbiguousFunction, "function %s(%s) is not unique", name, typeList(args)).
			WithHint("Could not choose a best candidate function. You might need to add explicit type casts."))
	}
	return candidates[0]
}

// arguments binds a call's arguments, and after them those of WITHIN GROUP. It
// gives their names if any has one.
func (b *binder) arguments(n *ast.FuncCall) (args []plan.Expr, names []string) {
	if len(n.Args) > maxArguments {
		b.fail(n.Location, sqlerr.TooManyArguments, "cannot pass more than %d arguments to a function", maxArguments)
	}
	for i, node := range n.Args {
		switch named := node.GetNamedArgExpr(); {
		case named != nil && slices.Contains(names, named.Name):
			b.fail(named.Location, sqlerr.SyntaxError, `argument name "%s" used more than once`, named.Name)
		case named != nil:
			names = append(append(names, make([]string, i-len(names))...), named.Name)
			node = named.Arg
		case names != nil:
			b.fail(location(node), sqlerr.SyntaxError, "positional argument cannot follow named argument")
		}
		args = append(args, b.expr(node))
	}
	if n.AggWithinGroup {
		for _, item := range n.AggOrder {
			args = append(args, b.expr(item.GetSortBy().Node))
		}
	}
	return args, names
}

// fit converts arguments to the types of the chosen overload, puts them in its
// order, adds its defaults, and works out its result type.
func (b *binder) fit(c candidate, args []plan.Expr, at int32) ([]plan.Expr, *types.Type) {
	f := c.function
	if b.mysql {
		args = b.mysqlArguments(c, args)
	}
	in, _ := instantiate(c.declared, typesOf(args))
	ignoresCase := b.ignoresCase(args...)
	actual := func(declared *types.Type) *types.Type {
		t := in.resolve(declared)
		if t == nil {
			b.fail(nowhere, sqlerr.DatatypeMismatch, "could not determine polymorphic type because input has type unknown")
		}
		return t.WithCaseInsensitive(ignoresCase)
	}

	fitted := make([]plan.Expr, max(len(args), len(f.Args)))
	for i, arg := range args {
		if _, isParam := arg.(*plan.Param); isParam && c.declared[i].Is(types.Any) {
			arg = b.typed(arg)
		}
		to := actual(c.declared[i])
		if to.Is(types.Record) && isUnknown(arg) {
			to = b.rowTypeAmong(args, at)
		}
		if c.positions != nil {
			i = c.positions[i]
		}
		fitted[i] = b.convert(arg, to, builtin.Implicit)
	}
	for i, value := range f.Defaults {
		if position := len(f.Args) - len(f.Defaults) + i; fitted[position] == nil {
			fitted[position] = &plan.Const{Value: value, Type: actual(f.Args[position])}
		}
	}
	return fitted, actual(f.Result)
}

// rowTypeAmong finds the shape for a literal that is given where any row will do.
func (b *binder) rowTypeAmong(args []plan.Expr, at int32) *types.Type {
	for _, arg := range args {
		if arg.ResultType().Fields != nil {
			return arg.ResultType()
		}
	}
	if !slices.ContainsFunc(args, isNullLiteral) {
		b.fail(at, sqlerr.FeatureNotSupported, "input of anonymous composite types is not implemented")
	}
	return types.Record
}

// checkDecorations refuses the clauses that do not go with the kind of function.
func (b *binder) checkDecorations(call *resolvedCall) {
	f := call.function
	wrong := func(format string) { b.fail(call.Location, sqlerr.WrongObjectType, format, call.name()) }
	switch {
	case f.Aggregate != nil && f.OrderedSet && !call.AggWithinGroup:
		wrong("WITHIN GROUP is required for ordered-set aggregate %s")
	case f.Aggregate != nil && f.OrderedSet && call.Over != nil:
		b.fail(call.Location, sqlerr.FeatureNotSupported, "OVER is not supported for ordered-set aggregate %s", call.name())
	case f.Aggregate != nil && !f.OrderedSet && call.AggWithinGroup:
		wrong("%s is not an ordered-set aggregate, so it cannot have WITHIN GROUP")
	case f.Aggregate != nil && len(call.args) == 0 && !call.AggStar:
		wrong("%s(*) must be used to call a parameterless aggregate function")
	case f.Aggregate != nil:
	case f.Window != nil && call.Over == nil:
		wrong("window function %s requires an OVER clause")
	case f.Window != nil && call.AggFilter != nil:
		b.fail(call.Location, sqlerr.FeatureNotSupported, "FILTER is not implemented for non-aggregate window functions")
	case f.Window != nil:
	case call.AggStar:
		wrong("%[1]s(*) specified, but %[1]s is not an aggregate function")
	case call.AggDistinct:
		wrong("DISTINCT specified, but %s is not an aggregate function")
	case call.AggWithinGroup:
		wrong("WITHIN GROUP specified, but %s is not an aggregate function")
	case call.AggOrder != nil:
		wrong("ORDER BY specified, but %s is not an aggregate function")
	case call.AggFilter != nil:
		wrong("FILTER specified, but %s is not an aggregate function")
	case call.Over != nil:
		wrong("OVER specified, but %s is not a window function nor an aggregate function")
	}
}

// setCall collects a call of a set-returning function, and returns the column of its results.
func (b *binder) setCall(call *resolvedCall, written int) plan.Expr {
	s := b.scope
	if !s.clause.sets {
		b.fail(call.Location, sqlerr.FeatureNotSupported, "set-returning functions are not allowed in %s", s.clause.name)
	}
	for _, other := range s.sets {
		if other.Function == call.function && sameExprs(other.Args, call.args) && s.clause != inFromFunction {
			return other.Column
		}
	}
	column := b.newColumn("", call.function.Name, call.result, columnInfo{role: setColumn, scope: s})
	s.sets = append(s.sets, plan.SetCall{Function: call.function, Args: slices.Clone(call.args), Type: call.result, Column: column})
	return b.spelled(column, &query.Call{Name: call.function.Name, Args: call.args[:written]})
}

// expandSets stacks the operators that run calls, those in arguments first.
func expandSets(input plan.Node, calls []plan.SetCall) plan.Node {
	for len(calls) > 0 {
		var pending plan.ColumnSet
		for _, call := range calls {
			pending.Add(call.Column)
		}
		expand := &plan.Expand{Input: input}
		var later []plan.SetCall
		for _, call := range calls {
			if plan.ColumnsOf(call.Args...).Intersects(pending) {
				later = append(later, call)
			} else {
				expand.Calls = append(expand.Calls, call)
			}
		}
		input, calls = expand, later
	}
	return input
}
