package pattern

import (
	"errors"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"sync/atomic"
	"unicode"
	"unicode/utf8"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Regexp is a compiled regular expression. It is safe for concurrent use.
type Regexp struct {
	// Global is the flag g. Groups counts the capturing groups.
	Global bool
	Groups int

	// linear runs the expression, unless it needs tree and backtracking.
	linear     *regexp.Regexp
	tree       *syntax.Regexp
	ignoreCase bool

	source, flags string
	// contextual is set if a match depends on the text before it.
	contextual bool
}

// Cache remembers the last expression compiled at one call site. It is safe for concurrent use.
type Cache struct{ last atomic.Pointer[Regexp] }

// Compile returns the expression with PostgreSQL's flags.
func (c *Cache) Compile(source, flags string) (*Regexp, error) {
	if last := c.last.Load(); last != nil && last.source == source && last.flags == flags {
		return last, nil
	}
	compiled, err := compile(source, flags)
	if err == nil {
		c.last.Store(compiled)
	}
	return compiled, err
}

type options struct {
	ignoreCase, expanded, literal, global bool
	// Whether a newline stops the dot and negated classes, and whether ^ and $ see it.
	newlineStops, newlineAnchors bool
}

func (o *options) set(flags string) error {
	for _, flag := range flags {
		switch flag {
		case 'i', 'c':
			o.ignoreCase = flag == 'i'
		case 'x', 't':
			o.expanded = flag == 'x'
		case 'm', 'n', 'p', 's', 'w':
			o.newlineStops, o.newlineAnchors = flag != 's' && flag != 'w', flag != 's' && flag != 'p'
		case 'q':
			o.literal = true
		case 'g':
			o.global = true
		case 'b', 'e':
			return sqlerr.Unsupported(`regular expression option "%c"`, flag)
		default:
			return sqlerr.New(sqlerr.InvalidParameterValue, `invalid regular expression option: "%c"`, flag)
		}
	}
	return nil
}

func invalid(problem string) error {
	return sqlerr.New(sqlerr.InvalidRegularExpression, "invalid regular expression: %s", problem)
}

var problems = map[syntax.ErrorCode]string{
	syntax.ErrMissingParen: "parentheses () not balanced", syntax.ErrUnexpectedParen: "parentheses () not balanced",
	syntax.ErrMissingBracket: "brackets [] not balanced", syntax.ErrInvalidCharRange: "invalid character range",
	syntax.ErrMissingRepeatArgument: "quantifier operand invalid", syntax.ErrInvalidRepeatOp: "quantifier operand invalid",
	syntax.ErrInvalidPerlOp: "quantifier operand invalid", syntax.ErrInvalidRepeatSize: "invalid repetition count(s)",
	syntax.ErrInvalidEscape: `invalid escape \ sequence`, syntax.ErrTrailingBackslash: `invalid escape \ sequence`,
}

// maxPatternSize bounds the work of compiling, in bytes of source.
const maxPatternSize = 1 << 20

func compile(source, flags string) (*Regexp, error) {
	const tooComplex = "regular expression is too complex"
	if len(source) > maxPatternSize {
		return nil, invalid(tooComplex)
	}
	t := translator{rest: source}
	if err := t.set(flags); err != nil {
		return nil, err
	}
	if err := t.translate(); err != nil {
		return nil, err
	}
	compiled, err := regexp.Compile(t.output.String())
	if failure, ok := errors.AsType[*syntax.Error](err); ok && problems[failure.Code] != "" {
		return nil, invalid(problems[failure.Code])
	} else if err != nil {
		return nil, invalid(tooComplex)
	}
	if !t.lazy {
		compiled.Longest()
	}
	r := &Regexp{
		Global: t.global, Groups: compiled.NumSubexp(), linear: compiled,
		source: source, flags: flags, contextual: t.contextual, ignoreCase: t.ignoreCase,
	}
	if t.backtracks {
		if r.tree, err = syntax.Parse(t.output.String(), syntax.Perl); err != nil {
			return nil, invalid(tooComplex)
		}
		if r.Groups = numberGroups(r.tree, 0); t.lastReference > r.Groups {
			return nil, invalid("invalid backreference number")
		}
	}
	return r, nil
}

// Test reports whether text holds a match.
func (r *Regexp) Test(text string) (bool, error) {
	if r.tree == nil {
		return r.linear.MatchString(text), nil
	}
	matches, err := r.backtrack(text, 1)
	return matches != nil, err
}

// maxCaptures bounds the matches and groups that one search keeps in memory.
const maxCaptures = 1 << 22

// Matches returns the bounds of up to limit matches and their groups; all, if limit is negative.
func (r *Regexp) Matches(text string, limit int) (matches [][]int, err error) {
	most := maxCaptures / (r.Groups + 1)
	if limit < 0 || limit > most {
		limit = most + 1
	}
	if r.tree != nil {
		matches, err = r.backtrack(text, limit)
	} else {
		matches = r.linearMatches(text, limit)
	}
	if len(matches) > most {
		return nil, sqlerr.New(sqlerr.ProgramLimitExceeded, "regular expression captures more than the limit of %d matches and groups", maxCaptures)
	}
	return matches, err
}

func (r *Regexp) linearMatches(text string, limit int) [][]int {
	matches := r.linear.FindAllStringSubmatchIndex(text, limit)
	if limit == 1 || r.contextual {
		return matches
	}
	// Go leaves out an empty match that abuts the match before it. PostgreSQL reports it.
	var all [][]int
	for i, match := range matches {
		all = append(all, match)
		end := match[1]
		if end == match[0] || i+1 < len(matches) && matches[i+1][0] == end || !r.linear.MatchString("") {
			continue
		}
		if empty := r.linear.FindStringSubmatchIndex(text[end:]); empty != nil && empty[1] == 0 {
			for j := range empty {
				if empty[j] == 0 {
					empty[j] = end
				}
			}
			all = append(all, empty)
		}
	}
	return all[:min(limit, len(all))]
}

// translator rewrites PostgreSQL's syntax in Go's.
type translator struct {
	options
	rest             string
	output           strings.Builder
	lazy, contextual bool
	backtracks       bool
	lastReference    int
	// afterWord is set if the last thing read is a letter or a digit that stands for itself.
	afterWord bool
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

func (t *translator) translate() error {
	err := t.readDirectors()
	if t.literal {
		t.output.WriteString(regexp.QuoteMeta(t.rest))
		return err
	}
	for t.rest != "" && err == nil {
		afterWord := t.afterWord
		t.afterWord = false
		switch {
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
		case t.cut(`\`):
			err = t.escape()
		case t.cut("){1,1}?"): // SUBSTRING's lazy first part
			t.makeLazy()
		default:
			t.lazy = t.lazy || t.startsWithAny("*?", "+?", "??", "}?")
			r := t.next()
			t.afterWord = syntax.IsWordChar(r)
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
	t.lazy = true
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
	for t.rest != "" && !strings.HasPrefix(t.rest, "]") {
		if name, rest, closed := strings.Cut(t.rest, ":]"); closed && strings.HasPrefix(name, "[:") {
			t.rest = rest
			t.output.WriteString(name + ":]")
		} else if !t.cut(`\`) {
			t.output.WriteRune(t.next())
		} else if err := t.escape(); err != nil {
			return err
		}
	}
	return nil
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
