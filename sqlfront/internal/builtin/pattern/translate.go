package pattern

import (
	"regexp"
	"regexp/syntax"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// translator rewrites PostgreSQL's syntax in Go's.
type translator struct {
	options
	rest          string
	output        strings.Builder
	contextual    bool
	backtracks    bool
	lastReference int
	// afterWord is set if the last thing read is a letter or a digit that stands for itself.
	afterWord bool
	// spellsCounts writes out a counted repetition of one character, as Go
	// bounds the product of nested counts. atom is that character as translated.
	spellsCounts bool
	atom         string
}

func (t *translator) cut(prefix string) (found bool) {
	t.rest, found = strings.CutPrefix(t.rest, prefix)
	return found
}

func (t *translator) next() rune {
	r, size := utf8.DecodeRuneInString(t.rest)
	t.rest = t.rest[size:]
	return r
}

func (t *translator) startsWithAny(prefixes ...string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(t.rest, prefix) })
}

// readDirectors reads the options that may open an expression, and writes them as Go's flags.
func (t *translator) readDirectors() error {
	t.literal = t.literal || t.cut("***=")
	if !t.literal {
		t.cut("***:")
		if letters, rest, closed := strings.Cut(strings.TrimPrefix(t.rest, "(?"), ")"); closed &&
			strings.HasPrefix(t.rest, "(?") && letters != "" && unicode.IsLetter(rune(letters[0])) {
			if t.rest = rest; t.set(letters) != nil {
				return invalid("invalid embedded option")
			}
		}
	}
	for i, on := range [...]bool{t.ignoreCase, !t.newlineStops, t.newlineAnchors} {
		if on {
			t.output.WriteString("(?" + "ism"[i:i+1] + ")")
		}
	}
	return nil
}

// parse translates the expression, and returns Go's tree of it.
func (t *translator) parse(flags string) (*syntax.Regexp, error) {
	if err := t.set(flags); err != nil {
		return nil, err
	}
	if err := t.translate(); err != nil {
		return nil, err
	}
	return syntax.Parse(t.output.String(), syntax.Perl)
}

