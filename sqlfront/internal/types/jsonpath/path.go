// Package jsonpath compiles and evaluates the SQL/JSON path language.
package jsonpath

import (
	"strings"

	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// The bounds on a path's text and nesting, and on the items that one evaluation produces.
const (
	maxLength = 1 << 16
	maxDepth  = 200
	maxItems  = 1 << 23
)

// Path is a compiled path. It is safe for concurrent use.
type Path struct {
	// Source is the text that was compiled.
	Source string
	strict bool
	root   node
}

// node is a part of a path. It yields a sequence of items, given the item that @ stands for.
// A predicate yields exactly one: true, false, or null for unknown.
type node struct {
	eval      func(e *evaluation, current kv.Value) ([]kv.Value, error)
	predicate bool
}

type evaluation struct {
	document, variables kv.Value
	strict              bool
	// lenient makes an item of the wrong shape yield nothing: in lax mode, and after .**.
	lenient bool
	last    int // the last index of the array being subscripted
	items   int
}

// Query returns the items that the path selects. Variables is an object.
func (p *Path) Query(document, variables kv.Value) ([]kv.Value, error) {
	e := evaluation{document: document, variables: variables, strict: p.strict, lenient: !p.strict}
	return p.root.eval(&e, document)
}

// Suppressible reports whether an error is about the data, and so makes a
// predicate unknown, and is ignored by a silent query.
func Suppressible(err error) bool { return strings.HasPrefix(string(sqlerr.CodeOf(err)), "22") }

// NotOneBoolean is the error for a path that is used as a predicate and is not one.
func NotOneBoolean() error {
	return sqlerr.New(sqlerr.SingletonSQLJSONItemRequired, "single boolean result is expected")
}

// misshapen is the outcome of an accessor on an item that it does not fit.
func (e *evaluation) misshapen(code sqlerr.Code, format string, args ...any) ([]kv.Value, error) {
	if e.lenient {
		return nil, nil
	}
	return nil, sqlerr.New(code, format, args...)
}

func (e *evaluation) charge(items int) error {
	if e.items += items; e.items > maxItems {
		return sqlerr.New(sqlerr.ProgramLimitExceeded, "jsonpath evaluation visits more than %d items", maxItems)
	}
	return nil
}

// unwrap replaces each array by its elements, in lax mode.
func (e *evaluation) unwrap(items []kv.Value) []kv.Value {
	if e.strict {
		return items
	}
	var unwrapped []kv.Value
	for _, item := range items {
		if item.Kind() != kv.KindList {
			unwrapped = append(unwrapped, item)
		}
		for element := range item.Elements() {
			unwrapped = append(unwrapped, element)
		}
	}
	return unwrapped
}

func (e *evaluation) operand(n node, current kv.Value) ([]kv.Value, error) {
	items, err := n.eval(e, current)
	return e.unwrap(items), err
}

func one(item kv.Value) ([]kv.Value, error) { return []kv.Value{item}, nil }

func constant(item kv.Value) node {
	return node{eval: func(*evaluation, kv.Value) ([]kv.Value, error) { return one(item) }}
}
