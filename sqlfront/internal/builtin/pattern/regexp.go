package pattern

import (
	"cmp"
	"errors"
	"regexp"
	"regexp/syntax"
	"sync/atomic"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Regexp is a compiled regular expression. It is safe for concurrent use.
type Regexp struct {
	// Global is the flag g. Groups counts the capturing groups.
	Global bool
	Groups int

	// linear runs the expression, unless it needs tree and backtracking.
	linear *regexp.Regexp
	tree   *syntax.Regexp
	// whole finds the groups within a match, if linear was rewritten to find the shortest.
	whole      *regexp.Regexp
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

const tooComplex = "regular expression is too complex"

func compile(source, flags string) (*Regexp, error) {
	if len(source) > maxPatternSize {
		return nil, invalid(tooComplex)
	}
	t := translator{rest: source}
	tree, err := t.parse(flags)
	if failure, ok := errors.AsType[*syntax.Error](err); ok && failure.Code == syntax.ErrInvalidRepeatSize {
		t = translator{rest: source, spellsCounts: true}
		tree, err = t.parse(flags)
	}
	if failure, ok := errors.AsType[*syntax.Error](err); ok {
		return nil, invalid(cmp.Or(problems[failure.Code], tooComplex))
	} else if err != nil {
		return nil, err
	}
	r := &Regexp{
		Global: t.global, Groups: numberGroups(tree, 0),
		source: source, flags: flags, contextual: t.contextual, ignoreCase: t.ignoreCase,
	}
	switch {
	case t.lastReference > r.Groups:
		return nil, invalid("invalid backreference number")
	case t.backtracks:
		r.tree = tree
	case r.compileLinear(t.output.String(), tree) != nil:
		return nil, invalid(tooComplex)
	}
	return r, nil
}

// compileLinear follows PostgreSQL, where the first quantifier decides whether the whole
// match is the longest or the shortest, and the others only how it divides into groups.
func (r *Regexp) compileLinear(source string, tree *syntax.Regexp) (err error) {
	if lazy, _ := preference(tree); !lazy {
		if r.linear, err = regexp.Compile(source); err == nil {
			r.linear.Longest()
		}
		return err
	}
	makeAllLazy(tree)
	if r.linear, err = regexp.Compile(tree.String()); err == nil && r.Groups > 0 {
		r.whole, err = regexp.Compile(`\A(?:` + source + `)\z`)
	}
	return err
}

// preference reports whether the first part of re that has a choice is lazy, and whether any has one.
func preference(re *syntax.Regexp) (lazy, decided bool) {
	switch {
	case re.Op == syntax.OpAlternate:
		return false, true
	case isRepetition(re):
		return re.Flags&syntax.NonGreedy != 0, true
	}
	for _, sub := range re.Sub {
		if lazy, decided = preference(sub); decided {
			break
		}
	}
	return lazy, decided
}

// isRepetition reports whether re may take its operand a varying number of times.
func isRepetition(re *syntax.Regexp) bool {
	return re.Op == syntax.OpStar || re.Op == syntax.OpPlus || re.Op == syntax.OpQuest || re.Op == syntax.OpRepeat && re.Min != re.Max
}

func makeAllLazy(re *syntax.Regexp) {
	if isRepetition(re) {
		re.Flags |= syntax.NonGreedy
	}
	for _, sub := range re.Sub {
		makeAllLazy(sub)
	}
}

// regroup divides a shortest match by the quantifiers as they were written.
func (r *Regexp) regroup(text string, match []int) {
	start := match[0]
	for i, bound := range r.whole.FindStringSubmatchIndex(text[start:match[1]]) {
		if match[i] = bound; bound >= 0 {
			match[i] += start
		}
	}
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
	for i := 0; r.whole != nil && i < len(matches); i++ {
		r.regroup(text, matches[i])
	}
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
