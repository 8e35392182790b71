package numeric

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// An inexact result gets at least minSignificantDigits, in at most maxResultScale places.
const (
	minSignificantDigits = 16
	maxResultScale       = 1000
)

func magnitude(i int64) uint64 {
	if i < 0 {
		return -uint64(i)
	}
	return uint64(i)
}

func multiply(a, b int64) (int64, bool) {
	high, low := bits.Mul64(magnitude(a), magnitude(b))
	return a * b, high == 0 && low <= math.MaxInt64
}

// DivisionByZero is the error for a zero divisor of any type.
func DivisionByZero() error { return sqlerr.New(sqlerr.DivisionByZero, "division by zero") }

// signedInfinity returns the infinity of a sign, and NaN for zero.
func signedInfinity(sign int) Number {
	if sign == 0 {
		return NaN
	}
	return Number{form: form(sign)}
}

// Neg returns -n.
func (n Number) Neg() Number {
	switch {
	case n.IsNaN():
		return n
	case !n.IsFinite():
		return signedInfinity(-n.Sign())
	case n.large == nil && n.small != math.MinInt64:
		return Number{small: -n.small, scale: n.scale}
	}
	coefficient := n.bigAt(n.scale)
	return fromBig(coefficient.Neg(coefficient), n.Scale())
}

// Abs returns n's magnitude.
func (n Number) Abs() Number {
	if n.Sign() < 0 {
		return n.Neg()
	}
	return n
}

// Add returns a + b, at the larger scale.
func Add(a, b Number) (Number, error) {
	scale := max(a.scale, b.scale)
	if x, ok := a.smallAt(scale); ok {
		if y, ok := b.smallAt(scale); ok && (x+y > x) == (y > 0) {
			return Number{small: x + y, scale: scale}, nil
		}
	}
	switch {
	case a.IsNaN() || b.IsNaN():
		return NaN, nil
	case !a.IsFinite() || !b.IsFinite():
		return signedInfinity(max(-1, min(1, int(a.form+b.form)))), nil
	}
	sum := a.bigAt(scale)
	return fromBig(sum.Add(sum, b.bigAt(scale)), int(scale)).checked()
}

// Sub returns a - b.
func Sub(a, b Number) (Number, error) { return Add(a, b.Neg()) }

// Mul returns a × b, at the sum of the scales.
func Mul(a, b Number) (Number, error) {
	scale := a.scale + b.scale
	if product, ok := multiply(a.small, b.small); ok && a.isSmall() && b.isSmall() && scale <= MaxScale {
		return Number{small: product, scale: scale}, nil
	}
	switch {
	case a.IsNaN() || b.IsNaN():
		return NaN, nil
	case !a.IsFinite() || !b.IsFinite():
		return signedInfinity(a.Sign() * b.Sign()), nil
	}
	product := a.bigAt(a.scale)
	return fromBig(product.Mul(product, b.bigAt(b.scale)), int(scale)).Round(min(int(scale), MaxScale)).checked()
}

// Div returns a / b, rounded to about sixteen significant digits or the operands' scale.
func Div(a, b Number) (Number, error) {
	weightA, leadingA := a.leadingGroup()
	weightB, leadingB := b.leadingGroup()
	weight := weightA - weightB
	if leadingA <= leadingB {
		weight--
	}
	return divide(a, b, resultScale(weight*groupDigits, a, b), roundHalfAway)
}

// DivTruncated returns the integer part of a / b.
func DivTruncated(a, b Number) (Number, error) { return divide(a, b, 0, roundTowardZero) }

// resultScale picks the scale of an inexact result of about 10^exponent.
func resultScale(exponent int, a, b Number) int {
	return min(max(minSignificantDigits-exponent, a.Scale(), b.Scale()), maxResultScale)
}

// leadingGroup returns n's first non-zero digit in base 10,000 and its
// exponent. PostgreSQL derives the scale of a quotient from them.
func (n Number) leadingGroup() (weight, group int) {
	if n.Sign() == 0 || !n.IsFinite() {
		return 0, 0
	}
	var buffer [20]byte
	digits := n.appendDigits(buffer[:0])
	exponent := len(digits) - n.Scale() - 1
	weight = exponent >> 2
	for i := range exponent - weight*groupDigits + 1 {
		group *= 10
		if i < len(digits) {
			group += int(digits[i] - '0')
		}
	}
	return weight, group
}

func divide(a, b Number, scale int, mode rounding) (Number, error) {
	switch {
	case a.IsNaN() || b.IsNaN() || !a.IsFinite() && !b.IsFinite():
		return NaN, nil
	case b.Sign() == 0:
		return Number{}, DivisionByZero()
	case !a.IsFinite():
		return signedInfinity(a.Sign() * b.Sign()), nil
	case !b.IsFinite():
		return Number{}, nil
	}
	if quotient, ok := divideSmall(a, b, scale, mode); ok {
		return quotient, nil
	}
	common := max(a.scale, b.scale)
	quotient := mode.divide(a.bigAt(common+int32(scale)), b.bigAt(common))
	return fromBig(quotient, scale).checked()
}

