// Package numeric is exact decimal arithmetic with PostgreSQL's rules for scale.
//
// A number whose digits fit in an int64 is computed on without allocation.
// Larger ones use big integers, as do the series for logarithms and powers,
// which are far quicker than apd's at a thousand digits.
package numeric

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"strconv"

	"github.com/cockroachdb/apd/v3"

	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// The bounds on a number.
const (
	// MaxCompactScale is the largest scale that Compact accepts.
	MaxCompactScale = 63
	// MaxScale and MaxIntegerDigits bound the digits after and before the point.
	MaxScale         = 16383
	MaxIntegerDigits = 131072
)

// Number is an immutable decimal: coefficient / 10^scale. The scale is never
// negative, and is what the number displays. The zero Number is 0.
type Number struct {
	small int64
	large *big.Int // the coefficient, only if small cannot hold it
	scale int32
	form  form
}

// form orders the special values around the finite ones.
type form int8

const (
	minusInfinity form = iota - 1
	finite
	infinity
	notANumber
)

// The special values.
var (
	NaN           = Number{form: notANumber}
	Infinity      = Number{form: infinity}
	MinusInfinity = Number{form: minusInfinity}
)

var powersOfTen = [...]int64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18,
}

func bigPowerOfTen(exponent int) *big.Int {
	if exponent < len(powersOfTen) {
		return big.NewInt(powersOfTen[exponent])
	}
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(exponent)), nil)
}

// New returns coefficient / 10^scale.
func New(coefficient int64, scale int) Number {
	if scale < 0 {
		return scaledUp(coefficient, -scale)
	}
	return Number{small: coefficient, scale: int32(scale)}
}

// scaledUp returns coefficient × 10^zeros.
func scaledUp(coefficient int64, zeros int) Number {
	if whole, ok := FromInt(coefficient).smallAt(int32(zeros)); ok {
		return FromInt(whole)
	}
	return fromBig(big.NewInt(coefficient), -zeros)
}

// FromInt returns an integer as a number.
func FromInt(i int64) Number { return Number{small: i} }

// FromBig returns an integer as a number. It keeps i.
func FromBig(i *big.Int) (Number, error) { return fromBig(i, 0).checked() }

// fromBig takes over coefficient.
func fromBig(coefficient *big.Int, scale int) Number {
	if scale < 0 {
		coefficient.Mul(coefficient, bigPowerOfTen(-scale))
		scale = 0
	}
	if coefficient.IsInt64() {
		return Number{small: coefficient.Int64(), scale: int32(scale)}
	}
	return Number{large: coefficient, scale: int32(scale)}
}

// fromDecimal converts from apd's representation.
func fromDecimal(d *apd.Decimal) Number {
	switch {
	case d.Form == apd.Infinite && d.Negative:
		return MinusInfinity
	case d.Form == apd.Infinite:
		return Infinity
	case d.Form != apd.Finite:
		return NaN
	}
	coefficient := d.Coeff.MathBigInt()
	if d.Negative {
		coefficient.Neg(coefficient)
	}
	return fromBig(coefficient, -int(d.Exponent))
}

// Decimal sets d to n, and returns d.
func (n Number) Decimal(d *apd.Decimal) *apd.Decimal {
	d.SetFinite(n.small, -n.scale)
	d.Negative = n.Sign() < 0
	switch {
	case n.IsNaN():
		d.Form = apd.NaN
	case !n.IsFinite():
		d.Form = apd.Infinite
	case n.large != nil:
		d.Coeff.SetMathBigInt(new(big.Int).Abs(n.large))
	}
	return d
}

// FromValue converts from kv's representation.
func FromValue(v kv.Value) Number {
	if coefficient, scale, ok := v.SmallDecimal(); ok {
		return New(coefficient, int(scale))
	}
	return fromDecimal(v.BigDecimal(new(apd.Decimal)))
}

// Value converts to kv's representation.
func (n Number) Value() kv.Value {
	if n.isSmall() {
		return kv.Decimal(n.small, n.scale)
	}
	return kv.BigDecimal(n.Decimal(new(apd.Decimal)))
}

// Compact returns the arguments of New, if n has that form and a small scale.
func (n Number) Compact() (coefficient int64, scale int, ok bool) {
	return n.small, int(n.scale), n.isSmall() && n.scale <= MaxCompactScale
}

func (n Number) isSmall() bool { return n.large == nil && n.form == finite }

// IsNaN reports whether n is NaN.
func (n Number) IsNaN() bool { return n.form == notANumber }

// IsFinite reports whether n is neither NaN nor an infinity.
func (n Number) IsFinite() bool { return n.form == finite }

