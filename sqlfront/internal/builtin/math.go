package builtin

import (
	"cmp"
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/types/numeric"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func defineMath() {
	defineNumericFunctions()
	defineFloatFunctions()
	defineTrigonometry()
	for _, t := range []*types.Type{types.Int4, types.Int8} {
		overloads("gcd(T, T) T", throughNumeric(t, numeric.GCD), t.Name)
		overloads("lcm(T, T) T", throughNumeric(t, numeric.LCM), t.Name)
	}
	function("random() float8 volatile", func(c *Context, _ []datum) (datum, error) {
		if c.seeded != nil {
			return types.NewFloat(c.seeded.Float64()), nil
		}
		return types.NewFloat(rand.Float64()), nil
	})
	function("setseed(float8) void volatile", func(c *Context, seed datum) (datum, error) {
		if inRange := math.Abs(seed.Float()) <= 1; !inRange {
			return null, invalidParameter("setseed parameter %g is out of allowed range [-1,1]", seed.Float())
		}
		c.seeded = rand.New(rand.NewPCG(math.Float64bits(seed.Float()), 0))
		return void, nil
	})
	overloads("width_bucket(T, T, T, int4) int4", widthBucket, "float8", "numeric")
}

func throughNumeric(t *types.Type, f func(a, b numeric.Number) (numeric.Number, error)) Binary {
	return try2(func(a, b int64) (datum, error) {
		result, err := f(numeric.FromInt(a), numeric.FromInt(b))
		if err != nil {
			return null, err
		}
		return numericToInteger(result, t)
	})
}

func defineNumericFunctions() {
	type number = numeric.Number
	function("ceil|ceiling(numeric) numeric", pure1(number.Ceil))
	function("floor(numeric) numeric", pure1(number.Floor))
	function("round(numeric) numeric", pure1(func(n number) number { return n.Round(0) }))
	function("round(numeric, int4) numeric", pure2(number.Round))
	function("trunc(numeric) numeric", pure1(func(n number) number { return n.Truncate(0) }))
	function("trunc(numeric, int4) numeric", pure2(number.Truncate))
	function("sign(numeric) numeric", pure1(func(n number) number {
		if n.IsNaN() {
			return n
		}
		return numeric.FromInt(int64(n.Sign()))
	}))
	function("div(numeric, numeric) numeric", try2(numeric.DivTruncated))
	function("gcd(numeric, numeric) numeric", try2(numeric.GCD))
	function("lcm(numeric, numeric) numeric", try2(numeric.LCM))
	function("sqrt(numeric) numeric", try1(numeric.Sqrt))
	function("exp(numeric) numeric", try1(numeric.Exp))
	function("ln(numeric) numeric", try1(numeric.Ln))
	function("log|log10(numeric) numeric", try1(func(n number) (number, error) { return numeric.Log(numeric.FromInt(10), n) }))
	function("log(numeric, numeric) numeric", try2(numeric.Log))
	function("power|pow(numeric, numeric) numeric", try2(numeric.Pow))
	operator("^(numeric, numeric) numeric", try2(numeric.Pow))
	function("scale(numeric) int4", pure1(scaleOf))
	function("min_scale(numeric) int4", pure1(func(n number) datum { return scaleOf(n.Trim()) }))
	function("trim_scale(numeric) numeric", pure1(number.Trim))
	function("factorial(int8) numeric", try1(factorial))
}

func scaleOf(n numeric.Number) datum {
	if !n.IsFinite() {
		return null
	}
	return newInt(n.Scale())
}

func factorial(n int64) (numeric.Number, error) {
	if n < 0 {
		return numeric.Number{}, sqlerr.New(sqlerr.NumericValueOutOfRange, "factorial of a negative number is undefined")
	}
	const firstTooLarge = 32178
	return numeric.FromBig(new(big.Int).MulRange(1, min(n, firstTooLarge)))
}

