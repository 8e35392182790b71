package builtin

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/types/datetime"
	"github.com/warpsql/warpsql/sqlfront/internal/types/numeric"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// The scale that division adds to its dividend's, and the most that any result has.
const (
	mysqlDivisionScale = 4
	mysqlMaxScale      = 30
)

func defineMySQLConversions() {
	mysql("text(any) text", func(call Call) Unary {
		return func(_ *Context, d datum) (datum, error) { return mysqlText(call.Args[0], d) }
	})
	mysql("binary(text) bytea", pure1(identity))
	mysql("decimal(text) numeric", try1(func(text string) (numeric.Number, error) { return numeric.Parse(numericPrefix(text)) }))
	mysql("decimal(float8) numeric", try1(func(f float64) (numeric.Number, error) { return numeric.Parse(strconv.FormatFloat(f, 'g', -1, 64)) }))
	mysql("decimal(date) numeric", try1(func(date int64) (numeric.Number, error) {
		return numeric.Parse(datetime.Midnight(date).Format("20060102"))
	}))
	mysql("decimal(timestamp) numeric", try1(func(timestamp int64) (numeric.Number, error) {
		return numeric.Parse(datetime.ToTime(timestamp).Format("20060102150405.999999"))
	}))
	mysql("decimal(time) numeric", try1(func(clock int64) (numeric.Number, error) {
		return numeric.Parse(datetime.ToTime(clock).Format("150405.999999"))
	}))
	mysql("double(text) float8", pure1(func(text string) float64 {
		f, _ := strconv.ParseFloat(numericPrefix(text), 64) // out of range, it is infinite
		return max(-math.MaxFloat64, min(f, math.MaxFloat64))
	}))
	mysql("signed(int8) int8", pure1(identity))
	mysql("signed(numeric) int8", pure1(saturatedInteger))
	mysql("signed(float8) int8", pure1(func(f float64) int64 { return saturatedInteger(numeric.FromFloat(math.RoundToEven(f), 64)) }))
	mysql("signed(text) int8", try1(func(text string) (int64, error) {
		n, err := numeric.Parse(numericPrefix(text))
		return saturatedInteger(n.Truncate(0)), err
	}))
	mysql("unsigned(numeric) numeric", pure1(func(n numeric.Number) numeric.Number { return fromBits(toBits(n)) }))
}

