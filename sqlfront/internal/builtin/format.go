package builtin

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/types/numeric"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func defineFormatting() {
	function("concat(any...) text nonstrict stable", func(call Call) Nary {
		return func(c *Context, args []datum) (datum, error) { return joinValues(c, call.Args, args, "") }
	})
	function("concat_ws(text, any...) text nonstrict stable", func(call Call) Nary {
		return func(c *Context, args []datum) (datum, error) {
			if args[0].IsNull() {
				return null, nil
			}
			return joinValues(c, call.Args[1:], args[1:], args[0].Text())
		}
	})
	function("format(text) text nonstrict stable", format)
	function("format(text, any...) text nonstrict stable", format)
	function("quote_ident(text) text", pure1(syntax.QuoteIdentifier))
	function("quote_literal(text) text", quoteNullable)
	function("quote_literal(anyelement) text stable", quoteNullable)
	function("quote_nullable(text) text nonstrict", quoteNullable)
	function("quote_nullable(anyelement) text nonstrict stable", quoteNullable)
	function("to_hex(int4) text", pure1(func(i int64) string { return strconv.FormatUint(uint64(uint32(i)), 16) }))
	function("to_hex(int8) text", pure1(func(i int64) string { return strconv.FormatUint(uint64(i), 16) }))
	overloads("pg_size_pretty(T) text", try1(prettySize), "int8", "numeric")
	function("num_nulls(any...) int4 nonstrict", countArguments(true))
	function("num_nonnulls(any...) int4 nonstrict", countArguments(false))
}

func countArguments(nulls bool) Nary {
	return func(_ *Context, args []datum) (datum, error) {
		count := 0
		for _, arg := range args {
			if arg.IsNull() == nulls {
				count++
			}
		}
		return newInt(count), nil
	}
}

// joinValues joins the text of the values that are not NULL.
func joinValues(c *Context, valueTypes []*types.Type, values []datum, separator string) (datum, error) {
	var joined []byte
	pending := ""
	for i, value := range values {
		if !value.IsNull() && len(joined) <= types.MaxValueSize {
			joined, pending = valueTypes[i].AppendText(c.env(), append(joined, pending...), value), separator
		}
	}
	return checkedBytes(joined)
}

func quoteNullable(call Call) Unary {
	text := asText(call.Args[0])
	return func(c *Context, d datum) (datum, error) {
		if d.IsNull() {
			return types.NewText("NULL"), nil
		}
		return checkedText(quoteLiteral(text(c, d)))
	}
}

// quoteLiteral gives a constant that reads the same whatever standard_conforming_strings says.
func quoteLiteral(text string) string {
	quoted := syntax.QuoteLiteral(text)
	if strings.Contains(text, `\`) {
		return "E" + strings.ReplaceAll(quoted, `\`, `\\`)
	}
	return quoted
}

// formatter expands the specifiers %[n$][-][width|*[n$]]{s,I,L}.
type formatter struct {
	env      *types.Env
	rest     string
	argTypes []*types.Type
	args     []datum
	last     int // the argument that was used last
}

func format(call Call) Nary {
	return func(c *Context, args []datum) (datum, error) {
		if args[0].IsNull() {
			return null, nil
		}
		f := formatter{env: c.env(), rest: args[0].Text(), argTypes: call.Args, args: args}
		var result []byte
		for len(result) <= types.MaxValueSize {
			plain, rest, found := strings.Cut(f.rest, "%")
			if result, f.rest = append(result, plain...), rest; !found {
				break
			}
			text, err := f.expand()
			if err != nil {
				return null, err
			}
			result = append(result, text...)
		}
		return checkedBytes(result)
	}
}

func (f *formatter) cut(prefix string) (found bool) {
	f.rest, found = strings.CutPrefix(f.rest, prefix)
	return found
}

// number reads digits, and returns -1 if there are none.
func (f *formatter) number() int {
	rest := strings.TrimLeft(f.rest, "0123456789")
	digits := f.rest[:len(f.rest)-len(rest)]
	if f.rest = rest; digits == "" {
		return -1
	}
	n, _ := strconv.ParseInt(digits, 10, 32) // too large a number saturates
	return int(n)
}

// position reads an optional n$, and returns -1 if there is none.
func (f *formatter) position() int {
	before := f.rest
	if n := f.number(); n >= 0 && f.cut("$") {
		return n
	}
	f.rest = before
	return -1
}

// argument returns the text of the argument at a position, or of the next one.
func (f *formatter) argument(position int) (datum, error) {
	if position < 0 {
		position = f.last + 1
	}
	switch f.last = position; {
	case position == 0:
		return null, invalidParameter("format specifies argument 0, but arguments are numbered from 1")
	case position >= len(f.args):
		return null, invalidParameter("too few arguments for format()")
	case f.args[position].IsNull():
		return null, nil
	}
	return types.NewText(f.argTypes[position].Format(f.env, f.args[position])), nil
}

// width returns the field's width, which is negative if it is padded on the right.
func (f *formatter) width() (int, error) {
	alignLeft := f.cut("-")
	f.rest = strings.TrimLeft(f.rest, "-")
	width := max(f.number(), 0)
	if width == 0 && f.cut("*") {
		text, err := f.argument(f.position())
		if err == nil && !text.IsNull() {
			text, err = types.Int4.Parse(f.env, text.Text())
		}
		if err != nil {
			return 0, err
		}
		width = int(text.Int())
	}
	if alignLeft {
		return min(width, -width), nil
	}
	return width, nil
}

func (f *formatter) expand() (string, error) {
	if f.cut("%") {
		return "%", nil
	}
	position := f.position()
	width, err := f.width()
	if err != nil {
		return "", err
	}
	text, err := f.convert(position)
	if err != nil {
		return "", err
	}
	padding, err := repeat(" ", max(width, -width)-utf8.RuneCountInString(text))
	if width < 0 {
		return text + padding, err
	}
	return padding + text, err
}

func (f *formatter) convert(position int) (string, error) {
	const hint = `For a single "%%" use "%%%%".`
	verb, size := utf8.DecodeRuneInString(f.rest)
	if f.rest = f.rest[size:]; size == 0 {
		return "", invalidParameter("unterminated format() type specifier").WithHint(hint)
	}
	if !strings.ContainsRune("sIL", verb) {
		return "", invalidParameter(`unrecognized format() type specifier "%c"`, verb).WithHint(hint)
	}
	value, err := f.argument(position)
	switch {
	case err != nil || verb == 's':
		return value.Text(), err
	case verb == 'L' && value.IsNull():
		return "NULL", nil
	case verb == 'L':
		return quoteLiteral(value.Text()), nil
	case value.IsNull():
		return "", sqlerr.New(sqlerr.NullValueNotAllowed, "null values cannot be formatted as an SQL identifier")
	}
	return syntax.QuoteIdentifier(value.Text()), nil
}

var sizeUnits = []string{"bytes", "kB", "MB", "GB", "TB", "PB"}

// prettySize moves to the next unit at 10,240 of the last.
func prettySize(d datum) (string, error) {
	const kibibyte, limit = 1024, 10240
	units, bytes := sizeUnits, exactNumber(d)
	size, divisor := bytes, int64(1)
	for len(units) > 1 && math.Abs(size.Float64()) >= limit {
		units, divisor = units[1:], divisor*kibibyte
		quotient, err := numeric.Div(bytes, numeric.FromInt(divisor))
		if err != nil {
			return "", err
		}
		size = quotient.Round(0)
	}
	return size.String() + " " + units[0], nil
}