// Scale returns the number of digits after the point.
func (n Number) Scale() int { return int(n.scale) }

// Sign returns -1, 0 or 1. NaN, which sorts highest, gives 1.
func (n Number) Sign() int {
	switch {
	case n.form != finite:
		return cmp.Compare(n.form, finite)
	case n.large != nil:
		return n.large.Sign()
	}
	return cmp.Compare(n.small, 0)
}

// smallAt returns the coefficient at a scale no less than n's, if it fits.
func (n Number) smallAt(scale int32) (int64, bool) {
	shift := int(scale - n.scale)
	if !n.isSmall() || shift >= len(powersOfTen) {
		return 0, false
	}
	if shift == 0 {
		return n.small, true
	}
	return multiply(n.small, powersOfTen[shift])
}

// bigAt returns, in new memory, the coefficient at a scale no less than n's.
func (n Number) bigAt(scale int32) *big.Int {
	coefficient := big.NewInt(n.small)
	if n.large != nil {
		coefficient.Set(n.large)
	}
	if scale > n.scale {
		coefficient.Mul(coefficient, bigPowerOfTen(int(scale-n.scale)))
	}
	return coefficient
}

// Compare orders numbers by value, with NaN above infinity and equal to itself.
func Compare(a, b Number) int {
	if a.form != finite || b.form != finite {
		return cmp.Compare(a.form, b.form)
	}
	scale := max(a.scale, b.scale)
	if x, ok := a.smallAt(scale); ok {
		if y, ok := b.smallAt(scale); ok {
			return cmp.Compare(x, y)
		}
	}
	return a.bigAt(scale).Cmp(b.bigAt(scale))
}

// appendDigits appends the digits of the coefficient's magnitude.
func (n Number) appendDigits(buffer []byte) []byte {
	if n.large != nil {
		return append(buffer, new(big.Int).Abs(n.large).String()...)
	}
	return strconv.AppendUint(buffer, magnitude(n.small), 10)
}

// integerDigits is the place of the leading digit: 3 for 123.4, 0 for 0.5, -1 for 0.05.
func (n Number) integerDigits() int {
	if n.large != nil {
		return len(n.appendDigits(nil)) - n.Scale()
	}
	size := magnitude(n.small)
	digits := bits.Len64(size) * 77 / 256 // just under log10(2), so at most one too few
	if digits < len(powersOfTen) && size >= uint64(powersOfTen[digits]) {
		digits++
	}
	return digits - n.Scale()
}

func overflow() error {
	return sqlerr.New(sqlerr.NumericValueOutOfRange, "value overflows numeric format")
}

// checked enforces the bounds on a result.
func (n Number) checked() (Number, error) {
	const bitsPerDigit = 3 // rounded down, so that the first test has no false negative
	if n.scale > MaxScale ||
		n.large != nil && n.large.BitLen() > MaxIntegerDigits*bitsPerDigit && n.integerDigits() > MaxIntegerDigits {
		return Number{}, overflow()
	}
	return n, nil
}

// Constrain rounds n to numeric(precision, scale), or fails if it does not fit.
func (n Number) Constrain(precision, scale int) (Number, error) {
	if n.IsNaN() {
		return n, nil
	}
	problem := "cannot hold an infinite value"
	if n.IsFinite() {
		if n = n.Round(scale); n.Sign() == 0 || n.integerDigits() <= precision-scale {
			return n, nil
		}
		problem = "must round to an absolute value less than 1"
		if precision != scale {
			problem += "0^" + FromInt(int64(precision-scale)).String()
		}
	}
	return Number{}, sqlerr.New(sqlerr.NumericValueOutOfRange, "numeric field overflow").
		WithDetail("A field with precision %d, scale %d %s.", precision, scale, problem)
}

// Int64 rounds n to an integer, and reports whether it fits.
func (n Number) Int64() (int64, bool) {
	n = n.Round(0)
	return n.small, n.isSmall()
}

// IsInteger reports whether n is finite and has no fraction.
func (n Number) IsInteger() bool { return n.IsFinite() && n.Trim().scale == 0 }

// Float64 returns the nearest float, which may be infinite or zero.
func (n Number) Float64() float64 {
	const exactInteger = 1 << 53
	if n.isSmall() && magnitude(n.small) <= exactInteger && n.Scale() < len(powersOfTen) {
		return float64(n.small) / float64(powersOfTen[n.scale])
	}
	if n.IsNaN() {
		return math.NaN()
	}
	if !n.IsFinite() {
		return math.Inf(n.Sign())
	}
	f, _ := new(big.Rat).SetFrac(n.bigAt(n.scale), bigPowerOfTen(n.Scale())).Float64()
	return f
}
