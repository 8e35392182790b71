package builtin

import (
	"slices"
	"strconv"
	"strings"

	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/types/jsontext"
)

// flavor is json or jsonb, for the functions that the two share.
type flavor struct {
	name   string
	binary bool
}

var (
	jsonFlavor  = flavor{name: "json"}
	jsonbFlavor = flavor{name: "jsonb", binary: true}
)

// member is an array's element or an object's member, with a value of the container's flavor.
type member struct {
	key   string
	value datum
}

func (f flavor) kind(d datum) kv.Kind {
	if f.binary {
		return d.JSON().Kind()
	}
	return jsontext.KindOf(d.Text())
}

func (f flavor) members(d datum) ([]member, error) {
	var members []member
	if f.binary {
		for element := range d.JSON().Elements() {
			members = append(members, member{value: types.NewJSON(element)})
		}
		for key, value := range d.JSON().Entries() {
			members = append(members, member{key, types.NewJSON(value)})
		}
		return members, nil
	}
	written, err := jsontext.Members(d.Text())
	for _, m := range written {
		members = append(members, member{m.Key, types.NewText(m.Text)})
	}
	return members, err
}

// field returns an object's last member with a key, or NULL.
func (f flavor) field(object datum, key string) (datum, error) {
	if f.binary {
		if value, found := object.JSON().Lookup(key); found {
			return types.NewJSON(value), nil
		}
	}
	if f.binary || f.kind(object) != kv.KindMap {
		return null, nil
	}
	members, err := f.members(object)
	for _, m := range slices.Backward(members) {
		if m.key == key {
			return m.value, err
		}
	}
	return null, err
}

// element returns an array's element, counted from its end if index is negative, or NULL.
func (f flavor) element(array datum, index int) (datum, error) {
	if f.kind(array) != kv.KindList {
		return null, nil
	}
	if f.binary {
		return elementOfList(array.JSON(), index), nil
	}
	members, err := f.members(array)
	if index < 0 {
		index += len(members)
	}
	if index < 0 || index >= len(members) {
		return null, err
	}
	return members[index].value, err
}

func elementOfList(list kv.Value, index int) datum {
	if index < 0 {
		index += list.Len()
	}
	for element := range list.Elements() {
		if index == 0 {
			return types.NewJSON(element)
		}
		index--
	}
	return null
}

func arrayIndex(step string) (int, bool) {
	index, err := strconv.ParseInt(strings.TrimLeft(step, types.Whitespace), 10, 32)
	return int(index), err == nil
}

// descend follows a path of keys and positions.
func (f flavor) descend(d datum, path []datum) (datum, error) {
	for _, step := range path {
		var err error
		if index, isIndex := arrayIndex(step.Text()); isIndex && f.kind(d) == kv.KindList {
			d, err = f.element(d, index)
		} else {
			d, err = f.field(d, step.Text())
		}
		if err != nil || d.IsNull() || step.IsNull() {
			return null, err
		}
	}
	return d, nil
}

// unquote is the last step of ->>: a string loses its quotes, and null becomes NULL.
func (f flavor) unquote(d datum, err error) (datum, error) {
	switch {
	case err != nil || d.IsNull() || f.kind(d) == kv.KindNull:
		return null, err
	case f.binary && f.kind(d) == kv.KindString:
		return types.NewText(d.JSON().Text()), nil
	case f.binary:
		return types.NewBytes(d.JSON().AppendJSON(nil)), nil
	case f.kind(d) == kv.KindString:
		decoded, err := jsontext.Parse(d.Text())
		return types.NewText(decoded.Text()), err
	}
	return d, nil
}

// spell puts the flavor's name in place of each J.
func (f flavor) spell(signature string) string { return strings.ReplaceAll(signature, "J", f.name) }

func (f flavor) defineQueries() {
	keep := func(d datum, err error) (datum, error) { return d, err }
	f.defineAccessors(">", "", f.name, keep)
	f.defineAccessors(">>", "_text", "text", f.unquote)
	function(f.spell("J_typeof(J) text"), pure1(func(d datum) string { return jsontext.KindName(f.kind(d)) }))
	function(f.spell("J_array_length(J) int4"), try1(func(d datum) (int, error) {
		if f.binary && f.kind(d) == kv.KindList {
			return d.JSON().Len(), nil
		}
		members, err := f.membersOf(d, kv.KindList, "get array length of")
		return len(members), err
	}))
	generator(f.spell("J_object_keys(J) text"), f.eachMember(kv.KindMap, f.spell("call J_object_keys on"),
		func(m member) (datum, error) { return types.NewText(m.key), nil }))
}

