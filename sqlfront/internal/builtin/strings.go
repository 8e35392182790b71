package builtin

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func defineStrings() {
	for _, signature := range each("||(T, T) T", "text", "bytea") {
		operator(signature, concatenate).atomic = atomicConcatenate
	}
	operator("||(text, anynonarray) text stable", concatenateAsText)
	operator("||(anynonarray, text) text stable", concatenateAsText)
	operator("^@(text, text) bool", pure2(strings.HasPrefix))
	function("starts_with(text, text) bool", pure2(strings.HasPrefix))
	defineLengths()
	defineSubstrings()
	defineTrimming()

	function("lower(text) text", changeCase(lowerASCII, strings.ToLower))
	function("upper(text) text", changeCase(upperASCII, strings.ToUpper))
	function("initcap(text) text", pure1(capitalizeWords))
	function("repeat(text, int4) text", try2(repeat))
	function("replace(text, text, text) text", try3(replace))
	function("translate(text, text, text) text", pure3(translate))
	function("reverse(text) text", pure1(func(text string) string {
		characters := []rune(text)
		slices.Reverse(characters)
		return string(characters)
	}))
	function("ascii(text) int4", pure1(func(text string) int {
		first, _ := utf8.DecodeRuneInString(text + "\x00")
		return int(first)
	}))
	function("chr(int4) text", try1(character))
	function("normalize(text, text = NFC) text", try2(normalize))
	function("is_normalized(text, text = NFC) bool", try2(func(text, form string) (bool, error) {
		normal, err := normalize(text, form)
		return normal == text, err
	}))
	function("split_part(text, text, int4) text", try3(splitPart))
	for _, arguments := range []string{"(text, text) ", "(text, text, text) "} {
		function("string_to_array"+arguments+"text[] nonstrict", splitText)
		typedGenerator("string_to_table"+arguments+"text nonstrict", elementsOf(func(Call) Nary { return splitText }))
	}
}

func defineLengths() {
	function("length|char_length|character_length(text) int4", pure1(utf8.RuneCountInString))
	function("length|char_length|character_length(bpchar) int4",
		pure1(func(text string) int { return utf8.RuneCountInString(trimPadding(text)) }))
	size := pure1(func(text string) int { return len(text) })
	overloads("length(T) int4", size, "bytea", "bit")
	overloads("octet_length(T) int4", size, "text", "bpchar", "bytea")
	overloads("bit_length(T) int4", pure1(func(text string) int { return 8 * len(text) }), "text", "bytea")
	function("bit_length(bit) int4", size)
}

// unit is the measure of positions in a string: characters, or bytes.
type unit struct {
	offset func(text string, position int) int
	count  func(text string) int
}

var (
	inCharacters = unit{types.SkipCharacters, utf8.RuneCountInString}
	inBytes      = unit{
		offset: func(text string, position int) int { return min(max(position, 0), len(text)) },
		count:  func(text string) int { return len(text) },
	}
)

func defineSubstrings() {
	for _, name := range []string{"text", "bytea", "bit"} {
		u := inBytes
		if name == "text" {
			u = inCharacters
		}
		overloads("substring|substr(T, int4) T", pure2(u.from), name)
		overloads("substring|substr(T, int4, int4) T", try3(u.substring), name)
		overloads("overlay(T, T, int4) T", u.overlay, name)
		overloads("overlay(T, T, int4, int4) T", u.overlay, name)
		overloads("position(T, T) int4", u.position, name)
	}
	function("strpos(text, text) int4", inCharacters.position)
	// A negative count is that of the characters to leave out.
	function("left(text, int4) text", pure2(func(text string, n int) string {
		if n < 0 {
			n += utf8.RuneCountInString(text)
		}
		return text[:types.SkipCharacters(text, n)]
	}))
	function("right(text, int4) text", pure2(func(text string, n int) string {
		if n >= 0 {
			n -= utf8.RuneCountInString(text)
		}
		return text[types.SkipCharacters(text, -n):]
	}))
}

