package builtin

import (
	"math"
	"strconv"
	"strings"

	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/types/numeric"
)

// Atomic builds the kv operation that equals assigning f(column, operands…) to
// the column. The caller fills in Field and Default.
//
// Where the operation succeeds, its result is that of the plain evaluation.
// Where it fails, or ok is false, the caller must evaluate plainly: that gives
// the error that SQL expects, or handles a value that kv's operation cannot.
type Atomic func(c *Context, operands []types.Datum) (op kv.Op, ok bool)

// atomicRule returns the Atomic for a column at a position among the arguments, or nil.
type atomicRule func(column *types.Type, position int) Atomic

// AtomicCall reports whether `column = f(…, column, …)` has an atomic form.
// The column is f's argument at position; the operands are the others, in order.
// The column may be of a narrower type than f takes and returns.
func AtomicCall(f *Function, column *types.Type, position int) (Atomic, bool) {
	column = column.Underlying()
	if f.atomic == nil || !f.Result.IsPolymorphic() && f.Result.Family != column.Family {
		return nil, false
	}
	atomic := f.atomic(column, position)
	return atomic, atomic != nil
}

// AtomicExtremum is AtomicCall for LEAST or GREATEST of a column and operands of its family.
func AtomicExtremum(least bool, column *types.Type) (Atomic, bool) {
	column = column.Underlying()
	if !sortsAsStored(column) {
		return nil, false
	}
	kind, better := kv.OpMax, 1
	if least {
		kind, better = kv.OpMin, -1
	}
	bounds := boundsOf(column)
	return func(_ *Context, operands []datum) (kv.Op, bool) {
		best := null
		for _, operand := range operands {
			if !operand.IsNull() && (best.IsNull() || column.Compare(operand, best) == better) {
				best = operand
			}
		}
		var err error
		if bounds == nil { // rounding a time before choosing equals rounding it after
			best, err = column.Constrain(best, false)
		}
		return kv.Op{Kind: kind, Operand: column.ToValue(best), Bounds: bounds}, err == nil
	}, true
}

// sortsAsStored reports whether kv compares t's stored values as SQL compares its datums.
func sortsAsStored(t *types.Type) bool {
	switch t.Family {
	case types.FamilyBool, types.FamilyInt, types.FamilyOID, types.FamilyFloat, types.FamilyNumeric,
		types.FamilyBytea, types.FamilyUUID, types.FamilyEnum,
		types.FamilyDate, types.FamilyTime, types.FamilyTimeTZ, types.FamilyTimestamp, types.FamilyTimestampTZ:
		return true
	}
	return isPlainText(t) && !t.CaseInsensitive
}

// isPlainText excludes the text types that pad or clip.
func isPlainText(t *types.Type) bool {
	return t.Underlying().Is(types.Text) || t.Underlying().Is(types.Varchar)
}

// boundsOf expresses the assignment to a column in kv's terms.
func boundsOf(column *types.Type) *kv.Bounds {
	modifiers := column.Modifiers()
	switch {
	case column.Family == types.FamilyInt && column.Length < 8:
		limit := int64(1) << (8*column.Length - 1)
		return &kv.Bounds{Min: kv.Int(-limit), Max: kv.Int(limit - 1)}
	case column.Is(types.Float4):
		return &kv.Bounds{Single: true}
	case column.Family == types.FamilyNumeric && modifiers != nil:
		largest := largestNumeric(int(modifiers[0]), int(modifiers[1]))
		return &kv.Bounds{Min: largest.Neg().Value(), Max: largest.Value(), Round: true, Scale: modifiers[1]}
	case column.Is(types.Varchar) && modifiers != nil:
		return &kv.Bounds{Length: int(modifiers[0])}
	}
	return nil
}

// largestNumeric is the largest value of numeric(precision, scale).
func largestNumeric(precision, scale int) numeric.Number {
	largest, _ := numeric.Parse(strings.Repeat("9", precision) + "e" + strconv.Itoa(-scale)) // within every bound
	return largest
}

// withOperand is the Atomic of an operation whose operand is a value of the column's type.
func withOperand(kind kv.OpKind, column *types.Type) Atomic {
	bounds := boundsOf(column)
	return func(_ *Context, operands []datum) (kv.Op, bool) {
		return kv.Op{Kind: kind, Operand: column.ToValue(operands[0]), Bounds: bounds}, true
	}
}

func atomicAdd(column *types.Type, _ int) Atomic { return withOperand(kv.OpAdd, column) }

func atomicSubtract(column *types.Type, position int) Atomic {
	if position != 0 {
		return nil
	}
	bounds := boundsOf(column)
	return func(_ *Context, operands []datum) (kv.Op, bool) {
		op := kv.Op{Kind: kv.OpAdd, Bounds: bounds}
		switch operand := operands[0]; operand.Kind() {
		case types.KindInt:
			op.Operand = kv.Int(-operand.Int())
			return op, operand.Int() != math.MinInt64
		case types.KindFloat:
			op.Operand = kv.Float(-operand.Float())
		case types.KindNumeric:
			op.Operand = operand.Numeric().Neg().Value()
		}
		return op, true
	}
}

// appendAt is the operation that concatenates, given the column's side.
func appendAt(position int) kv.OpKind {
	if position == 0 {
		return kv.OpAppend
	}
	return kv.OpPrepend
}

// atomicConcatenate is the rule for || on text, bytea and jsonb.
func atomicConcatenate(column *types.Type, position int) Atomic {
	if column.Family == types.FamilyText && !isPlainText(column) {
		return nil
	}
	return withOperand(appendAt(position), column)
}

// onList is the Atomic of an operation on an array, whose operand is an array or else one element.
// A comparing operation needs kv's equality to be SQL's; the others, only the column's modifier applied.
func onList(kind kv.OpKind, column *types.Type, oneElement bool) Atomic {
	if !column.IsArray() || column.Element.Base != nil { // a domain's constraints need the whole value
		return nil
	}
	comparing := kind == kv.OpRemove || kind == kv.OpUnion
	if comparing && !sortsAsStored(column.Element) {
		return nil
	}
	return func(_ *Context, operands []datum) (kv.Op, bool) {
		operand := operands[0]
		if oneElement {
			operand = types.NewArray([]datum{operand})
		} else if operand.IsNull() { // kv would not notice that the column's array is not a list
			return kv.Op{}, false
		}
		stored, err := asStored(column, operand)
		if err != nil || comparing && column.Compare(stored, operand) != 0 {
			return kv.Op{}, false
		}
		return kv.Op{Kind: kind, Operand: column.ToValue(stored)}, stored.Array().IsPlain()
	}
}

// asStored narrows an array of a wider type of the same family, as an assignment to the column would.
func asStored(column *types.Type, array datum) (datum, error) {
	element := column.Element
	return array.Array().Map(func(d datum) (datum, error) {
		switch element.Family {
		case types.FamilyInt:
			return checkedInt(element, d.Int(), true)
		case types.FamilyFloat:
			return checkedFloat(element, d.Float(), isInfinite(d.Float()), d.Float() == 0)
		case types.FamilyText, types.FamilyInet:
			return element.Parse(nil, element.Format(nil, d))
		}
		return element.Constrain(d, false)
	})
}

// listRule is the rule of a function that takes the column at one position.
func listRule(kind kv.OpKind, arrayPosition int, oneElement bool) atomicRule {
	return func(column *types.Type, position int) Atomic {
		if position != arrayPosition {
			return nil
		}
		return onList(kind, column, oneElement)
	}
}

func atomicAppendArray(column *types.Type, position int) Atomic {
	return onList(appendAt(position), column, false)
}
