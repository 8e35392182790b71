package builtin

import (
	"math"
	"net/netip"
	"strconv"
	"strings"

	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/types/datetime"
	"github.com/warpsql/warpsql/sqlfront/internal/types/jsontext"
	"github.com/warpsql/warpsql/sqlfront/internal/types/numeric"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// numberTypes ascend: each converts implicitly to those after it.
var numberTypes = []*types.Type{types.Int2, types.Int4, types.Int8, types.Numeric, types.Float4, types.Float8}

func defineCasts() {
	for i, from := range numberTypes {
		for j, to := range numberTypes {
			if i < j {
				defineCast(from, to, Implicit, Immutable, convertNumber(from, to))
			} else if i > j {
				defineCast(from, to, Assignment, Immutable, convertNumber(from, to))
			}
		}
	}
	defineCast(types.Int4, types.Bool, Explicit, Immutable, pure1(func(i int64) bool { return i != 0 }))
	defineCast(types.Bool, types.Int4, Explicit, Immutable, pure1(datum.Int))
	defineCast(types.CIDR, types.Inet, Implicit, Immutable, nil)
	defineCast(types.Inet, types.CIDR, Assignment, Immutable, mapNetwork(netip.Prefix.Masked))
	defineTextCasts()
	defineOIDCasts()
	defineTimeCasts()
	defineBitCasts()
	defineJSONCasts()
}

func convertNumber(from, to *types.Type) Unary {
	switch to.Family {
	case types.FamilyInt:
		return convertToInteger(from, to)
	case types.FamilyFloat:
		return convertToFloat(from, to)
	}
	if from.Family == types.FamilyInt {
		return func(_ *Context, d datum) (datum, error) { return types.NewNumeric(numeric.FromInt(d.Int())), nil }
	}
	return pure1(func(f float64) numeric.Number { return numeric.FromFloat(f, 8*int(from.Length)) })
}

func convertToInteger(from, to *types.Type) Unary {
	switch {
	case from.Family == types.FamilyFloat:
		return func(_ *Context, d datum) (datum, error) {
			f := math.RoundToEven(d.Float())
			return checkedInt(to, int64(f), f >= math.MinInt64 && f < math.MaxInt64)
		}
	case from.Family == types.FamilyNumeric:
		return func(_ *Context, d datum) (datum, error) { return numericToInteger(d.Numeric(), to) }
	case from.Length > to.Length:
		return func(_ *Context, d datum) (datum, error) { return checkedInt(to, d.Int(), true) }
	}
	return nil
}

func numericToInteger(n numeric.Number, to *types.Type) (datum, error) {
	switch {
	case n.IsNaN():
		return null, sqlerr.New(sqlerr.FeatureNotSupported, "cannot convert NaN to %s", to)
	case !n.IsFinite():
		return null, sqlerr.New(sqlerr.FeatureNotSupported, "cannot convert infinity to %s", to)
	}
	i, fits := n.Int64()
	return checkedInt(to, i, fits)
}

func convertToFloat(from, to *types.Type) Unary {
	switch {
	case from.Family == types.FamilyInt:
		return func(_ *Context, d datum) (datum, error) { return checkedFloat(to, float64(d.Int()), false, true) }
	case from.Family == types.FamilyNumeric:
		return func(_ *Context, d datum) (datum, error) {
			n := d.Numeric()
			return checkedFloat(to, n.Float64(), !n.IsFinite(), n.Sign() == 0)
		}
	case from.Length > to.Length:
		return func(_ *Context, d datum) (datum, error) {
			return checkedFloat(to, d.Float(), isInfinite(d.Float()), d.Float() == 0)
		}
	}
	return nil
}

func trimPadding(text string) string { return strings.TrimRight(text, " ") }

func defineTextCasts() {
	for _, from := range []*types.Type{types.Text, types.Varchar, types.BPChar} {
		var unpad Unary
		if from == types.BPChar {
			unpad = pure1(trimPadding)
		}
		clipTo := func(to *types.Type) Unary {
			return try1(func(text string) (datum, error) {
				if unpad != nil {
					text = trimPadding(text)
				}
				return to.Parse(nil, text)
			})
		}
		for _, to := range []*types.Type{types.Text, types.Varchar, types.BPChar} {
			if to != from {
				defineCast(from, to, Implicit, Immutable, unpad)
			}
		}
		defineCast(from, types.Name, Implicit, Immutable, clipTo(types.Name))
		defineCast(from, types.Char, Assignment, Immutable, clipTo(types.Char))
		defineCastsToText(from)
	}
	defineCast(types.NodeTree, types.Text, Implicit, Immutable, nil)
	defineCast(types.Char, types.Int4, Explicit, Immutable, pure1(func(c string) int { return int((c + "\x00")[0]) }))
	defineCast(types.Int4, types.Char, Explicit, Immutable, try1(func(code int) (string, error) {
		if code < 0 || code > math.MaxInt8 {
			return "", outOfRange(types.Char)
		}
		return strings.TrimPrefix(string(rune(code)), "\x00"), nil
	}))
}

// defineCastsToText covers the types whose cast differs from their output, or is implicit.
func defineCastsToText(to *types.Type) {
	context := Assignment
	if to == types.Text {
		context = Implicit
	}
	defineCast(types.Name, to, context, Immutable, nil)
	defineCast(types.Char, to, context, Immutable, nil)
	defineCast(types.Bool, to, Assignment, Immutable, pure1(strconv.FormatBool))
	for _, from := range []*types.Type{types.Inet, types.CIDR} {
		defineCast(from, to, Assignment, Immutable, pure1(func(d datum) string { return d.Network().String() }))
	}
}

func mapNetwork(f func(netip.Prefix) netip.Prefix) Unary {
	return pure1(func(d datum) datum { return types.NewNetwork(f(d.Network())) })
}

func defineOIDCasts() {
	wrapUnsigned := pure1(func(i int64) int64 { return int64(uint32(i)) })
	for _, t := range types.Builtins() {
		if t != types.OID && !t.IsReg() {
			continue
		}
		defineCast(types.Int2, t, Implicit, Immutable, wrapUnsigned)
		defineCast(types.Int4, t, Implicit, Immutable, wrapUnsigned)
		defineCast(types.Int8, t, Implicit, Immutable, try1(func(i int64) (int64, error) {
			if i < 0 || i > math.MaxUint32 {
				return 0, sqlerr.New(sqlerr.NumericValueOutOfRange, "OID out of range")
			}
			return i, nil
		}))
		defineCast(t, types.Int4, Assignment, Immutable, pure1(func(i int64) int64 { return int64(int32(i)) }))
		defineCast(t, types.Int8, Assignment, Immutable, nil)
		if t != types.OID {
			defineCast(types.OID, t, Implicit, Immutable, nil)
			defineCast(t, types.OID, Implicit, Immutable, nil)
		}
	}
	for _, pair := range [][2]*types.Type{{types.RegProc, types.RegProcedure}, {types.RegOper, types.RegOperator}} {
		defineCast(pair[0], pair[1], Implicit, Immutable, nil)
		defineCast(pair[1], pair[0], Implicit, Immutable, nil)
	}
	for _, from := range []*types.Type{types.Text, types.Varchar} {
		defineCast(from, types.RegClass, Implicit, Stable, castThroughText(from, types.RegClass, Implicit).Convert)
	}
}

func defineTimeCasts() {
	midnight := func(date int64) (int64, error) { return datetime.Combine(date, 0) }
	defineCast(types.Date, types.Timestamp, Implicit, Immutable, try1(midnight))
	defineCast(types.Date, types.TimestampTZ, Implicit, Stable, func(c *Context, d datum) (datum, error) {
		local, err := midnight(d.Int())
		if err != nil {
			return null, err
		}
		return types.IntResult(datetime.FromLocal(local, c.env().Zone()))
	})
	defineCast(types.Timestamp, types.Date, Assignment, Immutable, pure1(datetime.DateOf))
	defineCast(types.Timestamp, types.Time, Assignment, Immutable, pure1(timeOf))
	defineCast(types.Timestamp, types.TimestampTZ, Implicit, Stable, func(c *Context, d datum) (datum, error) {
		return types.IntResult(datetime.FromLocal(d.Int(), c.env().Zone()))
	})
	defineCast(types.TimestampTZ, types.Timestamp, Assignment, Stable, inSessionZone(try1(datetime.CheckTimestamp)))
	defineCast(types.TimestampTZ, types.Date, Assignment, Stable, inSessionZone(pure1(datetime.DateOf)))
	defineCast(types.TimestampTZ, types.Time, Assignment, Stable, inSessionZone(pure1(timeOf)))
	defineCast(types.TimestampTZ, types.TimeTZ, Assignment, Stable, func(c *Context, d datum) (datum, error) {
		if !datetime.IsFinite(d.Int()) {
			return null, nil
		}
		offset := datetime.OffsetAt(d.Int(), c.env().Zone())
		return types.NewInt(datetime.PackTimeTZ(datetime.AddToTime(int64(offset)*datetime.Second, d.Int()), offset)), nil
	})
	defineCast(types.Time, types.TimeTZ, Implicit, Stable, func(c *Context, d datum) (datum, error) {
		clock := c.env().Clock()
		return types.NewInt(datetime.PackTimeTZ(d.Int(), datetime.OffsetAt(clock.Now, clock.Zone))), nil
	})
	defineCast(types.TimeTZ, types.Time, Assignment, Immutable, pure1(func(packed int64) int64 {
		clock, _ := datetime.UnpackTimeTZ(packed)
		return clock
	}))
	defineCast(types.Time, types.Interval, Implicit, Immutable,
		pure1(func(clock int64) datetime.Interval { return datetime.Interval{Micros: clock} }))
	defineCast(types.Interval, types.Time, Assignment, Immutable,
		pure1(func(i datetime.Interval) int64 { return datetime.AddToTime(0, i.Micros) }))
}

// timeOf returns a timestamp's time, which is NULL for an infinity.
func timeOf(timestamp int64) datum {
	if !datetime.IsFinite(timestamp) {
		return null
	}
	return types.NewInt(datetime.AddToTime(0, timestamp))
}

// inSessionZone applies f to what the session's clocks show at an instant.
func inSessionZone(f Unary) Unary {
	return func(c *Context, d datum) (datum, error) {
		return f(c, types.NewInt(datetime.ToLocal(d.Int(), c.env().Zone())))
	}
}

func defineBitCasts() {
	defineCast(types.Bit, types.VarBit, Implicit, Immutable, nil)
	defineCast(types.VarBit, types.Bit, Implicit, Immutable, nil)
	for _, t := range []*types.Type{types.Int4, types.Int8} {
		defineCast(t, types.Bit, Explicit, Immutable, integerToBits(1))
		defineCast(types.Bit, t, Explicit, Immutable, try1(func(bits string) (datum, error) {
			unsigned, _ := strconv.ParseUint("0"+bits, 2, 64)
			unused := 64 - 8*t.Length
			return checkedInt(t, int64(unsigned)<<unused>>unused, len(bits) <= 8*int(t.Length))
		}))
	}
}

// integerToBits takes an integer's low bits, and extends its sign.
func integerToBits(length int) Unary {
	return pure1(func(i int64) []byte {
		bits := make([]byte, length)
		for place := range bits {
			bits[length-1-place] = '0' + byte(i>>place&1)
		}
		return bits
	})
}

func defineJSONCasts() {
	defineCast(types.JSON, types.JSONB, Assignment, Immutable, castThroughText(types.JSON, types.JSONB, Assignment).Convert)
	defineCast(types.JSONB, types.JSON, Assignment, Immutable, pure1(func(v kv.Value) []byte { return v.AppendJSON(nil) }))
	defineJSONScalarCast(kv.KindBool, types.Bool, nil)
	for _, to := range numberTypes {
		cast, _ := FindCast(types.Numeric, to)
		defineJSONScalarCast(kv.KindDecimal, to, cast.Convert)
	}
}

func defineJSONScalarCast(kind kv.Kind, to *types.Type, convert Unary) {
	defineCast(types.JSONB, to, Explicit, Immutable, func(c *Context, d datum) (datum, error) {
		if actual := d.JSON().Kind(); actual != kind {
			return null, invalidParameter("cannot cast jsonb %s to type %s",
				strings.Replace(jsontext.KindName(actual), "number", "numeric", 1), to)
		}
		if d = to.FromValue(d.JSON()); convert == nil {
			return d, nil
		}
		return convert(c, d)
	})
}
