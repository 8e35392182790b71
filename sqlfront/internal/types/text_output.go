package types

import (
	"encoding/hex"
	"math"
	"strconv"

	"github.com/warpsql/warpsql/sqlfront/internal/types/datetime"
)

// Format returns the text format of d, or "null" for NULL, as error messages print it.
func (t *Type) Format(env *Env, d Datum) string {
	switch {
	case d.IsNull():
		return "null"
	case t.Family == FamilyText:
		return d.Text()
	}
	return NewBytes(t.AppendText(env, nil, d)).Text()
}

// AppendText appends the text format of d, which is not NULL.
func (t *Type) AppendText(env *Env, buffer []byte, d Datum) []byte {
	switch t.Family {
	case FamilyBool:
		return append(buffer, "ft"[d.Int()])
	case FamilyInt:
		return strconv.AppendInt(buffer, d.Int(), 10)
	case FamilyOID:
		return t.appendOID(env, buffer, d.OID())
	case FamilyFloat:
		return appendFloat(buffer, d.Float(), 8*int(t.Length))
	case FamilyNumeric:
		return d.Numeric().Append(buffer)
	case FamilyBytea:
		return appendBytea(env, buffer, d.Bytes())
	case FamilyDate:
		return datetime.AppendDate(buffer, d.Int())
	case FamilyTime:
		return datetime.AppendTime(buffer, d.Int())
	case FamilyTimeTZ:
		clock, offset := datetime.UnpackTimeTZ(d.Int())
		return datetime.AppendOffset(datetime.AppendTime(buffer, clock), offset, false)
	case FamilyTimestamp:
		return datetime.AppendTimestamp(buffer, d.Int(), nil, false)
	case FamilyTimestampTZ:
		return datetime.AppendTimestamp(buffer, d.Int(), env.Zone(), false)
	case FamilyInterval:
		return d.Interval().Append(buffer, env.orDefault().IntervalStyle)
	case FamilyUUID:
		return appendUUID(buffer, d.Bytes())
	case FamilyInet:
		return t.appendNetwork(buffer, d.Network())
	case FamilyJSONB:
		return d.JSON().AppendJSON(buffer)
	case FamilyEnum:
		return append(buffer, t.labelOf(d)...)
	case FamilyArray:
		return t.appendArray(env, buffer, d.Array())
	case FamilyRow:
		return t.appendRow(env, buffer, d.Row())
	case FamilyPseudo:
		return typeOfKind(d).AppendText(env, buffer, d)
	}
	return append(buffer, d.Text()...)
}

// typeOfKind returns the most general type with d's representation. It stands
// in where a value's own type is not known, as in a record of unknown shape.
func typeOfKind(d Datum) *Type {
	return [...]*Type{Text, Bool, Int8, Float8, Numeric, Text, Interval, JSONB, ArrayOf(Any), Record}[d.Kind()]
}

func (t *Type) appendOID(env *Env, buffer []byte, oid uint32) []byte {
	if t.IsReg() {
		if oid == 0 {
			return append(buffer, '-')
		}
		if names := env.orDefault().Names; names != nil {
			if name, found := names.ObjectName(t.Underlying(), oid); found {
				return append(buffer, name...)
			}
		}
	}
	return strconv.AppendUint(buffer, uint64(oid), 10)
}

// appendFloat prints the shortest digits that read back as f.
func appendFloat(buffer []byte, f float64, bits int) []byte {
	smallest, largest := 1e-4, 1e15
	if bits == 32 {
		smallest, largest = float64(float32(1e-4)), 1e6
	}
	switch size := math.Abs(f); {
	case math.IsInf(f, 1):
		return append(buffer, "Infinity"...)
	case math.IsInf(f, -1):
		return append(buffer, "-Infinity"...)
	case size != 0 && size < smallest || size >= largest:
		return strconv.AppendFloat(buffer, f, 'e', -1, bits)
	}
	return strconv.AppendFloat(buffer, f, 'f', -1, bits)
}

func appendBytea(env *Env, buffer, data []byte) []byte {
	if !env.orDefault().EscapeBytea {
		return hex.AppendEncode(append(buffer, `\x`...), data)
	}
	return AppendEscapedBytes(buffer, data, func(b byte) bool { return b < ' ' || b > '~' })
}

// AppendEscapedBytes appends data with backslashes doubled, and the chosen bytes as \ooo.
func AppendEscapedBytes(buffer, data []byte, inOctal func(byte) bool) []byte {
	for _, b := range data {
		switch {
		case b == '\\':
			buffer = append(buffer, b, b)
		case inOctal(b):
			buffer = append(buffer, '\\', '0'+b>>6, '0'+b>>3&7, '0'+b&7)
		default:
			buffer = append(buffer, b)
		}
	}
	return buffer
}

func appendUUID(buffer, uuid []byte) []byte {
	for _, size := range [...]int{4, 2, 2, 2} {
		buffer, uuid = append(hex.AppendEncode(buffer, uuid[:size]), '-'), uuid[size:]
	}
	return hex.AppendEncode(buffer, uuid)
}
