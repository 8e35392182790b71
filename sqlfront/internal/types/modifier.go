package types

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types/datetime"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

const (
	// modOffset is added to the modifiers of the variable-length types, as in PostgreSQL.
	modOffset = 4

	maxDeclaredLength    = 10 << 20
	maxDeclaredPrecision = 1000
	maxTimePrecision     = 6
	anyIntervalPrecision = 0xffff
	numericScaleBits     = 11
)

func invalidModifier(format string, args ...any) error {
	return sqlerr.New(sqlerr.InvalidParameterValue, format, args...)
}

func (t *Type) hasLength() bool { return t.OID == oidVarchar || t.Family == FamilyBPChar }

func (t *Type) hasTimePrecision() bool {
	return t.Family >= FamilyTime && t.Family <= FamilyTimestampTZ
}

// WithModifiers returns t with the modifiers that the grammar gives, as in
// numeric(10, 2). An interval's are its field mask and its precision.
func (t *Type) WithModifiers(modifiers ...int32) (*Type, error) {
	if len(modifiers) == 0 {
		return t, nil
	}
	mod, err := t.encodeModifiers(modifiers)
	if err != nil {
		return nil, err
	}
	return t.WithMod(mod), nil
}

func (t *Type) encodeModifiers(modifiers []int32) (int32, error) {
	first := modifiers[0]
	switch {
	case t.Base != nil:
	case t.IsArray():
		return t.Element.encodeModifiers(modifiers)
	case t.Family == FamilyNumeric:
		return encodeNumericModifiers(modifiers)
	case t.Family == FamilyInterval && len(modifiers) == 1:
		return first<<16 | anyIntervalPrecision, nil
	case t.Family == FamilyInterval && len(modifiers) == 2 && modifiers[1] >= 0:
		return first<<16 | min(modifiers[1], maxTimePrecision), nil
	case !t.hasLength() && t.Family != FamilyBit && !t.hasTimePrecision() && t.Family != FamilyInterval:
	case len(modifiers) > 1:
		return 0, invalidModifier("invalid type modifier")
	case t.hasTimePrecision() && first < 0:
		return 0, invalidModifier("%s(%d) precision must not be negative", strings.ToUpper(t.Name), first)
	case t.hasTimePrecision():
		return min(first, maxTimePrecision), nil
	case first < 1:
		return 0, invalidModifier("length for type %s must be at least 1", strings.TrimPrefix(t.Name, "bp"))
	case first > maxDeclaredLength:
		return 0, invalidModifier("length for type %s cannot exceed %d", strings.TrimPrefix(t.Name, "bp"), maxDeclaredLength)
	case t.Family == FamilyBit:
		return first, nil
	default:
		return first + modOffset, nil
	}
	return 0, sqlerr.New(sqlerr.SyntaxError, `type modifier is not allowed for type "%s"`, t.Name)
}

func encodeNumericModifiers(modifiers []int32) (int32, error) {
	precision, scale := modifiers[0], int32(0)
	if len(modifiers) > 1 {
		scale = modifiers[1]
	}
	switch {
	case len(modifiers) > 2:
		return 0, invalidModifier("invalid NUMERIC type modifier")
	case precision < 1 || precision > maxDeclaredPrecision:
		return 0, invalidModifier("NUMERIC precision %d must be between 1 and %d", precision, maxDeclaredPrecision)
	case scale < -maxDeclaredPrecision || scale > maxDeclaredPrecision:
		return 0, invalidModifier("NUMERIC scale %d must be between -%d and %[2]d", scale, maxDeclaredPrecision)
	}
	return (precision<<16 | scale&(1<<numericScaleBits-1)) + modOffset, nil
}

func (t *Type) numericModifiers() (precision, scale int) {
	const unused = 32 - numericScaleBits
	mod := t.Mod - modOffset
	return int(mod >> 16), int(mod << unused >> unused)
}

func (t *Type) intervalModifiers() (fields datetime.Fields, precision int) {
	if t.Mod < 0 {
		return datetime.AllFields, anyIntervalPrecision
	}
	return datetime.Fields(t.Mod >> 16), int(t.Mod & anyIntervalPrecision)
}

// Modifiers is the inverse of WithModifiers. It is empty if t has no modifier.
func (t *Type) Modifiers() []int32 {
	switch {
	case t.Mod < 0:
		return nil
	case t.IsArray():
		return t.Element.Modifiers()
	case t.Family == FamilyNumeric:
		precision, scale := t.numericModifiers()
		return []int32{int32(precision), int32(scale)}
	case t.Family == FamilyInterval:
		fields, precision := t.intervalModifiers()
		if precision == anyIntervalPrecision {
			return []int32{int32(fields)}
		}
		return []int32{int32(fields), int32(precision)}
	case t.hasLength():
		return []int32{t.Mod - modOffset}
	}
	return []int32{t.Mod}
}

