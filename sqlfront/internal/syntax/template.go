package syntax

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// LiteralKind is the type that a literal has by its spelling.
type LiteralKind uint8

// The kinds of literal.
const (
	StringLiteral LiteralKind = iota
	IntegerLiteral
	BigintLiteral
	NumericLiteral
)

// Literal is a constant taken out of a statement, as the text of its value.
type Literal struct {
	Kind LiteralKind
	Text string
}

// Template replaces literals in a query or a write by parameters, without
// parsing it, so that statements that differ only in those can share a plan.
//
// It takes only literals in places where a parameter of the same type means the
// same or is an error: after a comparison or an arithmetic operator, and in the
// lists of IN and VALUES. It returns no literals for any other kind of
// statement, for several, and for one that has parameters already.
func Template(sql string) (template string, literals []Literal) {
	t := templater{sql: sql}
	for t.position < len(sql) {
		if !t.token() {
			return "", nil
		}
	}
	if t.literals == nil {
		return "", nil
	}
	return string(append(t.output, sql[t.copied:]...)), t.literals
}

// place is what the tokens so far say of the next one.
type place uint8

const (
	atStart    place = iota
	atOperand        // a literal here is a plain value
	atList           // a parenthesis here opens a list of plain values
	afterValue       // a minus here subtracts
	afterMinus       // like atOperand, but the grammar may fold the sign into a number
	afterEnd         // after the semicolon
	inOtherPlace
)

// group is the text between a pair of parentheses.
type group struct {
	// list means that its commas separate plain values, and rows that they separate lists.
	list, rows bool
}

type templater struct {
	sql      string
	position int
	place    place
	group    group
	outer    []group

	// output is the template of sql[:copied].
	output   []byte
	copied   int
	literals []Literal
}

// token reads one token, and reports whether the statement can still have a template.
func (t *templater) token() bool {
	rest := t.sql[t.position:]
	c, opaque := rest[0], skipPostgreSQL(rest)
	switch {
	case c == ' ' || c == '\n' || c == '\t' || c == '\r':
		t.position++
	case opaque > 0 && (c == '-' || c == '/'):
		t.position += opaque
	case c == '$' || t.place == afterEnd || t.place == atStart && !isWordByte(c):
		return false
	case c == '\'' && t.place == atOperand && opaque >= 2 && strings.Count(rest[:opaque], "'")%2 == 0:
		t.literal(opaque, Literal{StringLiteral, strings.ReplaceAll(rest[1:opaque-1], "''", "'")})
	case opaque > 0:
		t.advance(opaque, afterValue)
	case isDigit(c) || c == '-' && t.place == atOperand && len(rest) > 1 && isDigit(rest[1]):
		t.number(rest)
	case isWordByte(c):
		return t.word(rest)
	default:
		t.punctuation(rest)
	}
	return true
}

func (t *templater) advance(length int, next place) { t.position, t.place = t.position+length, next }

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// span returns where the bytes from start on stop passing the test.
func span(text string, start int, test func(byte) bool) int {
	for start < len(text) && test(text[start]) {
		start++
	}
	return start
}

// literal replaces the next length bytes, unless a cast follows, which may change how they are read.
func (t *templater) literal(length int, literal Literal) {
	start := t.position
	t.advance(length, afterValue)
	if next := strings.TrimLeft(t.sql[t.position:], " \t\r\n"); strings.HasPrefix(next, ":") || strings.HasPrefix(next, "/*") ||
		strings.HasPrefix(next, "--") {
		return
	}
	if t.output == nil {
		t.output, t.literals = make([]byte, 0, len(t.sql)+32), make([]Literal, 0, 4)
	}
	t.literals = append(t.literals, literal)
	t.output = append(append(t.output, t.sql[t.copied:start]...), " $"...)
	t.output, t.copied = append(strconv.AppendInt(t.output, int64(len(t.literals)), 10), ' '), t.position
}

func (t *templater) number(rest string) {
	digits := span(rest, 1, isDigit)
	end := digits
	if strings.HasPrefix(rest[end:], ".") {
		end = span(rest, end+1, isDigit)
	}
	// An exponent, another base, or junk.
	if whole := span(rest, end, func(c byte) bool { return isWordByte(c) || c == '.' }); whole > end {
		t.advance(whole, inOtherPlace)
		return
	}
	kind := NumericLiteral
	if value, err := strconv.ParseInt(rest[:digits], 10, 64); err == nil && end == digits {
		if kind = BigintLiteral; value >= math.MinInt32 && value <= math.MaxInt32 {
			kind = IntegerLiteral
		}
	}
	if t.place == atOperand || t.place == afterMinus && kind == IntegerLiteral {
		t.literal(end, Literal{kind, rest[:end]})
	} else {
		t.advance(end, afterValue)
	}
}

func isOneOf(word string, keywords ...string) bool {
	return slices.ContainsFunc(keywords, func(keyword string) bool {
		return len(word) == len(keyword) && strings.EqualFold(word, keyword)
	})
}

func (t *templater) word(rest string) bool {
	word := rest[:span(rest, 0, func(c byte) bool { return isWordByte(c) || c == '$' })]
	if t.place == atStart && !isOneOf(word, "select", "insert", "update", "delete", "with") {
		return false
	}
	next := afterValue
	t.group.rows = false
	switch {
	case isOneOf(word, "between", "and", "offset"):
		next = atOperand
	case isOneOf(word, "in"):
		next = atList
	case isOneOf(word, "values"):
		next, t.group.rows = atList, true
	case isOneOf(word, "select", "by", "all", "distinct"):
		// After these, a number may be a position in the select list.
		next, t.group.list = inOtherPlace, false
	}
	t.advance(len(word), next)
	return true
}

func (t *templater) punctuation(rest string) {
	next := inOtherPlace
	switch rest[0] {
	case '(':
		t.outer, t.group = append(t.outer, t.group), group{list: t.place == atList}
		if t.group.list {
			next = atOperand
		}
	case ')':
		if last := len(t.outer) - 1; last >= 0 {
			t.group, t.outer, next = t.outer[last], t.outer[:last], afterValue
		}
	case ',':
		if t.group.rows {
			next = atList
		} else if t.group.list {
			next = atOperand
		}
	case ';':
		next = afterEnd
	default:
		t.operator(rest)
		return
	}
	t.advance(1, next)
}

func (t *templater) operator(rest string) {
	end := 1
	for isOperatorByte(rest[0]) && end < len(rest) && isOperatorByte(rest[end]) && skipPostgreSQL(rest[end:]) == 0 {
		end++
	}
	next := inOtherPlace
	switch rest[:end] {
	case "=", "<", ">", "<=", ">=", "<>", "!=", "+", "*", "/":
		next = atOperand
	case "-":
		if t.place == afterValue {
			next = afterMinus
		}
	}
	t.advance(end, next)
}

func isOperatorByte(c byte) bool { return strings.IndexByte("+-*/<>=~!@#%^&|`?", c) >= 0 }
