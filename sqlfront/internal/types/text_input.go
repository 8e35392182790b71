package types

import (
	"encoding/hex"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/memory"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types/datetime"
	"github.com/warpsql/warpsql/sqlfront/internal/types/jsonpath"
	"github.com/warpsql/warpsql/sqlfront/internal/types/jsontext"
	"github.com/warpsql/warpsql/sqlfront/internal/types/numeric"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Whitespace is what input functions skip around a value.
const Whitespace = " \t\n\r\v\f"

const maxNameLength = 63

// trimSpace looks at the two ends first, as most input has nothing to trim.
func trimSpace(text string) string {
	if text != "" && text[0] > ' ' && text[len(text)-1] > ' ' {
		return text
	}
	return strings.Trim(text, Whitespace)
}

// Parse reads a value in the text format and applies t's modifier as an assignment does.
// The result may share text's memory.
func (t *Type) Parse(env *Env, text string) (Datum, error) {
	if t.Family == FamilyInt {
		if i, err := strconv.Atoi(text); err == nil && t.HoldsInt(int64(i)) {
			return NewInt(int64(i)), nil
		}
	}
	if err := CheckText(text); err != nil {
		return Null, err
	}
	t = t.Underlying()
	d, err := t.parse(env, text)
	if err != nil {
		return Null, err
	}
	return t.Constrain(d, false)
}

// CheckText refuses what no text value may hold: invalid UTF-8, a zero byte, or too much.
func CheckText(text string) error {
	if err := syntax.CheckEncoding(text); err != nil {
		return err
	}
	return CheckSize(len(text))
}

// CheckSize refuses a value of more than MaxValueSize bytes, or one that memory has no room for.
func CheckSize(size int) error {
	if size > MaxValueSize {
		return sqlerr.New(sqlerr.ProgramLimitExceeded, "requested length too large").
			WithDetail("A value may hold at most %d bytes.", MaxValueSize)
	}
	return memory.Reserve(size)
}

func (t *Type) parse(env *Env, text string) (Datum, error) {
	switch t.Family {
	case FamilyBool:
		return t.parseBool(text)
	case FamilyInt:
		return t.parseInt(text)
	case FamilyOID:
		return t.parseOID(env, text)
	case FamilyFloat:
		return t.parseFloat(text)
	case FamilyNumeric:
		return NumericResult(numeric.Parse(text))
	case FamilyText, FamilyBPChar:
		if t.OID == oidJSONPath {
			_, err := jsonpath.Compile(text)
			return NewText(text), err
		}
		return NewText(t.clip(text)), nil
	case FamilyBytea:
		return parseBytea(text)
	case FamilyBit:
		return parseBits(text)
	case FamilyDate:
		return IntResult(datetime.ParseDate(text, env.Clock()))
	case FamilyTime:
		return IntResult(datetime.ParseTime(text, env.Clock()))
	case FamilyTimeTZ:
		return IntResult(datetime.ParseTimeTZ(text, env.Clock()))
	case FamilyTimestamp:
		return IntResult(datetime.ParseTimestamp(text, env.Clock()))
	case FamilyTimestampTZ:
		return IntResult(datetime.ParseTimestampTZ(text, env.Clock()))
	case FamilyInterval:
		fields, _ := t.intervalModifiers()
		return IntervalResult(datetime.ParseInterval(text, fields, env.orDefault().IntervalStyle))
	case FamilyUUID:
		return t.parseUUID(text)
	case FamilyInet:
		return t.parseNetwork(text)
	case FamilyJSON:
		return NewText(text), jsontext.Validate(text)
	case FamilyJSONB:
		return JSONResult(jsontext.Parse(text))
	case FamilyEnum:
		return t.parseEnum(text)
	case FamilyArray:
		return t.parseArray(env, text)
	case FamilyRow:
		return t.parseRow(env, text)
	}
	return Null, t.cannotAccept()
}

// IntResult wraps the results of a function that returns an integer, a date or a time.
func IntResult(i int64, err error) (Datum, error) { return NewInt(i), err }

// NumericResult wraps the results of a function that returns a number.
func NumericResult(n numeric.Number, err error) (Datum, error) { return NewNumeric(n), err }

// IntervalResult wraps the results of a function that returns an interval.
func IntervalResult(i datetime.Interval, err error) (Datum, error) { return NewInterval(i), err }

// JSONResult wraps the results of a function that returns the root of a document.
func JSONResult(v kv.Value, err error) (Datum, error) { return NewJSON(v), err }

func (t *Type) cannotAccept() error {
	return sqlerr.New(sqlerr.FeatureNotSupported, "cannot accept a value of type %s", t)
}

func (t *Type) invalidSyntax(text string) *sqlerr.Error {
	return sqlerr.New(sqlerr.InvalidTextRepresentation, `invalid input syntax for type %s: "%s"`, t, text)
}

// clip shortens text to what name or "char" holds.
func (t *Type) clip(text string) string {
	limit := len(text)
	switch t.OID {
	case oidName:
		limit = maxNameLength
	case oidChar:
		limit = 1
	case oidVoid:
		limit = 0
	}
	for limit < len(text) && !utf8.RuneStart(text[limit]) {
		limit--
	}
	return text[:min(limit, len(text))]
}

func (t *Type) parseBool(text string) (Datum, error) {
	switch word := strings.ToLower(trimSpace(text)); {
	case word == "":
	case strings.HasPrefix("true", word), strings.HasPrefix("yes", word), word == "on", word == "1":
		return NewBool(true), nil
	case strings.HasPrefix("false", word), strings.HasPrefix("no", word), word == "of", word == "off", word == "0":
		return NewBool(false), nil
	}
	return Null, t.invalidSyntax(text)
}

func (t *Type) inputOutOfRange(text string) error {
	return sqlerr.New(sqlerr.NumericValueOutOfRange, `value "%s" is out of range for type %s`, text, t)
}

func (t *Type) parseInt(text string) (Datum, error) {
	i, err := strconv.ParseInt(trimSpace(text), 10, 8*int(t.Length))
	switch {
	case errors.Is(err, strconv.ErrRange):
		return Null, t.inputOutOfRange(text)
	case err != nil:
		return Null, t.invalidSyntax(text)
	}
	return NewInt(i), nil
}

// IsReg reports whether t is regclass, regtype or another oid that prints as a name.
func (t *Type) IsReg() bool {
	return t.Family == FamilyOID && t.Category == CategoryNumeric && t.Underlying().OID != oidOID
}

func (t *Type) parseOID(env *Env, text string) (Datum, error) {
	i, err := strconv.ParseInt(trimSpace(text), 10, 64)
	switch {
	case err == nil && i >= math.MinInt32 && i <= math.MaxUint32:
		return NewOID(uint32(i)), nil
	case err == nil || errors.Is(err, strconv.ErrRange):
		return Null, t.inputOutOfRange(text)
	case t.IsReg() && text == "-":
		return NewOID(0), nil
	case t.IsReg() && env != nil && env.Names != nil:
		oid, err := env.Names.ObjectID(t, text)
		return NewOID(oid), err
	}
	return Null, t.invalidSyntax(text)
}

func (t *Type) parseFloat(text string) (Datum, error) {
	trimmed := trimSpace(text)
	f, err := strconv.ParseFloat(trimmed, 8*int(t.Length))
	underflow := false
	if f == 0 && err == nil {
		mantissa, _, _ := strings.Cut(strings.ToLower(trimmed), "e")
		underflow = strings.ContainsAny(mantissa, "123456789")
	}
	switch {
	case underflow || errors.Is(err, strconv.ErrRange):
		return Null, sqlerr.New(sqlerr.NumericValueOutOfRange, `"%s" is out of range for type %s`, text, t)
	case err != nil || strings.Contains(trimmed, "_"):
		return Null, t.invalidSyntax(text)
	}
	return NewFloat(f), nil
}

// parseBytea reads bytea's hex or escape format.
func parseBytea(text string) (Datum, error) {
	if digits, ok := strings.CutPrefix(text, `\x`); ok {
		return ParseHex(digits)
	}
	return ParseEscapedBytes(text)
}

// ParseHex reads pairs of hexadecimal digits, which white space may separate.
func ParseHex(digits string) (Datum, error) {
	decoded := make([]byte, 0, len(digits)/2)
	for group := range strings.FieldsSeq(digits) {
		var err error
		decoded, err = hex.AppendDecode(decoded, []byte(group))
		if invalid, ok := errors.AsType[hex.InvalidByteError](err); ok {
			return Null, sqlerr.New(sqlerr.InvalidParameterValue, `invalid hexadecimal digit: "%c"`, byte(invalid))
		} else if err != nil {
			return Null, sqlerr.New(sqlerr.InvalidParameterValue, "invalid hexadecimal data: odd number of digits")
		}
	}
	return NewBytes(decoded), nil
}

// ParseEscapedBytes reads bytes among which \\ and \ooo are escapes.
func ParseEscapedBytes(text string) (Datum, error) {
	decoded := make([]byte, 0, len(text))
	for {
		plain, rest, escaped := strings.Cut(text, `\`)
		if decoded = append(decoded, plain...); !escaped {
			return NewBytes(decoded), nil
		}
		if strings.HasPrefix(rest, `\`) {
			decoded, text = append(decoded, '\\'), rest[1:]
			continue
		}
		octal, err := strconv.ParseUint(rest[:min(3, len(rest))], 8, 8)
		if err != nil || len(rest) < 3 {
			return Null, sqlerr.New(sqlerr.InvalidTextRepresentation, "invalid input syntax for type bytea")
		}
		decoded, text = append(decoded, byte(octal)), rest[3:]
	}
}

// parseBits reads binary digits, after an optional b, or hexadecimal ones after an x.
func parseBits(text string) (Datum, error) {
	base, width, name := 2, 1, "binary"
	if text != "" && text[0]|0x20 == 'x' {
		base, width, name, text = 16, 4, "hexadecimal", text[1:]
	} else if text != "" && text[0]|0x20 == 'b' {
		text = text[1:]
	}
	if err := CheckSize(len(text) * width); err != nil {
		return Null, err
	}
	var bits []byte
	for _, digit := range text {
		value, err := strconv.ParseUint(string(digit), base, 8)
		if err != nil {
			return Null, sqlerr.New(sqlerr.InvalidTextRepresentation, `"%c" is not a valid %s digit`, digit, name)
		}
		bits = fmt.Appendf(bits, "%0*b", width, value)
	}
	return NewBytes(bits), nil
}

const uuidSize = 16

// parseUUID reads 32 digits, maybe in braces, with a hyphen allowed after any group of four.
func (t *Type) parseUUID(text string) (Datum, error) {
	rest := text
	if strings.HasPrefix(rest, "{") && strings.HasSuffix(rest, "}") {
		rest = rest[1 : len(rest)-1]
	}
	uuid := make([]byte, 0, uuidSize)
	for len(uuid) < uuidSize && len(rest) >= 4 {
		var err error
		if uuid, err = hex.AppendDecode(uuid, []byte(rest[:4])); err != nil {
			return Null, t.invalidSyntax(text)
		}
		if rest = rest[4:]; len(uuid) < uuidSize {
			rest = strings.TrimPrefix(rest, "-")
		}
	}
	if len(uuid) < uuidSize || rest != "" {
		return Null, t.invalidSyntax(text)
	}
	return NewBytes(uuid), nil
}

func (t *Type) parseEnum(text string) (Datum, error) {
	for _, label := range t.Labels {
		if label.Name == text {
			return NewFloat(label.Order), nil
		}
	}
	return Null, sqlerr.New(sqlerr.InvalidTextRepresentation, `invalid input value for enum %s: "%s"`, t, text)
}
