package kv

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/bits"
	"strings"

	"github.com/cockroachdb/apd/v3"
)

// SchemaID names an independent key space, such as one table or one index.
type SchemaID uint32

// Key names a record within a schema. Keys sort bytewise. Any bytes will do, but the Append
// methods build tuples that sort element by element and that String can print.
type Key []byte

// Order says how one element of a key sorts. The zero Order is ascending with nulls last.
type Order struct {
	Descending bool
	NullsFirst bool
}

// An element starts with a tag. A descending element is the ascending one with every bit flipped,
// so its tag is below keyAscending. No tag is 0x00 or 0xff.
const (
	keyNullFirst     = 0x01
	keyAscending     = 0x80
	keyFloat         = 0x84
	keyBytes         = 0x85
	keyMinusInfinity = 0x88
	keyNegative      = 0x89
	keyZero          = 0x8a
	keyPositive      = 0x8b
	keyInfinity      = 0x8c
	keyNaN           = 0x8d
	keyIntMin        = 0x90 // a negative integer of 8 bytes; the next tags have 7 down to 1
	keyIntZero       = 0x98 // the integers 0 to keyIntInline are their tag alone
	keyIntInline     = 93
	keyIntMax        = 0xfd // a positive integer of 8 bytes; the tags before have 7 down to 1
	keyNullLast      = 0xfe
)

// AppendNull appends a null element.
func (k Key) AppendNull(order Order) Key {
	if order.NullsFirst {
		return append(k, keyNullFirst)
	}
	return append(k, keyNullLast)
}

// AppendInt appends an integer element of one to nine bytes.
func (k Key) AppendInt(n int64, order Order) Key {
	start := len(k)
	var width int
	switch {
	case n < 0:
		width = max(1, (bits.Len64(uint64(^n))+7)/8)
		k = append(k, byte(keyIntZero-width))
	case n <= keyIntInline:
		k = append(k, byte(keyIntZero+n))
	default:
		width = (bits.Len64(uint64(n)) + 7) / 8
		k = append(k, byte(keyIntZero+keyIntInline+width))
	}
	for shift := 8 * (width - 1); shift >= 0; shift -= 8 {
		k = append(k, byte(n>>shift))
	}
	return k.orient(start, order)
}

// AppendFloat appends a floating-point element. The two zeros are equal, and NaN sorts highest.
func (k Key) AppendFloat(f float64, order Order) Key {
	var ordered uint64
	switch {
	case math.IsNaN(f):
		ordered = math.MaxUint64
	case f < 0:
		ordered = ^math.Float64bits(f)
	default:
		ordered = math.Float64bits(f) | 1<<63
	}
	return Key(binary.BigEndian.AppendUint64(append(k, keyFloat), ordered)).orient(len(k), order)
}

// AppendDecimal appends an exact decimal element. 1.0 equals 1.00, and NaN sorts highest.
func (k Key) AppendDecimal(d *apd.Decimal, order Order) Key {
	start := len(k)
	switch {
	case d.Form == apd.Infinite && d.Negative:
		k = append(k, keyMinusInfinity)
	case d.Form == apd.Infinite:
		k = append(k, keyInfinity)
	case d.Form != apd.Finite:
		k = append(k, keyNaN)
	case d.IsZero():
		k = append(k, keyZero)
	case d.Negative:
		k = append(k, keyNegative).appendMagnitude(d).orient(start+1, Order{Descending: true})
	default:
		k = append(k, keyPositive).appendMagnitude(d)
	}
	return k.orient(start, order)
}

// appendMagnitude writes 0.digits × 10^exponent as the exponent, the digits in pairs, and a zero.
func (k Key) appendMagnitude(d *apd.Decimal) Key {
	var buffer [40]byte
	digits := d.Coeff.Append(buffer[:0], 10)
	k = k.AppendInt(int64(len(digits))+int64(d.Exponent), Order{})
	digits = bytes.TrimRight(digits, "0")
	for i := 0; i < len(digits); i += 2 {
		pair := (digits[i] - '0') * 10
		if i+1 < len(digits) {
			pair += digits[i+1] - '0'
		}
		k = append(k, pair+1)
	}
	return append(k, 0)
}

// AppendString appends an element that sorts bytewise. It may hold any bytes.
func (k Key) AppendString(s string, order Order) Key {
	start := len(k)
	k = append(k, keyBytes)
	for zero := strings.IndexByte(s, 0); zero >= 0; zero = strings.IndexByte(s, 0) {
		k = append(append(k, s[:zero]...), 0x00, 0xff)
		s = s[zero+1:]
	}
	return append(append(k, s...), 0x00, 0x01).orient(start, order)
}

// AppendBytes is AppendString for a byte slice.
func (k Key) AppendBytes(b []byte, order Order) Key {
	return k.AppendString(asString(b), order)
}

func (k Key) orient(start int, order Order) Key {
	if order.Descending {
		for i := start; i < len(k); i++ {
			k[i] = ^k[i]
		}
	}
	return k
}

// Next returns the smallest key above k, in new memory.
func (k Key) Next() Key {
	return append(k[:len(k):len(k)], 0)
}

// PrefixEnd returns the smallest key above all keys that begin with k, in new memory, or nil if
// there is none.
func (k Key) PrefixEnd() Key {
	for i := len(k) - 1; i >= 0; i-- {
		if k[i] != 0xff {
			return append(k[:i:i], k[i]+1)
		}
	}
	return nil
}

// Span is the keys from Start up to but excluding End. An empty End means no upper bound, so the
// zero Span is a whole schema.
type Span struct {
	Start, End Key
}

// PrefixSpan returns the span of the keys that begin with prefix.
func PrefixSpan(prefix Key) Span {
	return Span{Start: prefix, End: prefix.PrefixEnd()}
}

// Contains reports whether key lies in the span.
func (s Span) Contains(key Key) bool {
	return bytes.Compare(s.Start, key) <= 0 && s.EndsAfter(key)
}

// EndsAfter reports whether key is below the span's end.
func (s Span) EndsAfter(key Key) bool {
	return len(s.End) == 0 || bytes.Compare(key, s.End) < 0
}

// Empty reports whether the span holds no key.
func (s Span) Empty() bool {
	return !s.EndsAfter(s.Start)
}

// Overlaps reports whether some key lies in both spans.
func (s Span) Overlaps(other Span) bool {
	return !s.Intersect(other).Empty()
}

// Intersect returns the keys that lie in both spans.
func (s Span) Intersect(other Span) Span {
	if bytes.Compare(other.Start, s.Start) > 0 {
		s.Start = other.Start
	}
	if len(other.End) > 0 && s.EndsAfter(other.End) {
		s.End = other.End
	}
	return s
}
