package builtin

import (
	"fmt"
	"math"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/types/numeric"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Both lists ascend in width.
var (
	integerTypes = []string{"int2", "int4", "int8"}
	floatTypes   = []string{"float4", "float8"}
)

func defineArithmetic() {
	defineMixedWidths(integerTypes, addIntegers, subtractIntegers, multiplyIntegers, divideIntegers)
	defineMixedWidths(floatTypes, addFloats, subtractFloats, multiplyFloats, divideFloats)
	for _, name := range integerTypes {
		defineIntegerOperators(typeNamed(name))
	}
	for _, name := range floatTypes {
		defineSigns(name, pure1(func(f float64) float64 { return -f }), pure1(math.Abs))
	}
	defineSigns("numeric", pure1(numeric.Number.Neg), pure1(numeric.Number.Abs))
	operator("+(numeric, numeric) numeric", addNumerics).atomic = atomicAdd
	operator("-(numeric, numeric) numeric", subtractNumerics).atomic = atomicSubtract
	operator("*(numeric, numeric) numeric", multiplyNumerics)
	operator("/(numeric, numeric) numeric", try2(numeric.Div))
	operator("%(numeric, numeric) numeric", try2(numeric.Mod))
	function("mod(numeric, numeric) numeric", try2(numeric.Mod))
}

// defineMixedWidths defines the four operations on each pair of types, with the wider as the result.
func defineMixedWidths(names []string, add, subtract, multiply, divide func(result *types.Type) Binary) {
	for i, left := range names {
		for j, right := range names {
			result := typeNamed(names[max(i, j)])
			operands := fmt.Sprintf("(%s, %s) %s", left, right, result.Name)
			operator("+"+operands, add(result)).atomic = atomicAdd
			operator("-"+operands, subtract(result)).atomic = atomicSubtract
			operator("*"+operands, multiply(result))
			operator("/"+operands, divide(result))
		}
	}
}

func defineSigns(name string, negate, absolute Unary) {
	operand := fmt.Sprintf("(%s) %[1]s", name)
	operator("+"+operand, pure1(identity))
	operator("-"+operand, negate)
	operator("@"+operand, absolute)
	function("abs"+operand, absolute)
}

func defineIntegerOperators(t *types.Type) {
	negate := func(_ *Context, a datum) (datum, error) { return checkedInt(t, -a.Int(), a.Int() != math.MinInt64) }
	defineSigns(t.Name, negate, func(c *Context, a datum) (datum, error) {
		if a.Int() < 0 {
			return negate(c, a)
		}
		return a, nil
	})
	operands := fmt.Sprintf("(%s, %[1]s) %[1]s", t.Name)
	operator("%"+operands, remainder)
	function("mod"+operands, remainder)
	operator("&"+operands, pure2(func(a, b int64) int64 { return a & b }))
	operator("|"+operands, pure2(func(a, b int64) int64 { return a | b }))
	operator("#"+operands, pure2(func(a, b int64) int64 { return a ^ b }))
	operator(fmt.Sprintf("~(%s) %[1]s", t.Name), pure1(func(a int64) int64 { return ^a }))

	// A shift wraps its distance at the width of a machine register, and its result at the type's.
	distanceMask, unused := max(8*int64(t.Length), 32)-1, 64-8*t.Length
	operands = fmt.Sprintf("(%s, int4) %[1]s", t.Name)
	operator("<<"+operands, pure2(func(a, n int64) int64 { return a << (n & distanceMask) << unused >> unused }))
	operator(">>"+operands, pure2(func(a, n int64) int64 { return a >> (n & distanceMask) }))
}

// checkedInt returns i as a t, unless it is too large or the 64-bit operation was not exact.
func checkedInt(t *types.Type, i int64, exact bool) (datum, error) {
	if !exact || !t.HoldsInt(i) {
		return null, outOfRange(t)
	}
	return types.NewInt(i), nil
}

func addIntegers(t *types.Type) Binary {
	return func(_ *Context, a, b datum) (datum, error) {
		sum := a.Int() + b.Int()
		return checkedInt(t, sum, (sum > a.Int()) == (b.Int() > 0))
	}
}

func subtractIntegers(t *types.Type) Binary {
	return func(_ *Context, a, b datum) (datum, error) {
		difference := a.Int() - b.Int()
		return checkedInt(t, difference, (difference < a.Int()) == (b.Int() > 0))
	}
}

func multiplyIntegers(t *types.Type) Binary {
	return func(_ *Context, a, b datum) (datum, error) {
		x, y := a.Int(), b.Int()
		small := x == int64(int32(x)) && y == int64(int32(y))
		return checkedInt(t, x*y, small || y == 0 || x*y/y == x && (x != math.MinInt64 || y != -1))
	}
}

func divideIntegers(t *types.Type) Binary {
	return func(_ *Context, a, b datum) (datum, error) {
		if b.Int() == 0 {
			return null, numeric.DivisionByZero()
		}
		return checkedInt(t, a.Int()/b.Int(), a.Int() != math.MinInt64 || b.Int() != -1)
	}
}

func remainder(_ *Context, a, b datum) (datum, error) {
	if b.Int() == 0 {
		return null, numeric.DivisionByZero()
	}
	return types.NewInt(a.Int() % b.Int()), nil
}

func isInfinite(f float64) bool { return math.IsInf(f, 0) }

// checkedFloat rounds f to t, and refuses an infinity or a zero that the operands do not account for.
func checkedFloat(t *types.Type, f float64, mayBeInfinite, mayBeZero bool) (datum, error) {
	if t.Length == 4 {
		f = float64(float32(f))
	}
	switch {
	case isInfinite(f) && !mayBeInfinite:
		return null, sqlerr.New(sqlerr.NumericValueOutOfRange, "value out of range: overflow")
	case f == 0 && !mayBeZero:
		return null, sqlerr.New(sqlerr.NumericValueOutOfRange, "value out of range: underflow")
	}
	return types.NewFloat(f), nil
}

func addFloats(t *types.Type) Binary {
	return func(_ *Context, a, b datum) (datum, error) {
		return checkedFloat(t, a.Float()+b.Float(), isInfinite(a.Float()) || isInfinite(b.Float()), true)
	}
}

func subtractFloats(t *types.Type) Binary {
	return func(_ *Context, a, b datum) (datum, error) {
		return checkedFloat(t, a.Float()-b.Float(), isInfinite(a.Float()) || isInfinite(b.Float()), true)
	}
}

func multiplyFloats(t *types.Type) Binary {
	return func(_ *Context, a, b datum) (datum, error) {
		x, y := a.Float(), b.Float()
		return checkedFloat(t, x*y, isInfinite(x) || isInfinite(y), x == 0 || y == 0)
	}
}

func divideFloats(t *types.Type) Binary {
	return func(_ *Context, a, b datum) (datum, error) {
		x, y := a.Float(), b.Float()
		if y == 0 && !math.IsNaN(x) {
			return null, numeric.DivisionByZero()
		}
		return checkedFloat(t, x/y, isInfinite(x), x == 0 || isInfinite(y))
	}
}

func addNumerics(_ *Context, a, b datum) (datum, error) {
	return types.NumericResult(numeric.Add(a.Numeric(), b.Numeric()))
}

func subtractNumerics(_ *Context, a, b datum) (datum, error) {
	return types.NumericResult(numeric.Sub(a.Numeric(), b.Numeric()))
}

func multiplyNumerics(_ *Context, a, b datum) (datum, error) {
	return types.NumericResult(numeric.Mul(a.Numeric(), b.Numeric()))
}