// Constrain applies t's modifier to d: it rounds, pads, or fails. An explicit
// cast truncates text that an assignment refuses.
func (t *Type) Constrain(d Datum, explicit bool) (Datum, error) {
	t = t.Underlying()
	if t.Mod < 0 || d.IsNull() {
		return d, nil
	}
	switch t.Family {
	case FamilyNumeric:
		return NumericResult(d.Numeric().Constrain(t.numericModifiers()))
	case FamilyText, FamilyBPChar:
		return t.constrainText(d.Text(), explicit)
	case FamilyBit:
		return t.constrainBits(d.Text(), explicit)
	case FamilyTime, FamilyTimestamp, FamilyTimestampTZ:
		return NewInt(datetime.Round(d.Int(), int(t.Mod))), nil
	case FamilyTimeTZ:
		clock, offset := datetime.UnpackTimeTZ(d.Int())
		return NewInt(datetime.PackTimeTZ(datetime.Round(clock, int(t.Mod)), offset)), nil
	case FamilyInterval:
		return NewInterval(d.Interval().Restrict(t.intervalModifiers())), nil
	case FamilyArray:
		return d.Array().Map(func(element Datum) (Datum, error) { return t.Element.Constrain(element, explicit) })
	}
	return d, nil
}

// SkipCharacters returns the offset in bytes of text's character n, or its length if it has fewer.
func SkipCharacters(text string, n int) int {
	if n >= len(text) {
		return len(text)
	}
	for offset := range text {
		if n <= 0 {
			return offset
		}
		n--
	}
	return len(text)
}

func (t *Type) constrainText(text string, explicit bool) (Datum, error) {
	length := int(t.Mod - modOffset)
	end := SkipCharacters(text, length)
	if !explicit && strings.TrimLeft(text[end:], " ") != "" {
		return Null, sqlerr.New(sqlerr.StringDataRightTruncation, "value too long for type %s", t.SQL())
	}
	if text = text[:end]; t.Family == FamilyBPChar {
		text += strings.Repeat(" ", max(length-utf8.RuneCountInString(text), 0))
	}
	return NewText(text), nil
}

func (t *Type) constrainBits(bits string, explicit bool) (Datum, error) {
	length := int(t.Mod)
	switch fixed := t.OID == oidBit; {
	case !explicit && fixed && len(bits) != length:
		return Null, sqlerr.New(sqlerr.StringDataLengthMismatch, "bit string length %d does not match type %s", len(bits), t.SQL())
	case !explicit && len(bits) > length:
		return Null, sqlerr.New(sqlerr.StringDataRightTruncation, "bit string too long for type %s", t.SQL())
	case fixed && len(bits) < length:
		bits += strings.Repeat("0", length-len(bits))
	}
	return NewText(bits[:min(length, len(bits))]), nil
}

// sqlNames spells the types that SQL's grammar names, with a place for the modifier.
var sqlNames = map[string]string{
	"bool": "boolean%s", "int2": "smallint%s", "int4": "integer%s", "int8": "bigint%s",
	"float4": "real%s", "float8": "double precision%s", "numeric": "numeric%s",
	"varchar": "character varying%s", "bpchar": "character%s", "bit": "bit%s", "varbit": "bit varying%s",
	"time": "time%s without time zone", "timetz": "time%s with time zone",
	"timestamp": "timestamp%s without time zone", "timestamptz": "timestamp%s with time zone",
	"interval": "interval%s",
}

// String spells t as error messages do, without its modifier: "character varying".
func (t *Type) String() string { return t.spell(false) }

// SQL spells t as format_type does, with its modifier: "character varying(20)[]".
// A user's type is quoted and unqualified.
func (t *Type) SQL() string { return t.spell(true) }

func (t *Type) spell(withModifier bool) string {
	pattern, named := sqlNames[t.Name]
	switch {
	case t.IsArray() && t.Base == nil && !t.isVector():
		return t.Element.spell(withModifier) + "[]"
	case !named || ByOID(t.OID) == nil:
		return syntax.QuoteIdentifier(t.Name)
	case !withModifier:
		return fmt.Sprintf(pattern, "")
	case t.Mod < 0 && (t.Family == FamilyBPChar || t.OID == oidBit): // SQL's names would mean a length of 1
		return syntax.QuoteIdentifier(t.Name)
	}
	return fmt.Sprintf(pattern, t.spellModifier())
}

func (t *Type) spellModifier() string {
	modifiers, fields := t.Modifiers(), ""
	if t.Family == FamilyInterval && len(modifiers) > 0 {
		modifiers, fields = modifiers[1:], datetime.Fields(modifiers[0]).SQL()
	}
	if len(modifiers) == 0 {
		return fields
	}
	return fields + strings.NewReplacer("[", "(", " ", ",", "]", ")").Replace(fmt.Sprint(modifiers))
}
