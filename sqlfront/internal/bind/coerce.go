package bind

import (
	"time"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/types/datetime"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func isUnknown(e plan.Expr) bool { return e.ResultType().Is(types.Unknown) }

// castable reports whether a value of one type may stand for another in a context.
func castable(from, to *types.Type, context builtin.CastContext) bool {
	if from.SameShape(to) || from.Is(types.Unknown) || to.Is(types.Any) || acceptsAsRecord(from, to) {
		return true
	}
	cast, ok := builtin.FindCast(from, to)
	return ok && cast.Context <= context
}

// acceptsAsRecord reports whether to is record, or its array, and from is such a row type.
func acceptsAsRecord(from, to *types.Type) bool {
	if from.IsArray() && to.IsArray() {
		return acceptsAsRecord(from.Element, to.Element)
	}
	return from.Family == types.FamilyRow && to.Is(types.Record) && to.Fields == nil
}

// coerce converts e to a type, with its modifier and its domain's checks. It
// gives nil if the context allows no such conversion.
func (b *binder) coerce(e plan.Expr, to *types.Type, context builtin.CastContext) plan.Expr {
	if b.mysql {
		e = b.mysqlPrepare(e, to, context == builtin.Assignment)
	}
	from, explicit := e.ResultType(), context == builtin.Explicit
	switch {
	case to.Family == types.FamilyPseudo || acceptsAsRecord(from, to):
		return e
	case to.Base != nil && !from.Is(to):
		return b.toDomain(e, to, context)
	case to.IsArray() && to.Element.Base != nil && !from.Is(to):
		return b.toDomainArray(e, to, context)
	case from.Is(types.Unknown):
		e = b.checkedFields(b.settle(e, to))
		from = e.ResultType()
	}
	if row, ok := e.(*plan.Row); ok && from.Is(types.Record) && to.Fields != nil {
		return b.toRow(row, to, context)
	}
	if from.Identical(to) || !explicit && to.Mod == types.NoMod && from.WithMod(types.NoMod).Identical(to) {
		return e
	}
	if !castable(from, to, context) {
		return nil
	}
	cast := &plan.Cast{Arg: e, Type: to, Explicit: explicit}
	if from.Category == types.CategoryString {
		return b.checkedFields(cast)
	}
	return cast
}

// convert is coerce for a conversion that must be possible.
func (b *binder) convert(e plan.Expr, to *types.Type, context builtin.CastContext) plan.Expr {
	converted := b.coerce(e, to, context)
	if converted == nil {
		b.fail(b.locate(e), sqlerr.CannotCoerce, "cannot cast type %s to %s", e.ResultType(), to)
	}
	return converted
}

// typed makes text of a literal or parameter that nothing gave a type.
func (b *binder) typed(e plan.Expr) plan.Expr {
	if isUnknown(e) {
		return b.settle(e, types.Text.WithCaseInsensitive(b.mysql))
	}
	return e
}

// settle gives a literal or a parameter its type, without the modifier.
func (b *binder) settle(e plan.Expr, to *types.Type) plan.Expr {
	if to.Is(types.Unknown) {
		return e
	}
	if to.Family != types.FamilyInterval { // whose modifier tells how to read it
		to = to.WithMod(types.NoMod)
	}
	switch e := e.(type) {
	case *plan.Param:
		b.infer(e, to.WithMod(types.NoMod))
		return e
	case *plan.Const:
		return b.literal(e, to)
	}
	return &plan.Cast{Arg: e, Type: to}
}

// literal reads a string constant as a value. A plan outlives the session that
// made it, so text that means different things to different sessions is only
// checked here, and read when the plan runs.
func (b *binder) literal(c *plan.Const, to *types.Type) plan.Expr {
	if c.Value.IsNull() {
		return null(to)
	}
	value, err := to.Parse(b.env.Values, c.Value.Text())
	if err != nil {
		b.check(b.locate(c), err)
	}
	if to.Is(types.RegClass) {
		b.dependOn(catalog.ID(value.OID()))
	}
	if !b.definition && dependsOnSession(to, c.Value.Text(), value) {
		return &plan.Cast{Arg: c, Type: to}
	}
	return &plan.Const{Value: value, Type: to}
}

// elsewhere is a time and a place that no session has.
var elsewhere = &types.Env{
	Location: time.FixedZone("", 7*3600+7*60+7), TransactionTime: -1234567890123456, IntervalStyle: datetime.StyleSQLStandard,
}

func dependsOnSession(t *types.Type, text string, value types.Datum) bool {
	element := t
	if t.IsArray() {
		element = t.Element
	}
	switch {
	case element.Family == types.FamilyOID:
		return !element.Is(types.OID)
	case element.Family == types.FamilyInterval: // the session's own style may be that of elsewhere
		value, _ = t.Parse(nil, text)
	case element.Category != types.CategoryDateTime && element.Family != types.FamilyRow:
		return false
	}
	other, err := t.Parse(elsewhere, text)
	return err != nil || t.Format(nil, other) != t.Format(nil, value)
}

func (b *binder) toRow(row *plan.Row, to *types.Type, context builtin.CastContext) plan.Expr {
	err := sqlerr.New(sqlerr.CannotCoerce, "cannot cast type record to %s", to)
	switch {
	case len(row.Fields) < len(to.Fields):
		b.raise(b.locate(row), err.WithDetail("Input has too few columns."))
	case len(row.Fields) > len(to.Fields):
		b.raise(b.locate(row), err.WithDetail("Input has too many columns."))
	}
	fields := make([]plan.Expr, len(row.Fields))
	for i, field := range row.Fields {
		if fields[i] = b.coerce(field, to.Fields[i].Type, context); fields[i] == nil {
			b.raise(b.locate(field), err.WithDetail("Cannot cast type %s to %s in column %d.", field.ResultType(), to.Fields[i].Type, i+1))
		}
	}
	return &plan.Row{Fields: fields, Type: to}
}

func (b *binder) typeCast(n *ast.TypeCast) plan.Expr {
	to := b.typeName(n.TypeName)
	var arg plan.Expr
	if array := n.Arg.GetAArrayExpr(); array != nil && to.IsArray() {
		arg = b.array(array, to.Underlying())
	} else {
		arg = b.expr(n.Arg)
	}
	return b.explicitCast(arg, to, n.Location)
}

func (b *binder) explicitCast(arg plan.Expr, to *types.Type, at int32) plan.Expr {
	if to.Base == nil {
		to = to.WithCaseInsensitive(b.ignoresCase(arg))
	}
	cast := b.coerce(arg, to, builtin.Explicit)
	if cast == nil {
		b.fail(at, sqlerr.CannotCoerce, "cannot cast type %s to %s", arg.ResultType(), to)
	}
	return cast
}

// argument converts the argument of a construct such as LIMIT to the type it takes.
func (b *binder) argument(e plan.Expr, to *types.Type, construct string) plan.Expr {
	converted := b.coerce(e, to, builtin.Assignment)
	if converted == nil {
		b.fail(b.locate(e), sqlerr.DatatypeMismatch, "argument of %s must be type %s, not type %s", construct, to, e.ResultType())
	}
	return converted
}

func (b *binder) boolean(e plan.Expr, construct string) plan.Expr {
	if len(b.scope.sets) > 0 && b.findRole(setColumn, e) != nil {
		b.fail(b.locate(e), sqlerr.DatatypeMismatch, "argument of %s must not return a set", construct)
	}
	return b.argument(e, types.Bool, construct)
}

// assign converts a value for a column. what describes the value in the error.
func (b *binder) assign(e plan.Expr, column string, to *types.Type, what string) plan.Expr {
	converted := b.coerce(e, to, builtin.Assignment)
	if converted == nil {
		b.raise(b.locate(e), sqlerr.New(sqlerr.DatatypeMismatch, `column "%s" is of type %s but %s is of type %s`, column, to, what, e.ResultType()).
			WithHint("You will need to rewrite or cast the expression."))
	}
	return converted
}
