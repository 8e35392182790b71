package bind

import (
	"slices"
	"strconv"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// array binds ARRAY[…]. Under a cast, to is its type, and each element is cast.
func (b *binder) array(n *ast.A_ArrayExpr, to *types.Type) plan.Expr {
	elements := make([]plan.Expr, len(n.Elements))
	for i, node := range n.Elements {
		if inner := node.GetAArrayExpr(); inner != nil {
			elements[i] = b.array(inner, to)
		} else {
			elements[i] = b.expr(node)
		}
	}
	nested := slices.ContainsFunc(elements, func(e plan.Expr) bool { return e.ResultType().IsArray() })
	// A cast to record[] leaves the rows their shape, without which they could not be read.
	if to != nil && (len(elements) == 0 || !to.Element.Is(types.Record)) {
		each := to.Element
		if nested {
			each = to
		}
		for i, element := range elements {
			elements[i] = b.convert(element, each, builtin.Explicit)
		}
		return &plan.Array{Elements: elements, Nested: nested, Type: types.ArrayOf(to.Element)}
	}
	if len(elements) == 0 {
		b.raise(n.Location, sqlerr.New(sqlerr.IndeterminateDatatype, "cannot determine type of empty array").
			WithHint("Explicitly cast to the desired type, for example ARRAY[]::integer[]."))
	}
	elements, t := b.unify("ARRAY", elements)
	if nested {
		t = t.Element
	}
	return &plan.Array{Elements: elements, Nested: nested, Type: b.arrayOf(t, n.Location)}
}

func (b *binder) arrayOf(element *types.Type, at int32) *types.Type {
	array := types.ArrayOf(element)
	if array.OID == 0 {
		b.fail(at, sqlerr.UndefinedObject, "could not find array type for data type %s", element)
	}
	return array
}

func (b *binder) row(n *ast.RowExpr) plan.Expr {
	row := &plan.Row{}
	fields := []types.Field{}
	for _, node := range n.Args {
		for _, target := range b.expand(node) {
			row.Fields = append(row.Fields, target.Expr)
			fields = append(fields, types.Field{Name: "f" + strconv.Itoa(len(fields)+1), Type: target.Expr.ResultType()})
		}
	}
	if len(fields) > maxTargets {
		b.fail(n.Location, sqlerr.TooManyColumns, "ROW expressions can have at most %d entries", maxTargets)
	}
	row.Type = types.RecordOf(fields)
	return row
}

// indirect applies a path of field names and subscripts to a value.
func (b *binder) indirect(value plan.Expr, path []*ast.Node) plan.Expr {
	for len(path) > 0 {
		if subscripts := leadingSubscripts(path); subscripts != nil {
			value, path = b.subscript(value, subscripts), path[len(subscripts):]
			continue
		}
		if path[0].GetAStar() != nil {
			b.refuse(b.locate(value), `row expansion via "*" in this place`)
		}
		value, path = b.field(value, b.fieldIndex(value, path[0].GetString_().Sval)), path[1:]
	}
	return value
}

func leadingSubscripts(path []*ast.Node) (subscripts []*ast.A_Indices) {
	for _, step := range path {
		if step.GetAIndices() == nil {
			break
		}
		subscripts = append(subscripts, step.GetAIndices())
	}
	return subscripts
}

func (b *binder) fieldsOf(row plan.Expr) []types.Field {
	t := row.ResultType()
	if t.Family != types.FamilyRow {
		b.fail(b.locate(row), sqlerr.WrongObjectType, "type %s is not composite", t)
	}
	if t.Fields == nil {
		b.fail(b.locate(row), sqlerr.WrongObjectType, "record type has not been registered")
	}
	return t.Fields
}

func (b *binder) fieldIndex(row plan.Expr, name string) int {
	t := row.ResultType()
	index := slices.IndexFunc(t.Fields, func(field types.Field) bool { return field.Name == name })
	switch {
	case index >= 0:
	case t.Family != types.FamilyRow:
		b.fail(b.locate(row), sqlerr.WrongObjectType, "column notation .%s applied to type %s, which is not a composite type", name, t)
	case t.Is(types.Record):
		b.fail(b.locate(row), sqlerr.UndefinedColumn, `could not identify column "%s" in record data type`, name)
	default:
		b.fail(b.locate(row), sqlerr.UndefinedColumn, `column "%s" not found in data type %s`, name, t)
	}
	return index
}

func (b *binder) field(row plan.Expr, index int) plan.Expr {
	if e := b.infoOf(row).entry; e != nil && e.row == row {
		return b.valueOf(e, index)
	}
	return &plan.Field{Arg: row, Index: index, Type: row.ResultType().Fields[index].Type}
}

func (b *binder) subscript(container plan.Expr, subscripts []*ast.A_Indices) plan.Expr {
	if container.ResultType().Is(types.Name) && len(subscripts) == 1 && !subscripts[0].IsSlice {
		return hiddenCall("$name_byte", types.Char, []plan.Expr{container, b.arrayIndex(subscripts[0].Uidx, 0)})
	}
	indexes, slice, result := b.subscripts(container, subscripts)
	name := "$subscript"
	if slice {
		name = "$slice"
	}
	return hiddenCall(name, result, append([]plan.Expr{container}, indexes...))
}

// hiddenCall calls a function that checks nothing of its arguments' types, and that SQL therefore cannot name.
func hiddenCall(name string, result *types.Type, args []plan.Expr) plan.Expr {
	return &plan.Call{Function: builtin.Functions(name)[0], Args: args, Type: result}
}

// subscripts binds the indexes into an array or a document, which are pairs of
// bounds if they take a slice, and gives the type of what they select.
func (b *binder) subscripts(container plan.Expr, subscripts []*ast.A_Indices) (indexes []plan.Expr, slice bool, selected *types.Type) {
	t := container.ResultType().Underlying()
	slice = slices.ContainsFunc(subscripts, func(s *ast.A_Indices) bool { return s.IsSlice })
	switch {
	case t.Family == types.FamilyJSONB && slice:
		b.fail(b.locate(container), sqlerr.DatatypeMismatch, "jsonb subscript does not support slices")
	case t.Family == types.FamilyJSONB:
		for _, s := range subscripts {
			indexes = append(indexes, b.documentIndex(b.typed(b.expr(s.Uidx))))
		}
		return indexes, false, t
	case !t.IsArray():
		b.fail(b.locate(container), sqlerr.DatatypeMismatch, "cannot subscript type %s because it does not support subscripting", t)
	case len(subscripts) > types.MaxDimensions:
		b.fail(nowhere, sqlerr.ProgramLimitExceeded, "number of array dimensions (%d) exceeds the maximum allowed (%d)", len(subscripts), types.MaxDimensions)
	}
	for _, s := range subscripts {
		if s.IsSlice {
			indexes = append(indexes, b.arrayIndex(s.Lidx, types.Unbounded.Lower))
		} else if slice {
			indexes = append(indexes, intConst(1, types.Int4))
		}
		indexes = append(indexes, b.arrayIndex(s.Uidx, types.Unbounded.Upper))
	}
	if slice {
		return indexes, true, types.ArrayOf(t.Element)
	}
	return indexes, false, t.Element
}

func (b *binder) arrayIndex(node *ast.Node, omitted int) plan.Expr {
	if node == nil {
		return intConst(int64(omitted), types.Int8)
	}
	index := b.coerce(b.expr(node), types.Int4, builtin.Assignment)
	if index == nil {
		b.fail(location(node), sqlerr.DatatypeMismatch, "array subscript must have type integer")
	}
	return index
}

func (b *binder) documentIndex(index plan.Expr) plan.Expr {
	for _, t := range []*types.Type{types.Int4, types.Text} {
		if converted := b.coerce(index, t, builtin.Implicit); converted != nil {
			return converted
		}
	}
	b.raise(b.locate(index), sqlerr.New(sqlerr.DatatypeMismatch, "subscript type %s is not supported", index.ResultType()).
		WithHint("jsonb subscript must be coercible to either integer or text."))
	return nil
}

// assignInto returns whole with the part at path replaced by value, as
// SET column[1].field = value asks. With an empty path it converts value.
func (b *binder) assignInto(whole plan.Expr, column string, path []*ast.Node, value plan.Expr) plan.Expr {
	t := whole.ResultType()
	if len(path) == 0 {
		return b.assign(value, column, t, "expression")
	}
	changed := b.reusing(whole, func(whole plan.Expr) plan.Expr {
		subscripts := leadingSubscripts(path)
		if subscripts == nil {
			return b.assignField(whole, path, value)
		}
		indexes, slice, selected := b.subscripts(whole, subscripts)
		name, part := "$assign", plan.Expr(null(selected))
		if slice {
			name = "$assign_slice"
		}
		if len(path) > len(subscripts) {
			part = b.subscript(whole, subscripts)
		}
		part = b.assignInto(part, column, path[len(subscripts):], value)
		return hiddenCall(name, t.Underlying(), append([]plan.Expr{whole, part}, indexes...))
	})
	return b.convert(changed, t, builtin.Assignment)
}

func (b *binder) assignField(row plan.Expr, path []*ast.Node, value plan.Expr) plan.Expr {
	name := path[0].GetString_().GetSval()
	index := b.fieldIndex(row, name)
	changed := &plan.Row{Type: row.ResultType().Underlying()}
	for i := range changed.Type.Fields {
		changed.Fields = append(changed.Fields, b.field(row, i))
	}
	changed.Fields[index] = b.assignInto(changed.Fields[index], name, path[1:], value)
	return changed
}
