package kv

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"strings"
	"unsafe"
)

// Kind is the type of a Value.
type Kind uint8

// The kinds of value.
const (
	KindNull Kind = iota
	KindBool
	KindInt
	KindFloat
	KindDecimal
	KindString
	KindList
	KindSet
	KindMap
	KindDocument
)

// String returns the kind's name.
func (k Kind) String() string {
	names := [...]string{"null", "boolean", "integer", "float", "decimal", "string", "list", "set", "map", "document"}
	if int(k) >= len(names) {
		return "unknown"
	}
	return names[k]
}

// Value is an immutable typed value. The zero Value is null. One that was read from a record
// points into it, and the parts of a collection are decoded only as they are visited. An accessor
// for another kind than the value's returns its zero result.
type Value struct {
	kind  Kind
	scale int32  // of a small decimal
	bits  uint64 // a scalar, a small decimal's coefficient, or the length of a collection
	data  string // a string, a big decimal, or the encoded parts of a collection or document
}

// Bool returns a boolean value.
func Bool(b bool) Value {
	if b {
		return Value{kind: KindBool, bits: 1}
	}
	return Value{kind: KindBool}
}

// Int returns an integer value.
func Int(n int64) Value { return Value{kind: KindInt, bits: uint64(n)} }

// Float returns a floating-point value.
func Float(f float64) Value { return Value{kind: KindFloat, bits: math.Float64bits(f)} }

// String returns a string value. It may hold any bytes.
func String(s string) Value { return Value{kind: KindString, data: s} }

// Bytes returns a string value that shares b, which must not change afterwards.
func Bytes(b []byte) Value { return String(asString(b)) }

// List returns a sequence of values.
func List(elements ...Value) Value { return collection(KindList, len(elements), elements) }

// Set returns the distinct elements, in the order of [Compare].
func Set(elements ...Value) Value {
	sorted := slices.Clone(elements)
	slices.SortStableFunc(sorted, Compare)
	sorted = slices.CompactFunc(sorted, Equal)
	return collection(KindSet, len(sorted), sorted)
}

// Entry is one key of a map with its value.
type Entry struct {
	Key   string
	Value Value
}

// Map returns a map from strings to values. Of entries with one key, the last counts. Entries are
// kept as jsonb keeps them: shorter keys first, then bytewise.
func Map(entries ...Entry) Value {
	sorted := slices.Clone(entries)
	slices.SortStableFunc(sorted, func(a, b Entry) int {
		return cmp.Or(cmp.Compare(len(a.Key), len(b.Key)), strings.Compare(a.Key, b.Key))
	})
	parts := make([]Value, 0, 2*len(sorted))
	for i, entry := range sorted {
		if i+1 == len(sorted) || sorted[i+1].Key != entry.Key {
			parts = append(parts, String(entry.Key), entry.Value)
		}
	}
	return collection(KindMap, len(parts)/2, parts)
}

// Document returns a JSON document, whose root is a tree of maps, lists, strings, decimals,
// booleans and nulls. A document that holds null is not itself null.
func Document(root Value) Value { return collection(KindDocument, 1, []Value{root}) }

func collection(kind Kind, length int, parts []Value) Value {
	size := 0
	for _, part := range parts {
		size += part.Size()
	}
	encoded := make([]byte, 0, size)
	for _, part := range parts {
		encoded = part.Encode(encoded)
	}
	return Value{kind: kind, bits: uint64(length), data: asString(encoded)}
}

// Kind returns the value's type.
func (v Value) Kind() Kind { return v.kind }

// IsNull reports whether the value is null.
func (v Value) IsNull() bool { return v.kind == KindNull }

// Bool returns the boolean that v holds.
func (v Value) Bool() bool { return v.kind == KindBool && v.bits != 0 }

// Int returns the integer that v holds.
func (v Value) Int() int64 {
	if v.kind != KindInt {
		return 0
	}
	return int64(v.bits)
}

// Float returns the floating-point number that v holds.
func (v Value) Float() float64 {
	if v.kind != KindFloat {
		return 0
	}
	return math.Float64frombits(v.bits)
}

// Text returns the string that v holds, without copying it.
func (v Value) Text() string {
	if v.kind != KindString {
		return ""
	}
	return v.data
}

// Len returns the number of elements of a list or set, or of entries of a map.
func (v Value) Len() int {
	if v.kind != KindList && v.kind != KindSet && v.kind != KindMap {
		return 0
	}
	return int(v.bits)
}

// Size returns about the number of bytes that the value takes when encoded.
func (v Value) Size() int { return len(v.data) + 4 }

// Elements visits the elements of a list or set in order.
func (v Value) Elements() iter.Seq[Value] {
	return func(yield func(Value) bool) {
		if v.kind != KindList && v.kind != KindSet {
			return
		}
		for rest := v.data; rest != ""; {
			var element Value
			if element, rest, _ = decodeValue(rest); !yield(element) {
				return
			}
		}
	}
}

// Entries visits the entries of a map in order.
func (v Value) Entries() iter.Seq2[string, Value] {
	return func(yield func(string, Value) bool) {
		if v.kind != KindMap {
			return
		}
		for rest := v.data; rest != ""; {
			var key, value Value
			key, rest, _ = decodeValue(rest)
			if value, rest, _ = decodeValue(rest); !yield(key.data, value) {
				return
			}
		}
	}
}

// Lookup returns the value that a map holds under key.
func (v Value) Lookup(key string) (Value, bool) {
	for candidate, value := range v.Entries() {
		if candidate == key {
			return value, true
		}
	}
	return Value{}, false
}

// Root returns the tree that a document holds.
func (v Value) Root() Value {
	if v.kind != KindDocument {
		return Value{}
	}
	root, _, _ := decodeValue(v.data)
	return root
}

// Equal reports whether Compare finds a and b equal. Null equals null, and 1.0 equals 1.00.
func Equal(a, b Value) bool { return Compare(a, b) == 0 }

// Compare orders all values: by kind, then numbers by size with NaN highest, strings bytewise,
// and collections part by part.
func Compare(a, b Value) int {
	if a.kind != b.kind {
		return cmp.Compare(a.kind, b.kind)
	}
	switch a.kind {
	case KindNull, KindBool, KindInt:
		return cmp.Compare(int64(a.bits), int64(b.bits))
	case KindFloat:
		// Negating both turns cmp's lowest NaN into the highest.
		return cmp.Compare(-b.Float(), -a.Float())
	case KindDecimal:
		return compareDecimals(a, b)
	case KindString:
		return strings.Compare(a.data, b.data)
	default:
		return compareParts(a.data, b.data)
	}
}

func compareParts(a, b string) int {
	for a != "" && b != "" {
		var left, right Value
		left, a, _ = decodeValue(a)
		right, b, _ = decodeValue(b)
		if order := Compare(left, right); order != 0 {
			return order
		}
	}
	return cmp.Compare(len(a), len(b))
}

// asString views bytes that no longer change as a string.
func asString(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }
