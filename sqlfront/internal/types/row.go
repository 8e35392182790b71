package types

import (
	"bytes"
	"strconv"
	"strings"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// FieldAt describes a row's field i, which holds value. A record of unknown
// shape gets the names f1, f2… and types by representation.
func (t *Type) FieldAt(i int, value Datum) Field {
	if i < len(t.Fields) {
		return t.Fields[i]
	}
	return Field{Name: "f" + strconv.Itoa(i+1), Type: typeOfKind(value)}
}

func (t *Type) fieldType(i int, value Datum) *Type {
	if i < len(t.Fields) {
		return t.Fields[i].Type
	}
	return typeOfKind(value)
}

func anonymousInput() error {
	return sqlerr.New(sqlerr.FeatureNotSupported, "input of anonymous composite types is not implemented")
}

func (t *Type) parseRow(env *Env, text string) (Datum, error) {
	if t.Fields == nil {
		return Null, anonymousInput()
	}
	malformed := func(detail string) (Datum, error) {
		return Null, sqlerr.New(sqlerr.InvalidTextRepresentation, `malformed record literal: "%s"`, text).WithDetail("%s", detail)
	}
	rest, ok := strings.CutPrefix(trimSpace(text), "(")
	if !ok {
		return malformed("Missing left parenthesis.")
	}
	fields := make([]Datum, len(t.Fields))
	for i, field := range t.Fields {
		if i > 0 {
			if rest, ok = strings.CutPrefix(rest, ","); !ok {
				return malformed("Too few columns.")
			}
		}
		value, after := cutField(rest)
		if after == "" {
			return malformed("Unexpected end of input.")
		}
		if len(after) < len(rest) {
			var err error
			if fields[i], err = field.Type.Parse(env, value); err != nil {
				return Null, err
			}
		}
		rest = after
	}
	switch {
	case !strings.HasPrefix(rest, ")"):
		return malformed("Too many columns.")
	case rest != ")":
		return malformed("Junk after right parenthesis.")
	}
	return NewRow(fields), nil
}

// cutField unquotes text up to the comma or parenthesis that ends a field.
func cutField(text string) (value, rest string) {
	var unquoted []byte
	for quoted := false; text != "" && (quoted || text[0] != ',' && text[0] != ')'); text = text[1:] {
		switch {
		case len(text) > 1 && (text[0] == '\\' || quoted && text[:2] == `""`):
			text = text[1:]
			unquoted = append(unquoted, text[0])
		case text[0] == '"':
			quoted = !quoted
		default:
			unquoted = append(unquoted, text[0])
		}
	}
	return string(unquoted), text
}

func (t *Type) appendRow(env *Env, buffer []byte, fields []Datum) []byte {
	buffer = append(buffer, '(')
	for i, field := range fields {
		if i > 0 {
			buffer = append(buffer, ',')
		}
		if field.IsNull() {
			continue
		}
		start := len(buffer)
		buffer = t.fieldType(i, field).AppendText(env, buffer, field)
		if len(buffer) == start || bytes.ContainsAny(buffer[start:], `(),"\`+Whitespace) {
			buffer = quoteTail(buffer, start, '"')
		}
	}
	return append(buffer, ')')
}