// defineAccessors defines the operators and functions that return either JSON or text.
func (f flavor) defineAccessors(arrow, suffix, result string, finish func(datum, error) (datum, error)) {
	namedOperator("-"+arrow, f.name+"_object_field"+suffix, f.spell("(J, text) "+result),
		try2(func(d datum, key string) (datum, error) { return finish(f.field(d, key)) }))
	namedOperator("-"+arrow, f.name+"_array_element"+suffix, f.spell("(J, int4) "+result), try2(func(d datum, index int) (datum, error) {
		if f.binary && !isContainer(d.JSON()) { // PostgreSQL stores a scalar as an array of one, and here it shows
			d = types.NewJSON(kv.List(d.JSON()))
		}
		return finish(f.element(d, index))
	}))
	operator(f.spell("#"+arrow+"(J, text[]) "+result), try2(func(d, path datum) (datum, error) {
		return finish(f.descend(d, path.Array().Elements))
	}))
	function(f.spell("J_extract_path"+suffix+"(J, text...) "+result), func(_ *Context, args []datum) (datum, error) {
		return finish(f.descend(args[0], args[1:]))
	})
	generator(f.spell("J_array_elements"+suffix+"(J) "+result), f.eachMember(kv.KindList, "extract elements from",
		func(m member) (datum, error) { return finish(m.value, nil) })).ResultName = "value"
	generator(f.spell("J_each"+suffix+"(J) record<key:text,value:"+result+">"), f.eachMember(kv.KindMap, "deconstruct",
		func(m member) (datum, error) {
			value, err := finish(m.value, nil)
			return types.NewRow([]datum{types.NewText(m.key), value}), err
		}))
}

// membersOf is members for a value that must be of one kind.
func (f flavor) membersOf(d datum, kind kv.Kind, action string) ([]member, error) {
	switch actual := f.kind(d); actual {
	case kind:
		return f.members(d)
	case kv.KindList, kv.KindMap:
		return nil, invalidParameter("cannot %s an %s", action, jsontext.KindName(actual))
	}
	return nil, invalidParameter("cannot %s a scalar", action)
}

func (f flavor) eachMember(kind kv.Kind, action string, row func(member) (datum, error)) Generator {
	return func(_ *Context, args []datum) (Rows, error) { return f.memberRows(args[0], kind, action, row) }
}

func (f flavor) memberRows(d datum, kind kv.Kind, action string, row func(member) (datum, error)) (Rows, error) {
	members, err := f.membersOf(d, kind, action)
	return func() (datum, bool, error) {
		if len(members) == 0 {
			return null, false, nil
		}
		value, err := row(members[0])
		members = members[1:]
		return value, err == nil, err
	}, err
}

func defineDocumentTests() {
	contains := pure2(func(a, b kv.Value) bool {
		if a.Kind() == kv.KindList && b.Kind() != kv.KindList && b.Kind() != kv.KindMap {
			b = kv.List(b) // at the top only, an array contains a bare scalar
		}
		return documentContains(a, b)
	})
	namedOperator("@>", "jsonb_contains", "(jsonb, jsonb) bool", contains)
	namedOperator("<@", "jsonb_contained", "(jsonb, jsonb) bool", swapped(contains))
	anyKey := func(document kv.Value, keys datum, present bool) bool {
		return slices.ContainsFunc(keys.Array().Elements, func(key datum) bool {
			return !key.IsNull() && hasKey(document, key.Text()) == present
		})
	}
	namedOperator("?", "jsonb_exists", "(jsonb, text) bool", pure2(hasKey))
	namedOperator("?|", "jsonb_exists_any", "(jsonb, text[]) bool", pure2(func(d kv.Value, keys datum) bool { return anyKey(d, keys, true) }))
	namedOperator("?&", "jsonb_exists_all", "(jsonb, text[]) bool", pure2(func(d kv.Value, keys datum) bool { return !anyKey(d, keys, false) }))
}

func hasKey(document kv.Value, key string) bool {
	_, found := document.Lookup(key)
	return found || kv.Equal(document, kv.String(key)) || listContains(document, kv.String(key))
}

func listContains(list, sought kv.Value) bool {
	for element := range list.Elements() {
		if documentContains(element, sought) {
			return true
		}
	}
	return false
}

func documentContains(whole, part kv.Value) bool {
	if whole.Kind() != part.Kind() || whole.Kind() != kv.KindList && whole.Kind() != kv.KindMap {
		return kv.Equal(whole, part)
	}
	for element := range part.Elements() {
		if !listContains(whole, element) {
			return false
		}
	}
	for key, sought := range part.Entries() {
		if value, found := whole.Lookup(key); !found || !documentContains(value, sought) {
			return false
		}
	}
	return true
}