func (u unit) from(text string, start int) string { return text[u.offset(text, start-1):] }

func negativeLength() error {
	return sqlerr.New(sqlerr.SubstringError, "negative substring length not allowed")
}

func (u unit) substring(text string, start, length int) (string, error) {
	if length < 0 {
		return "", negativeLength()
	}
	text = u.from(text, start)
	return text[:u.offset(text, length+min(start-1, 0))], nil
}

func (u unit) overlay(_ *Context, args []datum) (datum, error) {
	text, placed, start := args[0].Text(), args[1].Text(), int(args[2].Int())
	if start < 1 {
		return null, negativeLength()
	}
	length := int(optional(args, 3, newInt(u.count(placed))).Int())
	return checkedText(text[:u.offset(text, start-1)] + placed + u.from(text, start+length))
}

func (u unit) position(call Call) Binary {
	ignoreCase := call.caseInsensitive()
	return pure2(func(text, sought string) int {
		if ignoreCase {
			text, sought = types.Fold(text), types.Fold(sought)
		}
		before, _, found := strings.Cut(text, sought)
		if !found {
			return 0
		}
		return u.count(before) + 1
	})
}

func defineTrimming() {
	for _, side := range []struct {
		name       string
		start, end bool
	}{{"btrim", true, true}, {"ltrim", true, false}, {"rtrim", false, true}} {
		trim := func(text, set string) string {
			if side.start {
				text = strings.TrimLeft(text, set)
			}
			if side.end {
				text = strings.TrimRight(text, set)
			}
			return text
		}
		function(side.name+"(text) text", pure1(func(text string) string { return trim(text, " ") }))
		function(side.name+"(text, text) text", pure2(trim))
		function(side.name+"(bytea, bytea) bytea", pure2(func(data, set []byte) []byte {
			for side.start && len(data) > 0 && slices.Contains(set, data[0]) {
				data = data[1:]
			}
			for side.end && len(data) > 0 && slices.Contains(set, data[len(data)-1]) {
				data = data[:len(data)-1]
			}
			return data
		}))
	}
	for _, arguments := range []string{"(text, int4) text", "(text, int4, text) text"} {
		function("lpad"+arguments, pad(true))
		function("rpad"+arguments, pad(false))
	}
}

func pad(left bool) Nary {
	return func(_ *Context, args []datum) (datum, error) {
		text, length, fill := args[0].Text(), int(args[1].Int()), optional(args, 2, types.NewText(" ")).Text()
		missing := length - utf8.RuneCountInString(text)
		if missing <= 0 || fill == "" {
			return types.NewText(text[:types.SkipCharacters(text, length)]), nil
		}
		padding, err := repeat(fill, missing/utf8.RuneCountInString(fill)+1)
		if err != nil {
			return null, err
		}
		if padding = padding[:types.SkipCharacters(padding, missing)]; left {
			return checkedText(padding + text)
		}
		return checkedText(text + padding)
	}
}

func checkedText(text string) (datum, error) { return types.NewText(text), types.CheckSize(len(text)) }

func checkedBytes(data []byte) (datum, error) {
	return types.NewBytes(data), types.CheckSize(len(data))
}

func concatenate(_ *Context, a, b datum) (datum, error) { return joined(a.Text(), b.Text()) }

func joined(a, b string) (datum, error) {
	if err := types.CheckSize(len(a) + len(b)); err != nil {
		return null, err
	}
	return types.NewText(a + b), nil
}

func concatenateAsText(call Call) Binary {
	left, right := asText(call.Args[0]), asText(call.Args[1])
	return func(c *Context, a, b datum) (datum, error) { return joined(left(c, a), right(c, b)) }
}

// asText returns the cast from t to text, which no value fails.
func asText(t *types.Type) func(*Context, datum) string {
	cast, _ := FindCast(t, types.Text)
	return func(c *Context, d datum) string {
		if cast.Convert != nil {
			d, _ = cast.Convert(c, d)
		}
		return d.Text()
	}
}

