package numeric

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Parse reads numeric's text format.
func Parse(text string) (Number, error) {
	if n, ok := parsePlain(text); ok {
		return n, nil
	}
	mantissa := strings.Trim(text, " \t\n\r\v\f")
	if strings.EqualFold(mantissa, "nan") {
		return NaN, nil
	}
	negative := strings.HasPrefix(mantissa, "-")
	if negative || strings.HasPrefix(mantissa, "+") {
		mantissa = mantissa[1:]
	}
	n, valid, err := parseUnsigned(mantissa)
	if !valid {
		return Number{}, sqlerr.New(sqlerr.InvalidTextRepresentation, `invalid input syntax for type numeric: "%s"`, text)
	}
	if negative {
		n = n.Neg()
	}
	return n, err
}

// parsePlain reads the everyday form in one pass: a few digits, maybe with a minus and a point.
func parsePlain(text string) (n Number, ok bool) {
	text, negative := strings.CutPrefix(text, "-")
	if text == "" || text == "." || len(text) >= len(powersOfTen) {
		return n, false
	}
	pastPoint := false
	for i, c := range []byte(text) {
		switch {
		case '0' <= c && c <= '9':
			n.small = n.small*10 + int64(c-'0')
		case c == '.' && !pastPoint:
			n.scale, pastPoint = int32(len(text)-i-1), true
		default:
			return n, false
		}
	}
	if negative {
		n.small = -n.small
	}
	return n, true
}

func parseUnsigned(mantissa string) (n Number, valid bool, err error) {
	if strings.EqualFold(mantissa, "infinity") || strings.EqualFold(mantissa, "inf") {
		return Infinity, true, nil
	}
	exponent := 0
	if e := strings.IndexAny(mantissa, "eE"); e >= 0 {
		// An exponent beyond 32 bits comes back clamped, and overflows below.
		parsed, err := strconv.ParseInt(mantissa[e+1:], 10, 32)
		if err != nil && parsed == 0 {
			return Number{}, false, nil
		}
		mantissa, exponent = mantissa[:e], int(parsed)
	}
	whole, fraction, _ := strings.Cut(mantissa, ".")
	var small int64
	for _, part := range [...]string{whole, fraction} {
		for _, digit := range []byte(part) {
			if digit < '0' || digit > '9' {
				return Number{}, false, nil
			}
			small = small*10 + int64(digit-'0')
		}
	}
	digits, scale := len(whole)+len(fraction), len(fraction)-exponent
	switch {
	case digits == 0:
		return Number{}, false, nil
	case scale > MaxScale || len(strings.TrimLeft(whole, "0"))+exponent > MaxIntegerDigits+MaxScale:
		return Number{}, true, overflow()
	case digits < len(powersOfTen):
		n = New(small, scale)
	default:
		coefficient, _ := new(big.Int).SetString(whole+fraction, 10)
		n = fromBig(coefficient, scale)
	}
	n, err = n.checked()
	return n, true, err
}

// SureDigits returns how many decimal digits survive in a float of 32 or 64 bits.
func SureDigits(bits int) int {
	if bits == 32 {
		return 6
	}
	return 15
}

// FromFloat converts a float of 32 or 64 bits, keeping the digits that it is sure of.
func FromFloat(f float64, bits int) Number {
	n, _ := Parse(strconv.FormatFloat(f, 'g', SureDigits(bits), 64)) // every float is in range
	return n
}

// String returns the text format.
func (n Number) String() string { return string(n.Append(nil)) }

// Append appends the text format, which never has an exponent.
func (n Number) Append(buffer []byte) []byte {
	if n.IsNaN() {
		return append(buffer, "NaN"...)
	}
	if n.Sign() < 0 {
		buffer = append(buffer, '-')
	}
	if !n.IsFinite() {
		return append(buffer, "Infinity"...)
	}
	var scratch [20]byte
	digits := n.appendDigits(scratch[:0])
	point := len(digits) - n.Scale()
	if point > 0 {
		buffer = append(buffer, digits[:point]...)
	} else {
		buffer = append(buffer, '0')
	}
	if n.scale == 0 {
		return buffer
	}
	buffer = append(buffer, '.')
	for ; point < 0; point++ {
		buffer = append(buffer, '0')
	}
	return append(buffer, digits[point:]...)
}

