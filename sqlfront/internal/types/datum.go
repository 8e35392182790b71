package types

import (
	"math"
	"unsafe"

	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/types/datetime"
	"github.com/warpsql/warpsql/sqlfront/internal/types/numeric"
)

// Datum is one SQL value, in two words. The zero Datum is NULL.
//
// The memory that a Datum points to is never modified, so it may be part of a
// stored record. An accessor must match the constructor: Kind says which.
type Datum struct {
	_ [0]func() // forbids ==, which would compare addresses

	// pointer is nil for NULL. For a value that fits in word it points into
	// tags; otherwise it points to the value, and word holds kind and length.
	pointer unsafe.Pointer
	word    uint64
}

// Kind is the way that a value is held in memory.
type Kind uint8

// The kinds, with the types that use them.
const (
	KindNull     Kind = iota
	KindBool          // boolean
	KindInt           // integers, oid and reg*, dates, times and timestamps
	KindFloat         // real, double precision, and enums (the label's Order)
	KindNumeric       // numeric
	KindString        // text of every sort, json, bytea, uuid, inet
	KindInterval      // interval
	KindJSON          // jsonb
	KindArray         // arrays, int2vector and oidvector
	KindRow           // records and composite types
)

const (
	kindShift  = 56
	lengthMask = 1<<kindShift - 1

	// A numeric whose coefficient fits in word has the tag firstScaleTag + scale.
	firstScaleTag = uintptr(KindNumeric)
	tagCount      = firstScaleTag + numeric.MaxCompactScale + 1
)

// tags gives each inline representation an address. Its contents are unused.
var tags [tagCount]byte

// Null is SQL's NULL, of any type.
var Null Datum

func inline(tag uintptr, word uint64) Datum {
	return Datum{pointer: unsafe.Pointer(&tags[tag]), word: word}
}

func boxed(kind Kind, pointer unsafe.Pointer, length int) Datum {
	return Datum{pointer: pointer, word: uint64(kind)<<kindShift | uint64(length)}
}

// sequence boxes a string or a slice, whose address may be nil if it is empty.
func sequence(kind Kind, first unsafe.Pointer, length int) Datum {
	if length == 0 {
		first = unsafe.Pointer(&Null)
	}
	return boxed(kind, first, length)
}

// tag is at least tagCount unless the value is inline.
func (d Datum) tag() uintptr { return uintptr(d.pointer) - uintptr(unsafe.Pointer(&tags)) }

func (d Datum) length() int {
	if d.tag() < tagCount {
		panic(wrongKind)
	}
	return int(d.word & lengthMask)
}

// Same reports whether d and other are copies of one Datum. Equal values that
// were built apart need not be the same.
func (d Datum) Same(other Datum) bool { return d.pointer == other.pointer && d.word == other.word }

// wrongKind is the panic of an accessor that does not match its datum. A panic fails
// one statement, where following the pointer could end the process.
const wrongKind = "types: datum read as another kind"

// box returns the address of a value of the given kind.
func (d Datum) box(kind Kind) unsafe.Pointer {
	if d.tag() < tagCount || Kind(d.word>>kindShift) != kind {
		panic(wrongKind)
	}
	return d.pointer
}

// IsNull reports whether d is NULL.
func (d Datum) IsNull() bool { return d.pointer == nil }

// Kind returns d's representation.
func (d Datum) Kind() Kind {
	if tag := d.tag(); tag < tagCount {
		return Kind(min(tag, firstScaleTag))
	}
	return Kind(d.word >> kindShift)
}

// NewBool returns a boolean.
func NewBool(b bool) Datum {
	if b {
		return inline(uintptr(KindBool), 1)
	}
	return inline(uintptr(KindBool), 0)
}

// Bool returns a boolean's value. It is false for NULL, as a WHERE clause needs.
func (d Datum) Bool() bool { return d.word != 0 }

// NewInt returns an integer of any width, an oid, a date (days since
// 2000-01-01), a time (microseconds since midnight) or a timestamp
// (microseconds since 2000-01-01).
func NewInt(i int64) Datum { return inline(uintptr(KindInt), uint64(i)) }

// Int returns the value given to NewInt.
func (d Datum) Int() int64 { return int64(d.word) }

// NewOID returns an oid or a reg* value.
func NewOID(oid uint32) Datum { return NewInt(int64(oid)) }

// OID returns an oid's or a reg* type's value.
func (d Datum) OID() uint32 { return uint32(d.word) }