func (t *translator) translate() error {
	err := t.readDirectors()
	if t.literal {
		t.output.WriteString(regexp.QuoteMeta(t.rest))
		return err
	}
	for t.rest != "" && err == nil {
		afterWord, atom, start := t.afterWord, t.atom, t.output.Len()
		t.afterWord, t.atom = false, ""
		switch {
		case t.spellsCounts && atom != "" && t.spellCount(atom):
		case t.lookaround():
		case t.startsWithAny("(?P", "(?<"): // Go's named groups
			err = invalid(problems[syntax.ErrInvalidPerlOp])
		case t.cut("(?#"):
			_, t.rest, _ = strings.Cut(t.rest, ")")
		case t.expanded && t.cut("#"):
			_, t.rest, _ = strings.Cut(t.rest, "\n")
		case t.cut("[[:<:]]") || t.cut(`\m`):
			t.wordEdge(len(t.rest) > 1 && syntax.IsWordChar(rune(t.rest[0])) && !strings.ContainsAny(t.rest[1:2], "*?{ "), lookAhead)
		case t.cut("[[:>:]]") || t.cut(`\M`):
			t.wordEdge(afterWord, negatedPrefix+lookAhead)
		case t.cut("["):
			err = t.class()
			t.atom = t.output.String()[start:]
		case t.cut(`\`):
			err = t.escape()
			t.atom = t.output.String()[start:]
		case t.cut("){1,1}?"): // SUBSTRING's lazy first part
			t.makeLazy()
		default:
			r := t.next()
			if t.afterWord = syntax.IsWordChar(r); !strings.ContainsRune("()|*+?{}^$ ", r) {
				t.atom = string(r)
			}
			if t.contextual = t.contextual || r == '^'; !t.expanded || !unicode.IsSpace(r) {
				t.output.WriteRune(r)
			}
		}
	}
	return err
}

// lookaround translates the opening of a lookahead or a lookbehind, if one is next.
func (t *translator) lookaround() bool {
	for _, kind := range [...]struct{ opening, name string }{
		{"(?=", lookAhead}, {"(?!", negatedPrefix + lookAhead}, {"(?<=", lookBehind}, {"(?<!", negatedPrefix + lookBehind},
	} {
		if t.cut(kind.opening) {
			t.backtracks = true
			t.output.WriteString("(?P<" + kind.name + ">")
			return true
		}
	}
	return false
}

// spellCount translates a greedy {m} or {m,n}, if one is next, after one copy of its atom.
func (t *translator) spellCount(atom string) bool {
	const longest = len("{255,255}")
	counts, _, closed := strings.Cut(t.rest[:min(longest, len(t.rest))], "}")
	first, last, isRange := strings.Cut(counts, ",")
	if !isRange {
		last = first
	}
	least, leastErr := strconv.ParseUint(strings.TrimPrefix(first, "{"), 10, 8)
	most, mostErr := strconv.ParseUint(strings.TrimPrefix(last, "{"), 10, 8)
	if !closed || leastErr != nil || mostErr != nil || most < max(least, 1) || t.startsWithAny(counts+"}?") ||
		t.output.Len()+int(most)*len(atom) > maxPatternSize || !t.cut("{"+strings.TrimPrefix(counts, "{")+"}") {
		return false
	}
	if least == 0 {
		least = 1
		t.output.WriteByte('?')
	}
	t.output.WriteString(strings.Repeat(atom, int(least-1)) + strings.Repeat(atom+"?", int(most-least)))
	return true
}

// wordEdge translates the start or the end of a word. Go has only a boundary of either kind, so
// unless a letter beside it in the expression settles which, it takes a look ahead.
func (t *translator) wordEdge(settled bool, look string) {
	t.contextual = true
	t.output.WriteString(`\b`)
	if !settled {
		t.backtracks = true
		t.output.WriteString("(?P<" + look + `>\w)`)
	}
}

// makeLazy closes a group that must match as little as it can. Go says that with the flag U.
func (t *translator) makeLazy() {
	soFar := t.output.String()
	t.output.Reset()
	t.output.WriteString(strings.Replace(soFar, "^(?:", "^(?U:", 1) + ")")
}

func (t *translator) class() error {
	t.output.WriteByte('[')
	negated := t.cut("^")
	if negated {
		t.output.WriteByte('^')
	}
	if negated && t.newlineStops {
		t.output.WriteString(`\n`)
	}
	if t.cut("]") {
		t.output.WriteString(`\]`)
	}
	for t.rest != "" {
		switch {
		case t.cut("]"):
			t.output.WriteByte(']')
			return nil
		case t.startsWithAny("[.", "[=") && strings.Contains(t.rest[2:min(longestClassName, len(t.rest))], t.rest[1:2]+"]"):
			return sqlerr.Unsupported("a collating element or an equivalence class in a regular expression")
		case t.cut(`\`):
			if err := t.escape(); err != nil {
				return err
			}
		default:
			t.classMember()
		}
	}
	return nil
}

const longestClassName = 32

// classMember copies a character, or a named class such as [:alpha:].
func (t *translator) classMember() {
	name, _, closed := strings.Cut(t.rest[:min(longestClassName, len(t.rest))], ":]")
	if closed && strings.HasPrefix(name, "[:") && t.cut(name+":]") {
		t.output.WriteString(name + ":]")
	} else {
		t.output.WriteRune(t.next())
	}
}

var (
	assertions       = map[rune]string{'y': `\b`, 'Y': `\B`, 'A': `\A`, 'Z': `\z`}
	characterEscapes = map[rune]string{'b': `\x08`, 'B': `\\`, 'e': `\x1b`}
	hexadecimalRuns  = map[rune]int{'u': 4, 'U': 8, 'x': 8}
)

func (t *translator) escape() error {
	if t.rest == "" {
		return invalid(problems[syntax.ErrTrailingBackslash])
	}
	switch r := t.next(); {
	case assertions[r] != "":
		t.contextual = true
		t.output.WriteString(assertions[r])
	case characterEscapes[r] != "":
		t.output.WriteString(characterEscapes[r])
	case hexadecimalRuns[r] != 0:
		digits := min(len(t.rest)-len(strings.TrimLeft(t.rest, "0123456789abcdefABCDEF")), hexadecimalRuns[r])
		t.output.WriteString(`\x{` + t.rest[:digits] + "}")
		t.rest = t.rest[digits:]
	case '1' <= r && r <= '3' && len(t.rest) >= 2 && strings.Trim(t.rest[:2], "01234567") == "": // octal
		t.output.WriteString(`\` + string(r) + t.rest[:2])
		t.rest = t.rest[2:]
	case '1' <= r && r <= '9':
		t.backtracks, t.lastReference = true, max(t.lastReference, int(r-'0'))
		t.output.WriteString("(?P<" + referenceTo + string(r) + ">)")
	case r >= utf8.RuneSelf:
		t.output.WriteRune(r)
	case unicode.IsLetter(r) && !strings.ContainsRune("adDfnrsStvwW", r):
		return invalid(problems[syntax.ErrInvalidEscape])
	default:
		t.output.WriteString(`\` + string(r))
	}
	return nil
}
