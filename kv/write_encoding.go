package kv

import (
	"encoding/binary"
	"math"
)

// The first byte of an encoded operation is its kind, and flags for its optional parts.
const (
	opKindMask   = 0x1f
	opHasPath    = 0x20
	opHasDefault = 0x40
	opHasBounds  = 0x80
)

// Encode appends the write's encoding to dst: the number of operations, then those or the record.
func (w Write) Encode(dst []byte) []byte {
	dst = binary.AppendUvarint(dst, uint64(len(w.Ops)))
	if !w.IsUpdate() {
		return appendSized(dst, asString(w.Record))
	}
	for i := range w.Ops {
		dst = w.Ops[i].encode(dst)
	}
	return dst
}

func (op *Op) encode(dst []byte) []byte {
	head := len(dst)
	dst = op.Operand.Encode(binary.AppendUvarint(append(dst, byte(op.Kind)&opKindMask), uint64(op.Field)))
	if !op.Path.IsNull() {
		dst[head] |= opHasPath
		dst = op.Path.Encode(dst)
	}
	if !op.Default.IsNull() {
		dst[head] |= opHasDefault
		dst = op.Default.Encode(dst)
	}
	if b := op.Bounds; b != nil {
		dst[head] |= opHasBounds
		for _, part := range [...]Value{b.Min, b.Max, Bool(b.Round), Int(int64(b.Scale)), Bool(b.Single), Int(int64(b.Length)), Bool(b.NotNull)} {
			dst = part.Encode(dst)
		}
	}
	return dst
}

// DecodeWrite decodes and checks the write at the start of src, and returns the bytes after it.
// The write points into src.
func DecodeWrite(src []byte) (Write, []byte, error) {
	count, rest, ok := cutUvarint(asString(src))
	decoder := opDecoder{rest: rest, failed: !ok}
	var write Write
	for ; count > 0 && !decoder.failed; count-- {
		write.Ops = append(write.Ops, decoder.op())
	}
	if !write.IsUpdate() {
		record, after, ok := cutSized(rest)
		if end := len(src) - len(after); record != "" {
			write.Record = src[end-len(record) : end : end]
		}
		decoder = opDecoder{rest: after, failed: !ok || write.Record.Validate() != nil}
	}
	if decoder.failed {
		return Write{}, nil, ErrMalformed
	}
	return write, src[len(src)-len(decoder.rest):], nil
}

type opDecoder struct {
	rest   string
	failed bool
}

func (d *opDecoder) value() Value {
	value, rest, ok := decodeValue(d.rest)
	d.rest, d.failed = rest, d.failed || !ok || !value.wellFormed(MaxDepth)
	return value
}

func (d *opDecoder) op() Op {
	if d.rest == "" {
		d.failed = true
		return Op{}
	}
	head := d.rest[0]
	field, rest, _ := cutUvarint(d.rest[1:])
	d.rest, d.failed = rest, field > math.MaxUint16
	op := Op{Kind: OpKind(head & opKindMask), Field: Field(field), Operand: d.value()}
	if head&opHasPath != 0 {
		op.Path = d.value()
	}
	if head&opHasDefault != 0 {
		op.Default = d.value()
	}
	if head&opHasBounds != 0 {
		op.Bounds = &Bounds{
			Min: d.value(), Max: d.value(), Round: d.value().Bool(), Scale: int32(d.value().Int()),
			Single: d.value().Bool(), Length: int(d.value().Int()), NotNull: d.value().Bool(),
		}
	}
	return op
}

// Validate checks what an encoding of the write would be checked for: that its record is well
// formed, and that no value nests deeper than MaxDepth.
func (w Write) Validate() error {
	for i := range w.Ops {
		op := &w.Ops[i]
		if op.Kind > OpDocumentRemovePath || !op.Operand.wellFormed(MaxDepth) || !op.Path.wellFormed(MaxDepth) || !op.Default.wellFormed(MaxDepth) {
			return ErrMalformed
		}
		if b := op.Bounds; b != nil && (!b.Min.wellFormed(MaxDepth) || !b.Max.wellFormed(MaxDepth)) {
			return ErrMalformed
		}
	}
	return w.Record.Validate()
}
