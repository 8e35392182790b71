package syntax

import (
	"strings"
	"unicode/utf8"

	"github.com/warpsql/warpsql/sqlfront/internal/memory"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// The bounds on SQL text. Parsers and everything after them recurse over the
// tree, and a Go stack overflow ends the process, so depth is bounded before
// any of them runs.
const (
	// MaxLength is the most bytes of SQL that one call parses.
	MaxLength = 64 << 20

	// MaxNesting bounds how deep parentheses, brackets and CASE expressions nest.
	MaxNesting = 1000

	// MaxChain bounds constructs that deepen the tree without brackets, such as
	// 1+1+…, NOT NOT …, joins and unions. It counts their tokens.
	MaxChain = 20000

	// maxRereads bounds backtracking, in tokens. The parser tries ((SELECT …) + 1)
	// as a query first, and SUBSTRING(…) in each of its forms, so nesting those
	// takes exponential time.
	maxRereads = 1 << 20
)

// What parsing and planning take of memory, about.
const (
	bytesPerToken     = 256
	bytesPerStatement = 4 << 10
)

// Lexis says where a dialect's strings and comments end, which is all that
// checking the bounds needs to know of it.
type Lexis struct {
	// Skip returns the length of the string, quoted name or comment at the start
	// of text, or 0 if there is none.
	Skip func(text string) int

	// NestsLogic is set if the parser makes a deep tree of a AND b AND …, not a list.
	NestsLogic bool
}

// Check refuses text that is not UTF-8 or that is past one of the bounds, or whose tree would not fit in memory.
func (l Lexis) Check(sql string) error {
	if len(sql) > MaxLength {
		return sqlerr.New(sqlerr.ProgramLimitExceeded, "statement is longer than the limit of %d bytes", MaxLength)
	}
	if err := CheckEncoding(sql); err != nil {
		return err
	}
	gauge := depthGauge{level: level{readings: 1}, nestsLogic: l.NestsLogic}
	need := len(sql)
	for rest := sql; rest != ""; {
		length := l.Skip(rest)
		if length == 0 {
			length = max(1, wordLength(rest))
			gauge.add(rest[:length])
		}
		if rest[0] == ';' {
			need += bytesPerStatement
		} else if rest[0] > ' ' {
			need += bytesPerToken
		}
		rest = rest[length:]
		if len(gauge.outer) > MaxNesting {
			return sqlerr.New(sqlerr.StatementTooComplex, "statement is nested deeper than the limit of %d levels", MaxNesting)
		}
		if gauge.depth() > MaxChain {
			return sqlerr.New(sqlerr.StatementTooComplex, "statement chains more than the limit of %d operators and operands", MaxChain)
		}
		if gauge.work > maxRereads+4*len(sql) {
			return sqlerr.New(sqlerr.StatementTooComplex, "statement nests too many subqueries in doubled parentheses, or calls of SUBSTRING")
		}
	}
	return memory.Reserve(need)
}

// CheckEncoding refuses invalid UTF-8 and the zero byte.
func CheckEncoding(text string) error {
	if utf8.ValidString(text) && strings.IndexByte(text, 0) < 0 {
		return nil
	}
	for {
		r, size := utf8.DecodeRuneInString(text)
		if r == 0 || r == utf8.RuneError && size == 1 {
			return sqlerr.New(sqlerr.CharacterNotInRepertoire, `invalid byte sequence for encoding "UTF8": 0x%02x`, text[0])
		}
		text = text[size:]
	}
}

func lower(c byte) byte {
	if 'A' <= c && c <= 'Z' {
		return c + 'a' - 'A'
	}
	return c
}

func isWordByte(c byte) bool {
	return 'a' <= lower(c) && lower(c) <= 'z' || '0' <= c && c <= '9' || c == '_' || c >= utf8.RuneSelf
}

// wordLength measures the name or number at the start of text.
func wordLength(text string) int {
	length := 0
	for length < len(text) && (isWordByte(text[length]) || text[length] == '$' && text[0] > '9') {
		length++
	}
	return length
}
