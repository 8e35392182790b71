package ddl

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

var actions = map[string]catalog.Action{"r": catalog.Restrict, "c": catalog.Cascade, "n": catalog.SetNull, "d": catalog.SetDefault}

func (e *editor) addForeignKey(c *ast.Constraint) error {
	parent, err := e.editParent(c.Pktable)
	if err != nil {
		return err
	}
	key := &catalog.ForeignKey{
		ID:        e.newID(),
		Parent:    parent.ID,
		MatchFull: c.FkMatchtype == "f",
		OnUpdate:  actions[c.FkUpdAction],
		OnDelete:  actions[c.FkDelAction],
		Deferral:  catalog.Deferral{Deferrable: c.Deferrable, InitiallyDeferred: c.Initdeferred},
		NotValid:  c.SkipValidation && !e.fresh,
	}
	if key.Name, err = e.constraintName(e.table, c.Conname, syntax.Names(c.FkAttrs), "fkey"); err != nil {
		return err
	}
	if err := e.pairColumns(key, parent, c); err != nil {
		return err
	}
	if err := checkKeyTypes(key, e.table, parent); err != nil {
		return err
	}
	if err := e.checkActions(key); err != nil {
		return err
	}
	e.table.ForeignKeys = append(e.table.ForeignKeys, key)
	parent.ReferencedBy = append(parent.ReferencedBy, catalog.Reference{Child: e.table.ID, ForeignKey: key.ID})
	if err := e.put(parent); err != nil || key.NotValid {
		return err
	}
	return e.validateForeignKey(key)
}

// editParent returns a copy of the table that a foreign key refers to.
func (e *editor) editParent(name *ast.RangeVar) (*catalog.Table, error) {
	parent, err := e.tableFor(name, catalog.References)
	switch {
	case err != nil:
		return nil, err
	case parent.Temporary && !e.table.Temporary:
		return nil, sqlerr.New(sqlerr.InvalidTableDefinition, "constraints on permanent tables may reference only permanent tables")
	case !parent.Temporary && e.table.Temporary:
		return nil, sqlerr.New(sqlerr.InvalidTableDefinition, "constraints on temporary tables may reference only temporary tables")
	case parent.ID == e.table.ID:
		return e.table, nil
	}
	return edit[*catalog.Table](e.runner, parent.ID)
}

func (e *editor) pairColumns(key *catalog.ForeignKey, parent *catalog.Table, c *ast.Constraint) (err error) {
	const complaint = `column "%s" referenced in foreign key constraint does not exist`
	if key.Columns, err = columnIDs(e.table, c.FkAttrs, complaint); err != nil {
		return err
	}
	if key.OnDeleteColumns, err = columnIDs(e.table, c.FkDelSetCols, complaint); err != nil {
		return err
	}
	if key.ParentColumns, err = columnIDs(parent, c.PkAttrs, complaint); err != nil {
		return err
	}
	index, err := referencedIndex(parent, key.ParentColumns)
	if err != nil {
		return err
	}
	if key.ParentIndex = index.ID; len(key.ParentColumns) == 0 {
		key.ParentColumns = index.KeyColumns()
	}
	if len(key.Columns) != len(key.ParentColumns) {
		return sqlerr.New(sqlerr.InvalidForeignKey, "number of referencing and referenced columns for foreign key disagree")
	}
	return nil
}

// referencedIndex finds the unique index on the columns; for none, the primary key.
func referencedIndex(parent *catalog.Table, columns []catalog.ColumnID) (*catalog.Index, error) {
	if len(columns) == 0 {
		switch index := parent.PrimaryKey(); {
		case index == nil:
			return nil, sqlerr.New(sqlerr.UndefinedObject, `there is no primary key for referenced table "%s"`, parent.Name)
		case index.Deferrable:
			return nil, sqlerr.New(sqlerr.ObjectNotInPrerequisiteState, `cannot use a deferrable primary key for referenced table "%s"`, parent.Name)
		default:
			return index, nil
		}
	}
	wanted := slices.Sorted(slices.Values(columns))
	failure := sqlerr.New(sqlerr.InvalidForeignKey, `there is no unique constraint matching given keys for referenced table "%s"`, parent.Name)
	for _, index := range parent.Indexes {
		if !index.Unique || index.Predicate != nil || !slices.Equal(wanted, slices.Sorted(slices.Values(index.KeyColumns()))) {
			continue
		}
		if !index.Deferrable {
			return index, nil
		}
		failure = sqlerr.New(sqlerr.ObjectNotInPrerequisiteState, `cannot use a deferrable unique constraint for referenced table "%s"`, parent.Name)
	}
	return nil, failure
}

