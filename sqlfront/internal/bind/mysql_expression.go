package bind

import (
	"slices"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// mysqlOperands converts the operands of the operators that translations use.
func (b *binder) mysqlOperands(name string, args []plan.Expr) []plan.Expr {
	switch name {
	case "=", "<>", "<", "<=", ">", ">=":
		return b.mysqlComparands(args)
	case "+", "-", "*":
		return b.arithmeticOperands(args)
	}
	return b.prepareAll(args, types.Text)
}

// arithmeticOperands makes integers add in 64 bits. It widens a constant rather
// than a column, so that an increment of the column still commutes.
func (b *binder) arithmeticOperands(args []plan.Expr) []plan.Expr {
	for i, e := range args {
		// Programs pass exact decimals as strings, and MySQL 8 reads them as such.
		if _, isParam := e.(*plan.Param); isParam && classOf(e.ResultType()) == textClass && hasFamily(args, types.FamilyNumeric) {
			args[i] = b.toNumber(e, types.Numeric, false)
		}
	}
	t := numberType(args)
	if !slices.ContainsFunc(args, func(e plan.Expr) bool { return classOf(e.ResultType()) == numberClass }) && t.Is(types.Int8) {
		t = types.Float8 // NULL, or parameters whose types are not given yet
	}
	args = b.prepareAll(args, t)
	for i, e := range args {
		if isUnknown(e) {
			args[i] = b.settle(e, t)
		}
	}
	if !slices.ContainsFunc(typesOf(args), t.Is) {
		widened := len(args) - 1
		if isConstant(args[0]) {
			widened = 0
		}
		args[widened] = b.cast(args[widened], t)
	}
	return args
}

// mysqlKeyEquality binds `integer = parameter` for a parameter that is given as
// text or a fraction. The first test can use an index, and the second is exact.
func (b *binder) mysqlKeyEquality(left, right plan.Expr, at int32) plan.Expr {
	_, isColumn := left.(*plan.Column)
	_, isParam := right.(*plan.Param)
	t := right.ResultType()
	if !isColumn || !isParam || left.ResultType().Family != types.FamilyInt || classOf(t) != textClass && t.Family != types.FamilyFloat {
		return nil
	}
	return &plan.And{Args: []plan.Expr{b.applyOperator("=", at, left, b.mysqlCall("signed", right)), b.applyOperator("=", at, left, right)}}
}

// mysqlChoose picks the overload that takes the least conversion.
func mysqlChoose(candidates []candidate, actual []*types.Type) []candidate {
	if chosen := choose(candidates, actual); len(chosen) == 1 && !slices.ContainsFunc(actual, types.Bool.Is) && !overshoots(chosen[0], candidates, actual) {
		return chosen
	}
	cost := func(c candidate) (total int) {
		for i, t := range actual {
			total += conversionCost(t, c.declared[i])
		}
		return total
	}
	if len(candidates) == 0 {
		return nil
	}
	return []candidate{slices.MinFunc(candidates, func(x, y candidate) int { return cost(x) - cost(y) })}
}

// overshoots reports whether PostgreSQL's choice makes a float of an exact
// number that another overload takes as it is.
func overshoots(chosen candidate, candidates []candidate, actual []*types.Type) bool {
	return len(candidates) > 1 && slices.ContainsFunc(chosen.declared, types.Float8.Is) && !slices.ContainsFunc(actual, types.Float8.Is)
}

func conversionCost(from, to *types.Type) int {
	const near, far, impossible = 10, 100, 1000
	if from.Family == types.FamilyBool {
		from = types.Int4
	}
	fromClass, toClass := classOf(from), classOf(to)
	switch {
	case from.Is(to):
		return 0
	case to.Is(types.Any) || to.Is(types.AnyElement) || to.Is(types.AnyCompatible):
		return near
	case toClass == otherClass || toClass == nullClass:
		return impossible
	case from.Family == to.Family && (from.Length <= to.Length || fromClass == textClass):
		return 1
	case from.Family == types.FamilyInt && to.Family == types.FamilyNumeric, fromClass == timeClass && to.Is(types.Timestamp):
		return 2
	case fromClass == toClass && to.Is(types.Float8):
		return 3
	case fromClass == toClass && to.Family != types.FamilyInt, fromClass == textClass && toClass == binaryClass:
		return near
	case fromClass == toClass:
		return 2 * near
	}
	// Across classes, the types that lose the least come first.
	if rank := slices.IndexFunc([]*types.Type{types.Text, types.Float8, types.Timestamp, types.Numeric, types.Int8}, to.Is); rank >= 0 {
		return far + rank
	}
	return 2 * far
}

// mysqlArguments settles what polymorphism would leave open.
func (b *binder) mysqlArguments(c candidate, args []plan.Expr) []plan.Expr {
	if slices.ContainsFunc(c.declared, types.AnyCompatible.Is) && !slices.ContainsFunc(c.declared, func(t *types.Type) bool { return !t.Is(types.AnyCompatible) }) {
		return b.mysqlResults(args)
	}
	args = slices.Clone(args)
	for i, t := range c.declared {
		if t.IsPolymorphic() {
			args[i] = b.typed(args[i])
		}
	}
	return args
}

// aliasNamed resolves a name to an item of the select list, as MySQL does in
// HAVING, GROUP BY and ORDER BY. It gives nil if there is none.
func (b *binder) aliasNamed(name string) plan.Expr {
	s := b.scope
	i := slices.IndexFunc(s.aliases, func(item *ast.Node) bool { return b.sameName(item.GetResTarget().Name, name) })
	if i < 0 {
		return nil
	}
	aliases := s.aliases
	s.aliases = nil
	defer func() { s.aliases = aliases }()
	return b.expr(aliases[i].GetResTarget().Val)
}

// prefersAlias reports whether a name in HAVING means the select list's item
// although FROM may have such a column, which it does unless that is grouped by.
func (b *binder) prefersAlias(name string) bool {
	s := b.scope
	if s.clause != inHaving || s.inAggregate {
		return false
	}
	for _, item := range s.query.GroupBy {
		if column, ok := item.Expr.(*plan.Column); ok && b.sameName(column.Name, name) {
			return false
		}
	}
	return true
}

// mysqlOutput shows a condition as the integer that it is in MySQL.
func (b *binder) mysqlOutput(r *rows) {
	for i, value := range r.values {
		if value.ResultType().Family == types.FamilyBool {
			r.values[i] = b.convert(value, types.Int4, builtin.Explicit)
			if b.definition {
				r.query.Targets[i].Expr = &plan.Cast{Arg: r.query.Targets[i].Expr, Type: types.Int4, Explicit: true}
			}
		}
	}
}