// The C collation knows the case of ASCII letters only.

func lowerASCII(text string) string { return shiftLetters(text, 'A', 'a') }

func upperASCII(text string) string { return shiftLetters(text, 'a', 'A') }

func shiftLetters(text string, from, to rune) string {
	return strings.Map(func(r rune) rune {
		if from <= r && r < from+26 {
			return r - from + to
		}
		return r
	}, text)
}

func changeCase(ascii, full func(string) string) func(Call) Unary {
	return func(call Call) Unary {
		if call.caseInsensitive() {
			return pure1(full)
		}
		return pure1(ascii)
	}
}

func capitalizeWords(text string) string {
	inWord := false
	return strings.Map(func(r rune) rune {
		startsWord := !inWord
		if inWord = r < utf8.RuneSelf && (unicode.IsLetter(r) || unicode.IsDigit(r)); inWord && startsWord {
			return unicode.ToUpper(r)
		}
		return r
	}, lowerASCII(text))
}

func repeat(text string, count int) (string, error) {
	if err := types.CheckSize(len(text) * count); err != nil {
		return "", err
	}
	return strings.Repeat(text, max(count, 0)), nil
}

func replace(text, old, replacement string) (string, error) {
	if old == "" {
		return text, nil
	}
	if err := types.CheckSize(len(text) + strings.Count(text, old)*(len(replacement)-len(old))); err != nil {
		return "", err
	}
	return strings.ReplaceAll(text, old, replacement), nil
}

func translate(text, from, to string) string {
	sources, targets := []rune(from), []rune(to)
	return strings.Map(func(r rune) rune {
		switch i := slices.Index(sources, r); {
		case i < 0:
			return r
		case i < len(targets):
			return targets[i]
		}
		return -1
	}, text)
}

func character(code int) (string, error) {
	switch {
	case code < 0:
		return "", invalidParameter("character number must be positive")
	case code == 0:
		return "", sqlerr.New(sqlerr.ProgramLimitExceeded, "null character not permitted")
	case !utf8.ValidRune(rune(code)):
		return "", sqlerr.New(sqlerr.ProgramLimitExceeded, "requested character not valid for encoding: %d", code)
	}
	return string(rune(code)), nil
}

func normalize(text, name string) (string, error) {
	form, ok := map[string]norm.Form{"NFC": norm.NFC, "NFD": norm.NFD, "NFKC": norm.NFKC, "NFKD": norm.NFKD}[upperASCII(name)]
	if !ok {
		return "", invalidParameter("invalid normalization form: %s", name)
	}
	return form.String(text), nil
}

func splitPart(text, delimiter string, n int) (string, error) {
	if n == 0 {
		return "", invalidParameter("field position must not be zero")
	}
	if delimiter == "" {
		delimiter = "\x00" // which no text holds
	}
	if n < 0 {
		n += strings.Count(text, delimiter) + 2
	}
	for part := range strings.SplitSeq(text, delimiter) {
		if n--; n == 0 {
			return part, nil
		}
	}
	return "", nil
}

// splitText is string_to_array. A NULL delimiter splits between characters.
func splitText(_ *Context, args []datum) (datum, error) {
	text, delimiter, nullText := args[0].Text(), args[1].Text(), optional(args, 2, null)
	switch {
	case args[0].IsNull():
		return null, nil
	case text == "":
		return types.NewArray(nil), nil
	case delimiter == "" && !args[1].IsNull():
		delimiter = "\x00"
	}
	count := strings.Count(text, delimiter) + 1
	if delimiter == "" {
		count = utf8.RuneCountInString(text)
	}
	if count > types.MaxArrayElements {
		return null, types.ArrayTooLarge()
	}
	parts := make([]datum, 0, count)
	for part := range strings.SplitSeq(text, delimiter) {
		if !nullText.IsNull() && part == nullText.Text() {
			parts = append(parts, null)
		} else {
			parts = append(parts, types.NewText(part))
		}
	}
	return types.NewArray(parts), nil
}