func checkKeyTypes(key *catalog.ForeignKey, child, parent *catalog.Table) error {
	for i, id := range key.Columns {
		from, to := child.ColumnByID(id), parent.ColumnByID(key.ParentColumns[i])
		if !canRefer(from.Type.Underlying(), to.Type.Underlying()) {
			return sqlerr.New(sqlerr.DatatypeMismatch, `foreign key constraint "%s" cannot be implemented`, key.Name).
				WithDetail(`Key columns "%s" and "%s" are of incompatible types: %s and %s.`, from.Name, to.Name, from.Type, to.Type)
		}
	}
	return nil
}

func canRefer(from, to *types.Type) bool {
	if from.Family == to.Family && (to.Family == types.FamilyInt || to.Family == types.FamilyFloat) {
		return true
	}
	cast, found := builtin.FindCast(from, to)
	return found && cast.Context == builtin.Implicit
}

func (e *editor) checkActions(key *catalog.ForeignKey) error {
	for _, id := range key.OnDeleteColumns {
		if !slices.Contains(key.Columns, id) {
			return sqlerr.New(sqlerr.InvalidColumnReference,
				`column "%s" referenced in ON DELETE SET action must be part of foreign key`, e.table.ColumnByID(id).Name)
		}
	}
	if !slices.ContainsFunc(key.Columns, func(id catalog.ColumnID) bool { return e.table.ColumnByID(id).Generated != nil }) {
		return nil
	}
	const complaint = "invalid %s action for foreign key constraint containing generated column"
	if key.OnUpdate >= catalog.Cascade {
		return sqlerr.New(sqlerr.SyntaxError, complaint, "ON UPDATE")
	}
	if key.OnDelete >= catalog.SetNull {
		return sqlerr.New(sqlerr.SyntaxError, complaint, "ON DELETE")
	}
	return nil
}

// validateForeignKey looks for a row that has no parent.
func (e *editor) validateForeignKey(key *catalog.ForeignKey) error {
	if e.fresh {
		return nil
	}
	if err := e.save(); err != nil {
		return err
	}
	parent, err := e.catalog.TableByID(e.ctx, key.Parent)
	if err != nil {
		return err
	}
	if err := e.catalog.LockRows(e.ctx, parent, false); err != nil {
		return err
	}
	query, err := e.orphanQuery(key, parent)
	if err != nil {
		return err
	}
	orphan, err := e.firstRow(query)
	if orphan == nil {
		return err
	}
	failure := sqlerr.New(sqlerr.ForeignKeyViolation, `insert or update on table "%s" violates foreign key constraint "%s"`, e.table.Name, key.Name)
	failure.Table, failure.Constraint = e.table.Name, key.Name
	if slices.ContainsFunc(orphan.values, types.Datum.IsNull) {
		return failure.WithDetail("MATCH FULL does not allow mixing of null and nonnull key values.")
	}
	return failure.WithDetail(`Key (%s)=(%s) is not present in table "%s".`,
		strings.Join(e.table.ColumnNames(key.Columns), ", "), orphan.text(e.env.Functions), parent.Name)
}

func (e *editor) orphanQuery(key *catalog.ForeignKey, parent *catalog.Table) (string, error) {
	var columns, present, matches []string
	for i, name := range e.table.ColumnNames(key.Columns) {
		own := "child." + syntax.QuoteIdentifier(name)
		columns = append(columns, own)
		present = append(present, own+" IS NOT NULL")
		matches = append(matches, "parent."+syntax.QuoteIdentifier(parent.ColumnByID(key.ParentColumns[i]).Name)+" = "+own)
	}
	joiner := " AND "
	if key.MatchFull {
		joiner = " OR "
	}
	childName, err := e.qualified(e.table.ID)
	if err != nil {
		return "", err
	}
	parentName, err := e.qualified(parent.ID)
	return fmt.Sprintf("SELECT %s FROM %s child WHERE (%s) AND NOT EXISTS (SELECT FROM %s parent WHERE %s)",
		strings.Join(columns, ", "), childName, strings.Join(present, joiner), parentName, strings.Join(matches, " AND ")), err
}
