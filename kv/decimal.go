package kv

import (
	"cmp"
	"encoding/binary"
	"math"

	"github.com/cockroachdb/apd/v3"
)

// A decimal that does not fit a 64-bit coefficient is stored as one of these forms, and if it is
// finite, its exponent and the bytes of its magnitude.
const (
	bigPositive = iota
	bigNegative
	bigInfinity
	bigMinusInfinity
	bigNaN

	bigHeaderSize = 5
)

// Decimal returns the exact number coefficient × 10^-scale. It keeps its scale: 1.50 is
// Decimal(150, 2).
func Decimal(coefficient int64, scale int32) Value {
	return Value{kind: KindDecimal, bits: uint64(coefficient), scale: scale}
}

// BigDecimal returns a decimal of any size, or an infinity or NaN.
func BigDecimal(d *apd.Decimal) Value {
	form := byte(bigPositive)
	switch {
	case d.Form == apd.Finite && d.Coeff.IsInt64() && d.Negative:
		return Decimal(-d.Coeff.Int64(), -d.Exponent)
	case d.Form == apd.Finite && d.Coeff.IsInt64():
		return Decimal(d.Coeff.Int64(), -d.Exponent)
	case d.Form == apd.Infinite && d.Negative:
		form = bigMinusInfinity
	case d.Form == apd.Infinite:
		form = bigInfinity
	case d.Form != apd.Finite:
		form = bigNaN
	case d.Negative:
		form = bigNegative
	}
	encoded := []byte{form}
	if d.Form == apd.Finite {
		encoded = append(binary.BigEndian.AppendUint32(encoded, uint32(d.Exponent)), d.Coeff.Bytes()...)
	}
	return Value{kind: KindDecimal, data: asString(encoded)}
}

// SmallDecimal returns a finite decimal whose coefficient fits 64 bits, without allocating.
func (v Value) SmallDecimal() (coefficient int64, scale int32, ok bool) {
	if v.kind != KindDecimal || v.data != "" {
		return 0, 0, false
	}
	return int64(v.bits), v.scale, true
}

// BigDecimal sets d to the decimal that v holds, whatever its size, and returns d.
func (v Value) BigDecimal(d *apd.Decimal) *apd.Decimal {
	coefficient, scale, _ := v.SmallDecimal()
	d.SetFinite(coefficient, -scale)
	if v.kind != KindDecimal || v.data == "" {
		return d
	}
	form := v.data[0]
	d.Negative = form == bigNegative || form == bigMinusInfinity
	switch {
	case form == bigInfinity || form == bigMinusInfinity:
		d.Form = apd.Infinite
	case form >= bigNaN || len(v.data) < bigHeaderSize:
		d.Form = apd.NaN
	default:
		d.Exponent = int32(binary.BigEndian.Uint32([]byte(v.data[1:bigHeaderSize])))
		d.Coeff.SetBytes([]byte(v.data[bigHeaderSize:]))
	}
	return d
}

func compareDecimals(a, b Value) int {
	if left, right, _, ok := alignDecimals(a, b); ok {
		return cmp.Compare(left, right)
	}
	var left, right apd.Decimal
	a.BigDecimal(&left)
	b.BigDecimal(&right)
	if left.Form == apd.NaN || right.Form == apd.NaN {
		return cmp.Compare(left.Form, right.Form) // NaN is the highest form
	}
	return left.Cmp(&right)
}

// alignDecimals brings two small decimals to their larger scale, if both still fit.
func alignDecimals(a, b Value) (left, right int64, scale int32, ok bool) {
	if a.data != "" || b.data != "" {
		return 0, 0, 0, false
	}
	scale = max(a.scale, b.scale)
	left, leftFits := shiftLeft(int64(a.bits), int64(scale)-int64(a.scale))
	right, rightFits := shiftLeft(int64(b.bits), int64(scale)-int64(b.scale))
	return left, right, scale, leftFits && rightFits
}

// shiftLeft multiplies n by 10^digits and reports whether the product fits.
func shiftLeft(n, digits int64) (int64, bool) {
	for ; digits > 0 && n != 0; digits-- {
		if n > math.MaxInt64/10 || n < math.MinInt64/10 {
			return 0, false
		}
		n *= 10
	}
	return n, true
}

// The most digits that a decimal has before and after its point, as in PostgreSQL.
const (
	maxWholeDigits    = 131072
	maxFractionDigits = 16383
)

// addDecimals is exact, and gives the sum the larger of the two scales.
func addDecimals(a, b Value) (Value, error) {
	if left, right, scale, ok := alignDecimals(a, b); ok {
		if sum, fits := addInts(left, right); fits {
			return Decimal(sum, scale), nil
		}
	}
	var left, right apd.Decimal
	a.BigDecimal(&left)
	b.BigDecimal(&right)
	switch {
	case left.Form == apd.Infinite && right.Form == apd.Infinite && left.Negative != right.Negative:
		return BigDecimal(&apd.Decimal{Form: apd.NaN}), nil
	case left.Form > right.Form || left.Form == right.Form && left.Form != apd.Finite:
		return a, nil
	case left.Form < right.Form:
		return b, nil
	case !withinLimits(&left) || !withinLimits(&right):
		return Value{}, ErrOutOfRange
	}
	exponent := min(left.Exponent, right.Exponent)
	sum := signedCoefficient(&left, exponent)
	return finiteDecimal(sum.Add(sum, signedCoefficient(&right, exponent)), exponent)
}

// roundDecimal rounds halves away from zero. The result shows exactly scale digits after the point,
// or none if scale is negative.
func roundDecimal(value Value, scale int32) (Value, error) {
	if _, have, small := value.SmallDecimal(); small && have == scale && scale >= 0 {
		return value, nil
	}
	var d apd.Decimal
	if value.BigDecimal(&d).Form != apd.Finite {
		return value, nil
	}
	if !withinLimits(&d) || scale > maxFractionDigits || scale < -maxWholeDigits {
		return Value{}, ErrOutOfRange
	}
	if d.Exponent < -scale {
		unit := powerOfTen(-scale - d.Exponent)
		d.Coeff.Add(&d.Coeff, new(apd.BigInt).Rsh(unit, 1))
		d.Coeff.Quo(&d.Coeff, unit)
		d.Exponent = -scale
	}
	exponent := min(-scale, 0)
	return finiteDecimal(signedCoefficient(&d, exponent), exponent)
}

func withinLimits(d *apd.Decimal) bool {
	return d.Exponent >= -maxFractionDigits && d.NumDigits()+int64(d.Exponent) <= maxWholeDigits
}

// signedCoefficient returns d in units of 10^exponent, which is at most d's own exponent.
func signedCoefficient(d *apd.Decimal, exponent int32) *apd.BigInt {
	coefficient := new(apd.BigInt).Mul(&d.Coeff, powerOfTen(d.Exponent-exponent))
	if d.Negative && coefficient.Sign() != 0 {
		coefficient.Neg(coefficient)
	}
	return coefficient
}

func powerOfTen(exponent int32) *apd.BigInt {
	return new(apd.BigInt).Exp(apd.NewBigInt(10), apd.NewBigInt(int64(exponent)), nil)
}

func finiteDecimal(coefficient *apd.BigInt, exponent int32) (Value, error) {
	d := apd.NewWithBigInt(coefficient, exponent)
	if !withinLimits(d) {
		return Value{}, ErrOutOfRange
	}
	return BigDecimal(d), nil
}
