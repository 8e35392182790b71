package kv

import (
	"math"
	"slices"
	"strings"
	"unicode/utf8"
)

// MaxValueSize bounds, in bytes, what operations can grow a value to.
const MaxValueSize = 64 << 20

// Apply returns what the operation makes of value. Its error is an [*OpError].
func (op *Op) Apply(value Value) (Value, error) {
	result, err := op.evaluate(value)
	if err == nil && len(result.data) > MaxValueSize {
		err = ErrTooLong
	}
	if err == nil && op.Bounds != nil {
		result, err = op.Bounds.constrain(result)
	}
	if err != nil {
		return Value{}, &OpError{Field: op.Field, Err: err}
	}
	return result, nil
}

func (op *Op) evaluate(value Value) (Value, error) {
	switch op.Kind {
	case OpSet:
		return op.Operand, nil
	case OpAdd:
		return add(value, op.Operand)
	case OpMin:
		return extreme(value, op.Operand, -1)
	case OpMax:
		return extreme(value, op.Operand, +1)
	case OpAppend:
		return concatenate(value, op.Operand)
	case OpPrepend:
		return concatenate(op.Operand, value)
	case OpRemove:
		return remove(value, op.Operand)
	case OpUnion:
		return union(value, op.Operand)
	case OpIntersect:
		return intersect(value, op.Operand)
	default:
		return op.editDocument(value)
	}
}

func add(a, b Value) (Value, error) {
	switch {
	case a.IsNull() || b.IsNull():
		return Value{}, nil
	case a.kind != b.kind:
		return Value{}, ErrWrongKind
	case a.kind == KindInt:
		if sum, fits := addInts(a.Int(), b.Int()); fits {
			return Int(sum), nil
		}
		return Value{}, ErrOutOfRange
	case a.kind == KindFloat:
		sum := a.Float() + b.Float()
		if math.IsInf(sum, 0) && !math.IsInf(a.Float(), 0) && !math.IsInf(b.Float(), 0) {
			return Value{}, ErrOutOfRange
		}
		return Float(sum), nil
	case a.kind == KindDecimal:
		return addDecimals(a, b)
	default:
		return Value{}, ErrWrongKind
	}
}

func addInts(a, b int64) (sum int64, fits bool) {
	sum = a + b
	return sum, (sum > a) == (b > 0)
}

// extreme keeps the old value on a tie, as GREATEST keeps its first argument.
func extreme(old, operand Value, direction int) (Value, error) {
	switch {
	case operand.IsNull():
		return old, nil
	case old.IsNull():
		return operand, nil
	case old.kind != operand.kind:
		return Value{}, ErrWrongKind
	case Compare(operand, old)*direction > 0:
		return operand, nil
	default:
		return old, nil
	}
}

func concatenate(left, right Value) (Value, error) {
	if left.IsNull() || right.IsNull() {
		if other := orElse(left, right); other.kind == KindList || other.kind == KindMap {
			return other, nil
		}
		return Value{}, nil
	}
	if left.kind != right.kind {
		return Value{}, ErrWrongKind
	}
	switch left.kind {
	case KindString, KindList:
		return Value{kind: left.kind, bits: left.bits + right.bits, data: left.data + right.data}, nil
	case KindMap:
		return Map(append(left.entries(), right.entries()...)...), nil
	case KindDocument:
		return concatenateDocuments(left.Root(), right.Root())
	default:
		return Value{}, ErrWrongKind
	}
}

func orElse(first, second Value) Value {
	if first.IsNull() {
		return second
	}
	return first
}

func (v Value) entries() []Entry {
	entries := make([]Entry, 0, v.Len()+1)
	for key, value := range v.Entries() {
		entries = append(entries, Entry{key, value})
	}
	return entries
}

func (v Value) hasElements() bool { return v.kind == KindList || v.kind == KindSet }

// members returns the elements in an order that suits contains.
func (v Value) members() []Value { return slices.SortedFunc(v.Elements(), Compare) }

func contains(members []Value, element Value) bool {
	_, found := slices.BinarySearchFunc(members, element, Compare)
	return found
}

// filter keeps the elements that are in the operand, or those that are not.
func filter(value, operand Value, keepMembers bool) Value {
	members := operand.members()
	kept := slices.DeleteFunc(slices.Collect(value.Elements()), func(element Value) bool {
		return contains(members, element) != keepMembers
	})
	return collection(value.kind, len(kept), kept)
}

func remove(value, operand Value) (Value, error) {
	switch {
	case value.IsNull() || operand.IsNull():
		return value, nil
	case operand.hasElements() && value.hasElements():
		return filter(value, operand, false), nil
	case operand.hasElements() && value.kind == KindMap:
		keys := operand.members()
		return Map(slices.DeleteFunc(value.entries(), func(entry Entry) bool {
			return contains(keys, String(entry.Key))
		})...), nil
	default:
		return Value{}, ErrWrongKind
	}
}

func intersect(value, operand Value) (Value, error) {
	switch {
	case value.IsNull() || operand.IsNull():
		return Value{}, nil
	case operand.hasElements() && value.hasElements():
		return filter(value, operand, true), nil
	default:
		return Value{}, ErrWrongKind
	}
}

func union(value, operand Value) (Value, error) {
	if operand.IsNull() {
		return value, nil
	}
	value = orElse(value, Value{kind: operand.kind})
	if !value.hasElements() || !operand.hasElements() {
		return Value{}, ErrWrongKind
	}
	elements := slices.Collect(value.Elements())
	if value.kind == KindSet {
		return Set(slices.AppendSeq(elements, operand.Elements())...), nil
	}
	members := value.members()
	for element := range operand.Elements() {
		if position, found := slices.BinarySearchFunc(members, element, Compare); !found {
			members = slices.Insert(members, position, element)
			elements = append(elements, element)
		}
	}
	return List(elements...), nil
}

func (b *Bounds) constrain(value Value) (Value, error) {
	var err error
	switch {
	case value.IsNull() && b.NotNull:
		return Value{}, ErrNull
	case value.kind == KindDecimal && b.Round:
		value, err = roundDecimal(value, b.Scale)
	case value.kind == KindFloat && b.Single:
		value, err = roundToSingle(value.Float())
	case value.kind == KindString && b.Length > 0:
		value, err = limitLength(value.data, b.Length)
	}
	if err != nil || value.IsNull() || value.isNaN() {
		return value, err
	}
	if !b.admits(value) {
		return Value{}, ErrOutOfRange
	}
	return value, nil
}

func (b *Bounds) admits(value Value) bool {
	return (b.Min.IsNull() || Compare(value, b.Min) >= 0) && (b.Max.IsNull() || Compare(value, b.Max) <= 0)
}

func (v Value) isNaN() bool {
	return math.IsNaN(v.Float()) || v.kind == KindDecimal && v.data != "" && v.data[0] >= bigNaN
}

func roundToSingle(f float64) (Value, error) {
	single := float64(float32(f))
	if math.IsInf(single, 0) && !math.IsInf(f, 0) || single == 0 && f != 0 {
		return Value{}, ErrOutOfRange
	}
	return Float(single), nil
}

func limitLength(text string, limit int) (Value, error) {
	excess := utf8.RuneCountInString(text) - limit
	switch {
	case excess <= 0:
		return String(text), nil
	case len(text)-len(strings.TrimRight(text, " ")) >= excess:
		return String(text[:len(text)-excess]), nil
	default:
		return Value{}, ErrTooLong
	}
}