// The binary format is a header of four 16-bit words (count, weight, sign,
// scale), then that count of digits in base 10,000.
const (
	groupDigits = 4
	headerSize  = 8

	signPositive      = 0x0000
	signNegative      = 0x4000
	signNaN           = 0xc000
	signInfinity      = 0xd000
	signMinusInfinity = 0xf000
)

func (n Number) binarySign() int {
	switch {
	case n.form == notANumber:
		return signNaN
	case n.form == infinity:
		return signInfinity
	case n.form == minusInfinity:
		return signMinusInfinity
	case n.Sign() < 0:
		return signNegative
	}
	return signPositive
}

// AppendBinary appends the binary format.
func (n Number) AppendBinary(buffer []byte) []byte {
	var scratch [20]byte
	digits := n.appendDigits(scratch[:0])
	weight, _ := n.leadingGroup()
	padding := (weight+1)*groupDigits - (len(digits) - n.Scale())
	digits = bytes.TrimRight(digits, "0")
	count := 0
	if len(digits) > 0 {
		count = (padding + len(digits) + groupDigits - 1) / groupDigits
	}
	for _, word := range [...]int{count, weight, n.binarySign(), n.Scale()} {
		buffer = binary.BigEndian.AppendUint16(buffer, uint16(word))
	}
	for first := -padding; count > 0; first, count = first+groupDigits, count-1 {
		var group uint16
		for i := first; i < first+groupDigits; i++ {
			if group *= 10; i >= 0 && i < len(digits) {
				group += uint16(digits[i] - '0')
			}
		}
		buffer = binary.BigEndian.AppendUint16(buffer, group)
	}
	return buffer
}

func invalidBinary(part string) error {
	return sqlerr.New(sqlerr.InvalidBinaryRepresentation, `invalid %s in external "numeric" value`, part)
}

// ParseBinary reads the binary format.
func ParseBinary(data []byte) (Number, error) {
	word := func(i int) int { return int(binary.BigEndian.Uint16(data[2*i:])) }
	if len(data) < headerSize || len(data) != headerSize+2*word(0) {
		return Number{}, invalidBinary("length")
	}
	count, weight, sign, scale := word(0), int(int16(word(1))), word(2), word(3)
	switch sign {
	case signNaN:
		return NaN, nil
	case signInfinity:
		return Infinity, nil
	case signMinusInfinity:
		return MinusInfinity, nil
	case signPositive, signNegative:
	default:
		return Number{}, invalidBinary("sign")
	}
	if scale > MaxScale {
		return Number{}, invalidBinary("scale")
	}
	n, err := parseGroups(data[headerSize:], (count-1-weight)*groupDigits)
	if sign == signNegative {
		n = n.Neg()
	}
	return n.Truncate(scale), err
}

func parseGroups(groups []byte, scale int) (Number, error) {
	const maxSmallGroups = 4
	var small int64
	var digits []byte
	isSmall := len(groups) <= 2*maxSmallGroups
	for ; len(groups) > 0; groups = groups[2:] {
		group := int64(binary.BigEndian.Uint16(groups))
		switch {
		case group >= powersOfTen[groupDigits]:
			return Number{}, invalidBinary("digit")
		case isSmall:
			small = small*powersOfTen[groupDigits] + group
		default:
			digits = fmt.Appendf(digits, "%04d", group)
		}
	}
	if isSmall {
		return New(small, scale), nil
	}
	coefficient, _ := new(big.Int).SetString(string(digits), 10)
	return fromBig(coefficient, scale), nil
}
