package exec

import (
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// freshness tells whether what was computed from a subtree still holds: whether
// the run, the outer columns and the common tables that it reads are unchanged.
type freshness struct {
	columns registers
	values  []types.Datum

	counters []*uint64
	counts   []uint64
}

// freshnessOf watches what n, and the expressions over its rows, depend on.
// They must have been compiled already.
func (c *Compiler) freshnessOf(n plan.Node, exprs ...plan.Expr) *freshness {
	f := &freshness{counters: []*uint64{&c.run.generation}}
	outer := plan.OuterColumns(n).Union(plan.ColumnsOf(exprs...).Minus(plan.SetOf(n.Output()...)))
	var watched plan.ColumnSet
	inner := map[*uint64]bool{}
	visitor := plan.Visitor{
		Expr: func(e plan.Expr) {
			if column, ok := e.(*plan.Column); ok && outer.Has(column) && !watched.Has(column) {
				watched.Add(column)
				f.columns = append(f.columns, c.Register(column))
			}
		},
		Node: func(n plan.Node) {
			defined, read := c.generationsOf(n)
			for _, counter := range defined {
				inner[counter] = true
			}
			if read != nil && !inner[read] {
				f.counters = append(f.counters, read)
			}
		},
	}
	visitor.WalkNode(n)
	for _, e := range exprs {
		visitor.WalkExpr(e)
	}
	f.values, f.counts = c.newRow(len(f.columns)), make([]uint64, len(f.counters))
	return f
}

// renew reports whether the result must be computed again, which the caller then does.
func (f *freshness) renew() (stale bool) {
	for i, counter := range f.counters {
		if f.counts[i] != *counter {
			f.counts[i], stale = *counter, true
		}
	}
	for i, register := range f.columns {
		if !f.values[i].Same(*register) {
			f.values[i], stale = *register, true
		}
	}
	return stale
}

// expire makes the next renew report true.
func (f *freshness) expire() { clear(f.counts) }

func (c *Compiler) subquery(e *plan.Subquery) computation {
	if e.Kind == plan.AnySubquery {
		if hashed := c.hashedAny(e); hashed != nil {
			return hashed
		}
	}
	compute := c.subqueryValue(e)
	fresh, result := c.freshnessOf(e.Input, e.Value), c.newRegister()
	if len(fresh.columns) > 0 && plan.IsVolatile(&plan.Filter{Input: e.Input, Condition: e.Value}) {
		return compute
	}
	return func() (_ types.Datum, err error) {
		if fresh.renew() {
			*result, err = compute()
		}
		return *result, err
	}
}

func (c *Compiler) subqueryValue(e *plan.Subquery) computation {
	used := plan.ColumnsOf(e.Value)
	switch e.Kind {
	case plan.ExistsSubquery:
		c.announce(e.Input, demand{rows: &oneRow, exact: true})
		return exists(c.node(e.Input, used))
	case plan.ScalarSubquery:
		return scalar(c.node(e.Input, used), c.Expr(e.Value))
	case plan.ArraySubquery:
		return arrayOfRows(c.node(e.Input, used), c.Expr(e.Value), e.Value.ResultType().IsArray())
	}
	if plan.OuterColumns(e.Input).Empty() {
		// The test changes from row to row, but the subquery's rows do not.
		return anyRow(c.hashProbe(&plan.Join{Right: e.Input}, used), c.Expr(e.Value))
	}
	return anyRow(c.node(e.Input, used), c.Expr(e.Value))
}

func exists(input Operator) computation {
	return func() (types.Datum, error) {
		if err := input.Open(); err != nil {
			return types.Null, err
		}
		found, err := input.Next()
		return types.NewBool(found), err
	}
}

func scalar(input Operator, value Expr) computation {
	return func() (types.Datum, error) {
		var result types.Datum
		found := false
		err := drain(input, func() (err error) {
			if found {
				return sqlerr.New(sqlerr.CardinalityViolation, "more than one row returned by a subquery used as an expression")
			}
			found = true
			result, err = value.Eval()
			return err
		})
		return result, err
	}
}

func arrayOfRows(input Operator, value Expr, nested bool) computation {
	return func() (types.Datum, error) {
		var elements []types.Datum
		var size collection
		err := drain(input, func() error {
			if len(elements) == types.MaxArrayElements {
				return types.ArrayTooLarge()
			}
			element, err := value.Eval()
			if err != nil {
				return err
			}
			if nested && element.IsNull() {
				return sqlerr.New(sqlerr.NullValueNotAllowed, "cannot accumulate null arrays")
			}
			elements = append(elements, element)
			return size.grow(element.Size())
		})
		if err == nil {
			err = types.CheckElements(elements)
		}
		if err != nil || !nested {
			return types.NewArray(elements), err
		}
		return types.StackArrays(elements)
	}
}

func anyRow(input Operator, test Expr) computation {
	return func() (types.Datum, error) {
		if err := input.Open(); err != nil {
			return types.Null, err
		}
		v := verdict{decisive: true}
		for {
			if ok, err := input.Next(); !ok || err != nil {
				return v.result(), err
			}
			if result, err := test.Eval(); err != nil || v.add(result) {
				return result, err
			}
		}
	}
}

// membership answers `(x, …) IN (uncorrelated subquery)` from a hash table.
type membership struct {
	input        Operator
	freshness    *freshness
	inner, outer exprList
	key          []types.Datum

	// whole holds the subquery's rows without NULLs, and partial the others.
	whole, partial *hashTable
}

// hashedAny returns nil unless the subquery is uncorrelated and tests equalities.
func (c *Compiler) hashedAny(e *plan.Subquery) computation {
	if !plan.OuterColumns(e.Input).Empty() {
		return nil
	}
	var inner, outer []plan.Expr
	var keyTypes []*types.Type
	for _, test := range plan.Conjuncts(e.Value) {
		outerSide, innerSide, ok := plan.SplitEquality(test, plan.SetOf(e.Input.Output()...))
		if !ok {
			return nil
		}
		inner, outer = append(inner, innerSide), append(outer, outerSide)
		keyTypes = append(keyTypes, plan.ComparedAs(outerSide, innerSide))
	}
	m := &membership{
		input: c.node(e.Input, plan.ColumnsOf(inner...)),
		inner: c.exprs(inner), outer: c.exprs(outer), key: c.newRow(len(inner)),
		whole: c.newHashTable(keyTypes, len(inner)), partial: c.newHashTable(keyTypes, len(inner)),
	}
	m.freshness = c.freshnessOf(e.Input, inner...)
	return m.test
}

func (m *membership) add() error {
	if err := m.inner.evalInto(m.key); err != nil {
		return err
	}
	table := m.whole
	if types.HasNull(m.key) {
		table = m.partial
	}
	_, _, err := table.intern(m.key)
	return err
}

func (m *membership) test() (types.Datum, error) {
	if m.freshness.renew() {
		m.whole.reset()
		m.partial.reset()
		if err := drain(m.input, m.add); err != nil {
			return types.Null, err
		}
	}
	if m.whole.count+m.partial.count == 0 {
		return falseDatum, nil
	}
	if err := m.outer.evalInto(m.key); err != nil {
		return types.Null, err
	}
	if types.HasNull(m.key) {
		if unknown, err := m.mightEqual(m.whole); unknown || err != nil {
			return types.Null, err
		}
	} else if index, err := m.whole.find(m.key); index != noRow {
		return trueDatum, err
	}
	if unknown, err := m.mightEqual(m.partial); unknown || err != nil {
		return types.Null, err
	}
	return falseDatum, nil
}

// mightEqual reports whether some row differs from the key only where one of them is NULL.
func (m *membership) mightEqual(table *hashTable) (bool, error) {
	for index := range table.count {
		row, err := table.at(index)
		if err != nil {
			return false, err
		}
		differs := false
		for i, t := range table.keyTypes {
			differs = differs || !row[i].IsNull() && !m.key[i].IsNull() && t.Compare(row[i], m.key[i]) != 0
		}
		if err := table.run.Tick(); !differs || err != nil {
			return true, err
		}
	}
	return false, nil
}
