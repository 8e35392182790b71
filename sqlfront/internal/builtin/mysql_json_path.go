package builtin

import (
	"slices"
	"strconv"
	"strings"

	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// maxPathSteps bounds a JSON path, and so how much deeper an edit can make a document.
const maxPathSteps = 100

// pathStep selects a member or an element of a document, or all of them.
type pathStep struct {
	isIndex, wildcard bool
	key               string
	// index counts from the end if it is negative: -1 is [last].
	index int
}

var pathStepSyntax = lazyRegexp(`^\s*(?:\.\s*(\*|"(?:[^"\\]|\\.)*"|[^\s.\["*]+)|\[\s*(\*|\d{1,9}|last(?:\s*-\s*\d{1,9})?)\s*\])`)

// parseJSONPath reads a path such as $.a[0]."b c"[*].
func parseJSONPath(text string) (steps []pathStep, err error) {
	rest, ok := strings.CutPrefix(strings.TrimSpace(text), "$")
	for ok && rest != "" && len(steps) < maxPathSteps {
		match := pathStepSyntax().FindStringSubmatch(rest)
		if ok = match != nil; !ok {
			break
		}
		step := pathStep{isIndex: match[2] != "", wildcard: match[1] == "*" || match[2] == "*", key: match[1]}
		if back, fromEnd := strings.CutPrefix(strings.ReplaceAll(match[2], " ", ""), "last"); fromEnd {
			step.index, _ = strconv.Atoi(back) // absent, it is 0
			step.index--
		} else {
			step.index, _ = strconv.Atoi(match[2])
		}
		if strings.HasPrefix(step.key, `"`) {
			step.key, err = strconv.Unquote(step.key)
			ok = err == nil
		}
		steps, rest = append(steps, step), rest[len(match[0]):]
	}
	switch {
	case strings.Contains(rest, "**") || strings.Contains(rest, " to "):
		return nil, sqlerr.Unsupported("** or a range in a JSON path")
	case !ok || rest != "":
		return nil, sqlerr.New(sqlerr.InvalidParameterValue, "invalid JSON path expression '%s'", text)
	}
	return steps, nil
}

func hasWildcard(path []pathStep) bool {
	return slices.ContainsFunc(path, func(step pathStep) bool { return step.wildcard })
}

// parseExactPath reads a path that must lead to one place.
func parseExactPath(text string) ([]pathStep, error) {
	path, err := parseJSONPath(text)
	if hasWildcard(path) {
		return nil, sqlerr.New(sqlerr.InvalidParameterValue, "in this situation, path expressions may not contain the * token")
	}
	return path, err
}

// asElements takes anything but an array for an array of itself, as MySQL's paths do.
func asElements(v kv.Value) []kv.Value {
	if v.Kind() != kv.KindList {
		return []kv.Value{v}
	}
	return slices.Collect(v.Elements())
}

func (s pathStep) position(length int) int {
	if s.index < 0 {
		return length + s.index
	}
	return s.index
}

// appendMatches appends the values that a path leads to.
func appendMatches(matches []kv.Value, v kv.Value, path []pathStep) []kv.Value {
	if len(path) == 0 {
		return append(matches, v)
	}
	if step := path[0]; !step.isIndex {
		for _, entry := range entriesOf(v) {
			if step.wildcard || entry.Key == step.key {
				matches = appendMatches(matches, entry.Value, path[1:])
			}
		}
	} else if !step.wildcard || v.Kind() == kv.KindList {
		elements := asElements(v)
		for i, element := range elements {
			if step.wildcard || i == step.position(len(elements)) {
				matches = appendMatches(matches, element, path[1:])
			}
		}
	}
	return matches
}

// pathEdit gives the value for the end of a path, and whether there is to be one.
type pathEdit func(old kv.Value, exists bool) (kv.Value, bool)

// editAt applies an edit at the end of a path. Only the last step may be missing.
func editAt(v kv.Value, path []pathStep, edit pathEdit) (kv.Value, bool) {
	switch {
	case len(path) == 0:
		return edit(v, true)
	case path[0].isIndex:
		return editElement(v, path, edit), true
	case v.Kind() != kv.KindMap:
		return v, true
	}
	old, exists := v.Lookup(path[0].key)
	entries := slices.DeleteFunc(entriesOf(v), func(entry kv.Entry) bool { return entry.Key == path[0].key })
	if value, keep := editChild(old, exists, path[1:], edit); keep {
		entries = append(entries, kv.Entry{Key: path[0].key, Value: value})
	}
	return kv.Map(entries...), true
}

func editChild(old kv.Value, exists bool, rest []pathStep, edit pathEdit) (kv.Value, bool) {
	switch {
	case exists:
		return editAt(old, rest, edit)
	case len(rest) == 0:
		return edit(old, false)
	}
	return old, false
}

func editElement(v kv.Value, path []pathStep, edit pathEdit) kv.Value {
	elements := asElements(v)
	i := path[0].position(len(elements))
	if i < 0 || i >= len(elements) {
		if value, keep := editChild(kv.Value{}, false, path[1:], edit); keep {
			return kv.List(slices.Insert(elements, max(0, min(i, len(elements))), value)...)
		}
		return v
	}
	value, keep := editAt(elements[i], path[1:], edit)
	switch {
	case v.Kind() != kv.KindList && keep:
		return value
	case v.Kind() != kv.KindList:
		return v
	case keep:
		elements[i] = value
		return kv.List(elements...)
	}
	return kv.List(slices.Delete(elements, i, i+1)...)
}
