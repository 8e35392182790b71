package builtin

import (
	"cmp"
	"strings"
	"unicode/utf8"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin/pattern"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

func defineMatching() {
	for _, operands := range each("(T, text) bool", "text", "bpchar", "name") {
		defineWithNegation("~~"+operands, like(false))
		defineWithNegation("~~*"+operands, like(true))
		defineWithNegation("~"+operands, regexpTest(""))
		defineWithNegation("~*"+operands, regexpTest("i"))
	}
	defineWithNegation("~~(bytea, bytea) bool", like(false))
	overloads("like_escape(T, T) T", try2(pattern.LikeEscape), "text", "bytea")
	function("similar_to_escape(text, text) text", try2(pattern.SimilarToRegexp))
	function("similar_to_escape(text) text", try1(func(p string) (string, error) { return pattern.SimilarToRegexp(p, `\`) }))
	function("substring(text, text) text", withRegexp(-1, firstCapture))
	function("substring(text, text, text) text", similarSubstring)

	for _, flags := range []string{"", ", text"} {
		function("regexp_like(text, text"+flags+") bool", withRegexp(2, singly("regexp_like", regexpLike)))
		function("regexp_match(text, text"+flags+") text[]", withRegexp(2, singly("regexp_match", regexpMatch)))
		function("regexp_replace(text, text, text"+flags+") text", withRegexp(3, regexpReplace))
		function("regexp_split_to_array(text, text"+flags+") text[]", withRegexp(2, singly("regexp_split_to_array", regexpSplit)))
		typedGenerator("regexp_split_to_table(text, text"+flags+") text",
			elementsOf(withRegexp(2, singly("regexp_split_to_table", regexpSplit))))
		typedGenerator("regexp_matches(text, text"+flags+") text[]", elementsOf(withRegexp(2, regexpMatches)))
	}
	defineWithOptional("regexp_count(text, text", ") int4", withRegexp(3, singly("regexp_count", regexpCount)), "int4", "text")
	defineWithOptional("regexp_substr(text, text", ") text", withRegexp(4, singly("regexp_substr", regexpSubstring)),
		"int4", "int4", "text", "int4")
	defineWithOptional("regexp_instr(text, text", ") int4", withRegexp(5, singly("regexp_instr", regexpPosition)),
		"int4", "int4", "int4", "text", "int4")
	defineWithOptional("regexp_replace(text, text, text, int4", ") text", withRegexp(5, regexpReplace), "int4", "text")
}

// defineWithOptional defines a function with each prefix of its optional arguments.
func defineWithOptional(opening, closing string, bind func(Call) Nary, optional ...string) {
	function(opening+closing, bind)
	for _, name := range optional {
		opening += ", " + name
		function(opening+closing, bind)
	}
}

func defineWithNegation(signature string, bind func(Call) Binary) {
	operator(signature, bind)
	operator("!"+signature, func(call Call) Binary {
		test := bind(call)
		return func(c *Context, a, b datum) (datum, error) {
			matched, err := test(c, a, b)
			return types.NewBool(!matched.Bool()), err
		}
	})
}

func like(ignoreCase bool) func(Call) Binary {
	return func(call Call) Binary {
		fold, bytewise := func(s string) string { return s }, call.Args[0].Family == types.FamilyBytea
		if call.caseInsensitive() {
			fold = types.Fold
		} else if ignoreCase {
			fold = lowerASCII
		}
		return func(_ *Context, text, mask datum) (datum, error) {
			matched, err := pattern.Like(fold(text.Text()), fold(mask.Text()), bytewise)
			return types.NewBool(matched), err
		}
	}
}

func (call Call) regexpFlags() string {
	if call.caseInsensitive() {
		return "i"
	}
	return ""
}

func regexpTest(flags string) func(Call) Binary {
	return func(call Call) Binary {
		cache, flags := new(pattern.Cache), call.regexpFlags()+flags
		return func(_ *Context, text, source datum) (datum, error) {
			re, err := cache.Compile(source.Text(), flags)
			if err != nil {
				return null, err
			}
			return regexpLike(re, text.Text(), nil)
		}
	}
}

// regexpCode is a function whose first arguments are a text and a regular expression.
type regexpCode func(re *pattern.Regexp, text string, args []datum) (datum, error)

// withRegexp compiles the second argument, with the flags at an index if the call has them.
func withRegexp(flagsIndex int, code regexpCode) func(Call) Nary {
	return func(call Call) Nary {
		cache, base := new(pattern.Cache), call.regexpFlags()
		return func(_ *Context, args []datum) (datum, error) {
			flags := base
			if flagsIndex >= 0 {
				flags += optional(args, flagsIndex, null).Text()
			}
			re, err := cache.Compile(args[1].Text(), flags)
			if err != nil {
				return null, err
			}
			return code(re, args[0].Text(), args)
		}
	}
}

// singly refuses the flag g.
func singly(name string, code regexpCode) regexpCode {
	return func(re *pattern.Regexp, text string, args []datum) (datum, error) {
		if re.Global {
			return null, invalidParameter(`%s() does not support the "global" option`, name)
		}
		return code(re, text, args)
	}
}

func similarSubstring(call Call) Nary {
	substring := withRegexp(-1, firstCapture)(call)
	return func(c *Context, args []datum) (datum, error) {
		source, err := pattern.SimilarToRegexp(args[1].Text(), args[2].Text())
		if err != nil {
			return null, err
		}
		return substring(c, []datum{args[0], types.NewText(source)})
	}
}

// group returns what a group of a match captured, or NULL.
func group(text string, match []int, n int) datum {
	if 2*n >= len(match) || match[2*n] < 0 {
		return null
	}
	return types.NewText(text[match[2*n]:match[2*n+1]])
}

// captures returns a match's groups as an array, or the whole match if it has none.
func captures(text string, match []int) datum {
	if match == nil {
		return null
	}
	var groups []datum
	for n := min(1, len(match)/2-1); n < len(match)/2; n++ {
		groups = append(groups, group(text, match, n))
	}
	return types.NewArray(groups)
}

func firstCapture(re *pattern.Regexp, text string, _ []datum) (datum, error) {
	match, err := nthMatch(re, text, 1)
	return group(text, match, min(1, re.Groups)), err
}

func regexpLike(re *pattern.Regexp, text string, _ []datum) (datum, error) {
	matched, err := re.Test(text)
	return types.NewBool(matched), err
}

func regexpMatch(re *pattern.Regexp, text string, _ []datum) (datum, error) {
	match, err := nthMatch(re, text, 1)
	return captures(text, match), err
}

func matchLimit(re *pattern.Regexp) int {
	if re.Global {
		return -1
	}
	return 1
}

func regexpMatches(re *pattern.Regexp, text string, _ []datum) (datum, error) {
	var rows []datum
	matches, err := re.Matches(text, matchLimit(re))
	for _, match := range matches {
		rows = append(rows, captures(text, match))
	}
	return types.NewArray(rows), err
}

func regexpSplit(re *pattern.Regexp, text string, _ []datum) (datum, error) {
	matches, err := re.Matches(text, -1)
	if err != nil {
		return null, err
	}
	var pieces []datum
	start := 0
	for _, match := range matches {
		if match[1] > start && match[0] < len(text) {
			pieces, start = append(pieces, types.NewText(text[start:match[0]])), match[1]
		}
	}
	return checkedArray(append(pieces, types.NewText(text[start:])))
}

// regexpOptions reads the integer arguments of the regexp functions, and keeps the first error.
type regexpOptions struct {
	args []datum
	err  error
}

// integer returns an argument, which defaults to its least valid value.
func (o *regexpOptions) integer(index int, name string, least int) int {
	value := int(optional(o.args, index, newInt(least)).Int())
	if value >= least {
		return value
	}
	if o.err == nil {
		o.err = invalidParameter(`invalid value for parameter "%s": %d`, name, value)
	}
	return least
}

// split cuts text at the character where the search starts.
func (o *regexpOptions) split(index int, text string) (skipped, searched string) {
	offset := types.SkipCharacters(text, o.integer(index, "start", 1)-1)
	return text[:offset], text[offset:]
}

func nthMatch(re *pattern.Regexp, text string, n int) ([]int, error) {
	matches, err := re.Matches(text, n)
	if len(matches) < n {
		return nil, err
	}
	return matches[n-1], nil
}

func regexpCount(re *pattern.Regexp, text string, args []datum) (datum, error) {
	options := regexpOptions{args: args}
	_, text = options.split(2, text)
	matches, err := re.Matches(text, -1)
	return newInt(len(matches)), cmp.Or(options.err, err)
}

func regexpSubstring(re *pattern.Regexp, text string, args []datum) (datum, error) {
	options := regexpOptions{args: args}
	_, text = options.split(2, text)
	match, err := nthMatch(re, text, options.integer(3, "n", 1))
	found := group(text, match, options.integer(5, "subexpr", 0))
	return found, cmp.Or(options.err, err)
}

func regexpPosition(re *pattern.Regexp, text string, args []datum) (datum, error) {
	options := regexpOptions{args: args}
	skipped, text := options.split(2, text)
	match, err := nthMatch(re, text, options.integer(3, "n", 1))
	end, n := options.integer(4, "endoption", 0), options.integer(6, "subexpr", 0)
	switch {
	case end > 1:
		return null, invalidParameter(`invalid value for parameter "endoption": %d`, end)
	case group(text, match, n).IsNull():
		return newInt(0), cmp.Or(options.err, err)
	}
	return newInt(utf8.RuneCountInString(skipped) + utf8.RuneCountInString(text[:match[2*n+end]]) + 1), options.err
}

func regexpReplace(re *pattern.Regexp, text string, args []datum) (datum, error) {
	options := regexpOptions{args: args}
	skipped, limit, first := "", matchLimit(re), 0
	if optional(args, 3, null).Kind() == types.KindInt {
		if utf8.RuneCountInString(text)+1 < options.integer(3, "start", 1) {
			return args[0], options.err
		}
		skipped, text = options.split(3, text)
		if n := options.integer(4, "n", 0); n > 0 {
			limit, first = n, n-1
		} else if len(args) > 4 {
			limit = -1
		}
	}
	matches, err := re.Matches(text, limit)
	if err = cmp.Or(options.err, err); err != nil {
		return null, err
	}
	result, copied := []byte(skipped), 0
	for _, match := range matches[min(first, len(matches)):] {
		result = appendReplacement(append(result, text[copied:match[0]]...), args[2].Text(), text, match)
		if copied = match[1]; len(result) > types.MaxValueSize {
			break
		}
	}
	return checkedBytes(append(result, text[copied:]...))
}

// appendReplacement expands \1 to \9, \& and \\.
func appendReplacement(result []byte, replacement, text string, match []int) []byte {
	for len(result) <= types.MaxValueSize {
		plain, rest, escaped := strings.Cut(replacement, `\`)
		if result = append(result, plain...); !escaped {
			break
		}
		if n := strings.IndexAny("&123456789", rest[:min(1, len(rest))]); n >= 0 {
			result, replacement = append(result, group(text, match, n).Text()...), rest[1:]
		} else {
			result, replacement = append(result, '\\'), strings.TrimPrefix(rest, `\`)
		}
	}
	return result
}
