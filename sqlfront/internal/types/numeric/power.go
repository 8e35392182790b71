package numeric

import (
	"math"
	"math/big"
	"strconv"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

const (
	// maxWorkingPlaces bounds the time that a series takes, since nothing can cancel it.
	maxWorkingPlaces = 5000
	// maxExpArgument bounds the argument of Exp, as PostgreSQL does.
	maxExpArgument = 6000
	// maxExactPowerDigits bounds the powers that are computed exactly before rounding.
	maxExactPowerDigits = 2 * MaxIntegerDigits
)

var one = FromInt(1)

// NegativeRoot is the error for the square root of a negative number of any type.
func NegativeRoot() error {
	return sqlerr.New(sqlerr.InvalidArgumentForPowerFunction, "cannot take square root of a negative number")
}

// CheckLogarithm refuses the logarithm of a number with the given sign.
func CheckLogarithm(sign int) error {
	switch {
	case sign == 0:
		return sqlerr.New(sqlerr.InvalidArgumentForLogarithm, "cannot take logarithm of zero")
	case sign < 0:
		return sqlerr.New(sqlerr.InvalidArgumentForLogarithm, "cannot take logarithm of a negative number")
	}
	return nil
}

// CheckPower refuses the powers that have no real value.
func CheckPower(baseSign, exponentSign int, fractional bool) error {
	switch {
	case baseSign == 0 && exponentSign < 0:
		return sqlerr.New(sqlerr.InvalidArgumentForPowerFunction, "zero raised to a negative power is undefined")
	case baseSign < 0 && fractional:
		return sqlerr.New(sqlerr.InvalidArgumentForPowerFunction,
			"a negative number raised to a non-integer power yields a complex result")
	}
	return nil
}

// Sqrt returns the square root.
func Sqrt(n Number) (Number, error) {
	if n.Sign() < 0 {
		return Number{}, NegativeRoot()
	}
	weight, _ := n.leadingGroup()
	return n.SqrtAt(resultScale(weight*groupDigits/2+1, n, n)), nil
}

// SqrtAt returns, at a given scale, the square root of n, which is not negative.
func (n Number) SqrtAt(scale int) Number {
	if !n.IsFinite() {
		return n
	}
	working := max(scale+1, n.Scale())
	square := n.bigAt(int32(2 * working))
	return fromBig(square.Sqrt(square), working).Round(scale)
}

// Exp returns e to the power n.
func Exp(n Number) (Number, error) {
	if n.form == minusInfinity {
		return Number{}, nil
	}
	if !n.IsFinite() {
		return n, nil
	}
	return exponential(n.Float64(), n, n, 0, func(f fixedPoint) *big.Int { return f.from(n) })
}

// exponential returns e to a power, at no less than the scales of a and b. It is given an
// estimate of the power, and a way to compute it that loses some decimal places.
func exponential(estimate float64, a, b Number, lostPlaces int, power func(fixedPoint) *big.Int) (Number, error) {
	if estimate <= -maxExpArgument {
		return New(0, maxResultScale), nil
	}
	exponent := int(min(estimate, maxExpArgument) * math.Log10E)
	scale := resultScale(exponent, a, b)
	places := max(exponent, 0) + scale + lostPlaces
	if estimate >= maxExpArgument || places > maxWorkingPlaces {
		return Number{}, overflow()
	}
	f := withPlaces(places)
	return f.number(f.exp(power(f)), scale), nil
}

// estimateLn returns ln(n) as a float, for any positive n.
func (n Number) estimateLn() float64 {
	if f := n.Float64(); f >= 0.9 && f <= 1.1 {
		difference, _ := Sub(n, one) // cannot overflow so close to 1
		return math.Log1p(difference.Float64())
	}
	digits := n.appendDigits(nil)
	leading := digits[:min(len(digits), minSignificantDigits)]
	mantissa, _ := strconv.ParseFloat(string(leading), 64)
	return math.Log(mantissa) + float64(len(digits)-len(leading)-n.Scale())*math.Ln10
}

// lnExponent estimates the power of ten of ln(n).
func (n Number) lnExponent() int {
	if f := n.Float64(); f < 0.9 || f > 1.1 {
		return int(math.Log10(math.Abs(n.estimateLn())))
	}
	difference, _ := Sub(n, one)
	if difference.Sign() == 0 {
		return 0
	}
	return difference.integerDigits() - 1
}

// Ln returns the natural logarithm.
func Ln(n Number) (Number, error) {
	if err := CheckLogarithm(n.Sign()); err != nil || !n.IsFinite() {
		return n, err
	}
	scale := resultScale(n.lnExponent(), n, n)
	f := withPlaces(scale)
	return f.number(f.ln(n), scale), nil
}

// Log returns the logarithm of n to a base.
func Log(base, n Number) (Number, error) {
	if base.IsNaN() || n.IsNaN() {
		return NaN, nil
	}
	if err := CheckLogarithm(min(base.Sign(), n.Sign())); err != nil {
		return Number{}, err
	}
	if !base.IsFinite() || !n.IsFinite() {
		return Div(n, base)
	}
	scale := resultScale(n.lnExponent()-base.lnExponent(), base, n)
	places := scale + 2*max(-base.lnExponent(), 0) // a small divisor magnifies the errors
	switch {
	case Compare(base, one) == 0:
		return Number{}, DivisionByZero()
	case places > maxWorkingPlaces:
		return Number{}, overflow()
	}
	f := withPlaces(places)
	return f.number(f.div(f.ln(n), f.ln(base)), scale), nil
}

// Pow returns base to the power exponent.
func Pow(base, exponent Number) (Number, error) {
	if !base.IsNaN() && !exponent.IsNaN() {
		if err := CheckPower(base.Sign(), exponent.Sign(), exponent.IsFinite() && !exponent.IsInteger()); err != nil {
			return Number{}, err
		}
	}
	if !base.IsFinite() || !exponent.IsFinite() {
		return FromFloat(math.Pow(base.Float64(), exponent.Float64()), 64), nil
	}
	if whole, fits := exponent.Int64(); fits && exponent.IsInteger() && magnitude(whole) <= math.MaxInt32 {
		return integerPower(base, whole)
	}
	return generalPower(base, exponent)
}

func integerPower(base Number, exponent int64) (Number, error) {
	scale := resultScale(0, base, base)
	base = base.Trim()
	count := int64(magnitude(exponent))
	if count*int64(max(len(base.appendDigits(nil)), base.Scale())) > maxExactPowerDigits {
		power, err := generalPower(base.Round(scale), FromInt(exponent))
		return power.Round(scale), err
	}
	coefficient := base.bigAt(base.scale)
	power := fromBig(coefficient.Exp(coefficient, big.NewInt(count), nil), base.Scale()*int(count))
	if exponent < 0 {
		return divide(one, power, scale, roundHalfAway)
	}
	return power.Round(scale).checked()
}

// generalPower computes e^(exponent × ln base).
func generalPower(base, exponent Number) (Number, error) {
	if base.Sign() == 0 {
		return New(0, minSignificantDigits), nil
	}
	estimate := base.Abs().estimateLn() * exponent.Float64()
	if math.IsNaN(estimate) { // a base of about 1, and an exponent beyond the floats
		return Number{}, overflow()
	}
	power, err := exponential(estimate, base, exponent, max(exponent.integerDigits(), 0), func(f fixedPoint) *big.Int {
		return f.mul(f.ln(base.Abs()), f.from(exponent))
	})
	if base.Sign() < 0 && exponent.Trim().bigAt(0).Bit(0) == 1 {
		power = power.Neg()
	}
	return power, err
}
