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

// columnAction returns the code of an ALTER COLUMN, or nil for another action.
func (e *editor) columnAction(command *ast.AlterTableCmd) (phase, func(*catalog.Column) error) {
	switch command.Subtype {
	case ast.AlterTableType_AT_AlterColumnType:
		return typePhase, func(c *catalog.Column) error { return e.alterType(c, command.Def.GetColumnDef()) }
	case ast.AlterTableType_AT_ColumnDefault:
		phase := valuePhase
		if command.Def == nil {
			phase = dropPhase
		}
		return phase, func(c *catalog.Column) error { return e.alterDefault(c, command.Def) }
	case ast.AlterTableType_AT_SetNotNull:
		return valuePhase, e.setNotNull
	case ast.AlterTableType_AT_DropNotNull:
		return dropPhase, e.dropNotNull
	case ast.AlterTableType_AT_AddIdentity:
		return checkPhase, func(c *catalog.Column) error { return e.addIdentity(c, command.Def.GetConstraint()) }
	case ast.AlterTableType_AT_SetIdentity:
		return lastPhase, func(c *catalog.Column) error { return e.setIdentity(c, command.Def.GetList().Items) }
	case ast.AlterTableType_AT_DropIdentity:
		return dropPhase, func(c *catalog.Column) error { return e.dropIdentity(c, command.MissingOk) }
	case ast.AlterTableType_AT_DropExpression:
		return dropPhase, func(c *catalog.Column) error { return e.dropGeneration(c, command.MissingOk) }
	}
	return 0, nil
}

func (e *editor) addColumn(command *ast.AlterTableCmd) error {
	definition := command.Def.GetColumnDef()
	if c := e.table.Column(definition.Colname); c != nil {
		return e.skipping(command.MissingOk, e.columnState(c, sqlerr.DuplicateColumn, "already exists"))
	}
	if err := e.checkRowTypeUnused(); err != nil {
		return err
	}
	d, err := e.declareColumn(definition)
	if err != nil {
		return err
	}
	if err := e.defineValue(d); err != nil {
		return err
	}
	e.postponed = append(e.postponed, e.constraintSteps(d)...)
	return e.fillColumn(e.table.ColumnByID(d.id))
}

// fillColumn gives the existing rows their value in a new column. If that is
// the same for all, it goes in the descriptor and no row is touched.
func (e *editor) fillColumn(c *catalog.Column) error {
	occupied, err := e.hasRows(e.table)
	if !occupied {
		return err
	}
	if c.Generated != nil {
		return e.rewrite(nil, nil)
	}
	value, err := e.initialValue(c)
	if err != nil {
		return err
	}
	constant, isConstant, err := e.evaluate(value, c)
	switch {
	case err != nil:
		return err
	case !isConstant:
		return e.rewrite(map[catalog.ColumnID]*ast.Node{c.ID: value}, nil)
	case constant.IsNull() && c.NotNull:
		return e.containsNulls(c.Name)
	}
	c.Missing = constant
	return nil
}

// initialValue returns a column's default, its domain's, or NULL.
func (e *editor) initialValue(c *catalog.Column) (*ast.Node, error) {
	value := c.Default
	for t := c.Type; value == nil && t.Base != nil; t = t.Base {
		domain, err := e.catalog.Domain(e.ctx, t)
		if err != nil {
			return nil, err
		}
		value = domain.Default
	}
	if value == nil {
		return syntax.ParseExpr("NULL")
	}
	return syntax.ParseExpr(value.SQL)
}

// checkRowTypeUnused refuses a change of shape to a row type that has stored values.
func (e *editor) checkRowTypeUnused() error {
	return e.eachColumnOfType(e.table.RowTypeID, func(table *catalog.Table, c *catalog.Column) error {
		return sqlerr.New(sqlerr.FeatureNotSupported, `cannot alter %s "%s" because column "%s.%s" uses its row type`,
			e.table.Kind, e.table.Name, table.Name, c.Name)
	})
}

func (e *editor) alterDefault(c *catalog.Column, value *ast.Node) error {
	switch {
	case c.Identity != catalog.NotIdentity:
		return e.columnState(c, sqlerr.SyntaxError, "is an identity column")
	case c.Generated != nil:
		return e.columnState(c, sqlerr.SyntaxError, "is a generated column")
	}
	return e.setDefault(c, value)
}

func (e *editor) dropNotNull(c *catalog.Column) error {
	if c.Identity != catalog.NotIdentity {
		return e.columnState(c, sqlerr.SyntaxError, "is an identity column")
	}
	if key := e.table.PrimaryKey(); key != nil && slices.Contains(key.KeyColumns(), c.ID) {
		if e.statement.MySQL != nil {
			return nil // MODIFY restates a column without its key, which keeps it NOT NULL
		}
		return sqlerr.New(sqlerr.InvalidTableDefinition, `column "%s" is in a primary key`, c.Name)
	}
	c.NotNull = false
	return nil
}

func (e *editor) dropGeneration(c *catalog.Column, ifExists bool) error {
	switch {
	case c.Generated != nil:
		c.Generated, c.DefaultID = nil, 0
	case ifExists:
		e.notice(e.columnState(c, sqlerr.SuccessfulCompletion, "is not a stored generated column, skipping"))
	default:
		return e.columnState(c, sqlerr.ObjectNotInPrerequisiteState, "is not a stored generated column")
	}
	return nil
}

func (e *editor) alterType(c *catalog.Column, definition *ast.ColumnDef) error {
	to, collation, err := e.columnType(definition.TypeName, definition.CollClause)
	if err != nil {
		return err
	}
	using := definition.RawDefault
	if err := e.checkRetypable(c, to, using); err != nil {
		return err
	}
	reshape := func() error {
		c.Type, c.Collation, c.DeclaredType, c.OnUpdate = to, collation, "", nil
		if e.statement.MySQL != nil {
			c.Comment = ""
		}
		return e.adaptToType(c)
	}
	if sameStorage(c.Type, to) && (using == nil || isPlainCast(using, c, definition.TypeName)) {
		err = reshape()
	} else {
		if using == nil {
			using = columnReference(c.Name)
		}
		err = e.rewrite(map[catalog.ColumnID]*ast.Node{c.ID: using}, reshape)
		if err == nil {
			err = e.eachForeignKeyOn(c, func(child *editor, key *catalog.ForeignKey, _ *catalog.Table) error {
				if key.NotValid {
					return nil
				}
				return child.validateForeignKey(key)
			})
		}
	}
	if err != nil {
		return err
	}
	return e.applyExtras(c, definition.Fdwoptions)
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
	return e.checkRowTypeUnused()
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
