package kv

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cockroachdb/apd/v3"
)

// String prints a tuple as in (1, "a", null), and any other key as a quoted string. A key of
// printable ASCII alone is taken for text, though descending integers can spell one too.
func (k Key) String() string {
	values, ok := k.Values()
	if !ok || !slices.ContainsFunc(k, func(b byte) bool { return b < ' ' || b > '~' }) {
		return strconv.Quote(string(k))
	}
	parts := make([]string, len(values))
	for i, value := range values {
		parts[i] = value.String()
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

// Values decodes a tuple. It reports false for a key that the Append methods did not build.
func (k Key) Values() ([]Value, bool) {
	var values []Value
	for decoder := (keyDecoder{rest: k}); len(decoder.rest) > 0; {
		values = append(values, decoder.element())
		if decoder.failed {
			return nil, false
		}
	}
	return values, true
}

type keyDecoder struct {
	rest   []byte
	flip   byte // 0xff inside a descending element
	failed bool
}

func (d *keyDecoder) next() byte {
	if len(d.rest) == 0 {
		d.failed = true
		return 0
	}
	b := d.rest[0] ^ d.flip
	d.rest = d.rest[1:]
	return b
}

func (d *keyDecoder) element() Value {
	d.flip = 0
	if d.rest[0] < keyAscending {
		d.flip = 0xff
	}
	switch tag := d.next(); tag {
	case keyNullLast:
		return Value{}
	case keyFloat:
		return d.float()
	case keyBytes:
		return d.bytes()
	case keyMinusInfinity, keyInfinity:
		return BigDecimal(&apd.Decimal{Form: apd.Infinite, Negative: tag == keyMinusInfinity})
	case keyNaN:
		return BigDecimal(&apd.Decimal{Form: apd.NaN})
	case keyZero:
		return Decimal(0, 0)
	case keyNegative:
		d.flip = ^d.flip
		return d.decimal("-")
	case keyPositive:
		return d.decimal("")
	default:
		return Int(d.integer(tag))
	}
}

func (d *keyDecoder) integer(tag byte) int64 {
	var n int64
	var width int
	switch {
	case tag < keyIntMin || tag > keyIntMax:
		d.failed = true
	case tag < keyIntZero:
		n, width = -1, int(keyIntZero-tag)
	case tag <= keyIntZero+keyIntInline:
		n = int64(tag - keyIntZero)
	default:
		width = int(tag - keyIntZero - keyIntInline)
	}
	for range width {
		n = n<<8 | int64(d.next())
	}
	return n
}

func (d *keyDecoder) float() Value {
	var raw [8]byte
	for i := range raw {
		raw[i] = d.next()
	}
	ordered := binary.BigEndian.Uint64(raw[:])
	if ordered>>63 == 0 {
		return Float(math.Float64frombits(^ordered))
	}
	return Float(math.Float64frombits(ordered &^ (1 << 63)))
}

func (d *keyDecoder) bytes() Value {
	var text []byte
	for !d.failed {
		b := d.next()
		if b == 0 {
			if escape := d.next(); escape != 0xff {
				d.failed = d.failed || escape != 0x01
				break
			}
		}
		text = append(text, b)
	}
	return Bytes(text)
}

func (d *keyDecoder) decimal(sign string) Value {
	exponent := d.integer(d.next())
	var digits []byte
	for pair := d.next(); pair != 0; pair = d.next() {
		digits = fmt.Appendf(digits, "%02d", pair-1)
	}
	number, _, err := apd.NewFromString(fmt.Sprintf("%s0.%se%d", sign, strings.TrimRight(string(digits), "0"), exponent))
	if err != nil {
		d.failed = true
		return Value{}
	}
	return BigDecimal(number)
}
