package types

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/types/datetime"
	"github.com/warpsql/warpsql/sqlfront/internal/types/numeric"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// ParseBinary reads a value in the binary format and applies t's modifier.
// It copies what it keeps of data.
func (t *Type) ParseBinary(data []byte) (Datum, error) {
	t = t.Underlying()
	if t.Length > 0 && t.Family != FamilyText && t.Family != FamilyEnum && len(data) != int(t.Length) {
		if len(data) < int(t.Length) {
			return Null, insufficientData()
		}
		return Null, t.invalidBinary()
	}
	d, err := t.parseBinary(data)
	if err != nil {
		return Null, err
	}
	return t.Constrain(d, false)
}

func insufficientData() error {
	return sqlerr.New(sqlerr.ProtocolViolation, "insufficient data left in message")
}

func (t *Type) invalidBinary() error {
	return sqlerr.New(sqlerr.InvalidBinaryRepresentation, "incorrect binary data format for type %s", t)
}

// readFixed reads a signed integer of one to eight bytes.
func readFixed(data []byte) int64 {
	i := int64(int8(data[0]))
	for _, b := range data[1:] {
		i = i<<8 | int64(b)
	}
	return i
}

func (t *Type) parseBinary(data []byte) (Datum, error) {
	switch t.Family {
	case FamilyBool:
		return NewBool(data[0] != 0), nil
	case FamilyInt:
		return NewInt(readFixed(data)), nil
	case FamilyOID:
		return NewOID(binary.BigEndian.Uint32(data)), nil
	case FamilyFloat:
		if t.Length == 4 {
			return NewFloat(float64(math.Float32frombits(binary.BigEndian.Uint32(data)))), nil
		}
		return NewFloat(math.Float64frombits(binary.BigEndian.Uint64(data))), nil
	case FamilyNumeric:
		return NumericResult(numeric.ParseBinary(data))
	case FamilyBytea, FamilyUUID:
		return NewBytes(slices.Clone(data)), CheckSize(len(data))
	case FamilyBit:
		return t.parseBinaryBits(data)
	case FamilyDate:
		return parseBinaryDate(readFixed(data))
	case FamilyTime, FamilyTimeTZ:
		return parseBinaryTime(data)
	case FamilyTimestamp, FamilyTimestampTZ:
		return IntResult(datetime.CheckTimestamp(readFixed(data)))
	case FamilyInterval:
		return IntervalResult(datetime.MakeInterval(readFixed(data[12:]), readFixed(data[8:12]), readFixed(data[:8])))
	case FamilyInet:
		return t.parseBinaryNetwork(data)
	case FamilyArray:
		return t.parseBinaryArray(&binaryReader{data: data})
	case FamilyRow:
		return t.parseBinaryRow(&binaryReader{data: data})
	}
	if t.Family == FamilyJSONB || t.OID == oidJSONPath {
		if len(data) == 0 || data[0] != jsonbFormatVersion {
			return Null, t.invalidBinary()
		}
		data = data[1:]
	}
	if t.OID == oidChar && len(data) == 1 && data[0] == 0 {
		data = nil
	}
	return t.Parse(nil, string(data))
}

func (t *Type) parseBinaryBits(data []byte) (Datum, error) {
	reader := binaryReader{data: data}
	length := reader.int32()
	if reader.short || length < 0 || (length+7)/8 != len(reader.data) || length > MaxValueSize {
		return Null, t.invalidBinary()
	}
	bits := make([]byte, length)
	for i := range bits {
		bits[i] = '0' + reader.data[i/8]>>(7-i%8)&1
	}
	return NewBytes(bits), nil
}

func parseBinaryDate(date int64) (Datum, error) {
	switch date {
	case math.MaxInt32:
		date = datetime.Infinity
	case math.MinInt32:
		date = datetime.MinusInfinity
	}
	return IntResult(datetime.CheckDate(date))
}

