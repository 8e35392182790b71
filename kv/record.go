package kv

import (
	"encoding/binary"
	"fmt"
	"iter"
	"math"
	"math/bits"
	"strings"
)

// Field numbers a value within a record.
type Field uint16

// FieldSet says which fields a read or a write touches. Fields 0 to 61 have a bit each, and all
// higher ones share the next, which can only make conflicts more frequent. The top bit stands for
// the record's existence: every read includes it, and only a put or a delete writes it.
type FieldSet uint64

const sharedField = 62

// The sets that every caller needs.
const (
	Existence FieldSet = 1 << 63
	AllFields FieldSet = math.MaxUint64
)

// Fields returns the set of the given fields.
func Fields(fields ...Field) FieldSet {
	var set FieldSet
	for _, field := range fields {
		set = set.With(field)
	}
	return set
}

// With returns the set with field added.
func (s FieldSet) With(field Field) FieldSet { return s | 1<<min(field, sharedField) }

// Has reports whether field is in the set.
func (s FieldSet) Has(field Field) bool { return s&(1<<min(field, sharedField)) != 0 }

// Overlaps reports whether the sets have a member in common.
func (s FieldSet) Overlaps(other FieldSet) bool { return s&other != 0 }

// First returns the lowest field of the set that has a bit to itself.
func (s FieldSet) First() (Field, bool) {
	first := bits.TrailingZeros64(uint64(s))
	return Field(first), first < sharedField
}

// Record is the encoded, immutable contents of a key: a header byte, then fields and their values
// in ascending order. A field that is absent differs from one that is null. A Record of no bytes
// stands for a key that does not exist.
type Record []byte

const recordHeader = 0x01

// NewRecord returns a record with the values as fields 0, 1, 2 and so on.
func NewRecord(values ...Value) Record {
	record := StartRecord(nil)
	for field, value := range values {
		record = record.Append(Field(field), value)
	}
	return record
}

// StartRecord returns a record without fields, built in buffer's memory if there is any.
func StartRecord(buffer []byte) Record { return append(buffer[:0], recordHeader) }

// Append adds a field to a record under construction. It must be higher than all before it.
func (r Record) Append(field Field, value Value) Record {
	return value.Encode(binary.AppendUvarint(r, uint64(field)))
}

// Exists reports whether there is a record at all.
func (r Record) Exists() bool { return len(r) > 0 }

// Get returns a field's value, and whether the field is present.
func (r Record) Get(field Field) (Value, bool) {
	reader := r.Reader()
	return reader.Seek(field)
}

// All visits the fields in ascending order.
func (r Record) All() iter.Seq2[Field, Value] {
	return func(yield func(Field, Value) bool) {
		for reader := r.Reader(); ; {
			if field, value, ok := reader.Next(); !ok || !yield(field, value) {
				return
			}
		}
	}
}

// Validate checks bytes from outside. Reading a malformed record is safe, but stops at the damage.
func (r Record) Validate() error {
	if !r.Exists() {
		return nil
	}
	if r[0] != recordHeader {
		return ErrMalformed
	}
	lowest := uint64(0)
	for rest := asString(r[1:]); rest != ""; {
		field, encoded, _ := cutUvarint(rest)
		value, after, ok := decodeValue(encoded)
		if !ok || field < lowest || field > math.MaxUint16 || !value.wellFormed(MaxDepth) {
			return ErrMalformed
		}
		lowest, rest = field+1, after
	}
	return nil
}

// String prints the record as in {0: 1, 2: "a"}.
func (r Record) String() string {
	if !r.Exists() {
		return "absent"
	}
	var parts []string
	for field, value := range r.All() {
		parts = append(parts, fmt.Sprintf("%d: %s", field, value))
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

// Reader returns a reader placed before the first field.
func (r Record) Reader() RecordReader {
	if !r.Exists() {
		return RecordReader{}
	}
	return RecordReader{rest: asString(r[1:])}
}

// RecordReader decodes several fields of a record in one pass, without allocating.
type RecordReader struct {
	rest string
}

// Next returns the next field, or false after the last.
func (r *RecordReader) Next() (field Field, value Value, ok bool) {
	number, encoded, _ := cutUvarint(r.rest)
	value, r.rest, ok = decodeValue(encoded)
	return Field(number), value, ok
}

// Seek moves forward to field and returns its value, and whether it is present. Successive calls
// must name ascending fields.
func (r *RecordReader) Seek(field Field) (value Value, present bool) {
	if encoded, found := r.skipTo(field); found {
		value, r.rest, present = decodeValue(encoded)
	}
	return value, present
}

// skipTo passes the fields below field. If that comes next, it returns the bytes from its value on.
func (r *RecordReader) skipTo(field Field) (encoded string, found bool) {
	rest := r.rest
	for rest != "" {
		number, after := uint64(rest[0]), rest[1:]
		if number >= 0x80 {
			number, after, _ = cutUvarint(rest)
		}
		if number >= uint64(field) {
			r.rest = rest
			return after, number == uint64(field)
		}
		rest = skipValue(after)
	}
	r.rest = ""
	return "", false
}
