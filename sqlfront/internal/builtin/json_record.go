package builtin

import (
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// defineRecords defines the functions that turn objects into rows. Those named
// populate take a row first, which gives the type and fills in for absent keys.
func (f flavor) defineRecords() {
	function(f.spell("J_to_record(J) record stable unchecked"), f.toRecord)
	function(f.spell("J_populate_record(anyelement, J) anyelement nonstrict stable unchecked"), f.toRecord)
	typedGenerator(f.spell("J_to_recordset(J) record nonstrict stable unchecked"), f.toRecords)
	typedGenerator(f.spell("J_populate_recordset(anyelement, J) anyelement nonstrict stable unchecked"), f.toRecords)
}

func baseAndDocument(args []datum) (base, document datum) {
	if len(args) == 1 {
		return null, args[0]
	}
	return args[0], args[1]
}

func (f flavor) toRecord(call Call) Nary {
	return func(c *Context, args []datum) (datum, error) {
		base, object := baseAndDocument(args)
		if object.IsNull() {
			return base, nil
		}
		return f.populateRow(c, call.Result, base, object)
	}
}

func (f flavor) toRecords(call Call) Generator {
	return func(c *Context, args []datum) (Rows, error) {
		base, array := baseAndDocument(args)
		if array.IsNull() {
			return RowsOf(nil), nil
		}
		return f.memberRows(array, kv.KindList, "build a record set from", func(m member) (datum, error) {
			return f.populateRow(c, call.Result, base, m.value)
		})
	}
}

func (f flavor) populateRow(c *Context, t *types.Type, base, object datum) (datum, error) {
	if t.Fields == nil {
		return null, sqlerr.New(sqlerr.FeatureNotSupported, "could not determine row type for result").
			WithHint("Provide a non-null record argument, or call the function in the FROM clause using a column definition list.")
	}
	members, err := f.membersOf(object, kv.KindMap, "build a record from")
	if err != nil {
		return null, err
	}
	values := make(map[string]datum, len(members))
	for _, m := range members {
		values[m.key] = m.value
	}
	row := make([]datum, len(t.Fields))
	copy(row, base.Row())
	for i, field := range t.Fields {
		if value, found := values[field.Name]; found {
			if row[i], err = f.populate(c, field.Type, row[i], value); err != nil {
				return null, err
			}
		}
	}
	return types.NewRow(row), nil
}

// populate converts a JSON value to any type.
func (f flavor) populate(c *Context, t *types.Type, base, value datum) (datum, error) {
	switch kind := f.kind(value); {
	case kind == kv.KindNull:
		return null, nil
	case t.Family == types.FamilyJSON || t.Family == types.FamilyJSONB:
		return t.Parse(c.env(), typeNamed(f.name).Format(nil, value))
	case t.Family == types.FamilyRow && kind != kv.KindString:
		return f.populateRow(c, t, base, value)
	case t.IsArray() && kind == kv.KindList:
		return f.populateArray(c, t, value)
	}
	text, err := f.unquote(value, nil)
	if err != nil {
		return null, err
	}
	return t.Parse(c.env(), text.Text())
}

func (f flavor) populateArray(c *Context, t *types.Type, array datum) (datum, error) {
	members, err := f.members(array)
	if err != nil {
		return null, err
	}
	nested := len(members) > 0 && f.kind(members[0].value) == kv.KindList
	elements := make([]datum, len(members))
	for i, m := range members {
		if nested {
			elements[i], err = f.populate(c, t, null, m.value)
		} else {
			elements[i], err = f.populate(c, t.Element, null, m.value)
		}
		if err != nil {
			return null, err
		}
	}
	if nested {
		return types.StackArrays(elements)
	}
	return checkedArray(elements)
}
