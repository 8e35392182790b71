package builtin

import (
	"slices"
	"strconv"

	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/memory"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/types/datetime"
	"github.com/warpsql/warpsql/sqlfront/internal/types/jsontext"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Both flavors are built as text, spaced as PostgreSQL spaces json. For jsonb that text is then parsed.

func defineJSON() {
	for _, f := range []flavor{jsonFlavor, jsonbFlavor} {
		f.defineQueries()
		f.defineBuilders()
		f.defineRecords()
	}
	defineDocumentTests()
	defineDocumentEdits()
	defineJSONPaths()
	for _, opening := range []string{"row_to_json(record", "array_to_json(anyarray"} {
		defineWithOptional(opening, ") json stable", jsonFlavor.convert, "bool")
	}
}

func (f flavor) defineBuilders() {
	function(f.spell("to_J(anyelement) J stable"), f.convert)
	for _, arguments := range []string{"()", "(any...)"} {
		function(f.spell("J_build_array"+arguments+" J nonstrict stable"), f.buildArray)
		function(f.spell("J_build_object"+arguments+" J nonstrict stable"), f.buildObject)
	}
	function(f.spell("J_object(text[]) J"), try1(f.objectOfPairs))
	function(f.spell("J_object(text[], text[]) J"), try2(f.objectOfColumns))
	function(f.spell("J_strip_nulls(J) J"), try1(func(d datum) (datum, error) {
		text, err := f.appendWithoutNulls(nil, d)
		if err != nil {
			return null, err
		}
		return f.finish(text)
	}))
	aggregate(f.spell("J_agg(anyelement) J stable"), func(call Call) Accumulator { return &jsonAggregate{flavor: f, argTypes: call.Args} })
	aggregate(f.spell("J_object_agg(any, any) J stable"), func(call Call) Accumulator { return &jsonAggregate{flavor: f, argTypes: call.Args} })
}

// finish takes over text.
func (f flavor) finish(text []byte) (datum, error) {
	d, err := checkedBytes(text)
	if err != nil || !f.binary {
		return d, err
	}
	return types.JSONResult(jsontext.Parse(d.Text()))
}

func appendJSONString(buffer []byte, text string) []byte { return kv.String(text).AppendJSON(buffer) }

// jsonWriter appends SQL values as JSON. The members of the outermost row or array are joined by comma.
type jsonWriter struct {
	env   *types.Env
	comma string
}

func newJSONWriter(c *Context) jsonWriter { return jsonWriter{env: c.env(), comma: ","} }

func (w jsonWriter) append(buffer []byte, t *types.Type, d datum) []byte {
	if d.IsNull() || len(buffer) > types.MaxValueSize {
		return append(buffer, "null"...)
	}
	switch t.Family {
	case types.FamilyBool:
		return strconv.AppendBool(buffer, d.Bool())
	case types.FamilyInt, types.FamilyJSON, types.FamilyJSONB:
		return t.AppendText(w.env, buffer, d)
	case types.FamilyFloat, types.FamilyNumeric:
		if text := t.Format(w.env, d); jsontext.IsNumber(text) {
			return append(buffer, text...)
		}
	case types.FamilyTimestamp:
		return append(datetime.AppendTimestamp(append(buffer, '"'), d.Int(), nil, true), '"')
	case types.FamilyTimestampTZ:
		return append(datetime.AppendTimestamp(append(buffer, '"'), d.Int(), w.env.Zone(), true), '"')
	case types.FamilyArray:
		return w.appendArray(buffer, t.Element, d.Array())
	case types.FamilyRow:
		return w.appendRow(buffer, t, d.Row())
	}
	return appendJSONString(buffer, t.Format(w.env, d))
}

func (w jsonWriter) nested() jsonWriter { return jsonWriter{env: w.env, comma: ","} }

func (w jsonWriter) appendArray(buffer []byte, element *types.Type, a types.Array) []byte {
	buffer = append(buffer, '[')
	separator := ""
	if len(a.Dimensions) > 1 {
		for _, subarray := range a.Subarrays() {
			buffer, separator = w.nested().appendArray(append(buffer, separator...), element, subarray), w.comma
		}
	} else {
		for _, value := range a.Elements {
			buffer, separator = w.nested().append(append(buffer, separator...), element, value), w.comma
		}
	}
	return append(buffer, ']')
}

func (w jsonWriter) appendRow(buffer []byte, t *types.Type, values []datum) []byte {
	buffer = append(buffer, '{')
	separator := ""
	for i, value := range values {
		field := t.FieldAt(i, value)
		buffer = append(appendJSONString(append(buffer, separator...), field.Name), ':')
		buffer, separator = w.nested().append(buffer, field.Type, value), w.comma
	}
	return append(buffer, '}')
}

// appendPair appends "key" : value.
func (w jsonWriter) appendPair(buffer []byte, pairTypes []*types.Type, pair []datum) ([]byte, error) {
	switch family := pairTypes[0].Family; {
	case pair[0].IsNull():
		return nil, invalidParameter("key must not be null")
	case family == types.FamilyArray || family == types.FamilyRow || family == types.FamilyJSON || family == types.FamilyJSONB:
		return nil, invalidParameter("key value must be scalar, not array, composite, or json")
	}
	start := len(buffer)
	if buffer = w.append(buffer, pairTypes[0], pair[0]); buffer[start] != '"' {
		buffer = append(slices.Insert(buffer, start, '"'), '"')
	}
	return w.append(append(buffer, " : "...), pairTypes[1], pair[1]), nil
}

// convert is to_json. A second argument asks for line breaks.
func (f flavor) convert(call Call) Nary {
	return func(c *Context, args []datum) (datum, error) {
		w := newJSONWriter(c)
		if optional(args, 1, null).Bool() {
			w.comma = ",\n "
		}
		return f.finish(w.append(nil, call.Args[0], args[0]))
	}
}

func (f flavor) buildArray(call Call) Nary {
	return func(c *Context, args []datum) (datum, error) {
		text, separator := []byte("["), ""
		for i, arg := range args {
			text, separator = newJSONWriter(c).append(append(text, separator...), call.Args[i], arg), ", "
		}
		return f.finish(append(text, ']'))
	}
}

func (f flavor) buildObject(call Call) Nary {
	return func(c *Context, args []datum) (datum, error) {
		if len(args)%2 != 0 {
			return null, invalidParameter("argument list must have even number of elements").
				WithHint("The arguments of %s_build_object() must consist of alternating keys and values.", f.name)
		}
		text, separator := []byte("{"), ""
		for i := 0; i < len(args); i, separator = i+2, ", " {
			var err error
			if text, err = newJSONWriter(c).appendPair(append(text, separator...), call.Args[i:], args[i:]); err != nil {
				return null, err
			}
		}
		return f.finish(append(text, '}'))
	}
}

func (f flavor) objectOfPairs(pairs datum) (datum, error) {
	a := pairs.Array()
	if len(a.Elements)%2 != 0 || len(a.Dimensions) > 2 || len(a.Dimensions) == 2 && a.Dimensions[1].Length != 2 {
		return null, sqlerr.New(sqlerr.ArraySubscriptError, "array must have even number of elements, or two columns")
	}
	for pair := range slices.Chunk(a.Elements, 2) {
		if pair[0].IsNull() {
			return null, sqlerr.New(sqlerr.NullValueNotAllowed, "null value not allowed for object key")
		}
	}
	return f.buildObject(Call{Args: slices.Repeat([]*types.Type{types.Text}, len(a.Elements))})(nil, a.Elements)
}

func (f flavor) objectOfColumns(keys, values datum) (datum, error) {
	if len(keys.Array().Elements) != len(values.Array().Elements) {
		return null, sqlerr.New(sqlerr.ArraySubscriptError, "mismatched array dimensions")
	}
	var pairs []datum
	for i, key := range keys.Array().Elements {
		pairs = append(pairs, key, values.Array().Elements[i])
	}
	return f.objectOfPairs(types.NewArray(pairs))
}

func (f flavor) appendWithoutNulls(buffer []byte, d datum) ([]byte, error) {
	kind, brackets := f.kind(d), "[]"
	if kind == kv.KindMap {
		brackets = "{}"
	} else if kind != kv.KindList {
		return typeNamed(f.name).AppendText(nil, buffer, d), nil
	}
	members, err := f.members(d)
	buffer = append(buffer, brackets[0])
	separator := ""
	for _, m := range members {
		if err != nil || kind == kv.KindMap && f.kind(m.value) == kv.KindNull {
			continue
		}
		if buffer, separator = append(buffer, separator...), ","; kind == kv.KindMap {
			buffer = append(appendJSONString(buffer, m.key), ':')
		}
		buffer, err = f.appendWithoutNulls(buffer, m.value)
	}
	return append(buffer, brackets[1]), err
}

// jsonAggregate builds an array from one argument, or an object from two.
type jsonAggregate struct {
	flavor
	argTypes []*types.Type
	text     []byte
}

func (a *jsonAggregate) Add(c *Context, args []datum) (err error) {
	if len(a.text) > 0 {
		const usualItem = 4 << 10
		a.text = append(memory.Grow(a.text, min(len(a.text), usualItem)), ", "...)
	}
	if len(args) == 2 {
		if a.text, err = newJSONWriter(c).appendPair(a.text, a.argTypes, args); err != nil {
			return err
		}
		return types.CheckSize(len(a.text))
	}
	if kind := args[0].Kind(); len(a.text) > 0 && (kind == types.KindRow || kind == types.KindArray) {
		a.text = append(a.text, "\n "...)
	}
	a.text = newJSONWriter(c).append(a.text, a.argTypes[0], args[0])
	return types.CheckSize(len(a.text))
}

func (a *jsonAggregate) Result(*Context) (datum, error) {
	switch {
	case len(a.text) == 0:
		return null, nil
	case len(a.argTypes) == 2:
		return a.finish(slices.Concat([]byte("{ "), a.text, []byte(" }")))
	}
	return a.finish(slices.Concat([]byte("["), a.text, []byte("]")))
}
