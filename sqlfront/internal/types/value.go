package types

import (
	"slices"

	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/types/datetime"
	"github.com/warpsql/warpsql/sqlfront/internal/types/numeric"
)

// ToValue returns d as it is stored.
//
// A plain array, with one dimension indexed from 1, is a list, so that kv's
// operations on lists equal SQL's on arrays. Any other array is a document of
// its bounds and its elements, which those operations refuse.
func (t *Type) ToValue(d Datum) kv.Value {
	switch d.Kind() {
	case KindBool:
		return kv.Bool(d.Bool())
	case KindInt:
		return kv.Int(d.Int())
	case KindFloat:
		return kv.Float(d.Float())
	case KindNumeric:
		return d.Numeric().Value()
	case KindString:
		return kv.String(d.Text())
	case KindInterval:
		interval := d.Interval()
		return kv.List(kv.Int(int64(interval.Months)), kv.Int(int64(interval.Days)), kv.Int(interval.Micros))
	case KindJSON:
		return kv.Document(d.JSON())
	case KindArray:
		return t.arrayToValue(d.Array())
	case KindRow:
		fields := make([]kv.Value, len(d.Row()))
		for i, field := range d.Row() {
			fields[i] = t.fieldType(i, field).ToValue(field)
		}
		return kv.List(fields...)
	}
	return kv.Value{}
}

// IsPlain reports whether a is empty, or has one dimension indexed from 1.
func (a Array) IsPlain() bool {
	return len(a.Dimensions) == 0 || len(a.Dimensions) == 1 && a.Dimensions[0].Lower == 1
}

func (t *Type) arrayToValue(a Array) kv.Value {
	elements := make([]kv.Value, len(a.Elements))
	for i, element := range a.Elements {
		elements[i] = t.Element.ToValue(element)
	}
	if a.IsPlain() {
		return kv.List(elements...)
	}
	var bounds []kv.Value
	for _, dimension := range a.Dimensions {
		bounds = append(bounds, kv.Int(int64(dimension.Lower)), kv.Int(int64(dimension.Length)))
	}
	return kv.Document(kv.List(kv.List(bounds...), kv.List(elements...)))
}

// FromValue is the inverse of ToValue. The result may share v's memory.
func (t *Type) FromValue(v kv.Value) Datum {
	switch v.Kind() {
	case kv.KindNull:
		return Null
	case kv.KindBool:
		return NewBool(v.Bool())
	case kv.KindInt:
		return NewInt(v.Int())
	case kv.KindFloat:
		return NewFloat(v.Float())
	case kv.KindDecimal:
		return NewNumeric(numeric.FromValue(v))
	case kv.KindString:
		return NewText(v.Text())
	}
	return t.fromCollection(v)
}

// partsOf returns the first count elements of a list, with nulls for any that it lacks.
func partsOf(list kv.Value, count int) []kv.Value {
	return append(slices.Collect(list.Elements()), make([]kv.Value, max(count-list.Len(), 0))...)[:count]
}

func (t *Type) fromCollection(v kv.Value) Datum {
	switch t.Family {
	case FamilyInterval:
		parts := partsOf(v, 3)
		return NewInterval(datetime.Interval{Months: int32(parts[0].Int()), Days: int32(parts[1].Int()), Micros: parts[2].Int()})
	case FamilyArray:
		return t.arrayFromValue(v)
	case FamilyRow:
		fields := make([]Datum, len(t.Fields))
		for i, part := range partsOf(v, len(fields)) {
			fields[i] = t.Fields[i].Type.FromValue(part)
		}
		return NewRow(fields)
	}
	return NewJSON(v.Root())
}

func (t *Type) arrayFromValue(v kv.Value) Datum {
	var dimensions []Dimension
	if v.Kind() == kv.KindDocument {
		parts := partsOf(v.Root(), 2)
		for pair := range slices.Chunk(partsOf(parts[0], parts[0].Len()&^1), 2) {
			dimensions = append(dimensions, Dimension{Lower: int(pair[0].Int()), Length: int(pair[1].Int())})
		}
		v = parts[1]
	}
	elements := make([]Datum, 0, v.Len())
	for element := range v.Elements() {
		elements = append(elements, t.Element.FromValue(element))
	}
	if dimensions == nil {
		return NewArray(elements)
	}
	return NewShapedArray(Array{Dimensions: dimensions, Elements: elements})
}
