package exec

import (
	"encoding/binary"
	"errors"
	"math"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// boxedTypes gives the binary format of the kinds that have no simpler one.
var boxedTypes = map[types.Kind]*types.Type{
	types.KindNumeric: types.Numeric, types.KindInterval: types.Interval, types.KindJSON: types.JSONB,
}

// appendDatums encodes values by their kind, as a record's fields may have no known type.
func appendDatums(buffer []byte, values []types.Datum) []byte {
	for _, value := range values {
		kind := value.Kind()
		buffer = append(buffer, byte(kind))
		switch kind {
		case types.KindNull:
		case types.KindBool, types.KindInt:
			buffer = binary.AppendVarint(buffer, value.Int())
		case types.KindFloat:
			buffer = binary.AppendVarint(buffer, int64(math.Float64bits(value.Float())))
		case types.KindString:
			buffer = append(binary.AppendVarint(buffer, int64(len(value.Text()))), value.Text()...)
		case types.KindRow:
			buffer = appendDatums(binary.AppendVarint(buffer, int64(len(value.Row()))), value.Row())
		case types.KindArray:
			buffer = appendArray(buffer, value.Array())
		default:
			start := len(buffer)
			buffer = boxedTypes[kind].AppendBinary(append(buffer, 0, 0, 0, 0), value)
			binary.LittleEndian.PutUint32(buffer[start:], uint32(len(buffer)-start-4))
		}
	}
	return buffer
}

func appendArray(buffer []byte, array types.Array) []byte {
	buffer = binary.AppendVarint(buffer, int64(len(array.Dimensions)))
	for _, dimension := range array.Dimensions {
		buffer = binary.AppendVarint(binary.AppendVarint(buffer, int64(dimension.Lower)), int64(dimension.Length))
	}
	return appendDatums(binary.AppendVarint(buffer, int64(len(array.Elements))), array.Elements)
}

// datumDecoder reads what appendDatums wrote, into values that own their memory.
type datumDecoder struct {
	data []byte
	err  error
}

func (d *datumDecoder) take(length int) []byte {
	taken := d.data[:length]
	d.data = d.data[length:]
	return taken
}

func (d *datumDecoder) integer() int64 {
	value, length := binary.Varint(d.data)
	d.take(length)
	return value
}

func (d *datumDecoder) list() []types.Datum {
	values := make([]types.Datum, d.integer())
	d.fill(values)
	return values
}

func (d *datumDecoder) fill(values []types.Datum) {
	for i := range values {
		values[i] = d.datum()
	}
}

func (d *datumDecoder) datum() types.Datum {
	switch kind := types.Kind(d.take(1)[0]); kind {
	case types.KindNull:
		return types.Null
	case types.KindBool:
		return types.NewBool(d.integer() != 0)
	case types.KindInt:
		return types.NewInt(d.integer())
	case types.KindFloat:
		return types.NewFloat(math.Float64frombits(uint64(d.integer())))
	case types.KindString:
		return types.NewText(string(d.take(int(d.integer()))))
	case types.KindRow:
		return types.NewRow(d.list())
	case types.KindArray:
		dimensions := make([]types.Dimension, d.integer())
		for i := range dimensions {
			dimensions[i] = types.Dimension{Lower: int(d.integer()), Length: int(d.integer())}
		}
		return types.NewShapedArray(types.Array{Dimensions: dimensions, Elements: d.list()})
	default:
		value, err := boxedTypes[kind].ParseBinary(d.take(int(binary.LittleEndian.Uint32(d.take(4)))))
		d.err = errors.Join(d.err, err)
		return value
	}
}
