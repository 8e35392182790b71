package builtin

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/types/numeric"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// defineReaders defines the functions that read a small notation out of text.
func defineReaders() {
	function("parse_ident(str text, strict bool = true) text[]", try2(parseQualifiedName))
	function("unistr(text) text", try1(unescapeUnicode))
	function("pg_size_bytes(text) int8", try1(parseSize))
}

// parseQualifiedName splits a dotted name. Unless it is strict, anything may follow the name.
func parseQualifiedName(text string, strict bool) (datum, error) {
	var parts []datum
	for rest, more := text, true; more && len(parts) <= types.MaxArrayElements; {
		var part string
		part, rest = cutIdentifier(strings.TrimLeft(rest, types.Whitespace))
		rest, more = strings.CutPrefix(strings.TrimLeft(rest, types.Whitespace), ".")
		if part == "" || strict && !more && rest != "" {
			return null, invalidParameter(`string is not a valid identifier: "%s"`, text)
		}
		parts = append(parts, types.NewText(part))
	}
	return checkedArray(parts)
}

// cutIdentifier returns the name that text begins with, or "" if there is none.
func cutIdentifier(text string) (name, rest string) {
	if strings.HasPrefix(text, `"`) {
		length := syntax.QuotedLength(text, false)
		if strings.Count(text[:length], `"`)%2 != 0 {
			return "", text
		}
		return strings.ReplaceAll(text[1:length-1], `""`, `"`), text[length:]
	}
	for i, c := range []byte(text) {
		isLetter := 'a' <= c|0x20 && c|0x20 <= 'z' || c == '_' || c >= utf8.RuneSelf
		if follows := '0' <= c && c <= '9' || c == '$'; !isLetter && (i == 0 || !follows) {
			return lowerASCII(text[:i]), text[i:]
		}
	}
	return lowerASCII(text), ""
}

// unescapeUnicode expands \XXXX, \uXXXX, \+XXXXXX, \UXXXXXXXX and \\.
func unescapeUnicode(text string) ([]byte, error) {
	var result []byte
	for {
		plain, rest, escaped := strings.Cut(text, `\`)
		if result = append(result, plain...); !escaped {
			return result, nil
		}
		r, rest := cutCodePoint(rest)
		if after, paired := strings.CutPrefix(rest, `\`); paired && utf16.IsSurrogate(r) {
			var low rune
			low, rest = cutCodePoint(after)
			if pair := utf16.DecodeRune(r, low); pair != utf8.RuneError {
				r = pair
			}
		}
		switch {
		case r < 0 || utf16.IsSurrogate(r):
			return nil, sqlerr.New(sqlerr.SyntaxError, "invalid Unicode escape")
		case r == 0 || !utf8.ValidRune(r):
			return nil, invalidParameter("invalid Unicode code point: %04X", r)
		}
		result, text = utf8.AppendRune(result, r), rest
	}
}

// cutCodePoint reads what follows the backslash of an escape. It gives -1 if that is malformed.
func cutCodePoint(text string) (r rune, rest string) {
	digits := 4
	switch text[:min(1, len(text))] {
	case `\`:
		return '\\', text[1:]
	case "u":
		text = text[1:]
	case "+":
		text, digits = text[1:], 6
	case "U":
		text, digits = text[1:], 8
	}
	code, err := strconv.ParseUint(text[:min(digits, len(text))], 16, 31)
	if err != nil || len(text) < digits {
		return -1, ""
	}
	return rune(code), text[digits:]
}

// parseSize is the inverse of prettySize.
func parseSize(text string) (datum, error) {
	lower := lowerASCII(strings.Trim(text, types.Whitespace))
	number := strings.TrimRight(lower, "abcdefghijklmnopqrstuvwxyz")
	power := slices.IndexFunc(sizeUnits, func(unit string) bool { return lowerASCII(unit) == cmp.Or(lower[len(number):], "bytes") })
	size, err := numeric.Parse(number)
	if err != nil || power < 0 || !size.IsFinite() {
		return null, invalidParameter(`invalid size: "%s"`, text)
	}
	if size, err = numeric.Mul(size, numeric.FromInt(1<<(10*power))); err != nil {
		return null, err
	}
	return numericToInteger(size, types.Int8)
}