func defineFloatFunctions() {
	function("ceil|ceiling(float8) float8", pure1(math.Ceil))
	function("floor(float8) float8", pure1(math.Floor))
	function("round(float8) float8", pure1(math.RoundToEven))
	function("trunc(float8) float8", pure1(math.Trunc))
	function("sign(float8) float8", pure1(func(f float64) float64 {
		if math.IsNaN(f) {
			return 0
		}
		return float64(cmp.Compare(f, 0))
	}))
	function("sqrt(float8) float8", try1(squareRoot))
	operator("|/(float8) float8", try1(squareRoot))
	function("cbrt(float8) float8", pure1(math.Cbrt))
	operator("||/(float8) float8", pure1(math.Cbrt))
	function("exp(float8) float8", try1(func(f float64) (datum, error) {
		return checkedFloat(types.Float8, math.Exp(f), isInfinite(f), isInfinite(f))
	}))
	function("ln(float8) float8", logarithm(math.Log))
	function("log|log10(float8) float8", logarithm(log10))
	function("power|pow(float8, float8) float8", try2(power))
	operator("^(float8, float8) float8", try2(power))
}

// signOf is the sign of f, with NaN counted as positive.
func signOf(f float64) int { return cmp.Compare(0, -f) }

func squareRoot(f float64) (float64, error) {
	if f < 0 {
		return 0, numeric.NegativeRoot()
	}
	return math.Sqrt(f), nil
}

func logarithm(log func(float64) float64) Unary {
	return try1(func(f float64) (float64, error) { return log(f), numeric.CheckLogarithm(signOf(f)) })
}

// log10 is exact for the powers of ten, which math.Log10 is not.
func log10(f float64) float64 {
	if whole := math.Round(math.Log10(f)); math.Abs(whole) < 400 && math.Pow10(int(whole)) == f {
		return whole
	}
	return math.Log10(f)
}

func power(base, exponent float64) (datum, error) {
	if !math.IsNaN(base) && !math.IsNaN(exponent) {
		if err := numeric.CheckPower(signOf(base), signOf(exponent), exponent != math.Floor(exponent)); err != nil {
			return null, err
		}
	}
	extreme := isInfinite(base) || isInfinite(exponent)
	return checkedFloat(types.Float8, accuratePower(base, exponent), extreme, extreme || base == 0)
}

// accuratePower avoids the error that math.Pow's repeated squaring accumulates for whole exponents.
func accuratePower(base, exponent float64) float64 {
	const precision, largestExponent = 128, 1 << 20
	estimate := math.Pow(base, exponent)
	if exponent != math.Floor(exponent) || math.Abs(exponent) <= 2 || math.Abs(exponent) > largestExponent ||
		estimate == 0 || isInfinite(estimate) || math.IsNaN(estimate) {
		return estimate
	}
	square, product := big.NewFloat(base).SetPrec(precision), big.NewFloat(1).SetPrec(precision)
	if exponent < 0 {
		square.Quo(product, square)
	}
	for n := int(math.Abs(exponent)); n > 0; n /= 2 {
		if n%2 == 1 {
			product.Mul(product, square)
		}
		square.Mul(square, square)
	}
	result, _ := product.Float64()
	return result
}

const radiansPerDegree = math.Pi / 180

