package ddl

import (
	"slices"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/bind"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// constraintStep returns the step that adds a table constraint.
func (e *editor) constraintStep(c *ast.Constraint) step {
	phase, add := lastPhase, e.refuseConstraint
	switch c.Contype {
	case ast.ConstrType_CONSTR_CHECK:
		phase, add = checkPhase, e.addCheck
	case ast.ConstrType_CONSTR_PRIMARY:
		phase, add = primaryKeyPhase, e.addKey
	case ast.ConstrType_CONSTR_UNIQUE:
		phase, add = indexPhase, e.addKey
	case ast.ConstrType_CONSTR_FOREIGN:
		phase, add = foreignKeyPhase, e.addForeignKey
	}
	if c.WithoutOverlaps || c.FkWithPeriod || c.PkWithPeriod {
		add = func(*ast.Constraint) error { return sqlerr.Unsupported("a temporal constraint") }
	}
	// Only the grammar says which constraints are enforced; a translated tree does not.
	if (phase == checkPhase || phase == foreignKeyPhase) && !c.IsEnforced && e.statement.MySQL == nil {
		add = func(*ast.Constraint) error { return sqlerr.Unsupported("NOT ENFORCED") }
	}
	return step{phase, func() error { return add(c) }}
}

func (e *editor) refuseConstraint(c *ast.Constraint) error {
	if c.Contype == ast.ConstrType_CONSTR_EXCLUSION {
		return sqlerr.Unsupported("an exclusion constraint")
	}
	return sqlerr.Unsupported("NOT NULL as a table constraint")
}

// constraintName checks the name that a statement gives, or generates one.
func (r *runner) constraintName(owner catalog.Object, given string, columns []string, label string) (string, error) {
	if given == "" {
		return r.chooseName(owner, columns, label, nameSpaces{constraints: true})
	}
	return given, checkConstraintName(owner, given)
}

func checkConstraintName(owner catalog.Object, name string) error {
	if _, taken := catalog.FindConstraint(owner, name); !taken {
		return nil
	}
	return sqlerr.New(sqlerr.DuplicateObject, `constraint "%s" for %s "%s" already exists`, name, ownerNoun(owner), owner.Head().Name)
}

func ownerNoun(owner catalog.Object) string {
	if _, isDomain := owner.(*catalog.Type); isDomain {
		return "domain"
	}
	return "relation"
}

// constraint finds a constraint that a statement names.
func constraint(owner catalog.Object, name string) (catalog.Constraint, error) {
	c, found := catalog.FindConstraint(owner, name)
	if found {
		return c, nil
	}
	return c, sqlerr.New(sqlerr.UndefinedObject, `constraint "%s" of %s "%s" does not exist`, name, ownerNoun(owner), owner.Head().Name)
}

func (e *editor) addCheck(c *ast.Constraint) error {
	condition, err := e.expression(c.RawExpr, bind.Site{Kind: bind.Check, Table: e.table})
	if err != nil {
		return err
	}
	var columns []string
	if len(condition.Columns) == 1 {
		columns = e.table.ColumnNames(condition.Columns)
	}
	check := &catalog.Check{ID: e.newID(), Expression: *condition, NotValid: c.SkipValidation && !e.fresh, NoInherit: c.IsNoInherit}
	if check.Name, err = e.constraintName(e.table, c.Conname, columns, "check"); err != nil {
		return err
	}
	e.table.Checks = append(e.table.Checks, check)
	if check.NotValid {
		return nil
	}
	return e.validateCheck(check)
}

func (e *editor) validateCheck(check *catalog.Check) error {
	violated, err := e.anyRowWhere("NOT (" + check.SQL + ")")
	if violated {
		return e.violatedCheck(check.Name)
	}
	return err
}

func (e *editor) violatedCheck(name string) error {
	failure := sqlerr.New(sqlerr.CheckViolation, `check constraint "%s" of relation "%s" is violated by some row`, name, e.table.Name)
	failure.Table, failure.Constraint = e.table.Name, name
	return failure
}

func (e *editor) setNotNull(c *catalog.Column) error {
	if c.NotNull {
		return nil
	}
	violated, err := e.anyRowWhere(syntax.QuoteIdentifier(c.Name) + " IS NOT DISTINCT FROM NULL")
	if violated {
		return e.containsNulls(c.Name)
	}
	c.NotNull = true
	return err
}

func (e *editor) containsNulls(column string) error {
	failure := sqlerr.New(sqlerr.NotNullViolation, `column "%s" of relation "%s" contains null values`, column, e.table.Name)
	failure.Table, failure.Column = e.table.Name, column
	return failure
}

// addKey adds a primary key or a unique constraint.
func (e *editor) addKey(c *ast.Constraint) error {
	kind, words := catalog.UniqueConstraint, "unique"
	if c.Contype == ast.ConstrType_CONSTR_PRIMARY {
		kind, words = catalog.PrimaryKeyConstraint, "primary key"
		if e.table.PrimaryKey() != nil {
			return e.at(c.Location, e.secondPrimaryKey())
		}
	}
	index, err := e.keyIndex(c, words)
	if err != nil {
		return err
	}
	if e.table.Index(index.Name) != nil {
		return errRelationExists(index.Name)
	}
	if err := checkConstraintName(e.table, index.Name); err != nil {
		return err
	}
	index.Constraint, index.ConstraintID = kind, e.newID()
	index.Deferral = catalog.Deferral{Deferrable: c.Deferrable, InitiallyDeferred: c.Initdeferred}
	if twin := e.twinOf(index); twin != nil && e.fresh && c.Conname == "" {
		return nil
	}
	if kind == catalog.PrimaryKeyConstraint {
		if err := each(index.Keys, func(k catalog.IndexKey) error { return e.requireValue(k.Column, index) }); err != nil {
			return err
		}
	}
	return e.installIndex(index)
}

func (e *editor) secondPrimaryKey() *sqlerr.Error {
	return sqlerr.New(sqlerr.InvalidTableDefinition, `multiple primary keys for table "%s" are not allowed`, e.table.Name)
}

// requireValue makes a primary key's column NOT NULL. If the rows are about to
// be re-keyed, that checks it.
func (e *editor) requireValue(id catalog.ColumnID, key *catalog.Index) error {
	c := e.table.ColumnByID(id)
	if key.Deferrable {
		return e.setNotNull(c)
	}
	c.NotNull = true
	return nil
}

// twinOf returns a constraint's index that makes the new one redundant.
func (e *editor) twinOf(index *catalog.Index) *catalog.Index {
	for _, other := range e.table.Indexes {
		if other.Constraint != catalog.NoConstraint && slices.Equal(other.KeyColumns(), index.KeyColumns()) &&
			slices.Equal(other.Include, index.Include) && other.Deferral == index.Deferral && other.NullsNotDistinct == index.NullsNotDistinct {
			return other
		}
	}
	return nil
}

// keyIndex returns the index for a key constraint: a new one, or the one that
// USING INDEX names, taken off the table.
func (e *editor) keyIndex(c *ast.Constraint, words string) (*catalog.Index, error) {
	if c.Indexname != "" {
		return e.adoptIndex(c)
	}
	const complaint = `column "%s" named in key does not exist`
	columns, err := columnIDs(e.table, c.Keys, complaint)
	if err != nil {
		return nil, err
	}
	index := &catalog.Index{ID: e.newID(), Name: c.Conname, Unique: true, NullsNotDistinct: c.NullsNotDistinct}
	for i, id := range columns {
		keyColumn := e.table.ColumnByID(id)
		if slices.Contains(columns[:i], id) {
			return nil, e.at(c.Location, sqlerr.New(sqlerr.DuplicateColumn, `column "%s" appears twice in %s constraint`, keyColumn.Name, words))
		}
		if err := checkIndexable(keyColumn.Type); err != nil {
			return nil, err
		}
		index.Keys = append(index.Keys, catalog.IndexKey{Column: id, Name: keyColumn.Name})
	}
	if index.Include, err = columnIDs(e.table, c.Including, complaint); err != nil {
		return nil, err
	}
	if index.Options, err = withParameters(nil, c.Options, false); err != nil {
		return nil, err
	}
	return index, checkTablespace(c.Indexspace)
}

func (e *editor) adoptIndex(c *ast.Constraint) (*catalog.Index, error) {
	index := e.table.Index(c.Indexname)
	unfit := func(format string) (*catalog.Index, error) {
		return nil, sqlerr.New(sqlerr.WrongObjectType, format, c.Indexname).
			WithDetail("Cannot create a primary key or unique constraint using such an index.")
	}
	switch {
	case index == nil:
		return nil, sqlerr.New(sqlerr.UndefinedObject, `index "%s" does not exist`, c.Indexname)
	case index.Constraint != catalog.NoConstraint:
		return nil, sqlerr.New(sqlerr.ObjectNotInPrerequisiteState, `index "%s" is already associated with a constraint`, c.Indexname)
	case !index.Unique:
		return unfit(`"%s" is not a unique index`)
	case index.Predicate != nil:
		return unfit(`"%s" is a partial index`)
	case len(index.Expressions()) > 0:
		return unfit(`index "%s" contains expressions`)
	case slices.ContainsFunc(index.Keys, func(k catalog.IndexKey) bool { return k.Descending || k.NullsFirst }):
		return unfit(`index "%s" does not have default sorting behavior`)
	}
	if c.Conname != "" && c.Conname != index.Name {
		e.notice(sqlerr.New(sqlerr.SuccessfulCompletion,
			`ALTER TABLE / ADD CONSTRAINT USING INDEX will rename index "%s" to "%s"`, index.Name, c.Conname))
		index.Name = c.Conname
	}
	e.table.Indexes = remove(e.table.Indexes, index)
	return index, nil
}

func (e *editor) validateConstraint(name string) error {
	c, err := constraint(e.table, name)
	switch {
	case err != nil:
		return err
	case c.Index != nil:
		return sqlerr.New(sqlerr.WrongObjectType, `constraint "%s" of relation "%s" is not a foreign key or check constraint`, name, e.table.Name)
	case c.Check != nil && c.Check.NotValid:
		c.Check.NotValid = false
		return e.validateCheck(c.Check)
	case c.ForeignKey != nil && c.ForeignKey.NotValid:
		c.ForeignKey.NotValid = false
		return e.validateForeignKey(c.ForeignKey)
	}
	return nil
}

func (e *editor) alterConstraint(s *ast.ATAlterConstraint) error {
	c, err := constraint(e.table, s.Conname)
	switch {
	case err != nil:
		return err
	case c.ForeignKey == nil:
		return sqlerr.New(sqlerr.WrongObjectType, `constraint "%s" of relation "%s" is not a foreign key constraint`, s.Conname, e.table.Name)
	case s.AlterEnforceability || s.AlterInheritability:
		return sqlerr.Unsupported("ENFORCED or INHERIT in ALTER CONSTRAINT")
	}
	c.ForeignKey.Deferral = catalog.Deferral{Deferrable: s.Deferrable, InitiallyDeferred: s.Initdeferred}
	return nil
}
