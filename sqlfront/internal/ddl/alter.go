package ddl

import (
	"strings"
	"unicode"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// alterRelation runs ALTER TABLE, and the forms of ALTER INDEX, SEQUENCE, VIEW
// and TYPE that share its grammar.
func (r *runner) alterRelation(s *ast.AlterTableStmt) error {
	table, index, err := r.relationAt(s.Relation)
	if err != nil {
		return r.skipping(s.MissingOk, err)
	}
	if err := checkAlterable(s.Relation.Relname, kindOf(table, index), s.Objtype); err != nil {
		return err
	}
	e, err := r.editTable(table.ID)
	if err != nil {
		return err
	}
	if index != nil {
		return e.alterIndex(e.table.IndexByID(index.ID), s.Cmds)
	}
	var steps []step
	for _, node := range s.Cmds {
		command := node.GetAlterTableCmd()
		if err := checkAction(command.Subtype, table); err != nil {
			return err
		}
		steps = append(steps, e.alterStep(command))
	}
	if err := e.runSteps(append(steps, step{typePhase, e.retype})); err != nil {
		return err
	}
	if err := e.runSteps(e.postponed); err != nil {
		return err
	}
	return r.touchUsers(table.RowTypeID)
}

// checkAlterable lets ALTER TABLE name any relation, and the others only their own kind.
func checkAlterable(name string, actual, stated ast.ObjectType) error {
	switch {
	case actual == stated:
		return nil
	case actual == ast.ObjectType_OBJECT_TYPE:
		return sqlerr.New(sqlerr.WrongObjectType, `"%s" is a composite type`, name).WithHint("Use ALTER TYPE instead.")
	case stated == ast.ObjectType_OBJECT_TABLE:
		return nil
	}
	return wrongKind(name, stated)
}

// checkAction fails unless an action applies to a relation of that kind.
func checkAction(action ast.AlterTableType, table *catalog.Table) error {
	kind := kindOf(table, nil)
	applies := kind == ast.ObjectType_OBJECT_TABLE
	switch action {
	case ast.AlterTableType_AT_ChangeOwner:
		applies = true
	case ast.AlterTableType_AT_SetLogged, ast.AlterTableType_AT_SetUnLogged:
		applies = applies || kind == ast.ObjectType_OBJECT_SEQUENCE
	case ast.AlterTableType_AT_AddColumn, ast.AlterTableType_AT_DropColumn, ast.AlterTableType_AT_AlterColumnType:
		applies = applies || kind == ast.ObjectType_OBJECT_TYPE
	case ast.AlterTableType_AT_ColumnDefault, ast.AlterTableType_AT_SetRelOptions, ast.AlterTableType_AT_ResetRelOptions:
		if kind == ast.ObjectType_OBJECT_VIEW {
			return sqlerr.Unsupported("a default or an option on a view")
		}
		applies = applies || kind == ast.ObjectType_OBJECT_MATVIEW && action != ast.AlterTableType_AT_ColumnDefault
	}
	if applies {
		return nil
	}
	return sqlerr.New(sqlerr.WrongObjectType, `ALTER action %s cannot be performed on relation "%s"`, actionName(action), table.Name)
}

// actionName spells an action for a message, as in "ADD COLUMN".
func actionName(action ast.AlterTableType) string {
	var name strings.Builder
	for i, c := range strings.TrimPrefix(action.String(), "AT_") {
		if i > 0 && unicode.IsUpper(c) {
			name.WriteByte(' ')
		}
		name.WriteRune(unicode.ToUpper(c))
	}
	return strings.NewReplacer("TRIG", "TRIGGER", "REL OPTIONS", "OPTIONS", "TABLE SPACE", "TABLESPACE").Replace(name.String())
}

func (e *editor) alterStep(command *ast.AlterTableCmd) step {
	switch command.Subtype {
	case ast.AlterTableType_AT_AddColumn:
		return step{columnPhase, func() error { return e.addColumn(command) }}
	case ast.AlterTableType_AT_DropColumn:
		return step{dropPhase, func() error { return e.dropColumn(command) }}
	case ast.AlterTableType_AT_AddConstraint:
		return e.postpone(e.constraintStep(command.Def.GetConstraint()))
	case ast.AlterTableType_AT_AddIndex:
		return e.postpone(step{indexPhase, func() error { return e.addIndex(command.Def.GetIndexStmt()) }})
	case ast.AlterTableType_AT_DropConstraint:
		return step{dropPhase, func() error { return e.dropConstraint(command) }}
	}
	if phase, alter := e.columnAction(command); alter != nil {
		return step{phase, func() error {
			c, err := column(e.table, command.Name)
			if err != nil {
				return err
			}
			return alter(c)
		}}
	}
	return e.postpone(step{lastPhase, func() error { return e.alterTable(command) }})
}

// postpone returns a step that only queues s, to run in order with the
// constraints of the columns that the statement adds.
func (e *editor) postpone(s step) step {
	return step{columnPhase, func() error {
		e.postponed = append(e.postponed, s)
		return nil
	}}
}

const defaultReplicaIdentity = "d"

func (e *editor) alterTable(command *ast.AlterTableCmd) error {
	switch command.Subtype {
	case ast.AlterTableType_AT_ChangeOwner:
		return e.elsewhere(func() error { return e.giveTo(e.table, command.Newowner) })
	case ast.AlterTableType_AT_ValidateConstraint:
		return e.validateConstraint(command.Name)
	case ast.AlterTableType_AT_AlterConstraint:
		return e.alterConstraint(command.Def.GetAtalterConstraint())
	case ast.AlterTableType_AT_SetLogged, ast.AlterTableType_AT_SetUnLogged:
		if e.table.Temporary {
			return sqlerr.New(sqlerr.InvalidTableDefinition, `cannot change logged status of table "%s" because it is temporary`, e.table.Name)
		}
		e.table.Unlogged = command.Subtype == ast.AlterTableType_AT_SetUnLogged
		return nil
	case ast.AlterTableType_AT_DisableTrigAll, ast.AlterTableType_AT_EnableTrigAll:
		return e.switchTriggers(command.Subtype == ast.AlterTableType_AT_DisableTrigAll)
	case ast.AlterTableType_AT_SetAccessMethod:
		return checkTableMethod(command.Name)
	case ast.AlterTableType_AT_ReplicaIdentity:
		if command.Def.GetReplicaIdentityStmt().IdentityType == defaultReplicaIdentity {
			return nil
		}
	case ast.AlterTableType_AT_DropOids, ast.AlterTableType_AT_DropCluster, ast.AlterTableType_AT_DisableRowSecurity,
		ast.AlterTableType_AT_NoForceRowSecurity, ast.AlterTableType_AT_EnableTrigUser, ast.AlterTableType_AT_DisableTrigUser:
		return nil // each asks for what holds of every table
	}
	return e.alterCommon(command, &e.table.Options)
}

// switchTriggers suspends or resumes foreign keys, which are triggers in PostgreSQL.
// They guard other tables too, so owning this one is not enough.
func (e *editor) switchTriggers(disabled bool) error {
	if len(e.table.ForeignKeys)+len(e.table.ReferencedBy) == 0 {
		e.table.TriggersDisabled = false
		return nil
	}
	e.table.TriggersDisabled = disabled
	return e.catalog.CheckSuperuser(e.ctx, "enable or disable the triggers of foreign keys")
}

// alterCommon runs the actions that tables and indexes share.
func (e *editor) alterCommon(command *ast.AlterTableCmd, parameters *[]string) (err error) {
	switch command.Subtype {
	case ast.AlterTableType_AT_SetTableSpace:
		return checkTablespace(command.Name)
	case ast.AlterTableType_AT_SetRelOptions, ast.AlterTableType_AT_ResetRelOptions:
		reset := command.Subtype == ast.AlterTableType_AT_ResetRelOptions
		*parameters, err = withParameters(*parameters, command.Def.GetList().Items, reset)
		return err
	}
	return sqlerr.Unsupported("the ALTER action %s", actionName(command.Subtype))
}

func (e *editor) alterIndex(index *catalog.Index, commands []*ast.Node) error {
	if err := each(commands, func(n *ast.Node) error { return e.alterCommon(n.GetAlterTableCmd(), &index.Options) }); err != nil {
		return err
	}
	return e.save()
}

func (e *editor) dropConstraint(command *ast.AlterTableCmd) error {
	c, err := constraint(e.table, command.Name)
	if err != nil {
		return e.skipping(command.MissingOk, err)
	}
	return e.elsewhere(func() error {
		d := e.newDropper()
		what := constraintPhrase(c.Name, d.describe(e.table))
		return d.finish(d.dropConstraint(e.table.ID, c), cascades(command.Behavior), []string{what})
	})
}

func (e *editor) dropColumn(command *ast.AlterTableCmd) error {
	c, err := column(e.table, command.Name)
	if err != nil {
		return e.skipping(command.MissingOk, err)
	}
	return e.elsewhere(func() error {
		d := e.newDropper()
		what := d.describeColumn(e.table, c)
		return d.finish(d.dropColumn(e.table.ID, c.ID), cascades(command.Behavior), []string{what})
	})
}
