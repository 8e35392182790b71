package optimize

import (
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

const (
	// maxFoldedSize bounds a computed constant that a cached plan keeps, in bytes.
	maxFoldedSize = 64 << 10

	// maxFactoredTerms bounds the conjuncts of an OR's first branch that are sought in the others.
	maxFactoredTerms = 32
)

// simplifyExpressions folds constants, and puts conditions in the forms that
// the search for indexes recognises.
func simplifyExpressions(statement *plan.Statement) { plan.RewriteTree(statement.Root, simplify) }

// simplify rewrites one expression whose children are simple already.
func simplify(e plan.Expr) plan.Expr {
	switch e := e.(type) {
	case *plan.Call:
		return foldCall(e)
	case *plan.Cast:
		return foldCast(e)
	case *plan.Compare:
		return simplifyCompare(e)
	case *plan.RowCompare:
		if pairwise := e.Pairwise(); pairwise != nil {
			return simplify(plan.MapChildren(pairwise, simplify))
		}
	case *plan.And:
		return simplifyAnd(e)
	case *plan.Or:
		return simplifyOr(e)
	case *plan.Not:
		return negate(e.Arg)
	case *plan.IsNull:
		if constant, ok := e.Arg.(*plan.Const); ok && constant.Type.Family != types.FamilyRow {
			return boolean(constant.Value.IsNull() != e.Negated)
		}
		return &plan.IsNull{Arg: unwiden(e.Arg), Negated: e.Negated}
	case *plan.In:
		if len(e.List) == 1 {
			return simplifyCompare(&plan.Compare{Op: plan.Equal, Left: e.Arg, Right: e.List[0]})
		}
		return &plan.In{Arg: unwiden(e.Arg), List: e.List}
	case *plan.Case:
		return simplifyCase(e)
	case *plan.Let:
		return inlineLet(e)
	}
	return e
}

func boolean(b bool) *plan.Const { return &plan.Const{Value: types.NewBool(b), Type: types.Bool} }

// truth returns the value of a constant that is true or false.
func truth(e plan.Expr) (value, known bool) {
	constant, ok := e.(*plan.Const)
	if !ok || constant.Value.IsNull() {
		return false, false
	}
	return constant.Value.Bool(), true
}

// folded replaces e by its value. A failure is left for the run, which may never reach it.
func folded(e plan.Expr, value types.Datum, err error) plan.Expr {
	if err != nil || value.Size() > maxFoldedSize {
		return e
	}
	return &plan.Const{Value: value, Type: e.ResultType()}
}

func foldCall(e *plan.Call) plan.Expr {
	if e.Function.Volatility != builtin.Immutable || slices.ContainsFunc(e.Args, isNotConstant) {
		return e
	}
	site := builtin.Call{Result: e.Type}
	var args []types.Datum
	for _, arg := range e.Args {
		constant := arg.(*plan.Const)
		if e.Function.Strict && constant.Value.IsNull() {
			return &plan.Const{Type: e.Type}
		}
		site.Args, args = append(site.Args, constant.Type), append(args, constant.Value)
	}
	value, err := e.Function.Scalar(site).Eval(&builtin.Context{}, args)
	return folded(e, value, err)
}

func isNotConstant(e plan.Expr) bool {
	_, is := e.(*plan.Const)
	return !is
}

func foldCast(e *plan.Cast) plan.Expr {
	constant, ok := e.Arg.(*plan.Const)
	if !ok {
		return e
	}
	cast, ok := builtin.Coercion(constant.Type, e.Type, e.Explicit)
	switch {
	case !ok:
		return e
	case cast.Convert == nil || constant.Value.IsNull():
		return &plan.Const{Value: constant.Value, Type: e.Type}
	case cast.Volatility != builtin.Immutable:
		return e
	}
	value, err := cast.Convert(&builtin.Context{}, constant.Value)
	return folded(e, value, err)
}

// unwiden removes the casts that change neither a value nor how it compares.
func unwiden(e plan.Expr) plan.Expr {
	for {
		cast, ok := e.(*plan.Cast)
		if !ok {
			return e
		}
		from, to := cast.Arg.ResultType(), cast.Type
		if from.Family != to.Family || from.CaseInsensitive != to.CaseInsensitive {
			return e
		}
		if coercion, ok := builtin.Coercion(from, to, cast.Explicit); !ok || coercion.Convert != nil {
			return e
		}
		e = cast.Arg
	}
}

func simplifyCompare(e *plan.Compare) plan.Expr {
	e = &plan.Compare{Op: e.Op, Left: unwiden(e.Left), Right: unwiden(e.Right)}
	if isNotConstant(e.Right) {
		if isNotConstant(e.Left) {
			return e
		}
		e = &plan.Compare{Op: e.Op.Commuted(), Left: e.Right, Right: e.Left}
	}
	right := e.Right.(*plan.Const).Value
	nullIsValue := e.Op == plan.IsDistinct || e.Op == plan.IsNotDistinct
	if left, ok := e.Left.(*plan.Const); ok {
		if !nullIsValue && (left.Value.IsNull() || right.IsNull()) {
			return &plan.Const{Type: types.Bool}
		}
		return boolean(e.Op.Holds(plan.ComparedAs(e.Left, e.Right).Compare(left.Value, right)))
	}
	if e.Right.ResultType().Family == types.FamilyBool && !right.IsNull() && (e.Op == plan.Equal || e.Op == plan.NotEqual) {
		if right.Bool() == (e.Op == plan.Equal) {
			return e.Left
		}
		return negate(e.Left)
	}
	return e
}

// negate returns NOT e, with the negation pushed inward.
func negate(e plan.Expr) plan.Expr {
	switch e := e.(type) {
	case *plan.Const:
		if value, known := truth(e); known {
			return boolean(!value)
		}
		return e
	case *plan.Not:
		return e.Arg
	case *plan.Compare:
		return &plan.Compare{Op: e.Op.Negated(), Left: e.Left, Right: e.Right}
	case *plan.IsNull:
		if e.Arg.ResultType().Family != types.FamilyRow {
			return &plan.IsNull{Arg: e.Arg, Negated: !e.Negated}
		}
	case *plan.And:
		return &plan.Or{Args: mapAll(e.Args, negate)}
	case *plan.Or:
		return &plan.And{Args: mapAll(e.Args, negate)}
	}
	return &plan.Not{Arg: e}
}

func mapAll[From, To any](items []From, f func(From) To) []To {
	mapped := make([]To, len(items))
	for i, item := range items {
		mapped[i] = f(item)
	}
	return mapped
}

// dropNeutral removes the constants that do not affect an AND or an OR, and
// returns its result instead if at most one term remains or one decides it.
func dropNeutral(terms []plan.Expr, decisive bool) (rest []plan.Expr, result plan.Expr) {
	for _, term := range terms {
		if value, known := truth(term); !known {
			rest = append(rest, term)
		} else if value == decisive {
			return nil, term
		}
	}
	switch len(rest) {
	case 0:
		return nil, boolean(!decisive)
	case 1:
		return nil, rest[0]
	}
	return rest, nil
}

func simplifyAnd(e *plan.And) plan.Expr {
	terms, result := dropNeutral(plan.Conjuncts(e), false)
	if result != nil {
		return result
	}
	return &plan.And{Args: terms}
}

func disjuncts(e plan.Expr) []plan.Expr {
	or, ok := e.(*plan.Or)
	if !ok {
		return []plan.Expr{e}
	}
	return slices.Concat(mapAll(or.Args, disjuncts)...)
}

// simplifyOr also turns (a AND b) OR (a AND c) into a AND (b OR c), where a can use an index or a join.
func simplifyOr(e *plan.Or) plan.Expr {
	terms, result := dropNeutral(disjuncts(e), true)
	if result != nil {
		return result
	}
	branches := mapAll(terms, plan.Conjuncts)
	var common []plan.Expr
	for _, term := range branches[0][:min(len(branches[0]), maxFactoredTerms)] {
		lacks := func(branch []plan.Expr) bool { return !containsEquivalent(branch, term) }
		if !slices.ContainsFunc(branches[1:], lacks) && !isVolatile(term) {
			common = append(common, term)
		}
	}
	if len(common) == 0 {
		return &plan.Or{Args: terms}
	}
	rest := mapAll(branches, func(branch []plan.Expr) plan.Expr {
		_, own := partition(branch, func(term plan.Expr) bool { return containsEquivalent(common, term) })
		return simplifyAnd(&plan.And{Args: own})
	})
	return simplifyAnd(&plan.And{Args: append(common, simplifyOr(&plan.Or{Args: rest}))})
}

func simplifyCase(e *plan.Case) plan.Expr {
	simpler := &plan.Case{Else: e.Else, Type: e.Type}
	for _, when := range e.Whens {
		constant, ok := when.Condition.(*plan.Const)
		if !ok {
			simpler.Whens = append(simpler.Whens, when)
		} else if constant.Value.Bool() {
			simpler.Else = when.Result
			break
		}
	}
	if len(simpler.Whens) == 0 && simpler.Else != nil && simpler.Else.ResultType().Identical(e.Type) {
		return simpler.Else
	}
	return simpler
}

func inlineLet(e *plan.Let) plan.Expr {
	switch e.Value.(type) {
	case *plan.Column, *plan.Const, *plan.Param:
		// A subquery would change in place, though the Let may be one of several copies.
		if hasSubquery(e.Body) {
			return e
		}
		return plan.Rewrite(e.Body, func(inner plan.Expr) plan.Expr {
			if inner == plan.Expr(e.Column) {
				return e.Value
			}
			return simplify(inner)
		})
	}
	return e
}
