package bind

import (
	"math/big"
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// MySQL converts any value to any type wherever one is needed. Its conversions
// are spelled out here in functions and explicit casts, so that the stored text
// of a definition means the same when PostgreSQL's rules bind it again.

// class groups the types that MySQL treats alike.
type class uint8

const (
	otherClass class = iota // a type that MySQL lacks
	nullClass
	numberClass
	textClass
	binaryClass
	timeClass
	jsonClass
)

func classOf(t *types.Type) class {
	switch t.Family {
	case types.FamilyBool, types.FamilyInt, types.FamilyNumeric, types.FamilyFloat:
		return numberClass
	case types.FamilyBytea:
		return binaryClass
	case types.FamilyDate, types.FamilyTime, types.FamilyTimestamp, types.FamilyTimestampTZ:
		return timeClass
	case types.FamilyJSON, types.FamilyJSONB:
		return jsonClass
	}
	switch {
	case t.Is(types.Unknown):
		return nullClass
	case t.Category == types.CategoryString:
		return textClass
	}
	return otherClass
}

func hasClass(exprs []plan.Expr, c class) bool {
	return slices.ContainsFunc(exprs, func(e plan.Expr) bool { return classOf(e.ResultType()) == c })
}

func hasFamily(exprs []plan.Expr, family types.Family) bool {
	return slices.ContainsFunc(exprs, func(e plan.Expr) bool { return e.ResultType().Family == family })
}

func (b *binder) mysqlCall(name string, args ...plan.Expr) plan.Expr {
	return b.call(builtin.MySQLPrefix+name, nowhere, args...)
}

// mysqlPrepare takes e as far toward a type as PostgreSQL's casts would not. A
// strict conversion, for a column's value, fails on text that it cannot read.
func (b *binder) mysqlPrepare(e plan.Expr, to *types.Type, strict bool) plan.Expr {
	from := e.ResultType()
	if from.Family == to.Family || to.Family == types.FamilyPseudo || from.Is(types.Unknown) {
		return e
	}
	if from.Family == types.FamilyBool && classOf(to) != jsonClass {
		return b.mysqlPrepare(b.cast(e, types.Int4), to, strict)
	}
	switch classOf(to) {
	case numberClass:
		return b.toNumber(e, to, strict)
	case textClass:
		return b.toText(e)
	case binaryClass:
		return b.folded(b.mysqlCall("binary", b.toText(e)))
	case timeClass:
		return b.toTime(e, to, strict)
	case jsonClass:
		if classOf(from) == textClass || classOf(from) == binaryClass {
			return b.cast(b.toText(e), to)
		}
		return b.cast(b.call("to_jsonb", nowhere, e), to)
	}
	if classOf(from) == textClass {
		return b.cast(e, to)
	}
	return e
}

// cast is PostgreSQL's explicit cast, without the modifier.
func (b *binder) cast(e plan.Expr, to *types.Type) plan.Expr {
	to = to.Underlying().WithMod(types.NoMod)
	if constant, ok := e.(*plan.Const); ok && classOf(constant.Type) == textClass {
		return b.literal(&plan.Const{Value: constant.Value, Type: types.Unknown}, to)
	}
	if e.ResultType().Is(to) || !castable(e.ResultType(), to, builtin.Explicit) {
		return e
	}
	return b.folded(&plan.Cast{Arg: e, Type: to, Explicit: true})
}

// folded evaluates the conversion of a constant, so that a default shows as one.
func (b *binder) folded(e plan.Expr) plan.Expr {
	constant, ok := children(e)[0].(*plan.Const)
	if !ok || ownVolatility(e) != builtin.Immutable {
		return e
	}
	value, err := constant.Value, error(nil)
	switch e := e.(type) {
	case *plan.Cast:
		if cast, _ := builtin.Coercion(constant.Type, e.Type, true); cast.Convert != nil && !value.IsNull() {
			value, err = cast.Convert(&builtin.Context{}, value)
		}
	case *plan.Call:
		if !value.IsNull() {
			value, err = e.Function.Scalar(builtin.Call{Args: typesOf(e.Args), Result: e.Type}).Eval(&builtin.Context{}, []types.Datum{value})
		}
	}
	if err != nil { // it is to fail only if it is evaluated
		return e
	}
	return &plan.Const{Value: value, Type: e.ResultType()}
}

// localTime shows an instant as the session's clock does.
func (b *binder) localTime(e plan.Expr) plan.Expr {
	if t := e.ResultType(); t.Family == types.FamilyTimestampTZ {
		return &plan.Cast{Arg: e, Type: types.Timestamp.WithMod(t.Underlying().Mod), Explicit: true}
	}
	return e
}

func (b *binder) toText(e plan.Expr) plan.Expr {
	if classOf(e.ResultType()) == textClass {
		return e
	}
	return b.folded(b.mysqlCall("text", b.localTime(e)))
}

func (b *binder) toNumber(e plan.Expr, to *types.Type, strict bool) plan.Expr {
	if rank := b.enumRank(e); rank != nil {
		e = rank
	}
	from := e.ResultType()
	if to.Family == types.FamilyBool {
		if classOf(from) != numberClass {
			e = b.toNumber(e, types.Float8, false)
		}
		return b.applyOperator("<>", nowhere, e, intConst(0, types.Int4))
	}
	constant, _ := e.(*plan.Const)
	switch c := classOf(from); {
	case from.Family == types.FamilyFloat && to.Family == types.FamilyNumeric:
		e = b.folded(b.mysqlCall("decimal", e))
	case c == numberClass:
	case c == binaryClass && constant != nil: // a hexadecimal or bit literal
		e = b.parsed(types.Numeric, new(big.Int).SetBytes(constant.Value.Bytes()).String(), nowhere)
	case c == timeClass:
		e = b.mysqlCall("decimal", b.localTime(e))
	case c == jsonClass:
		return b.toNumber(b.mysqlCall("json_unquote", b.cast(e, types.JSONB)), to, strict)
	case strict:
		e = b.cast(b.toText(e), types.Numeric)
	case to.Family == types.FamilyFloat:
		e = b.folded(b.mysqlCall("double", b.toText(e)))
	default:
		e = b.folded(b.mysqlCall("decimal", b.toText(e)))
	}
	if castable(e.ResultType(), to, builtin.Implicit) {
		return e
	}
	return b.cast(e, to)
}

func (b *binder) toTime(e plan.Expr, to *types.Type, strict bool) plan.Expr {
	if classOf(e.ResultType()) == jsonClass {
		e = b.mysqlCall("json_unquote", b.cast(e, types.JSONB))
	}
	switch from := e.ResultType(); {
	case to.Family == types.FamilyTime && from.Family == types.FamilyDate:
		e = b.cast(e, types.Timestamp)
	case classOf(from) == timeClass:
	case to.Family == types.FamilyTime && strict:
		e = b.toText(e)
	case to.Family == types.FamilyTime:
		e = b.folded(b.mysqlCall("time", b.toText(e)))
	case strict:
		e = b.folded(b.mysqlCall("strict_datetime", b.toText(e)))
	default:
		e = b.folded(b.mysqlCall("datetime", b.toText(e)))
	}
	return b.cast(e, to)
}

// numberType is the type in which values are computed on or compared as numbers.
func numberType(exprs []plan.Expr) *types.Type {
	switch {
	case hasFamily(exprs, types.FamilyFloat) || hasClass(exprs, textClass) || hasClass(exprs, jsonClass) || hasClass(exprs, otherClass):
		return types.Float8
	case hasFamily(exprs, types.FamilyNumeric) || hasClass(exprs, timeClass) || hasClass(exprs, binaryClass):
		return types.Numeric
	}
	return types.Int8
}

// timeType is the type in which values are compared as times.
func timeType(exprs []plan.Expr) *types.Type {
	switch {
	case hasFamily(exprs, types.FamilyTimestamp):
		return types.Timestamp
	case hasFamily(exprs, types.FamilyTimestampTZ):
		return types.TimestampTZ
	case hasFamily(exprs, types.FamilyDate):
		return types.Timestamp
	}
	return types.Time
}

// sameFamily reports whether all the values that have a type need no conversion.
func sameFamily(exprs []plan.Expr) bool {
	known := slices.DeleteFunc(typesOf(exprs), types.Unknown.Is)
	return !slices.ContainsFunc(known, func(t *types.Type) bool { return t.Family != known[0].Family })
}

func (b *binder) prepareAll(exprs []plan.Expr, to *types.Type) []plan.Expr {
	prepared := make([]plan.Expr, len(exprs))
	for i, e := range exprs {
		prepared[i] = b.mysqlPrepare(e, to, false)
	}
	return prepared
}

// mysqlResults brings the alternatives of CASE, UNION and their kin to one class.
func (b *binder) mysqlResults(exprs []plan.Expr) []plan.Expr {
	only := func(c class) bool {
		return !slices.ContainsFunc(exprs, func(e plan.Expr) bool { return classOf(e.ResultType()) != c && !isUnknown(e) })
	}
	switch {
	case sameFamily(exprs):
		return exprs
	case only(numberClass):
		return b.prepareAll(exprs, numberType(exprs))
	case only(timeClass) && !hasFamily(exprs, types.FamilyTime):
		return b.prepareAll(exprs, timeType(exprs))
	case hasClass(exprs, binaryClass):
		return b.prepareAll(exprs, types.Bytea)
	}
	return b.prepareAll(exprs, types.Text)
}

// mysqlComparands brings values to the type in which MySQL compares them. Where it
// can, it converts constants and leaves columns, which may have indexes.
func (b *binder) mysqlComparands(exprs []plan.Expr) []plan.Expr {
	if sameFamily(exprs) {
		return exprs
	}
	if i := slices.IndexFunc(exprs, func(e plan.Expr) bool { return classOf(e.ResultType()) == otherClass }); i >= 0 {
		return b.prepareAll(exprs, exprs[i].ResultType())
	}
	switch {
	case hasClass(exprs, jsonClass):
		documents := slices.Clone(exprs)
		for i, e := range exprs {
			if !isUnknown(e) && e.ResultType().Family != types.FamilyJSONB {
				documents[i] = b.call("to_jsonb", nowhere, e)
			}
		}
		return documents
	case hasClass(exprs, timeClass):
		return b.prepareAll(exprs, timeType(exprs))
	case !hasClass(exprs, numberClass) && hasClass(exprs, binaryClass):
		return b.prepareAll(exprs, types.Bytea)
	case !hasClass(exprs, numberClass):
		return exprs
	}
	exact := slices.Clone(exprs)
	for i, e := range exprs {
		if classOf(e.ResultType()) == textClass && isConstant(e) && !hasFamily(exprs, types.FamilyFloat) {
			exact[i] = asInteger(b.toNumber(e, types.Numeric, false))
		}
	}
	return b.prepareAll(exact, numberType(exact))
}

func isConstant(e plan.Expr) bool {
	switch e.(type) {
	case *plan.Const, *plan.Param:
		return true
	}
	return false
}

// asInteger gives a numeric constant the type bigint, if it is one.
func asInteger(e plan.Expr) plan.Expr {
	if constant, ok := e.(*plan.Const); ok && !constant.Value.IsNull() && constant.Value.Numeric().IsInteger() {
		if value, fits := constant.Value.Numeric().Int64(); fits {
			return intConst(value, types.Int8)
		}
	}
	return e
}
