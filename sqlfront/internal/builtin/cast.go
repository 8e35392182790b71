package builtin

import (
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// CastContext is the weakest place where a cast applies by itself. A cast is
// allowed where its context is at most the place's.
type CastContext uint8

// The contexts.
const (
	Implicit CastContext = iota
	Assignment
	Explicit
)

// Cast converts values of one type to another.
type Cast struct {
	From, To   *types.Type
	Context    CastContext
	Volatility Volatility
	// Convert is never given NULL. It is nil if the datum stays as it is.
	Convert Unary
}

var (
	casts       []Cast
	castsByPair = map[[2]uint32]Cast{}
)

func defineCast(from, to *types.Type, context CastContext, volatility Volatility, convert Unary) {
	cast := Cast{From: from, To: to, Context: context, Volatility: volatility, Convert: convert}
	casts = append(casts, cast)
	castsByPair[[2]uint32{from.OID, to.OID}] = cast
}

// AllCasts lists the table of casts, for pg_cast.
func AllCasts() []Cast { return casts }

// FindCast returns the cast between two types, ignoring to's modifier. Beyond
// the table it covers a type to itself, unknown to anything, domains (by their
// base types), arrays and rows (by their elements), and conversion through text.
func FindCast(from, to *types.Type) (Cast, bool) {
	cast, ok := findBaseCast(from.Underlying(), to.Underlying())
	cast.From, cast.To = from, to
	return cast, ok
}

func findBaseCast(from, to *types.Type) (Cast, bool) {
	if cast, ok := castsByPair[[2]uint32{from.OID, to.OID}]; ok {
		return cast, true
	}
	switch {
	case from.Family == types.FamilyRow && to.Family == types.FamilyRow:
		return rowCast(from, to)
	case from.SameShape(to):
		return Cast{}, true
	case from.Is(types.Unknown):
		return castThroughText(from, to, Implicit), true
	case from.IsArray() && to.IsArray() && !to.Is(types.Int2Vector) && !to.Is(types.OIDVector):
		return arrayCast(from, to)
	case to.Category == types.CategoryString:
		return castThroughText(from, to, Assignment), true
	case from.Category == types.CategoryString && to.Family != types.FamilyPseudo:
		return castThroughText(from, to, Explicit), true
	}
	return Cast{}, false
}

// textVolatility says whether a type's text depends on the session or the catalog.
func textVolatility(t *types.Type) Volatility {
	switch {
	case t.IsArray():
		return textVolatility(t.Element)
	case t.Family == types.FamilyRow, t.Family == types.FamilyEnum, t.IsReg(),
		t.Category == types.CategoryDateTime, t.Category == types.CategoryTimespan:
		return Stable
	}
	return Immutable
}

func castThroughText(from, to *types.Type, context CastContext) Cast {
	if to.Family != types.FamilyInterval { // whose fields decide what a bare number means
		to = to.WithMod(types.NoMod)
	}
	return Cast{
		Context:    context,
		Volatility: max(textVolatility(from), textVolatility(to)),
		Convert:    func(c *Context, d datum) (datum, error) { return to.Parse(c.env(), from.Format(c.env(), d)) },
	}
}

func arrayCast(from, to *types.Type) (Cast, bool) {
	cast, ok := FindCast(from.Element, to.Element)
	if convert := cast.Convert; convert != nil {
		cast.Convert = func(c *Context, d datum) (datum, error) {
			return d.Array().Map(func(element datum) (datum, error) { return convert(c, element) })
		}
	}
	return cast, ok
}

// rowCast converts any row to record, and a row of known shape to another field by field.
func rowCast(from, to *types.Type) (Cast, bool) {
	// A record without a shape is always NULL, so it fits any.
	if to.Fields == nil || from.SameShape(to) || from.Fields == nil && from.Is(to) {
		return Cast{}, true
	}
	if len(from.Fields) != len(to.Fields) {
		return Cast{}, false
	}
	var cast Cast
	if !from.Is(types.Record) {
		cast.Context = Explicit
	}
	converters := make([]Unary, len(to.Fields))
	for i := range converters {
		field, ok := Coercion(from.Fields[i].Type, to.Fields[i].Type, false)
		if !ok {
			return Cast{}, false
		}
		converters[i] = field.Convert
		cast.Context, cast.Volatility = max(cast.Context, field.Context), max(cast.Volatility, field.Volatility)
	}

	cast.Convert = func(c *Context, d datum) (datum, error) { return convertFields(c, converters, d.Row()) }
	return cast, true
}

func convertFields(c *Context, converters []Unary, row []datum) (datum, error) {
	fields := slices.Clone(row)
	for i, convert := range converters {
		if convert == nil || fields[i].IsNull() {
			continue
		}
		var err error
		if fields[i], err = convert(c, fields[i]); err != nil {
			return null, err
		}
	}
	return types.NewRow(fields), nil
}

// Coercion is FindCast followed by to's modifier, applied as by an explicit
// cast or as by an assignment. A domain's constraints are left to the caller.
func Coercion(from, to *types.Type, explicit bool) (Cast, bool) {
	cast, ok := FindCast(from, to)
	from, to = from.Underlying(), to.Underlying()
	if !ok || to.Mod == types.NoMod || from.Is(to) && from.Mod == to.Mod {
		return cast, ok
	}
	convert := cast.Convert
	if from.Family == types.FamilyInt && to.Family == types.FamilyBit {
		convert = integerToBits(int(to.Mod))
	}
	cast.Convert = func(c *Context, d datum) (datum, error) {
		if convert != nil {
			var err error
			if d, err = convert(c, d); err != nil {
				return null, err
			}
		}
		return to.Constrain(d, explicit)
	}
	return cast, true
}
