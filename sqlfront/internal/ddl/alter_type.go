package ddl

import (
	"cmp"
	"slices"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// retyping is one ALTER COLUMN TYPE.
type retyping struct {
	column    *catalog.Column
	to        *types.Type
	collation string
	// using is nil if the stored values stay as they are.
	using  *ast.Node
	extras []*ast.Node
}

// planRetyping checks a change of type, and leaves it for retype.
func (e *editor) planRetyping(c *catalog.Column, definition *ast.ColumnDef) (err error) {
	r := retyping{column: c, using: definition.RawDefault, extras: definition.Fdwoptions}
	if r.to, r.collation, err = e.columnType(definition.TypeName, definition.CollClause); err != nil {
		return err
	}
	if slices.ContainsFunc(e.retypings, func(other retyping) bool { return other.column == c }) {
		return sqlerr.New(sqlerr.FeatureNotSupported, `cannot alter type of column "%s" twice`, c.Name)
	}
	if err := e.checkRetypable(c, r.to, r.using); err != nil {
		return err
	}
	// Even a wider integer gives some expressions other values, such as a shift.
	keepsRows := sameStorage(c.Type, r.to) && (c.Type.Is(r.to) || !isComputedFrom(e.table, c))
	if keepsRows && (r.using == nil || isPlainCast(r.using, c, definition.TypeName)) {
		r.using = nil
	} else if r.using == nil {
		r.using = columnReference(c.Name)
	}
	e.retypings = append(e.retypings, r)
	return nil
}

// retype makes all of a statement's changes of type at once: each USING reads
// the old row, and both sides of a foreign key can change together.
func (e *editor) retype() (err error) {
	values := map[catalog.ColumnID]*ast.Node{}
	for _, r := range e.retypings {
		if r.using != nil {
			values[r.column.ID] = r.using
		}
	}
	if len(values) > 0 {
		err = e.rewrite(values, e.setTypes)
	} else {
		err = e.setTypes()
	}
	if err != nil {
		return err
	}
	return each(e.retypings, func(r retyping) error {
		err := e.eachForeignKeyOn(r.column, func(child *editor, key *catalog.ForeignKey, _ *catalog.Table) error {
			if key.NotValid || r.using == nil {
				return nil
			}
			return child.validateForeignKey(key)
		})
		if err != nil {
			return err
		}
		return e.applyExtras(r.column, r.extras)
	})
}

func (e *editor) setTypes() error {
	for _, r := range e.retypings {
		c := r.column
		c.Type, c.Collation = r.to, r.collation
		if c.DeclaredType = ""; e.statement.MySQL != nil {
			c.Comment, c.OnUpdate = "", nil // MODIFY restates the whole column
		}
	}
	return each(e.retypings, func(r retyping) error { return e.adaptToType(r.column) })
}

func (e *editor) checkRetypable(c *catalog.Column, to *types.Type, using *ast.Node) error {
	if err := checkColumn(e.table, &catalog.Column{Name: c.Name, Type: to}); err != nil {
		return err
	}
	if c.Identity != catalog.NotIdentity && sequenceBits(to) == 0 && (!c.AutoIncrement || to.Family != types.FamilyNumeric) {
		return errIdentityType()
	}
	if cast, found := builtin.FindCast(c.Type, to); using == nil && e.statement.MySQL == nil && (!found || cast.Context == builtin.Explicit) {
		return sqlerr.New(sqlerr.DatatypeMismatch, `column "%s" cannot be cast automatically to type %s`, c.Name, to).
			WithHint(`You might need to specify "USING %s::%s".`, syntax.QuoteIdentifier(c.Name), to.SQL())
	}
	for _, other := range e.table.Columns {
		if other.Generated != nil && slices.Contains(other.Generated.Columns, c.ID) {
			return sqlerr.New(sqlerr.FeatureNotSupported, "cannot alter type of a column used by a generated column").
				WithDetail(`Column "%s" is used by generated column "%s".`, c.Name, other.Name)
		}
	}
	views, err := e.viewsUsing(e.table, c.ID)
	if err != nil {
		return err
	}
	if len(views) > 0 {
		return sqlerr.New(sqlerr.FeatureNotSupported, "cannot alter type of a column used by a view or rule").
			WithDetail(`rule _RETURN on view %s depends on column "%s"`, syntax.QuoteIdentifier(views[0].Name), c.Name)
	}
	return e.checkRowTypeUnused(e.table, nil)
}

// sameStorage reports whether each value of one type is stored and keyed the
// same, and is valid, as a value of the other.
func sameStorage(from, to *types.Type) bool {
	if from.Identical(to) {
		return true
	}
	if from = from.Underlying(); to.Base != nil || from.Family != to.Family || from.CaseInsensitive != to.CaseInsensitive {
		return false
	}
	narrow, wide := from.Modifiers(), to.Modifiers()
	switch {
	case from.Family == types.FamilyInt:
		return from.Length <= to.Length
	case to.Is(types.Text) || to.Is(types.Varchar):
		return len(wide) == 0 || len(narrow) > 0 && narrow[0] <= wide[0]
	case to.Is(types.Numeric):
		return len(wide) == 0 || len(narrow) == 2 && len(wide) == 2 && narrow[0] <= wide[0] && narrow[1] == wide[1]
	}
	return from.Identical(to)
}

// isComputedFrom reports whether one of a table's stored expressions reads a column.
func isComputedFrom(table *catalog.Table, c *catalog.Column) bool {
	return slices.ContainsFunc(catalog.Expressions(table), func(e *catalog.Expression) bool { return slices.Contains(e.Columns, c.ID) })
}

// isPlainCast recognises USING c::type, which migrations add to any change of type.
func isPlainCast(using *ast.Node, c *catalog.Column, to *ast.TypeName) bool {
	cast := using.GetTypeCast()
	return cast != nil && slices.Equal(syntax.Names(cast.Arg.GetColumnRef().GetFields()), []string{c.Name}) &&
		slices.Equal(syntax.Names(cast.TypeName.Names), syntax.Names(to.Names)) &&
		len(cast.TypeName.ArrayBounds) == len(to.ArrayBounds) &&
		slices.EqualFunc(cast.TypeName.Typmods, to.Typmods, func(a, b *ast.Node) bool {
			return a.GetAConst().GetIval().GetIval() == b.GetAConst().GetIval().GetIval()
		})
}

func columnReference(name string) *ast.Node {
	return &ast.Node{Node: &ast.Node_ColumnRef{ColumnRef: &ast.ColumnRef{Fields: stringNodes(name), Location: -1}}}
}

func stringNodes(texts ...string) []*ast.Node {
	nodes := make([]*ast.Node, len(texts))
	for i, text := range texts {
		nodes[i] = &ast.Node{Node: &ast.Node_String_{String_: &ast.String{Sval: text}}}
	}
	return nodes
}

// adaptToType checks and binds again all that involves a column whose type has changed.
func (e *editor) adaptToType(c *catalog.Column) error {
	for _, index := range e.table.Indexes {
		if slices.Contains(index.KeyColumns(), c.ID) {
			if err := checkIndexable(c.Type); err != nil {
				return err
			}
		}
	}
	if err := e.rebindAround(c); err != nil {
		return err
	}
	if c.Identity != catalog.NotIdentity {
		err := change(e.runner, c.Sequences[0], func(s *catalog.Table) error { return e.redefineSequence(s, cmp.Or(sequenceBits(c.Type), 64), nil) })
		if err != nil {
			return err
		}
	}
	return e.eachForeignKeyOn(c, func(child *editor, key *catalog.ForeignKey, parent *catalog.Table) error {
		return checkKeyTypes(key, child.table, parent)
	})
}

// eachForeignKeyOn visits the foreign keys that have a column on either side.
func (e *editor) eachForeignKeyOn(c *catalog.Column, visit func(child *editor, key *catalog.ForeignKey, parent *catalog.Table) error) error {
	for _, key := range e.table.ForeignKeys {
		if key.Parent == e.table.ID || !slices.Contains(key.Columns, c.ID) {
			continue
		}
		parent, err := e.catalog.TableByID(e.ctx, key.Parent)
		if err != nil {
			return err
		}
		if err := visit(e, key, parent); err != nil {
			return err
		}
	}
	return each(e.table.ReferencedBy, func(reference catalog.Reference) (err error) {
		child := e
		if reference.Child != e.table.ID {
			if child, err = e.editTable(reference.Child); err != nil {
				return err
			}
		}
		key := child.table.ForeignKeyByID(reference.ForeignKey)
		if slices.Contains(key.ParentColumns, c.ID) || child == e && slices.Contains(key.Columns, c.ID) {
			return visit(child, key, e.table)
		}
		return nil
	})
}
