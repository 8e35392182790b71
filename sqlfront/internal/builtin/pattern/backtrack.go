package pattern

import (
	"regexp/syntax"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Go's engine has neither lookaround nor back references. The translator writes
// them as groups with these names, so that Go's parser still builds the tree,
// and an expression that has one is run by backtracking over that tree.
const (
	lookAhead     = "ahead"
	lookBehind    = "behind"
	negatedPrefix = "not_"
	referenceTo   = "reference_"
)

// The bounds on one search.
const (
	maxSteps = 20_000_000
	maxDepth = 100_000
)

// numberGroups renumbers the real groups from 1, and returns how many there are up to the end of re.
func numberGroups(re *syntax.Regexp, count int) int {
	if re.Op == syntax.OpCapture && re.Name == "" {
		count++
		re.Cap = count
	}
	for _, sub := range re.Sub {
		count = numberGroups(sub, count)
	}
	return count
}

type backtracker struct {
	text         string
	bounds       []int
	ignoreCase   bool
	steps, depth int
}

// continuation matches the rest of the expression from a position.
type continuation func(position int) bool

// backtrack is Matches. Alternatives are tried in order, as in Perl.
func (r *Regexp) backtrack(text string, limit int) ([][]int, error) {
	b := backtracker{text: text, ignoreCase: r.ignoreCase}
	var matches [][]int
	for start := 0; start <= len(text) && len(matches) != limit && b.steps <= maxSteps; {
		b.bounds = append(b.bounds[:0], slices.Repeat([]int{-1}, 2*r.Groups+2)...)
		end := start
		if b.match(r.tree, start, func(position int) bool { end = position; return true }) {
			matches = append(matches, append([]int{start, end}, b.bounds[2:]...))
		}
		if end == start {
			_, size := utf8.DecodeRuneInString(text[start:])
			end += max(size, 1)
		}
		start = end
	}
	if b.steps > maxSteps {
		return nil, sqlerr.New(sqlerr.ProgramLimitExceeded, "regular expression with lookaround or back references is too costly for this text")
	}
	return matches, nil
}

func (b *backtracker) match(re *syntax.Regexp, position int, next continuation) bool {
	if b.steps++; b.steps > maxSteps || b.depth > maxDepth {
		b.steps = maxSteps + 1
		return false
	}
	b.depth++
	matched := b.matchOperator(re, position, next)
	b.depth--
	return matched
}

var assertionFlags = map[syntax.Op]syntax.EmptyOp{
	syntax.OpBeginLine: syntax.EmptyBeginLine, syntax.OpEndLine: syntax.EmptyEndLine,
	syntax.OpBeginText: syntax.EmptyBeginText, syntax.OpEndText: syntax.EmptyEndText,
	syntax.OpWordBoundary: syntax.EmptyWordBoundary, syntax.OpNoWordBoundary: syntax.EmptyNoWordBoundary,
}

func (b *backtracker) matchOperator(re *syntax.Regexp, position int, next continuation) bool {
	switch re.Op {
	case syntax.OpEmptyMatch:
		return next(position)
	case syntax.OpLiteral:
		return b.literal(re.Rune, re.Flags&syntax.FoldCase != 0, position, next)
	case syntax.OpAnyChar, syntax.OpAnyCharNotNL, syntax.OpCharClass:
		r, size := utf8.DecodeRuneInString(b.text[position:])
		return size > 0 && admits(re, r) && next(position+size)
	case syntax.OpConcat:
		return b.sequence(re.Sub, position, next)
	case syntax.OpAlternate:
		return slices.ContainsFunc(re.Sub, func(sub *syntax.Regexp) bool { return b.match(sub, position, next) })
	case syntax.OpStar:
		return b.repeat(re, 0, -1, position, next)
	case syntax.OpPlus:
		return b.repeat(re, 1, -1, position, next)
	case syntax.OpQuest:
		return b.repeat(re, 0, 1, position, next)
	case syntax.OpRepeat:
		return b.repeat(re, re.Min, re.Max, position, next)
	case syntax.OpCapture:
		return b.group(re, position, next)
	}
	before, after := rune(-1), rune(-1)
	if position > 0 {
		before = rune(b.text[position-1]) // Only ASCII matters to an assertion.
	}
	if position < len(b.text) {
		after = rune(b.text[position])
	}
	return syntax.EmptyOpContext(before, after)&assertionFlags[re.Op] != 0 && next(position)
}

func admits(class *syntax.Regexp, r rune) bool {
	for i := 0; i < len(class.Rune); i += 2 {
		if class.Rune[i] <= r && r <= class.Rune[i+1] {
			return true
		}
	}
	return class.Op == syntax.OpAnyChar || class.Op == syntax.OpAnyCharNotNL && r != '\n'
}

func (b *backtracker) literal(runes []rune, fold bool, position int, next continuation) bool {
	b.steps += len(runes)
	for _, expected := range runes {
		r, size := utf8.DecodeRuneInString(b.text[position:])
		if size == 0 || r != expected && (!fold || unicode.ToLower(r) != unicode.ToLower(expected)) {
			return false
		}
		position += size
	}
	return next(position)
}

func (b *backtracker) sequence(parts []*syntax.Regexp, position int, next continuation) bool {
	if len(parts) == 0 {
		return next(position)
	}
	return b.match(parts[0], position, func(position int) bool { return b.sequence(parts[1:], position, next) })
}

// repeat matches re's operand at least least times, and at most most unless that is negative.
func (b *backtracker) repeat(re *syntax.Regexp, least, most, position int, next continuation) bool {
	again := func() bool {
		return most != 0 && b.match(re.Sub[0], position, func(end int) bool {
			return (end > position || least > 0) && b.repeat(re, least-1, most-1, end, next)
		})
	}
	switch {
	case least > 0:
		return again()
	case re.Flags&syntax.NonGreedy != 0:
		return next(position) || again()
	}
	return again() || next(position)
}

func (b *backtracker) group(re *syntax.Regexp, position int, next continuation) bool {
	name, negated := strings.CutPrefix(re.Name, negatedPrefix)
	switch name {
	case "":
		return b.match(re.Sub[0], position, func(end int) bool {
			bounds := b.bounds[2*re.Cap:]
			oldStart, oldEnd := bounds[0], bounds[1]
			if bounds[0], bounds[1] = position, end; next(end) {
				return true
			}
			bounds[0], bounds[1] = oldStart, oldEnd
			return false
		})
	case lookAhead:
		return b.match(re.Sub[0], position, func(int) bool { return true }) != negated && next(position)
	case lookBehind:
		return b.endsAt(re.Sub[0], position) != negated && next(position)
	}
	n, _ := strconv.Atoi(strings.TrimPrefix(name, referenceTo)) // The translator wrote it.
	if 2*n >= len(b.bounds) || b.bounds[2*n] < 0 {
		return false
	}
	return b.literal([]rune(b.text[b.bounds[2*n]:b.bounds[2*n+1]]), b.ignoreCase, position, next)
}

func (b *backtracker) endsAt(re *syntax.Regexp, position int) bool {
	for start := position; start >= 0 && b.steps <= maxSteps; start-- {
		if (start == len(b.text) || utf8.RuneStart(b.text[start])) && b.match(re, start, func(end int) bool { return end == position }) {
			return true
		}
	}
	return false
}