var numberAtStart = lazyRegexp(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?`)

// numericPrefix returns the number that text begins with, or "0".
func numericPrefix(text string) string {
	if prefix := numberAtStart().FindString(strings.TrimLeft(text, " \t\r\n")); prefix != "" {
		return prefix
	}
	return "0"
}

func saturatedInteger(n numeric.Number) int64 {
	switch i, fits := n.Int64(); {
	case fits:
		return i
	case n.Sign() < 0:
		return math.MinInt64
	}
	return math.MaxInt64
}

// toBits takes a number for 64 bits, and a negative one for its two's complement.
func toBits(n numeric.Number) uint64 {
	if _, fits := n.Int64(); fits || n.Sign() < 0 {
		return uint64(saturatedInteger(n))
	}
	bits, _ := strconv.ParseUint(n.Round(0).String(), 10, 64) // out of range, it is the largest
	return bits
}

func fromBits(bits uint64) numeric.Number {
	if bits <= math.MaxInt64 {
		return numeric.FromInt(int64(bits))
	}
	n, _ := numeric.FromBig(new(big.Int).SetUint64(bits)) // twenty digits are within its bounds
	return n
}

// mysqlText writes a value as MySQL does.
func mysqlText(t *types.Type, d datum) (datum, error) {
	switch t.Family {
	case types.FamilyBool:
		return types.NewText(strconv.FormatInt(d.Int(), 10)), nil
	case types.FamilyBytea:
		return d, types.CheckText(d.Text())
	case types.FamilyFloat:
		return types.NewText(mysqlFloatText(d.Float(), 8*int(t.Length))), nil
	case types.FamilyTimestamp, types.FamilyTime:
		return types.NewText(MySQLTimeText(t, t.Format(nil, d))), nil
	}
	return types.NewText(t.Format(nil, d)), nil
}

// MySQLTimeText pads the fraction of a time's text to its type's precision.
func MySQLTimeText(t *types.Type, text string) string {
	const microDigits = 6
	whole, fraction, _ := strings.Cut(text, ".")
	digits := int(t.Mod)
	if t.Mod == types.NoMod && fraction != "" {
		digits = microDigits
	}
	if digits <= 0 {
		return text
	}
	return whole + "." + fraction + strings.Repeat("0", max(digits-len(fraction), 0))
}

func mysqlFloatText(f float64, bits int) string {
	if size := math.Abs(f); size == 0 || 1e-15 <= size && size < 1e15 {
		return strconv.FormatFloat(f, 'f', -1, bits)
	}
	return strings.Replace(strconv.FormatFloat(f, 'e', -1, bits), "e+", "e", 1)
}

// MySQL's division gives NULL for a zero divisor.
func defineMySQLArithmetic() {
	mysql("divide(numeric, numeric) numeric", unlessZero(mysqlDivide))
	mysql("divide(float8, float8) float8", orNull2(func(a, b float64) (float64, bool) { return a / b, b != 0 }))
	mysql("div(int8, int8) int8", func(_ *Context, a, b datum) (datum, error) {
		switch {
		case b.Int() == 0:
			return null, nil
		case b.Int() == -1 && a.Int() == math.MinInt64:
			return null, sqlerr.New(sqlerr.NumericValueOutOfRange, "bigint out of range")
		}
		return types.NewInt(a.Int() / b.Int()), nil
	})
	mysql("div(numeric, numeric) numeric", unlessZero(numeric.DivTruncated))
	mysql("mod(int8, int8) int8", orNull2(func(a, b int64) (int64, bool) {
		if b == 0 {
			return 0, false
		}
		return a % b, true
	}))
	mysql("mod(numeric, numeric) numeric", unlessZero(numeric.Mod))
	mysql("mod(float8, float8) float8", orNull2(func(a, b float64) (float64, bool) { return math.Mod(a, b), b != 0 }))

	bitwise := func(name string, f func(a, b uint64) uint64) {
		mysql(name+"(numeric, numeric) numeric", pure2(func(a, b numeric.Number) numeric.Number { return fromBits(f(toBits(a), toBits(b))) }))
	}
	bitwise("bitand", func(a, b uint64) uint64 { return a & b })
	bitwise("bitor", func(a, b uint64) uint64 { return a | b })
	bitwise("bitxor", func(a, b uint64) uint64 { return a ^ b })
	bitwise("leftshift", func(a, b uint64) uint64 { return a << b })
	bitwise("rightshift", func(a, b uint64) uint64 { return a >> b })
	mysql("bitneg(numeric) numeric", pure1(func(a numeric.Number) numeric.Number { return fromBits(^toBits(a)) }))

	for _, signature := range each("mysql_avg(T) numeric hidden", "int8", "numeric") {
		aggregate(signature, func(Call) Accumulator { return new(mysqlAverage) })
	}
	aggregate("mysql_avg(float8) float8 hidden",
		averaging(addFloats(types.Float8), pure2(func(sum float64, count int64) float64 { return sum / float64(count) })))
}

func unlessZero(divide func(a, b numeric.Number) (numeric.Number, error)) Binary {
	return func(_ *Context, a, b datum) (datum, error) {
		if b.Numeric().Sign() == 0 {
			return null, nil
		}
		return types.NumericResult(divide(a.Numeric(), b.Numeric()))
	}
}

func mysqlDivide(a, b numeric.Number) (numeric.Number, error) {
	scale := min(a.Scale()+mysqlDivisionScale, mysqlMaxScale)
	quotient, err := numeric.Div(a.Round(max(a.Scale(), scale)), b)
	return quotient.Round(scale), err
}

type mysqlAverage struct{ exactSum }

func (a *mysqlAverage) Result(*Context) (datum, error) {
	if a.count == 0 {
		return null, nil
	}
	return types.NumericResult(mysqlDivide(a.sum, numeric.FromInt(a.count)))
}

func defineMySQLMath() {
	whole := func(name string, exact func(numeric.Number) numeric.Number, inexact func(float64) float64) {
		mysql(name+"(int8) int8", pure1(identity))
		mysql(name+"(numeric) numeric", pure1(exact))
		mysql(name+"(float8) float8", pure1(inexact))
	}
	whole("floor", numeric.Number.Floor, math.Floor)
	whole("ceil", numeric.Number.Ceil, math.Ceil)
	defineMySQLRounding("round", numeric.Number.Round, math.RoundToEven)
	defineMySQLRounding("truncate", numeric.Number.Truncate, math.Trunc)

	// Outside its domain, each of these gives NULL.
	for _, f := range []struct {
		name    string
		compute func(float64) float64
	}{
		{"sqrt", math.Sqrt}, {"ln", math.Log}, {"log", math.Log}, {"log2", math.Log2}, {"log10", math.Log10},
		{"asin", math.Asin}, {"acos", math.Acos},
	} {
		mysql(f.name+"(float8) float8", orNull1(func(x float64) (float64, bool) { return ifFinite(f.compute(x)) }))
	}
	mysql("log(float8, float8) float8", orNull2(func(base, x float64) (float64, bool) {
		result, ok := ifFinite(math.Log(x) / math.Log(base))
		return result, ok && base > 0
	}))
	mysql("pow(float8, float8) float8", try2(func(base, exponent float64) (float64, error) {
		if result, ok := ifFinite(math.Pow(base, exponent)); ok {
			return result, nil
		}
		return 0, sqlerr.New(sqlerr.NumericValueOutOfRange, "DOUBLE value is out of range in pow")
	}))
	mysql("greatest(anycompatible...) anycompatible", mysqlExtremum(1))
	mysql("least(anycompatible...) anycompatible", mysqlExtremum(-1))
}

func ifFinite(x float64) (float64, bool) { return x, !math.IsNaN(x) && !math.IsInf(x, 0) }

func defineMySQLRounding(name string, exact func(numeric.Number, int) numeric.Number, inexact func(float64) float64) {
	clamp := func(digits int) int { return max(-4*mysqlMaxScale, min(digits, mysqlMaxScale)) }
	mysql(name+"(int8, int8 = 0) int8", pure2(func(i int64, digits int) int64 {
		return saturatedInteger(exact(numeric.FromInt(i), min(clamp(digits), 0)))
	}))
	mysql(name+"(numeric, int8 = 0) numeric", pure2(func(n numeric.Number, digits int) numeric.Number { return exact(n, clamp(digits)) }))
	mysql(name+"(float8, int8 = 0) float8", pure2(func(f float64, digits int) float64 {
		factor := math.Pow10(clamp(digits))
		if result, ok := ifFinite(inexact(f*factor) / factor); ok {
			return result
		}
		return f
	}))
}

// mysqlExtremum differs from PostgreSQL's in being strict.
func mysqlExtremum(better int) func(Call) Nary {
	return func(call Call) Nary {
		return func(_ *Context, args []datum) (datum, error) {
			best := args[0]
			for _, arg := range args[1:] {
				if call.Result.Compare(arg, best)*better > 0 {
					best = arg
				}
			}
			return best, nil
		}
	}
}