// divideSmall divides in 128 bits, if the operands and the quotient are small.
func divideSmall(a, b Number, scale int, mode rounding) (Number, bool) {
	shift := scale + b.Scale() - a.Scale()
	wideShift := min(shift, len(powersOfTen)-1)
	dividend, ok := a.smallAt(a.scale + int32(shift-wideShift))
	if shift < 0 || !ok || !b.isSmall() {
		return Number{}, false
	}
	divisor := magnitude(b.small)
	high, low := bits.Mul64(magnitude(dividend), uint64(powersOfTen[wideShift]))
	if high >= divisor {
		return Number{}, false
	}
	quotient, remainder := bits.Div64(high, low, divisor)
	sign, step := a.Sign()*b.Sign(), int64(0)
	if remainder != 0 {
		step = mode.step(sign, remainder >= divisor-remainder)
	}
	return New(int64(sign)*int64(quotient)+step, scale), quotient < math.MaxInt64
}

// Mod returns the remainder of a / b, with a's sign.
func Mod(a, b Number) (Number, error) {
	switch {
	case a.IsNaN() || b.IsNaN():
		return NaN, nil
	case b.Sign() == 0:
		return Number{}, DivisionByZero()
	case !a.IsFinite():
		return NaN, nil
	case !b.IsFinite():
		return a, nil
	}
	scale := max(a.scale, b.scale)
	if x, ok := a.smallAt(scale); ok {
		if y, ok := b.smallAt(scale); ok {
			return Number{small: x % y, scale: scale}, nil
		}
	}
	remainder := a.bigAt(scale)
	return fromBig(remainder.Rem(remainder, b.bigAt(scale)), int(scale)), nil
}

// GCD returns the greatest common divisor, at the larger scale.
func GCD(a, b Number) (Number, error) {
	if !a.IsFinite() || !b.IsFinite() {
		return NaN, nil
	}
	scale := max(a.scale, b.scale)
	return fromBig(new(big.Int).GCD(nil, nil, a.bigAt(scale), b.bigAt(scale)), int(scale)), nil
}

// LCM returns the least common multiple, at the larger scale.
func LCM(a, b Number) (Number, error) {
	divisor, err := GCD(a, b)
	if err != nil || divisor.IsNaN() || divisor.Sign() == 0 {
		return divisor, err
	}
	quotient, err := DivTruncated(a, divisor)
	if err != nil {
		return Number{}, err
	}
	multiple, err := Mul(quotient, b)
	return multiple.Abs().Round(divisor.Scale()), err
}

type rounding uint8

const (
	roundHalfAway rounding = iota
	roundTowardZero
	roundDown
	roundUp
)

// step returns what to add to a truncated quotient, given the sign of the
// fraction that was dropped and whether it was at least a half.
func (r rounding) step(sign int, half bool) int64 {
	if r == roundHalfAway && half || r == roundDown && sign < 0 || r == roundUp && sign > 0 {
		return int64(sign)
	}
	return 0
}

// divide overwrites dividend with the rounded quotient.
func (r rounding) divide(dividend, divisor *big.Int) *big.Int {
	quotient, remainder := dividend.QuoRem(dividend, divisor, new(big.Int))
	half := remainder.Lsh(remainder, 1).CmpAbs(divisor) >= 0
	return quotient.Add(quotient, big.NewInt(r.step(remainder.Sign()*divisor.Sign(), half)))
}

// Round returns n at a scale, with halves away from zero. A negative scale rounds to tens, hundreds….
func (n Number) Round(scale int) Number { return n.rescale(scale, roundHalfAway) }

// Truncate is Round toward zero.
func (n Number) Truncate(scale int) Number { return n.rescale(scale, roundTowardZero) }

// Floor returns the greatest integer not above n.
func (n Number) Floor() Number { return n.rescale(0, roundDown) }

// Ceil returns the least integer not below n.
func (n Number) Ceil() Number { return n.rescale(0, roundUp) }

func (n Number) rescale(scale int, mode rounding) Number {
	scale = min(max(scale, -MaxIntegerDigits-1), MaxScale)
	dropped := n.Scale() - scale
	switch {
	case !n.IsFinite() || dropped == 0:
		return n
	case dropped < 0:
		if coefficient, ok := n.smallAt(int32(scale)); ok {
			return New(coefficient, scale)
		}
		return fromBig(n.bigAt(int32(scale)), scale)
	case n.isSmall() && dropped < len(powersOfTen):
		divisor := powersOfTen[dropped]
		remainder := n.small % divisor
		return New(n.small/divisor+mode.step(FromInt(remainder).Sign(), 2*magnitude(remainder) >= uint64(divisor)), scale)
	}
	return fromBig(mode.divide(n.bigAt(n.scale), bigPowerOfTen(dropped)), scale)
}

// Trim drops the zeros that end n's fraction, so equal numbers become identical.
func (n Number) Trim() Number {
	if n.large != nil {
		digits, scale := n.appendDigits(nil), n.Scale()
		for i := len(digits) - 1; scale > 0 && digits[i] == '0'; i-- {
			scale--
		}
		return n.Truncate(scale)
	}
	for n.scale > 0 && n.small%10 == 0 {
		n.small /= 10
		n.scale--
	}
	return n
}
