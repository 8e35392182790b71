package builtin

import (
	"slices"
	"strconv"

	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/types/jsontext"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// defineSubscripts defines the functions that a[i], a[l:u] and assignments to
// them become. The container is an array, or jsonb where there is no slice.
// They trust the binder for their arguments' types, so SQL cannot call a name that begins with $.
func defineSubscripts() {
	function("$subscript(any, any...) any hidden", func(call Call) Nary {
		if call.Args[0].Family == types.FamilyJSONB {
			return func(_ *Context, args []datum) (datum, error) { return jsonbFlavor.descend(args[0], stepsOf(args[1:])) }
		}
		return func(_ *Context, args []datum) (datum, error) {
			var buffer [types.MaxDimensions]int
			return args[0].Array().At(appendSubscripts(buffer[:0], args[1:])...), nil
		}
	})
	function("$name_byte(name, int4) char hidden", pure2(nameByte))
	function("$slice(any, any...) any hidden", func(_ *Context, args []datum) (datum, error) {
		return types.NewShapedArray(args[0].Array().Slice(rangesOf(args[1:])...)), nil
	})
	function("$assign(any, any, any...) any nonstrict hidden", func(call Call) Nary {
		if call.Args[0].Family == types.FamilyJSONB {
			return withKnownSubscripts("jsonb", assignInDocument)
		}
		return withKnownSubscripts("array", func(_ *Context, args []datum) (datum, error) {
			changed, err := args[0].Array().Set(args[1], appendSubscripts(nil, args[2:])...)
			return types.NewShapedArray(changed), err
		})
	})
	function("$assign_slice(any, any, any...) any nonstrict hidden",
		withKnownSubscripts("array", func(_ *Context, args []datum) (datum, error) {
			if args[1].IsNull() {
				return args[0], nil
			}
			changed, err := args[0].Array().SetSlice(args[1].Array(), rangesOf(args[2:])...)
			return types.NewShapedArray(changed), err
		}))
}

// nameByte is a subscript of a name, which is 64 bytes counted from 0. The unused ones are zero.
func nameByte(name string, i int) datum {
	const nameSize = 64
	if i < 0 || i >= nameSize {
		return null
	}
	return types.NewText(name[min(i, len(name)):min(i+1, len(name))])
}

func withKnownSubscripts(container string, assign Nary) Nary {
	return func(c *Context, args []datum) (datum, error) {
		if slices.ContainsFunc(args[2:], datum.IsNull) {
			return null, sqlerr.New(sqlerr.NullValueNotAllowed, "%s subscript in assignment must not be null", container)
		}
		return assign(c, args)
	}
}

func appendSubscripts(subscripts []int, args []datum) []int {
	for _, arg := range args {
		subscripts = append(subscripts, int(arg.Int()))
	}
	return subscripts
}

func rangesOf(bounds []datum) []types.Range {
	var ranges []types.Range
	for pair := range slices.Chunk(bounds, 2) {
		ranges = append(ranges, types.Range{Lower: int(pair[0].Int()), Upper: int(pair[1].Int())})
	}
	return ranges
}

// stepsOf returns subscripts of a document as the text that a path holds.
func stepsOf(subscripts []datum) []datum {
	steps := slices.Clone(subscripts)
	for i, step := range steps {
		if step.Kind() == types.KindInt {
			steps[i] = types.NewText(strconv.FormatInt(step.Int(), 10))
		}
	}
	return steps
}

func assignInDocument(_ *Context, args []datum) (datum, error) {
	var root, value kv.Value
	if !args[0].IsNull() {
		root = args[0].JSON()
	}
	if !args[1].IsNull() {
		value = args[1].JSON()
	}
	if len(args) > jsontext.MaxDepth {
		return null, jsontext.TooDeep()
	}
	changed, err := assignAt(root, !args[0].IsNull(), stepsOf(args[2:]), value)
	if err != nil {
		return null, err
	}
	return checkedDocument(changed)
}

// assignAt creates the containers that a path lacks, and pads an array with nulls.
func assignAt(node kv.Value, exists bool, path []datum, value kv.Value) (kv.Value, error) {
	if len(path) == 0 {
		return value, nil
	}
	key := path[0].Text()
	index, isIndex := arrayIndex(key)
	switch {
	case node.Kind() == kv.KindMap, !exists && !isIndex:
		child, found := node.Lookup(key)
		child, err := assignAt(child, found, path[1:], value)
		return kv.Map(append(entriesOf(node), kv.Entry{Key: key, Value: child})...), err
	case exists && node.Kind() != kv.KindList:
		return node, invalidParameter("cannot replace existing key").
			WithDetail("The path assumes key is a composite object, but it is a scalar value.")
	case !isIndex:
		return node, notAnIndex(key)
	case index < -node.Len() || index >= types.MaxArrayElements:
		return node, invalidParameter("path element is out of range: %d", index)
	case index < 0:
		index += node.Len()
	}
	elements := append(slices.Collect(node.Elements()), make([]kv.Value, max(index+1-node.Len(), 0))...)
	var err error
	elements[index], err = assignAt(elements[index], index < node.Len(), path[1:], value)
	return kv.List(elements...), err
}
