package types

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/types/datetime"
)

const jsonbFormatVersion = 1

func appendInt32(buffer []byte, i int) []byte {
	return binary.BigEndian.AppendUint32(buffer, uint32(i))
}

// appendFixed appends the low size bytes of i, most significant first.
func appendFixed(buffer []byte, i int64, size int16) []byte {
	var whole [8]byte
	binary.BigEndian.PutUint64(whole[:], uint64(i))
	return append(buffer, whole[8-size:]...)
}

// AppendBinary appends the binary format of d, which is not NULL.
func (t *Type) AppendBinary(buffer []byte, d Datum) []byte {
	switch t.Family {
	case FamilyBool, FamilyInt, FamilyOID, FamilyTime, FamilyTimestamp, FamilyTimestampTZ:
		return appendFixed(buffer, d.Int(), t.Length)
	case FamilyDate:
		return appendFixed(buffer, min(max(d.Int(), math.MinInt32), math.MaxInt32), t.Length)
	case FamilyFloat:
		if t.Length == 4 {
			return binary.BigEndian.AppendUint32(buffer, math.Float32bits(float32(d.Float())))
		}
		return binary.BigEndian.AppendUint64(buffer, math.Float64bits(d.Float()))
	case FamilyNumeric:
		return d.Numeric().AppendBinary(buffer)
	case FamilyBit:
		return appendBinaryBits(buffer, d.Text())
	case FamilyTimeTZ:
		clock, offset := datetime.UnpackTimeTZ(d.Int())
		return appendInt32(appendFixed(buffer, clock, 8), -offset)
	case FamilyInterval:
		interval := d.Interval()
		return appendInt32(appendInt32(appendFixed(buffer, interval.Micros, 8), int(interval.Days)), int(interval.Months))
	case FamilyInet:
		return t.appendBinaryNetwork(buffer, d.Network())
	case FamilyJSONB:
		return d.JSON().AppendJSON(append(buffer, jsonbFormatVersion))
	case FamilyEnum, FamilyPseudo:
		return t.AppendText(nil, buffer, d)
	case FamilyArray:
		return t.appendBinaryArray(buffer, d.Array())
	case FamilyRow:
		return t.appendBinaryRow(buffer, d.Row())
	}
	switch oid := t.Underlying().OID; {
	case oid == oidChar && d.Text() == "":
		buffer = append(buffer, 0)
	case oid == oidJSONPath:
		buffer = append(buffer, jsonbFormatVersion)
	}
	return append(buffer, d.Text()...)
}

func appendBinaryBits(buffer []byte, bits string) []byte {
	buffer = appendInt32(buffer, len(bits))
	for i, bit := range []byte(bits) {
		if i%8 == 0 {
			buffer = append(buffer, 0)
		}
		buffer[len(buffer)-1] |= (bit - '0') << (7 - i%8)
	}
	return buffer
}

// appendWithLength appends the size of d's binary format, or -1 for NULL, and then the format.
func (t *Type) appendWithLength(buffer []byte, d Datum) []byte {
	buffer = appendInt32(buffer, -1)
	if d.IsNull() {
		return buffer
	}
	start := len(buffer)
	buffer = t.AppendBinary(buffer, d)
	binary.BigEndian.PutUint32(buffer[start-4:], uint32(len(buffer)-start))
	return buffer
}

func (t *Type) appendBinaryArray(buffer []byte, a Array) []byte {
	hasNulls := NewBool(slices.ContainsFunc(a.Elements, Datum.IsNull)).Int()
	buffer = appendInt32(appendInt32(appendInt32(buffer, len(a.Dimensions)), int(hasNulls)), int(t.Element.OID))
	for _, dimension := range a.Dimensions {
		buffer = appendInt32(appendInt32(buffer, dimension.Length), dimension.Lower)
	}
	for _, element := range a.Elements {
		buffer = t.Element.appendWithLength(buffer, element)
	}
	return buffer
}

func (t *Type) appendBinaryRow(buffer []byte, fields []Datum) []byte {
	buffer = appendInt32(buffer, len(fields))
	for i, field := range fields {
		fieldType := t.fieldType(i, field)
		buffer = fieldType.appendWithLength(appendInt32(buffer, int(fieldType.OID)), field)
	}
	return buffer
}
