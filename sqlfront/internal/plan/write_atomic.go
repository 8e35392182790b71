package plan

import (
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// asAtomic recognises an assignment of the form f(old, operands…) that the
// store can apply without our reading old. Otherwise it says what is in the way.
func asAtomic(assignment Expr, old *Column) (commuting Commuting, obstacle string) {
	const noOperation = "no atomic operation has this form"
	if !ColumnsOf(assignment).Has(old) {
		return commuting, "it replaces the value"
	}
	var args []Expr
	e := withoutResizing(assignment)
	switch e := e.(type) {
	case *Call:
		args = e.Args
	case *Extremum:
		args = e.Args
	}
	position := slices.IndexFunc(args, func(arg Expr) bool { return withoutResizing(arg) == Expr(old) })
	if position < 0 {
		return commuting, noOperation
	}
	commuting.Operands = slices.Concat(args[:position], args[position+1:])
	if ColumnsOf(commuting.Operands...).Has(old) {
		return commuting, noOperation
	}
	// Where the operation does not fit, the plain assignment evaluates them again.
	if !repeatable(commuting.Operands) {
		return commuting, "an operand is a subquery or volatile"
	}

	var ok bool
	switch e := e.(type) {
	case *Call:
		commuting.Atomic, ok = builtin.AtomicCall(e.Function, old.Type, position)
	case *Extremum:
		if len(args) == 2 {
			commuting.Atomic, ok = builtin.AtomicExtremum(e.Least, old.Type)
		}
	}
	if !ok {
		return commuting, noOperation
	}
	return commuting, ""
}

// withoutResizing looks through one implicit cast between sizes of integer, of
// text or of one type. An operation's bounds stand for the cast to its column.
func withoutResizing(e Expr) Expr {
	cast, ok := e.(*Cast)
	if !ok || cast.Explicit {
		return e
	}
	from, to := cast.Arg.ResultType(), cast.Type
	within := func(group ...*types.Type) bool {
		return slices.ContainsFunc(group, from.Is) && slices.ContainsFunc(group, to.Is)
	}
	if from.Is(to) || within(types.Int2, types.Int4, types.Int8) || within(types.Text, types.Varchar) {
		return cast.Arg
	}
	return e
}

func repeatable(exprs []Expr) bool {
	same := true
	for _, e := range exprs {
		Inspect(e, func(e Expr) bool {
			switch e := e.(type) {
			case *Subquery:
				same = false
			case *Call:
				same = same && e.Function.Volatility != builtin.Volatile
			}
			return same
		})
	}
	return same
}
