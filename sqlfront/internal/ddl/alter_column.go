package ddl

import (
	"slices"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// columnAction returns the code of an ALTER COLUMN, or nil for another action.
func (e *editor) columnAction(command *ast.AlterTableCmd) (phase, func(*catalog.Column) error) {
	switch command.Subtype {
	case ast.AlterTableType_AT_AlterColumnType:
		return typePhase, func(c *catalog.Column) error { return e.planRetyping(c, command.Def.GetColumnDef()) }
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
	if err := e.checkRowTypeUnused(e.table, nil); err != nil {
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