// parseBinaryTime reads a time, and the offset west of UTC that may follow it.
func parseBinaryTime(data []byte) (Datum, error) {
	clock := readFixed(data[:8])
	if clock < 0 || clock > datetime.Day {
		return Null, sqlerr.New(sqlerr.DatetimeFieldOverflow, "time out of range")
	}
	if len(data) == 8 {
		return NewInt(clock), nil
	}
	offset := -int(readFixed(data[8:]))
	if max(offset, -offset) > datetime.MaxOffset {
		return Null, sqlerr.New(sqlerr.InvalidTimeZoneDisplacementValue, "time zone displacement out of range")
	}
	return NewInt(datetime.PackTimeTZ(clock, offset)), nil
}

// binaryReader consumes a container's format. Past the end it yields zeros and sets short.
type binaryReader struct {
	data  []byte
	short bool
}

func (r *binaryReader) int32() int {
	if len(r.data) < 4 {
		r.short = true
		return 0
	}
	i := readFixed(r.data[:4])
	r.data = r.data[4:]
	return int(i)
}

func (r *binaryReader) value(t *Type) (Datum, error) {
	length := r.int32()
	if r.short || length < -1 || length > len(r.data) {
		return Null, sqlerr.New(sqlerr.InvalidBinaryRepresentation, "insufficient data left in message")
	}
	if length == -1 {
		return Null, nil
	}
	data := r.data[:length]
	r.data = r.data[length:]
	return t.ParseBinary(data)
}

// checkOID reads the type that the sender declares for a part of a container.
func (r *binaryReader) checkOID(t *Type) error {
	oid := uint32(r.int32())
	if r.short {
		return insufficientData()
	}
	if declared := ByOID(oid); declared != nil && oid != t.OID && oid != t.Underlying().OID {
		return sqlerr.New(sqlerr.DatatypeMismatch, "binary data has type %d (%s) instead of expected %d (%s)",
			oid, declared, t.OID, t)
	}
	return nil
}

func (t *Type) parseBinaryArray(r *binaryReader) (Datum, error) {
	dimensionCount, flags := r.int32(), r.int32()
	if err := r.checkOID(t.Element); err != nil {
		return Null, err
	}
	if dimensionCount < 0 || flags&^1 != 0 {
		return Null, t.invalidBinary()
	}
	if dimensionCount > MaxDimensions {
		return Null, tooManyDimensions(dimensionCount)
	}
	a := Array{Dimensions: make([]Dimension, dimensionCount)}
	for i := range a.Dimensions {
		a.Dimensions[i] = Dimension{Length: r.int32(), Lower: r.int32()}
	}
	count, err := elementCount(a.Dimensions)
	if err != nil {
		return Null, err
	}
	a.Elements = make([]Datum, 0, min(count, len(r.data)/4))
	for range count {
		element, err := r.value(t.Element)
		if err != nil {
			return Null, err
		}
		a.Elements = append(a.Elements, element)
	}
	if r.short || len(r.data) > 0 || t.isVector() && !a.fitsVector() {
		return Null, t.invalidBinary()
	}
	return NewShapedArray(a), nil
}

func (t *Type) parseBinaryRow(r *binaryReader) (Datum, error) {
	if t.Fields == nil {
		return Null, anonymousInput()
	}
	if count := r.int32(); count != len(t.Fields) {
		return Null, sqlerr.New(sqlerr.DatatypeMismatch, "wrong number of columns: %d, expected %d", count, len(t.Fields))
	}
	fields := make([]Datum, len(t.Fields))
	for i, field := range t.Fields {
		err := r.checkOID(field.Type)
		if err == nil {
			fields[i], err = r.value(field.Type)
		}
		if err != nil {
			return Null, err
		}
	}
	if len(r.data) > 0 {
		return Null, t.invalidBinary()
	}
	return NewRow(fields), nil
}

// fitsVector reports whether an array has the one shape that an int2vector or an oidvector can have.
func (a *Array) fitsVector() bool {
	return len(a.Dimensions) == 0 || len(a.Dimensions) == 1 && a.Dimensions[0].Lower == 0 && !HasNull(a.Elements)
}
