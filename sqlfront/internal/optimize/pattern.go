package optimize

import (
	"strings"
	"unicode/utf8"

	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// rangeOfPattern turns x LIKE 'abc%' or x ~ '^abc' into x >= 'abc' AND x < 'abd',
// and a pattern that only one text matches into an equality.
func rangeOfPattern(call *plan.Call) []condition {
	prefixOf := prefixFinders[call.Operator]
	if prefixOf == nil || len(call.Args) != 2 {
		return nil
	}
	text := unwiden(call.Args[0])
	pattern, ok := call.Args[1].(*plan.Const)
	if !ok || text.ResultType().Family != types.FamilyText || plan.ComparedAs(text, pattern).CaseInsensitive {
		return nil
	}
	bound := func(op plan.CompareOp, value string) condition {
		return conditionOf(&plan.Compare{Op: op, Left: text, Right: &plan.Const{Value: types.NewText(value), Type: types.Text}})
	}
	prefix, whole := prefixOf(pattern.Value.Text())
	switch {
	case prefix == "":
		return nil
	case whole:
		return []condition{bound(plan.Equal, prefix)}
	}
	implied := []condition{bound(plan.GreaterOrEqual, prefix)}
	if last, size := utf8.DecodeLastRuneInString(prefix); utf8.ValidRune(last+1) && last != utf8.RuneError {
		implied = append(implied, bound(plan.Less, prefix[:len(prefix)-size]+string(last+1)))
	}
	return implied
}

// prefixFinders return, by operator, what every match of a pattern begins with,
// and whether that is all of it.
var prefixFinders = map[string]func(pattern string) (prefix string, whole bool){
	"~~": likePrefix,
	"~":  regularExpressionPrefix,
}

func likePrefix(pattern string) (prefix string, whole bool) {
	if end := strings.IndexAny(pattern, `%_\`); end >= 0 {
		return pattern[:end], false
	}
	return pattern, true
}

func regularExpressionPrefix(pattern string) (prefix string, whole bool) {
	body, anchored := strings.CutPrefix(pattern, "^")
	if !anchored || strings.Contains(body, "|") || strings.Contains(body, "(?") {
		return "", false
	}
	// One group around everything changes nothing.
	if inner, ok := strings.CutSuffix(body, ")$"); ok && strings.LastIndexAny(inner, "()") == 0 && inner[0] == '(' {
		body = inner[1:] + "$"
	}
	end := strings.IndexAny(body, `\^$.[](){}*+?`)
	switch {
	case end < 0:
		return body, false
	case strings.IndexByte("*?{", body[end]) >= 0:
		_, optional := utf8.DecodeLastRuneInString(body[:end])
		return body[:end-optional], false
	}
	return body[:end], body[end:] == "$"
}
