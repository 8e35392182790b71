package types

import (
	"database/sql/driver"
	"math"
	"reflect"
	"strconv"
	"time"

	"github.com/warpsql/warpsql/sqlfront/internal/types/datetime"
	"github.com/warpsql/warpsql/sqlfront/internal/types/numeric"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// ToGo returns d as a database/sql driver value: nil, bool, int64, float64,
// time.Time, a fresh []byte for bytea, json and jsonb, or else the text format as a string.
func (t *Type) ToGo(env *Env, d Datum) any {
	switch family := t.Family; {
	case d.IsNull():
		return nil
	case family == FamilyInt, family == FamilyOID && !t.IsReg():
		return d.Int()
	case family == FamilyText, family == FamilyBPChar:
		return d.Text()
	case family == FamilyBool:
		return d.Bool()
	case family == FamilyFloat:
		return d.Float()
	case family == FamilyBytea:
		return append([]byte{}, d.Bytes()...)
	case family == FamilyJSON, family == FamilyJSONB:
		return t.AppendText(env, nil, d)
	case family == FamilyDate && datetime.IsFinite(d.Int()):
		return datetime.Midnight(d.Int())
	case family == FamilyTimestamp && datetime.IsFinite(d.Int()):
		return datetime.ToTime(d.Int())
	case family == FamilyTimestampTZ && datetime.IsFinite(d.Int()):
		return datetime.ToTime(d.Int()).In(env.Zone())
	}
	return t.Format(env, d)
}

// FromGo converts a driver value, or a slice of them, to type t. A value of
// another kind than t's is read from its text, as a server would read it.
func (t *Type) FromGo(env *Env, value any) (Datum, error) {
	switch v := value.(type) {
	case nil:
		return Null, nil
	case int64:
		return t.fromInt(env, v)
	case string:
		if t.Family == FamilyBytea {
			return NewText(v), CheckSize(len(v))
		}
		return t.Parse(env, v)
	case float64:
		return t.fromFloat(env, v)
	case bool:
		if t.Category == CategoryNumeric {
			return t.fromInt(env, NewBool(v).Int())
		}
		return t.Parse(env, strconv.FormatBool(v))
	case []byte:
		if v == nil {
			return Null, nil
		}
		if t.Family == FamilyBytea || t.Family == FamilyUUID && len(v) == uuidSize {
			return t.ParseBinary(v)
		}
		return t.Parse(env, string(v))
	case time.Time:
		return t.fromTime(env, v)
	}
	return t.fromSlice(env, value, 1)
}

// HoldsInt reports whether an integer type's range includes i.
func (t *Type) HoldsInt(i int64) bool {
	unused := 64 - 8*t.Length
	return i<<unused>>unused == i
}

func (t *Type) fromInt(env *Env, i int64) (Datum, error) {
	switch {
	case t.Family == FamilyInt && t.HoldsInt(i):
		return NewInt(i), nil
	case t.Family == FamilyNumeric:
		return t.Constrain(NewNumeric(numeric.FromInt(i)), false)
	case t.Family == FamilyInterval: // a time.Duration
		return t.Constrain(NewInterval(datetime.Interval{Micros: time.Duration(i).Microseconds()}), false)
	}
	return t.Parse(env, strconv.FormatInt(i, 10))
}

func (t *Type) fromFloat(env *Env, f float64) (Datum, error) {
	switch {
	case t.Family == FamilyFloat && t.Length == 8:
		return NewFloat(f), nil
	case math.IsInf(f, 0):
		return t.Parse(env, string(appendFloat(nil, f, 64)))
	}
	return t.Parse(env, strconv.FormatFloat(f, 'f', -1, 64))
}

// fromTime keeps the instant for a type with a zone, and what the clock shows for one without.
func (t *Type) fromTime(env *Env, instant time.Time) (Datum, error) {
	date, clock, offset := datetime.SplitTime(instant)
	var value int64
	var err error
	switch t.Family {
	case FamilyTimestampTZ:
		value, err = datetime.Combine(date, clock-int64(offset)*datetime.Second)
	case FamilyTimestamp:
		value, err = datetime.Combine(date, clock)
	case FamilyDate:
		value, err = datetime.CheckDate(date)
	default:
		return t.Parse(env, instant.Format("2006-01-02 15:04:05.999999Z07:00"))
	}
	if err != nil {
		return Null, err
	}
	return t.Constrain(NewInt(value), false)
}

// fromSlice converts the slice that holds an array's dimension number depth.
func (t *Type) fromSlice(env *Env, value any, depth int) (Datum, error) {
	slice := reflect.ValueOf(value)
	if !t.IsArray() || slice.Kind() != reflect.Slice && slice.Kind() != reflect.Array {
		return Null, t.cannotConvert(value)
	}
	if depth > MaxDimensions {
		return Null, tooManyDimensions(depth)
	}
	if slice.Kind() == reflect.Slice && slice.IsNil() {
		return Null, nil
	}
	elements, nested := make([]Datum, slice.Len()), 0
	for i := range elements {
		item := slice.Index(i).Interface()
		element, err := driver.DefaultParameterConverter.ConvertValue(item)
		if err == nil {
			elements[i], err = t.Element.FromGo(env, element)
		} else if elements[i], err = t.fromSlice(env, item, depth+1); err == nil {
			nested++
		}
		if err != nil {
			return Null, err
		}
	}
	switch nested {
	case 0:
		return NewArray(elements), nil
	case len(elements):
		return StackArrays(elements)
	}
	return Null, t.cannotConvert(value)
}

func (t *Type) cannotConvert(value any) error {
	return sqlerr.New(sqlerr.DatatypeMismatch, "cannot use a Go value of type %T as %s", value, t)
}
