package numeric

import "math/big"

// fixedPoint computes with integers that count units of 2^-bits.
type fixedPoint struct{ bits uint }

// withPlaces returns a precision whose rounding errors stay far below a number of decimal places.
func withPlaces(places int) fixedPoint {
	const bitsPerThreeDigits, guardBits = 10, 128
	return fixedPoint{bits: uint(max(places, 0)*bitsPerThreeDigits/3 + guardBits)}
}

func (f fixedPoint) integer(i int64) *big.Int { return new(big.Int).Lsh(big.NewInt(i), f.bits) }

func (f fixedPoint) from(n Number) *big.Int {
	x := n.bigAt(n.scale)
	return x.Quo(x.Lsh(x, f.bits), bigPowerOfTen(n.Scale()))
}

// number rounds x to a scale.
func (f fixedPoint) number(x *big.Int, scale int) Number {
	return fromBig(roundHalfAway.divide(new(big.Int).Mul(x, bigPowerOfTen(scale)), f.integer(1)), scale)
}

// mul and div return new integers. Both round toward zero, so the terms of a series end at zero.
func (f fixedPoint) mul(a, b *big.Int) *big.Int {
	product := new(big.Int).Mul(a, b)
	negative := product.Sign() < 0
	if product.Rsh(product.Abs(product), f.bits); negative {
		product.Neg(product)
	}
	return product
}

func (f fixedPoint) div(a, b *big.Int) *big.Int {
	quotient := new(big.Int).Lsh(a, f.bits)
	return quotient.Quo(quotient, b)
}

// exp sums Taylor's series for a small fraction of x, and squares its way back.
func (f fixedPoint) exp(x *big.Int) *big.Int {
	const halvings = 24 // which take the largest argument below 2^-10
	x = new(big.Int).Quo(x, big.NewInt(1<<halvings))
	sum := new(big.Int)
	for n, term := int64(1), f.integer(1); term.Sign() != 0; n++ {
		sum.Add(sum, term)
		term.Quo(f.mul(term, x), big.NewInt(n))
	}
	for range halvings {
		sum = f.mul(sum, sum)
	}
	return sum
}

// lnNearOne sums 2(z + z³/3 + z⁵/5 + …), where z = (x-1)/(x+1).
func (f fixedPoint) lnNearOne(x *big.Int) *big.Int {
	one := f.integer(1)
	z := f.div(new(big.Int).Sub(x, one), new(big.Int).Add(x, one))
	square, sum := f.mul(z, z), new(big.Int)
	for n, power := int64(1), z; power.Sign() != 0; n, power = n+2, f.mul(power, square) {
		sum.Add(sum, new(big.Int).Quo(power, big.NewInt(n)))
	}
	return sum.Lsh(sum, 1)
}

// ln takes a power of two out of n, which is positive, to bring it between a half and two.
func (f fixedPoint) ln(n Number) *big.Int {
	dividend, divisor := n.bigAt(n.scale), bigPowerOfTen(n.Scale())
	twos := dividend.BitLen() - divisor.BitLen()
	reduced := f.div(dividend.Lsh(dividend, uint(max(-twos, 0))), divisor.Lsh(divisor, uint(max(twos, 0))))
	logarithm := f.lnNearOne(f.integer(2))
	return logarithm.Add(logarithm.Mul(logarithm, big.NewInt(int64(twos))), f.lnNearOne(reduced))
}
