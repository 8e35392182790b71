package bind

import (
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/bind/query"
	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

func (b *binder) toDomain(e plan.Expr, to *types.Type, context builtin.CastContext) plan.Expr {
	base := b.coerce(e, to.Base, context)
	if base == nil {
		return nil
	}
	check := b.domainCheck(to)
	check.Arg = base
	return b.spelled(&check, query.Converted{Arg: base, Explicit: context == builtin.Explicit})
}

// domainCheck binds a domain's constraints, once for all the statement's values.
func (b *binder) domainCheck(t *types.Type) plan.DomainCheck {
	if check, ok := b.domains[t.OID]; ok {
		return check
	}
	domain := b.domain(t)
	check := plan.DomainCheck{Value: b.newLocal("VALUE", t.Base), NotNull: domain.NotNull, Type: t}
	for _, constraint := range domain.Checks {
		b.withinStored(func() {
			b.enter().domainValue = check.Value
			condition := b.conditionIn(inCheck, "CHECK", b.parseExpr(constraint.SQL))
			check.Checks = append(check.Checks, plan.NamedCheck{Name: constraint.Name, Condition: condition})
		})
	}
	if b.domains == nil {
		b.domains = map[uint32]plan.DomainCheck{}
	}
	b.domains[t.OID] = check
	return check
}

func (b *binder) toDomainArray(e plan.Expr, to *types.Type, context builtin.CastContext) plan.Expr {
	base := b.coerce(e, types.ArrayOf(to.Element.Underlying()), context)
	if base == nil {
		return nil
	}
	checked := b.checkedElements(base, to, func(element plan.Expr) plan.Expr { return b.toDomain(element, to.Element, context) })
	return b.spelled(checked, query.Converted{Arg: base, Explicit: context == builtin.Explicit})
}

// checkedElements casts an array once check has passed each element. The test is never true: it is there to fail.
func (b *binder) checkedElements(e plan.Expr, to *types.Type, check func(element plan.Expr) plan.Expr) plan.Expr {
	array, element := b.newLocal("", e.ResultType()), b.newLocal("", e.ResultType().Element)
	changed := &plan.Compare{Op: plan.NotEqual, Left: &plan.IsNull{Arg: check(element)}, Right: &plan.IsNull{Arg: element}}
	return &plan.Let{Column: array, Value: e, Body: &plan.Case{
		Whens: []plan.When{{Condition: &plan.Quantified{Array: array, Element: element, Test: changed}, Result: null(to)}},
		Else:  &plan.Cast{Arg: array, Type: to},
		Type:  to,
	}}
}

func withoutDomains(t *types.Type) *types.Type {
	if t = t.Underlying(); t.IsArray() && t.Element.Base != nil {
		return types.ArrayOf(t.Element.Underlying())
	}
	return t
}

// holdsDomain reports whether t is a domain, or has one among its elements or fields.
func holdsDomain(t *types.Type) bool {
	return t.Base != nil || t.IsArray() && holdsDomain(t.Element) ||
		slices.ContainsFunc(t.Fields, func(field types.Field) bool { return holdsDomain(field.Type) })
}

// checkedValue enforces the domains of a value that was read from text or JSON without them.
func (b *binder) checkedValue(e plan.Expr) plan.Expr {
	t := e.ResultType()
	if base := withoutDomains(t); !base.Is(t) {
		return b.convert(b.checkedFields(&plan.Cast{Arg: e, Type: base}), t, builtin.Implicit)
	}
	return b.checkedFields(e)
}

// checkedFields is checkedValue for the fields of a row, or of an array's rows. It passes any other value.
func (b *binder) checkedFields(e plan.Expr) plan.Expr {
	t := e.ResultType()
	if t.Base != nil || t.IsArray() && t.Element.Base != nil || !holdsDomain(t) {
		return e
	}
	if t.IsArray() {
		return b.spelled(b.checkedElements(e, t, b.checkedFields), query.Converted{Arg: e})
	}
	row, checked := b.newLocal("", t), &plan.Row{Type: t}
	for i := range t.Fields {
		checked.Fields = append(checked.Fields, b.checkedValue(b.field(row, i)))
	}
	absent := plan.When{Condition: &plan.Compare{Op: plan.IsNotDistinct, Left: row, Right: null(t)}, Result: null(t)}
	let := &plan.Let{Column: row, Value: e, Body: &plan.Case{Whens: []plan.When{absent}, Else: checked, Type: t}}
	return b.spelled(let, query.Converted{Arg: e})
}
