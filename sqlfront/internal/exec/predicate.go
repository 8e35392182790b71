package exec

import (
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// minSortedList is the length from which a list of constants is searched by halves.
const minSortedList = 8

// outcomes is the set of orders (less, equal, greater) for which a comparison is true.
type outcomes struct{ less, equal, greater bool }

func acceptedBy(op plan.CompareOp) outcomes {
	return outcomes{less: op.Holds(-1), equal: op.Holds(0), greater: op.Holds(1)}
}

func (o outcomes) accepts(order int) bool {
	if order < 0 {
		return o.less
	}
	if order > 0 {
		return o.greater
	}
	return o.equal
}

func (c *Compiler) compare(e *plan.Compare) computation {
	left, right := c.Expr(e.Left), c.Expr(e.Right)
	t, accepted := plan.ComparedAs(e.Left, e.Right), acceptedBy(e.Op)
	if e.Op == plan.IsDistinct || e.Op == plan.IsNotDistinct {
		return func() (types.Datum, error) {
			a, b, err := evalPair(&left, &right)
			if err != nil {
				return types.Null, err
			}
			return types.NewBool(accepted.accepts(t.Compare(a, b))), nil
		}
	}
	compare := t.Comparator()
	if left.place != nil && right.place != nil {
		a, b := left.place, right.place
		return func() (types.Datum, error) {
			if a.IsNull() || b.IsNull() {
				return types.Null, nil
			}
			return types.NewBool(accepted.accepts(compare(*a, *b))), nil
		}
	}
	return func() (types.Datum, error) {
		a, b, err := evalPair(&left, &right)
		if err != nil || a.IsNull() || b.IsNull() {
			return types.Null, err
		}
		return types.NewBool(accepted.accepts(compare(a, b))), nil
	}
}

func (c *Compiler) rowCompare(e *plan.RowCompare) computation {
	if pairwise := e.Pairwise(); pairwise != nil {
		compiled := c.Expr(pairwise)
		return compiled.Eval
	}
	left, right, accepted := c.exprs(e.Left), c.exprs(e.Right), acceptedBy(e.Op)
	comparators := make([]func(a, b types.Datum) int, len(left))
	for i := range comparators {
		comparators[i] = plan.ComparedAs(e.Left[i], e.Right[i]).Comparator()
	}
	return func() (types.Datum, error) {
		for i, compare := range comparators {
			a, b, err := evalPair(&left[i], &right[i])
			if err != nil || a.IsNull() || b.IsNull() {
				return types.Null, err
			}
			if order := compare(a, b); order != 0 {
				return types.NewBool(accepted.accepts(order)), nil
			}
		}
		return types.NewBool(accepted.equal), nil
	}
}

// verdict folds three-valued results by AND or by OR.
type verdict struct {
	// decisive is the value that settles the result: true for OR.
	decisive bool
	settled  bool
	sawNull  bool
}

// add takes one more value, and reports whether the result is settled.
func (v *verdict) add(value types.Datum) bool {
	if value.IsNull() {
		v.sawNull = true
	} else if value.Bool() == v.decisive {
		v.settled = true
	}
	return v.settled
}

func (v *verdict) result() types.Datum {
	if v.sawNull && !v.settled {
		return types.Null
	}
	return types.NewBool(v.settled == v.decisive)
}

func (c *Compiler) connective(list []plan.Expr, decisive bool) computation {
	args := c.exprs(list)
	return func() (types.Datum, error) {
		v := verdict{decisive: decisive}
		for i := range args {
			if value, err := args[i].Eval(); err != nil || v.add(value) {
				return value, err
			}
		}
		return v.result(), nil
	}
}

func (c *Compiler) not(e *plan.Not) computation {
	arg := c.Expr(e.Arg)
	return func() (types.Datum, error) {
		value, err := arg.Eval()
		if err != nil || value.IsNull() {
			return types.Null, err
		}
		return types.NewBool(!value.Bool()), nil
	}
}

func (c *Compiler) isNull(e *plan.IsNull) computation {
	arg, isRow, wantNull := c.Expr(e.Arg), e.Arg.ResultType().Family == types.FamilyRow, !e.Negated
	return func() (types.Datum, error) {
		value, err := arg.Eval()
		if err != nil || !isRow || value.IsNull() {
			return types.NewBool(value.IsNull() == wantNull), err
		}
		for _, field := range value.Row() {
			if field.IsNull() != wantNull {
				return falseDatum, nil
			}
		}
		return trueDatum, nil
	}
}

func (c *Compiler) in(e *plan.In) computation {
	arg, t := c.Expr(e.Arg), plan.ComparedAs(e.Arg, e.List...)
	before := c.variables
	list, compare := c.exprs(e.List), t.Comparator()
	if len(list) >= minSortedList && c.variables == before {
		return c.inSet(arg, t, list)
	}
	return func() (types.Datum, error) {
		value, err := arg.Eval()
		if err != nil || value.IsNull() {
			return types.Null, err
		}
		result := falseDatum
		for i := range list {
			switch item, err := list[i].Eval(); {
			case err != nil:
				return types.Null, err
			case item.IsNull():
				result = types.Null
			case compare(value, item) == 0:
				return trueDatum, nil
			}
		}
		return result, nil
	}
}

// inSet answers IN from a set that is sorted once in a run.
func (c *Compiler) inSet(arg Expr, t *types.Type, list exprList) computation {
	var set sortedSet
	c.OnClose(func() { set = sortedSet{} })
	return func() (types.Datum, error) {
		if set.compare == nil {
			values := make([]types.Datum, len(list))
			if err := list.evalInto(values); err != nil {
				return types.Null, err
			}
			set = newSortedSet(t, values)
		}
		value, err := arg.Eval()
		return set.contains(value), err
	}
}

// sortedSet answers IN for a long list.
type sortedSet struct {
	values  []types.Datum
	compare func(a, b types.Datum) int

	// absent is the answer for a value that is not found: NULL if the list has one.
	absent types.Datum
}

func newSortedSet(t *types.Type, values []types.Datum) sortedSet {
	set := sortedSet{compare: t.Comparator(), absent: falseDatum}
	set.values = slices.DeleteFunc(slices.Clone(values), types.Datum.IsNull)
	if len(set.values) < len(values) {
		set.absent = types.Null
	}
	slices.SortFunc(set.values, set.compare)
	return set
}

func (s *sortedSet) contains(value types.Datum) types.Datum {
	if value.IsNull() {
		return types.Null
	}
	if _, found := slices.BinarySearchFunc(s.values, value, s.compare); found {
		return trueDatum
	}
	return s.absent
}

func (c *Compiler) quantified(e *plan.Quantified) computation {
	before := c.variables
	array := c.Expr(e.Array)
	var search func(elements []types.Datum) types.Datum
	if c.variables == before {
		search = c.arraySearch(e)
	}
	element, test, run := c.Register(e.Element), c.Expr(e.Test), c.Run()
	return func() (types.Datum, error) {
		value, err := array.Eval()
		if err != nil || value.IsNull() {
			return types.Null, err
		}
		elements := value.Array().Elements
		if search != nil && len(elements) >= minSortedList {
			return search(elements), nil
		}
		v := verdict{decisive: !e.All}
		for _, *element = range elements {
			if err := run.Tick(); err != nil {
				return types.Null, err
			}
			if result, err := test.Eval(); err != nil || v.add(result) {
				return result, err
			}
		}
		return v.result(), nil
	}
}

// arraySearch answers `x = ANY ($1)` from a set that is sorted once in a run.
// It is nil for other tests, and unless x is a column.
func (c *Compiler) arraySearch(e *plan.Quantified) func(elements []types.Datum) types.Datum {
	sought, ok := e.Sought().(*plan.Column)
	if !ok {
		return nil
	}
	arg, t := c.Register(sought), plan.ComparedAs(sought, e.Element)
	var set sortedSet
	c.OnClose(func() { set = sortedSet{} })
	return func(elements []types.Datum) types.Datum {
		if set.compare == nil {
			set = newSortedSet(t, elements)
		}
		return set.contains(*arg)
	}
}
