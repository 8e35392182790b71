package jsonpath

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/types/jsontext"
	"github.com/warpsql/warpsql/sqlfront/internal/types/numeric"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// tokenPattern matches a string, a number, a word or variable, or a symbol.
var tokenPattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(
		`\$?"(?:[^"\\]|\\.)*"|\d+(?:\.\d+)?(?:[eE][-+]?\d+)?|\$?[\pL_][\pL\pN_]*|\*\*|&&|\|\||[=!<>]=|<>|\S`)
})

// parser descends recursively. After its first error it sees no more tokens.
type parser struct {
	tokens                     []string
	err                        error
	depth, filters, subscripts int
}

// Compile reads a path.
func Compile(source string) (*Path, error) {
	if len(source) > maxLength {
		return nil, sqlerr.New(sqlerr.ProgramLimitExceeded, "jsonpath is longer than %d bytes", maxLength)
	}
	p := parser{tokens: tokenPattern().FindAllString(source, -1)}
	if len(p.tokens) == 0 {
		return nil, sqlerr.New(sqlerr.InvalidTextRepresentation, `invalid input syntax for type jsonpath: "%s"`, source)
	}
	path := &Path{Source: source, strict: p.accept("lax", "strict") == "strict"}
	if path.root = p.disjunction(); len(p.tokens) > 0 {
		p.unexpected()
	}
	return path, p.err
}

func (p *parser) fail(err error) {
	if p.err == nil {
		p.err, p.tokens = err, nil
	}
}

func (p *parser) unexpected() {
	p.fail(sqlerr.New(sqlerr.SyntaxError, `syntax error at or near "%s" of jsonpath input`, p.peek()))
}

func (p *parser) peek() string {
	if len(p.tokens) == 0 {
		return ""
	}
	return p.tokens[0]
}

func (p *parser) next() string {
	token := p.peek()
	p.tokens = p.tokens[min(1, len(p.tokens)):]
	return token
}

// accept takes the next token if it is one of the choices, and else returns "".
func (p *parser) accept(choices ...string) string {
	if slices.Contains(choices, p.peek()) {
		return p.next()
	}
	return ""
}

func (p *parser) expect(token string) {
	if p.accept(token) == "" {
		p.unexpected()
	}
}

// as checks that n is a predicate, or that it is not.
func (p *parser) as(isPredicate bool, n node) node {
	if n.predicate != isPredicate {
		p.unexpected()
	}
	return n
}

func (p *parser) disjunction() node {
	n := p.conjunction()
	for p.accept("||") != "" {
		n = connective(true, p.as(true, n), p.as(true, p.conjunction()))
	}
	return n
}

func (p *parser) conjunction() node {
	n := p.test()
	for p.accept("&&") != "" {
		n = connective(false, p.as(true, n), p.as(true, p.test()))
	}
	return n
}

var comparisons = map[string][3]bool{
	"==": {1: true}, "!=": {0: true, 2: true}, "<>": {0: true, 2: true},
	"<": {0: true}, "<=": {0: true, 1: true}, ">": {2: true}, ">=": {1: true, 2: true},
}

func (p *parser) test() node {
	if p.accept("!") != "" {
		return judging(p.as(true, p.unary()), not)
	}
	left := p.sum()
	if holds, ok := comparisons[p.peek()]; ok {
		p.next()
		return anyPair(p.as(false, left), p.as(false, p.sum()), comparison(holds))
	}
	switch p.accept("starts", "like_regex", "is") {
	case "starts":
		p.expect("with")
		return anyPair(p.as(false, left), p.as(false, p.primary()), onStrings(strings.HasPrefix))
	case "like_regex":
		re := p.regexp()
		return anyPair(p.as(false, left), constant(kv.String("")), onStrings(func(text, _ string) bool { return re.MatchString(text) }))
	case "is":
		p.expect("unknown")
		return judging(p.as(true, left), func(verdict []kv.Value) kv.Value { return kv.Bool(verdict[0].IsNull()) })
	}
	return left
}

func (p *parser) regexp() *regexp.Regexp {
	source, flags := p.quoted(p.next()), ""
	if p.accept("flag") != "" {
		flags = p.quoted(p.next())
	}
	if strings.Trim(flags, "imsq") != "" {
		p.fail(sqlerr.Unsupported(`like_regex flag "%s"`, flags))
	}
	if strings.Contains(flags, "q") {
		source = regexp.QuoteMeta(source)
	}
	re, err := regexp.Compile("(?" + strings.ReplaceAll(flags, "q", "") + ":" + source + ")")
	if err != nil {
		p.fail(sqlerr.New(sqlerr.InvalidRegularExpression, "invalid regular expression: %v", err))
	}
	return re
}