func defineTrigonometry() {
	function("pi() float8", constant(types.NewFloat(math.Pi)))
	function("degrees(float8) float8", pure1(func(f float64) float64 { return f / radiansPerDegree }))
	function("radians(float8) float8", pure1(func(f float64) float64 { return f * radiansPerDegree }))
	function("atan2(float8, float8) float8", pure2(math.Atan2))
	function("atan2d(float8, float8) float8", pure2(func(y, x float64) float64 { return toDegrees(math.Atan2(y, x)) }))
	for _, entry := range []struct {
		name string
		f    func(float64) float64
	}{
		{"sin", math.Sin}, {"cos", math.Cos}, {"tan", math.Tan}, {"cot", func(f float64) float64 { return 1 / math.Tan(f) }},
		{"asin", math.Asin}, {"acos", math.Acos}, {"atan", math.Atan},
		{"sinh", math.Sinh}, {"cosh", math.Cosh}, {"tanh", math.Tanh},
		{"asinh", math.Asinh}, {"acosh", math.Acosh}, {"atanh", math.Atanh},
		{"sind", sineOfDegrees}, {"cosd", cosineOfDegrees},
		{"tand", func(f float64) float64 { return sineOfDegrees(f) / cosineOfDegrees(f) }},
		{"cotd", func(f float64) float64 { return cosineOfDegrees(f) / sineOfDegrees(f) }},
		{"asind", func(f float64) float64 { return toDegrees(math.Asin(f)) }},
		{"acosd", func(f float64) float64 { return toDegrees(math.Acos(f)) }},
		{"atand", func(f float64) float64 { return toDegrees(math.Atan(f)) }},
	} {
		function(entry.name+"(float8) float8", try1(func(argument float64) (float64, error) {
			result := entry.f(argument)
			if math.IsNaN(result) && !math.IsNaN(argument) {
				return 0, sqlerr.New(sqlerr.NumericValueOutOfRange, "input is out of range")
			}
			return result, nil
		}))
	}
}

// snap rounds f to a multiple of step if only rounding error keeps it from being one,
// so that the functions in degrees are exact at 30, 45, 60 and 90.
func snap(f, step float64) float64 {
	if multiple := math.Round(f/step) * step; math.Abs(f-multiple) < 1e-15*math.Abs(multiple) {
		return multiple
	}
	return f
}

func toDegrees(radians float64) float64 { return snap(radians/radiansPerDegree, 15) }

func sineOfDegrees(degrees float64) float64 {
	degrees = math.Remainder(degrees, 360)
	if math.Abs(degrees) > 90 {
		degrees = math.Copysign(180, degrees) - degrees
	}
	return snap(math.Sin(degrees*radiansPerDegree), 0.5)
}

func cosineOfDegrees(degrees float64) float64 {
	return sineOfDegrees(90 - math.Abs(math.Remainder(degrees, 360)))
}

func widthBucket(_ *Context, args []datum) (datum, error) {
	invalid := func(problem string) (datum, error) {
		return null, sqlerr.New(sqlerr.InvalidArgumentForWidthBucketFunction, "%s", problem)
	}
	var numbers [3]numeric.Number
	for i := range numbers {
		if args[i].Kind() == types.KindFloat {
			numbers[i] = numeric.FromFloat(args[i].Float(), 64)
		} else {
			numbers[i] = args[i].Numeric()
		}
	}
	value, low, high, count := numbers[0], numbers[1], numbers[2], args[3].Int()
	direction := numeric.Compare(high, low)
	switch {
	case count <= 0:
		return invalid("count must be greater than zero")
	case value.IsNaN() || low.IsNaN() || high.IsNaN():
		return invalid("operand, lower bound, and upper bound cannot be NaN")
	case !low.IsFinite() || !high.IsFinite():
		return invalid("lower and upper bounds must be finite")
	case direction == 0:
		return invalid("lower bound cannot equal upper bound")
	case numeric.Compare(low, value) == direction:
		return newInt(0), nil
	case numeric.Compare(high, value) != direction:
		return checkedInt(types.Int4, count+1, true)
	}
	var calc calculation
	bucket, _ := calc.apply(numeric.DivTruncated, calc.mul(calc.sub(value, low), numeric.FromInt(count)), calc.sub(high, low)).Int64()
	return types.NewInt(bucket + 1), calc.err
}

// calculation chains numeric operations and keeps their first error.
type calculation struct{ err error }

func (c *calculation) apply(f func(a, b numeric.Number) (numeric.Number, error), a, b numeric.Number) numeric.Number {
	result, err := f(a, b)
	c.err = cmp.Or(c.err, err)
	return result
}

func (c *calculation) add(a, b numeric.Number) numeric.Number { return c.apply(numeric.Add, a, b) }
func (c *calculation) sub(a, b numeric.Number) numeric.Number { return c.apply(numeric.Sub, a, b) }
func (c *calculation) mul(a, b numeric.Number) numeric.Number { return c.apply(numeric.Mul, a, b) }
