package kv

import (
	"encoding/binary"
	"errors"
)

// ErrMalformed reports bytes that are not the encoding that they were taken for.
var ErrMalformed = errors.New("malformed value")

// MaxDepth bounds how deeply collections and documents nest.
const MaxDepth = 2000

// An encoded value is a tag and what the tag calls for. The tags are part of the storage format.
const (
	tagNull       = iota
	tagFalse      //
	tagTrue       //
	tagInt        // varint
	tagFloat      // 8 bytes
	tagDecimal    // varint coefficient, varint scale
	tagBigDecimal // size, bytes
	tagString     // size, bytes
	tagList       // length, size, parts; likewise the next three
	tagSet
	tagMap
	tagDocument

	tagShortString = 0x40 // plus a size below 0x40; bytes
	tagSmallInt    = 0x80 // plus an integer below 0x80
)

// Encode appends the value's encoding to dst.
func (v Value) Encode(dst []byte) []byte {
	switch v.kind {
	case KindNull:
		return append(dst, tagNull)
	case KindBool:
		return append(dst, tagFalse+byte(v.bits))
	case KindInt:
		if v.bits < tagSmallInt {
			return append(dst, tagSmallInt+byte(v.bits))
		}
		return binary.AppendVarint(append(dst, tagInt), int64(v.bits))
	case KindFloat:
		return binary.LittleEndian.AppendUint64(append(dst, tagFloat), v.bits)
	case KindDecimal:
		if v.data != "" {
			return appendSized(append(dst, tagBigDecimal), v.data)
		}
		return binary.AppendVarint(binary.AppendVarint(append(dst, tagDecimal), int64(v.bits)), int64(v.scale))
	case KindString:
		if len(v.data) < tagShortString {
			return append(append(dst, tagShortString+byte(len(v.data))), v.data...)
		}
		return appendSized(append(dst, tagString), v.data)
	default:
		return appendSized(binary.AppendUvarint(append(dst, tagList+byte(v.kind-KindList)), v.bits), v.data)
	}
}

func appendSized(dst []byte, data string) []byte {
	return append(binary.AppendUvarint(dst, uint64(len(data))), data...)
}

// DecodeValue decodes and checks the value at the start of src, and returns the bytes after it.
// The value points into src.
func DecodeValue(src []byte) (Value, []byte, error) {
	value, rest, ok := decodeValue(asString(src))
	if !ok || !value.wellFormed(MaxDepth) {
		return Value{}, nil, ErrMalformed
	}
	return value, src[len(src)-len(rest):], nil
}

// decodeValue leaves the parts of a collection unchecked. On failure nothing remains, so that
// every loop over malformed bytes ends.
func decodeValue(src string) (value Value, rest string, ok bool) {
	if src == "" {
		return Value{}, "", false
	}
	switch tag, body := src[0], src[1:]; {
	case tag >= tagSmallInt:
		return Int(int64(tag - tagSmallInt)), body, true
	case tag == tagInt:
		n, rest, ok := cutVarint(body)
		return Int(n), rest, ok
	case tag < tagShortString:
		return decodeTagged(tag, body)
	case int(tag-tagShortString) <= len(body):
		return String(body[:tag-tagShortString]), body[tag-tagShortString:], true
	default:
		return Value{}, "", false
	}
}

// skipValue returns what follows the value at the start of src, faster than decodeValue for the
// commonest tags.
func skipValue(src string) string {
	switch {
	case src == "":
		return ""
	case src[0] >= tagSmallInt || src[0] <= tagTrue:
		return src[1:]
	case src[0] >= tagShortString:
		return src[min(1+int(src[0]-tagShortString), len(src)):]
	case src[0] == tagInt:
		return skipVarint(src[1:])
	case src[0] == tagDecimal:
		return skipVarint(skipVarint(src[1:]))
	default:
		_, rest, _ := decodeTagged(src[0], src[1:])
		return rest
	}
}

func skipVarint(src string) string {
	for i := range len(src) {
		if src[i] < 0x80 {
			return src[i+1:]
		}
	}
	return ""
}

func decodeTagged(tag byte, src string) (value Value, rest string, ok bool) {
	switch tag {
	case tagNull:
		return Value{}, src, true
	case tagFalse, tagTrue:
		return Bool(tag == tagTrue), src, true
	case tagFloat:
		if len(src) >= 8 {
			return Value{kind: KindFloat, bits: binary.LittleEndian.Uint64([]byte(src[:8]))}, src[8:], true
		}
	case tagDecimal:
		coefficient, rest, _ := cutVarint(src)
		scale, rest, ok := cutVarint(rest)
		return Decimal(coefficient, int32(scale)), rest, ok
	case tagBigDecimal:
		data, rest, ok := cutSized(src)
		return Value{kind: KindDecimal, data: data}, rest, ok
	case tagString:
		data, rest, ok := cutSized(src)
		return String(data), rest, ok
	case tagList, tagSet, tagMap, tagDocument:
		length, rest, _ := cutUvarint(src)
		data, rest, ok := cutSized(rest)
		return Value{kind: KindList + Kind(tag-tagList), bits: length, data: data}, rest, ok
	}
	return Value{}, "", false
}

func cutUvarint(src string) (n uint64, rest string, ok bool) {
	for i := 0; i < len(src) && i < binary.MaxVarintLen64; i++ {
		n |= uint64(src[i]&0x7f) << (7 * i)
		if src[i] < 0x80 {
			return n, src[i+1:], true
		}
	}
	return 0, "", false
}

func cutVarint(src string) (n int64, rest string, ok bool) {
	zigzag, rest, ok := cutUvarint(src)
	return int64(zigzag>>1) ^ -int64(zigzag&1), rest, ok
}

func cutSized(src string) (data, rest string, ok bool) {
	size, rest, ok := cutUvarint(src)
	if !ok || size > uint64(len(rest)) {
		return "", "", false
	}
	return rest[:size], rest[size:], true
}

// wellFormed checks the parts of a collection, to the given depth of nesting.
func (v Value) wellFormed(depth int) bool {
	if v.kind < KindList {
		return true
	}
	var parts uint64
	for rest := v.data; rest != ""; parts++ {
		part, after, ok := decodeValue(rest)
		if !ok || depth == 0 || !part.wellFormed(depth-1) {
			return false
		}
		if v.kind == KindMap && parts%2 == 0 && part.kind != KindString {
			return false
		}
		rest = after
	}
	if v.kind == KindMap {
		return parts%2 == 0 && parts/2 == v.bits
	}
	return parts == v.bits && (v.kind != KindDocument || parts == 1)
}