func (p *parser) quoted(token string) string {
	text, err := jsontext.Parse(token)
	if err != nil || text.Kind() != kv.KindString {
		p.unexpected()
	}
	return text.Text()
}

func (p *parser) sum() node {
	return p.binary(func() node { return p.binary(p.unary, "*", "/", "%") }, "+", "-")
}

func (p *parser) binary(operand func() node, symbols ...string) node {
	n := operand()
	for symbol := p.accept(symbols...); symbol != ""; symbol = p.accept(symbols...) {
		n = arithmetic(symbol, p.as(false, n), p.as(false, operand()))
	}
	return n
}

// unary is on every path of recursion, so it bounds the depth.
func (p *parser) unary() node {
	if p.depth++; p.depth > maxDepth {
		p.fail(sqlerr.New(sqlerr.StatementTooComplex, "jsonpath is nested more than %d deep", maxDepth))
	}
	defer func() { p.depth-- }()
	switch p.accept("+", "-") {
	case "+":
		return chain(p.as(false, p.unary()), []accessor{sign(unchanged)})
	case "-":
		return chain(p.as(false, p.unary()), []accessor{sign(numeric.Number.Neg)})
	}
	n := p.primary()
	var accessors []accessor
	for opening := p.accept(".", "[", "?"); opening != ""; opening = p.accept(".", "[", "?") {
		accessors = append(accessors, p.accessor(opening))
	}
	if accessors == nil {
		return n
	}
	return chain(n, accessors)
}

func (p *parser) parenthesized() node {
	p.expect("(")
	defer p.expect(")")
	if p.err != nil {
		return node{}
	}
	return p.disjunction()
}

func (p *parser) primary() node {
	if p.peek() == "(" {
		return p.parenthesized()
	}
	switch token := p.next(); {
	case token == "$":
		return node{eval: func(e *evaluation, _ kv.Value) ([]kv.Value, error) { return one(e.document) }}
	case token == "@" && p.filters > 0:
		return node{eval: func(_ *evaluation, current kv.Value) ([]kv.Value, error) { return one(current) }}
	case token == "last" && p.subscripts > 0:
		return node{eval: func(e *evaluation, _ kv.Value) ([]kv.Value, error) { return one(kv.Decimal(int64(e.last), 0)) }}
	case token == "exists":
		return judging(p.as(false, p.parenthesized()), func(items []kv.Value) kv.Value { return kv.Bool(len(items) > 0) })
	case strings.HasPrefix(token, "$"):
		return variable(p.name(token[1:]))
	default:
		literal, err := jsontext.Parse(token)
		if err != nil {
			p.unexpected()
		}
		return constant(literal)
	}
}

func (p *parser) name(token string) string {
	if first, _ := utf8.DecodeRuneInString(token); first == '_' || unicode.IsLetter(first) {
		return token
	}
	return p.quoted(token)
}

func (p *parser) accessor(opening string) accessor {
	switch {
	case opening == "?":
		p.filters++
		defer func() { p.filters-- }()
		return filter(p.as(true, p.parenthesized()))
	case opening == "[":
		defer p.expect("]")
		return p.arrayAccessor()
	case p.accept("*") != "":
		return anyMember
	case p.accept("**") != "":
		return p.descendants()
	}
	name := p.name(p.next())
	if p.accept("(") == "" {
		return member(name)
	}
	if name == "datetime" || name == "keyvalue" {
		p.fail(sqlerr.Unsupported("jsonpath item method .%s()", name))
	}
	method, ok := methods[name]
	if p.expect(")"); !ok {
		p.unexpected()
	}
	return method
}

func (p *parser) arrayAccessor() accessor {
	if p.accept("*") != "" {
		return accessor{apply: (*evaluation).elements}
	}
	p.subscripts++
	defer func() { p.subscripts-- }()
	var ranges [][2]node
	for more := true; more; more = p.accept(",") != "" {
		from := p.as(false, p.sum())
		to := from
		if p.accept("to") != "" {
			to = p.as(false, p.sum())
		}
		ranges = append(ranges, [2]node{from, to})
	}
	return subscripts(ranges)
}

func (p *parser) descendants() accessor {
	level := func() int {
		n, err := strconv.Atoi(p.next())
		if err != nil {
			p.unexpected()
		}
		return n
	}
	if p.accept("{") == "" {
		return descendants(0, math.MaxInt)
	}
	defer p.expect("}")
	from := level()
	switch {
	case p.accept("to") == "":
		return descendants(from, from)
	case p.accept("last") != "":
		return descendants(from, math.MaxInt)
	}
	return descendants(from, level())
}
