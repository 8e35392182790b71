package kv

import (
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"github.com/cockroachdb/apd/v3"
)

// ParseDocument reads JSON text. Numbers become exact decimals, and of an object's members with one
// name the last counts.
func ParseDocument(text string) (Value, error) {
	if !json.Valid([]byte(text)) {
		return Value{}, fmt.Errorf("%w: not valid JSON", ErrMalformed)
	}
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	root, err := parseJSON(decoder)
	if err != nil {
		return Value{}, err
	}
	return boundedDocument(root)
}

func parseJSON(decoder *json.Decoder) (Value, error) {
	token, err := decoder.Token()
	switch token := token.(type) {
	case bool:
		return Bool(token), nil
	case string:
		return String(token), nil
	case json.Number:
		number, _, err := apd.NewFromString(string(token))
		if err != nil || !withinLimits(number) {
			return Value{}, fmt.Errorf("%w: %.40s", ErrOutOfRange, token)
		}
		return roundDecimal(BigDecimal(number), max(-number.Exponent, 0))
	case json.Delim:
		return parseJSONCollection(decoder, token)
	default:
		return Value{}, err
	}
}

func parseJSONCollection(decoder *json.Decoder, opening json.Delim) (Value, error) {
	var parts []Value
	for decoder.More() {
		part, err := parseJSON(decoder)
		if err != nil {
			return Value{}, err
		}
		parts = append(parts, part)
	}
	if _, err := decoder.Token(); err != nil || opening == '[' {
		return List(parts...), err
	}
	entries := make([]Entry, len(parts)/2)
	for i := range entries {
		entries[i] = Entry{Key: parts[2*i].Text(), Value: parts[2*i+1]}
	}
	return Map(entries...), nil
}

// String returns the value as AppendJSON prints it.
func (v Value) String() string { return string(v.AppendJSON(nil)) }

// AppendJSON appends the value as PostgreSQL prints jsonb. A set prints as an array. NaN and the
// infinities, which JSON lacks, print as their names.
func (v Value) AppendJSON(dst []byte) []byte {
	switch v.kind {
	case KindBool:
		return strconv.AppendBool(dst, v.Bool())
	case KindInt:
		return strconv.AppendInt(dst, v.Int(), 10)
	case KindFloat:
		return strconv.AppendFloat(dst, v.Float(), 'g', -1, 64)
	case KindDecimal:
		d := v.BigDecimal(new(apd.Decimal))
		if !withinLimits(d) {
			return d.Append(dst, 'e') // in full it could take gigabytes
		}
		return d.Append(dst, 'f')
	case KindString:
		return appendJSONString(dst, v.data)
	case KindList, KindSet:
		dst = append(dst, '[')
		separator := ""
		for element := range v.Elements() {
			dst, separator = element.AppendJSON(append(dst, separator...)), ", "
		}
		return append(dst, ']')
	case KindMap:
		dst = append(dst, '{')
		separator := ""
		for key, value := range v.Entries() {
			dst = appendJSONString(append(dst, separator...), key)
			dst, separator = value.AppendJSON(append(dst, ": "...)), ", "
		}
		return append(dst, '}')
	case KindDocument:
		return v.Root().AppendJSON(dst)
	default:
		return append(dst, "null"...)
	}
}

func appendJSONString(dst []byte, text string) []byte {
	const special, escaped = "\"\\\b\f\n\r\t", `"\bfnrt`
	dst = append(dst, '"')
	for _, b := range []byte(text) {
		if b >= ' ' && b != '"' && b != '\\' {
			dst = append(dst, b)
		} else if i := strings.IndexByte(special, b); i >= 0 {
			dst = append(dst, '\\', escaped[i])
		} else {
			dst = fmt.Appendf(dst, `\u%04x`, b)
		}
	}
	return append(dst, '"')
}
