package plan

import "slices"

// MapChildren returns e with each direct child replaced by f's result. It copies
// e only if one differs, except that a Subquery, which is never shared, changes
// in place. A Subquery's only child is its Value.
func MapChildren(e Expr, f func(Expr) Expr) Expr {
	m := mapper{f: f}
	switch e := e.(type) {
	case *Call:
		return changed(&m, e, Call{e.Function, m.list(e.Args), e.Type, e.Operator})
	case *Cast:
		return changed(&m, e, Cast{m.one(e.Arg), e.Type, e.Explicit})
	case *Compare:
		return changed(&m, e, Compare{e.Op, m.one(e.Left), m.one(e.Right)})
	case *RowCompare:
		return changed(&m, e, RowCompare{e.Op, m.list(e.Left), m.list(e.Right)})
	case *And:
		return changed(&m, e, And{m.list(e.Args)})
	case *Or:
		return changed(&m, e, Or{m.list(e.Args)})
	case *Not:
		return changed(&m, e, Not{m.one(e.Arg)})
	case *IsNull:
		return changed(&m, e, IsNull{m.one(e.Arg), e.Negated})
	case *In:
		return changed(&m, e, In{m.one(e.Arg), m.list(e.List)})
	case *Quantified:
		return changed(&m, e, Quantified{m.one(e.Array), e.Element, m.one(e.Test), e.All})
	case *Case:
		whens := mapSlice(e.Whens, func(w When) When { return When{m.one(w.Condition), m.one(w.Result)} })
		return changed(&m, e, Case{whens, m.one(e.Else), e.Type})
	case *Coalesce:
		return changed(&m, e, Coalesce{m.list(e.Args), e.Type})
	case *Extremum:
		return changed(&m, e, Extremum{m.list(e.Args), e.Least, e.Type})
	case *Let:
		return changed(&m, e, Let{e.Column, m.one(e.Value), m.one(e.Body)})
	case *Array:
		return changed(&m, e, Array{m.list(e.Elements), e.Nested, e.Type})
	case *Row:
		return changed(&m, e, Row{m.list(e.Fields), e.Type})
	case *Field:
		return changed(&m, e, Field{m.one(e.Arg), e.Index, e.Type})
	case *DomainCheck:
		arg := m.one(e.Arg)
		checks := mapSlice(e.Checks, func(c NamedCheck) NamedCheck { return NamedCheck{c.Name, m.one(c.Condition)} })
		return changed(&m, e, DomainCheck{arg, e.Value, e.NotNull, checks, e.Type})
	case *Subquery:
		// Sessions inspect a cached plan at the same time, so an unchanged value must not be stored.
		if value := m.one(e.Value); m.differs {
			e.Value = value
		}
	}
	return e
}

type mapper struct {
	f       func(Expr) Expr
	differs bool
}

func (m *mapper) one(e Expr) Expr {
	if e == nil {
		return nil
	}
	mapped := m.f(e)
	m.differs = m.differs || mapped != e
	return mapped
}

func (m *mapper) list(exprs []Expr) []Expr { return mapSlice(exprs, m.one) }

// mapSlice applies f to each item, and copies items only if a result differs.
func mapSlice[T comparable](items []T, f func(T) T) []T {
	result, copied := items, false
	for i, item := range items {
		if mapped := f(item); mapped != item {
			if !copied {
				result, copied = slices.Clone(items), true
			}
			result[i] = mapped
		}
	}
	return result
}

func changed[T any](m *mapper, old *T, mapped T) *T {
	if !m.differs {
		return old
	}
	fresh := mapped
	return &fresh
}

// Rewrite replaces each expression within e by f's result, children first. It
// also rewrites the expressions of the nodes in subqueries, in place.
func Rewrite(e Expr, f func(Expr) Expr) Expr {
	if e == nil {
		return nil
	}
	if subquery, ok := e.(*Subquery); ok {
		RewriteTree(subquery.Input, f)
	}
	return f(MapChildren(e, func(child Expr) Expr { return Rewrite(child, f) }))
}

// RewriteTree applies Rewrite to the expressions of n and of all nodes below it.
func RewriteTree(n Node, f func(Expr) Expr) {
	for _, input := range n.Inputs() {
		RewriteTree(*input, f)
	}
	for _, e := range n.Expressions() {
		*e = Rewrite(*e, f)
	}
}

// Inspect calls visit for e and, wherever it returns true, for the children. It
// does not enter the nodes of subqueries.
func Inspect(e Expr, visit func(Expr) bool) {
	if e != nil && visit(e) {
		MapChildren(e, func(child Expr) Expr {
			Inspect(child, visit)
			return child
		})
	}
}

// Visitor walks everything below a node or an expression, subqueries included.
// Either function may be nil.
type Visitor struct {
	Node func(Node)
	Expr func(Expr)
}

// WalkNode visits n, its expressions, and its inputs.
func (v Visitor) WalkNode(n Node) {
	if v.Node != nil {
		v.Node(n)
	}
	for _, e := range n.Expressions() {
		v.WalkExpr(*e)
	}
	for _, input := range n.Inputs() {
		v.WalkNode(*input)
	}
}

// WalkExpr visits e and everything within it.
func (v Visitor) WalkExpr(e Expr) {
	Inspect(e, func(e Expr) bool {
		if v.Expr != nil {
			v.Expr(e)
		}
		if subquery, ok := e.(*Subquery); ok {
			v.WalkNode(subquery.Input)
		}
		return true
	})
}

// ColumnsOf returns the columns that the expressions read and do not produce themselves.
func ColumnsOf(exprs ...Expr) ColumnSet {
	var usage columnUsage
	for _, e := range exprs {
		usage.visitor().WalkExpr(e)
	}
	return usage.read.Minus(usage.produced)
}

// OuterColumns returns the columns that n reads and nothing within it produces.
func OuterColumns(n Node) ColumnSet {
	var usage columnUsage
	usage.visitor().WalkNode(n)
	return usage.read.Minus(usage.produced)
}

type columnUsage struct{ read, produced ColumnSet }

func (u *columnUsage) visitor() Visitor { return Visitor{Node: u.node, Expr: u.expr} }

func (u *columnUsage) node(n Node) {
	switch n := n.(type) {
	case *Filter, *Join, *Sort, *Limit, *Distinct, *With:
	case *Project:
		u.produced.Add(projected(n.Items)...)
	default:
		u.produced.Add(n.Output()...)
	}
}

func (u *columnUsage) expr(e Expr) {
	switch e := e.(type) {
	case *Column:
		u.read.Add(e)
	case *Let:
		u.produced.Add(e.Column)
	case *Quantified:
		u.produced.Add(e.Element)
	case *DomainCheck:
		u.produced.Add(e.Value)
	}
}

// Conjuncts splits a condition at its ANDs. A nil condition has none.
func Conjuncts(condition Expr) []Expr {
	switch condition := condition.(type) {
	case nil:
		return nil
	case *And:
		var all []Expr
		for _, arg := range condition.Args {
			all = append(all, Conjuncts(arg)...)
		}
		return all
	}
	return []Expr{condition}
}

// Conjoin joins conditions by AND. It returns nil for none.
func Conjoin(conditions []Expr) Expr {
	switch len(conditions) {
	case 0:
		return nil
	case 1:
		return conditions[0]
	}
	return &And{Args: conditions}
}
