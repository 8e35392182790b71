package kv

import (
	"errors"
	"fmt"
)

// OpKind names an atomic operation. Each treats nulls as the SQL beside it does.
type OpKind uint8

// The atomic operations. The numbers are part of the storage format.
const (
	// OpSet replaces the field with the operand.
	OpSet OpKind = iota
	// OpAdd adds an integer, float or decimal to its own kind: n + x. Either being null gives null.
	OpAdd
	// OpMin keeps the lower of field and operand: LEAST(n, x). It ignores a null.
	OpMin
	// OpMax keeps the higher of field and operand: GREATEST(n, x). It ignores a null.
	OpMax
	// OpAppend is field || operand for two strings or two documents, where either being null gives
	// null, or for two lists or two maps, where a null is ignored. Of a key in both maps the
	// operand's value stays. array_append(a, x) is OpAppend with a list of one.
	OpAppend
	// OpPrepend is operand || field, otherwise like OpAppend.
	OpPrepend
	// OpRemove takes from a list or set all elements equal to one of the operand, a list or set:
	// array_remove(a, x) with a list of one. From a map it takes the entries under those keys.
	// A null field stays null, and a null operand removes nothing.
	OpRemove
	// OpUnion adds the elements of the operand, a list or set, that a set or list lacks. A list
	// gains them at its end, in order. A null field counts as empty, of the operand's kind, and a
	// null operand adds nothing.
	OpUnion
	// OpIntersect keeps the elements of a list or set that are also in the operand, a list or set.
	// Either being null gives null.
	OpIntersect
	// OpDocumentSet stores the operand, a document, at Path: jsonb_set(d, path, x). Here and in
	// the next three, a null field, operand or path gives null.
	OpDocumentSet
	// OpDocumentReplace is OpDocumentSet that creates nothing: jsonb_set(d, path, x, false).
	OpDocumentReplace
	// OpDocumentRemove is d - x, where the operand is a key (a string), several keys (a list) or
	// a position (an integer).
	OpDocumentRemove
	// OpDocumentRemovePath removes what lies at Path: d #- path. It has no operand.
	OpDocumentRemovePath
)

// Op changes one field of a record without its author having to read it.
type Op struct {
	Kind    OpKind
	Field   Field
	Operand Value
	Path    Value   // for operations on documents: a list of keys and positions, as strings
	Default Value   // stands in for the field where it is absent
	Bounds  *Bounds // limits the result; nil leaves only the limits of its kind
}

// Bounds limits the result of an operation as a column's type would. The zero Bounds is no limit.
type Bounds struct {
	Min, Max Value // inclusive, and of the result's kind; null for no limit; NaN always passes
	Round    bool  // rounds a decimal to Scale, halves away from zero, before the check
	Scale    int32
	Single   bool // rounds a float to 32 bits
	Length   int  // if positive, the most characters of a string; spaces beyond it are cut
	NotNull  bool
}

// The ways in which an operation fails. An [OpError] wraps one of them.
var (
	ErrOutOfRange = errors.New("value out of range")
	ErrTooLong    = errors.New("value too long")
	ErrNull       = errors.New("value must not be null")
	ErrWrongKind  = errors.New("operation does not apply to this kind of value")
	ErrBadPath    = errors.New("path does not apply to this document")
)

// OpError reports the operation that failed.
type OpError struct {
	Field Field
	Err   error
}

func (e *OpError) Error() string { return fmt.Sprintf("field %d: %v", e.Field, e.Err) }

// Unwrap returns the cause.
func (e *OpError) Unwrap() error { return e.Err }