// NewFloat returns a double precision value, or a real if f is a float32's value.
func NewFloat(f float64) Datum { return inline(uintptr(KindFloat), math.Float64bits(f)) }

// Float returns the value given to NewFloat.
func (d Datum) Float() float64 { return math.Float64frombits(d.word) }

// NewNumeric returns a numeric.
func NewNumeric(n numeric.Number) Datum {
	if coefficient, scale, ok := n.Compact(); ok {
		return inline(firstScaleTag+uintptr(scale), uint64(coefficient))
	}
	large := n
	return boxed(KindNumeric, unsafe.Pointer(&large), 0)
}

// Numeric returns a numeric's value.
func (d Datum) Numeric() numeric.Number {
	if tag := d.tag(); tag < tagCount {
		return numeric.New(int64(d.word), int(tag-firstScaleTag))
	}
	return *(*numeric.Number)(d.box(KindNumeric))
}

// NewText returns a value of a text type.
func NewText(s string) Datum {
	return sequence(KindString, unsafe.Pointer(unsafe.StringData(s)), len(s))
}

// Text returns the bytes of any KindString value, without copying. It is "" for NULL.
func (d Datum) Text() string { return unsafe.String((*byte)(d.pointer), d.length()) }

// NewBytes returns a bytea, a uuid (16 bytes) or text. It keeps b, which must never change.
func NewBytes(b []byte) Datum {
	return sequence(KindString, unsafe.Pointer(unsafe.SliceData(b)), len(b))
}

// Bytes is Text as a slice, which the caller must not modify.
func (d Datum) Bytes() []byte { return unsafe.Slice((*byte)(d.pointer), d.length()) }

// NewInterval returns an interval.
func NewInterval(i datetime.Interval) Datum { return boxed(KindInterval, unsafe.Pointer(&i), 0) }

// Interval returns an interval's value.
func (d Datum) Interval() datetime.Interval { return *(*datetime.Interval)(d.box(KindInterval)) }

// NewJSON returns a jsonb value from the root of a document. (The json type is held as text.)
func NewJSON(v kv.Value) Datum { return boxed(KindJSON, unsafe.Pointer(&v), 0) }

// JSON returns a jsonb's value.
func (d Datum) JSON() kv.Value { return *(*kv.Value)(d.box(KindJSON)) }

// NewArray returns a one-dimensional array indexed from 1. It keeps elements.
func NewArray(elements []Datum) Datum {
	if len(elements) == 0 {
		return NewShapedArray(Array{})
	}
	return NewShapedArray(Array{Dimensions: []Dimension{{Lower: 1, Length: len(elements)}}, Elements: elements})
}

// NewShapedArray returns an array of any shape. It keeps a's slices.
func NewShapedArray(a Array) Datum {
	if len(a.Elements) == 0 {
		a = Array{}
	}
	return boxed(KindArray, unsafe.Pointer(&a), 0)
}

// Array returns an array's value, whose slices the caller must not modify.
// It is empty for NULL.
func (d Datum) Array() Array {
	if d.IsNull() {
		return Array{}
	}
	return *(*Array)(d.box(KindArray))
}

// NewRow returns a record. It keeps fields.
func NewRow(fields []Datum) Datum {
	return sequence(KindRow, unsafe.Pointer(unsafe.SliceData(fields)), len(fields))
}

// Row returns a record's fields, which the caller must not modify.
func (d Datum) Row() []Datum {
	if d.IsNull() {
		return nil
	}
	return unsafe.Slice((*Datum)(d.box(KindRow)), d.length())
}

// Size estimates the bytes of memory that d holds, itself included.
func (d Datum) Size() int {
	const self, box = int(unsafe.Sizeof(d)), 48
	if d.IsNull() || d.tag() < tagCount {
		return self
	}
	switch d.Kind() {
	case KindString:
		return self + d.length()
	case KindJSON:
		return self + box + d.JSON().Size()
	case KindArray:
		return self + box + SizeOf(d.Array().Elements)
	case KindRow:
		return self + SizeOf(d.Row())
	default:
		return self + box
	}
}

// SizeOf sums the sizes of datums.
func SizeOf(datums []Datum) int {
	size := 0
	for _, d := range datums {
		size += d.Size()
	}
	return size
}

// HasNull reports whether one of the values is NULL.
func HasNull(values []Datum) bool {
	for _, value := range values {
		if value.IsNull() {
			return true
		}
	}
	return false
}
