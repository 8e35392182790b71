package exec

import (
	"encoding/binary"
	"errors"
	"math"
	"os"
	"slices"
	"syscall"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

const (
	spillBlockSize = 64 << 10
	rowHeaderSize  = 4
)

// spillFile holds encoded rows, each after its length. Its zero value is empty.
type spillFile struct {
	file *os.File

	// pending is the end of the contents, after the written bytes.
	pending []byte
	written int64
}

func (f *spillFile) size() int64 { return f.written + int64(len(f.pending)) }

func (f *spillFile) append(run *Run, row []types.Datum) error {
	start := len(f.pending)
	f.pending = appendDatums(append(f.pending, make([]byte, rowHeaderSize)...), row)
	length := len(f.pending) - start - rowHeaderSize
	if length > math.MaxInt32 {
		return sqlerr.New(sqlerr.ProgramLimitExceeded, "a row of %d bytes is too large for a temporary file", length)
	}
	binary.LittleEndian.PutUint32(f.pending[start:], uint32(length))
	if len(f.pending) < spillBlockSize {
		return nil
	}
	run.spilled += int64(len(f.pending))
	return spillError(f.flush(run.TempDir))
}

func (f *spillFile) flush(dir string) (err error) {
	if f.file == nil {
		if f.file, err = os.CreateTemp(dir, "warpsql-rows-"); err != nil {
			return err
		}
		// Unlinked now, it cannot outlive a crash. Where that fails, close tries again.
		_ = os.Remove(f.file.Name())
	}
	n, err := f.file.Write(f.pending)
	f.written, f.pending = f.written+int64(n), f.pending[:0]
	return err
}

func (f *spillFile) close() {
	if f.file != nil {
		// The contents are no longer wanted, so a failure loses nothing.
		_ = f.file.Close()
		_ = os.Remove(f.file.Name())
	}
	*f = spillFile{}
}

func spillError(err error) error {
	if err == nil {
		return nil
	}
	code := sqlerr.IOError
	if errors.Is(err, syscall.ENOSPC) {
		code = sqlerr.DiskFull
	}
	failure := sqlerr.New(code, "could not use a temporary file: %v", err)
	failure.Cause = err
	return failure
}

// spillReader reads rows from a spillFile, a block at a time while they are consecutive.
type spillReader struct {
	block  []byte
	offset int64
}

// bytes returns a part of one row.
func (r *spillReader) bytes(f *spillFile, start, end int64) ([]byte, error) {
	if start >= f.written {
		return f.pending[start-f.written : end-f.written], nil
	}
	if blockEnd := r.offset + int64(len(r.block)); start < r.offset || end > blockEnd {
		length := end - start
		if start >= r.offset && start <= blockEnd {
			length = max(length, min(2*int64(len(r.block)), spillBlockSize, f.written-start))
		}
		r.block, r.offset = slices.Grow(r.block[:0], int(length))[:length], start
		if _, err := f.file.ReadAt(r.block, start); err != nil {
			r.block = nil
			return nil, spillError(err)
		}
	}
	return r.block[start-r.offset : end-r.offset], nil
}

// readAt decodes the row that lies between two offsets.
func (r *spillReader) readAt(f *spillFile, start, end int64, row []types.Datum) error {
	data, err := r.bytes(f, start, end)
	if err != nil {
		return err
	}
	decoder := datumDecoder{data: data[rowHeaderSize:]}
	decoder.fill(row)
	return decoder.err
}

// readNext decodes the row at an offset, and returns the offset after it.
func (r *spillReader) readNext(f *spillFile, start int64, row []types.Datum) (int64, error) {
	header, err := r.bytes(f, start, start+rowHeaderSize)
	if err != nil {
		return 0, err
	}
	end := start + rowHeaderSize + int64(binary.LittleEndian.Uint32(header))
	return end, r.readAt(f, start, end, row)
}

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
