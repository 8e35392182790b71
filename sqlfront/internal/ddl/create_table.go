package ddl

import (
	"cmp"
	"slices"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// newRelation returns the descriptor of a relation without columns, once it has
// checked that the name is free.
func (r *runner) newRelation(v *ast.RangeVar, kind catalog.Kind, temporary bool) (*catalog.Table, error) {
	name, err := r.relationName(v)
	if err != nil {
		return nil, err
	}
	namespace, err := r.catalog.CreationNamespace(r.ctx, name.Namespace, temporary || v.Relpersistence == "t")
	if err != nil {
		return nil, err
	}
	if err := r.checkRelationName(namespace.ID, name.Object); err != nil {
		return nil, err
	}
	table := &catalog.Table{
		Header:    r.header(namespace.ID, name.Object),
		Kind:      kind,
		Temporary: namespace.Temporary,
		Unlogged:  v.Relpersistence == "u",
	}
	if kind != catalog.KindSequence {
		table.RowTypeID, table.ArrayTypeID = r.newID(), r.newID()
	}
	return table, nil
}

func (r *runner) checkRelationName(namespace catalog.ID, name string) error {
	taken, err := r.catalog.RelationExists(r.ctx, namespace, name)
	if taken {
		return errRelationExists(name)
	}
	return err
}

func errRelationExists(name string) error {
	return sqlerr.New(sqlerr.DuplicateTable, `relation "%s" already exists`, name)
}

// newTable returns the editor of a table that has no columns and is not stored yet.
func (r *runner) newTable(into *ast.IntoClause) (*editor, error) {
	if err := cmp.Or(checkTableMethod(into.AccessMethod), checkTablespace(into.TableSpaceName)); err != nil {
		return nil, err
	}
	table, err := r.newRelation(into.Rel, catalog.KindTable, false)
	if err != nil {
		return nil, err
	}
	switch into.OnCommit {
	case ast.OnCommitAction_ONCOMMIT_DELETE_ROWS:
		table.OnCommit = catalog.DeleteRows
	case ast.OnCommitAction_ONCOMMIT_DROP:
		table.OnCommit = catalog.DropTable
	}
	if into.OnCommit > ast.OnCommitAction_ONCOMMIT_NOOP && !table.Temporary {
		return nil, sqlerr.New(sqlerr.InvalidTableDefinition, "ON COMMIT can only be used on temporary tables")
	}
	table.Options, err = withParameters(nil, into.Options, false)
	return &editor{runner: r, table: table, fresh: true}, err
}

func (r *runner) createTable(s *ast.CreateStmt) error {
	switch {
	case s.Partspec != nil || s.Partbound != nil:
		return sqlerr.Unsupported("table partitioning")
	case len(s.InhRelations) > 0:
		return sqlerr.Unsupported("table inheritance")
	case s.OfTypename != nil:
		return sqlerr.Unsupported("a typed table")
	}
	e, err := r.newTable(&ast.IntoClause{
		Rel: s.Relation, AccessMethod: s.AccessMethod, Options: s.Options, OnCommit: s.Oncommit, TableSpaceName: s.Tablespacename,
	})
	if err != nil {
		return r.skipping(s.IfNotExists, err)
	}

	// The columns come first, as anything else may name any of them.
	var later []step
	for _, element := range s.TableElts {
		steps, err := e.declareElement(element)
		if err != nil {
			return err
		}
		later = append(later, steps...)
	}
	e.keyByRowID(e.table.ID)
	if err := e.save(); err != nil {
		return err
	}
	return e.runSteps(later)
}

// step is a part of a statement that waits for others.
type step struct {
	phase phase
	run   func() error
}

type phase uint8

// The order of steps, which is PostgreSQL's. It decides generated names, and
// lets one statement drop a constraint and add it again.
const (
	dropPhase phase = iota
	typePhase
	columnPhase
	valuePhase
	checkPhase
	primaryKeyPhase
	indexPhase
	foreignKeyPhase
	lastPhase
)

func (e *editor) runSteps(steps []step) error {
	slices.SortStableFunc(steps, func(a, b step) int { return cmp.Compare(a.phase, b.phase) })
	if err := each(steps, func(s step) error { return s.run() }); err != nil {
		return err
	}
	return e.save()
}

// declareElement adds an element's columns, and returns what remains to be done.
func (e *editor) declareElement(element *ast.Node) ([]step, error) {
	switch n := element.Node.(type) {
	case *ast.Node_ColumnDef:
		d, err := e.declareColumn(n.ColumnDef)
		if err != nil {
			return nil, err
		}
		return append(e.constraintSteps(d), step{valuePhase, func() error { return e.defineValue(d) }}), nil
	case *ast.Node_Constraint:
		return []step{e.constraintStep(n.Constraint)}, nil
	case *ast.Node_IndexStmt:
		return []step{{indexPhase, func() error { return e.addIndex(n.IndexStmt) }}}, nil
	case *ast.Node_TableLikeClause:
		return e.declareLike(n.TableLikeClause)
	}
	return nil, sqlerr.Unsupported("this element of CREATE TABLE")
}

func (r *runner) createComposite(s *ast.CompositeTypeStmt) error {
	table, err := r.newRelation(s.Typevar, catalog.KindComposite, false)
	if sqlerr.CodeOf(err) == sqlerr.DuplicateTable {
		return sqlerr.New(sqlerr.DuplicateObject, `type "%s" already exists`, s.Typevar.Relname)
	} else if err != nil {
		return err
	}
	for _, node := range s.Coldeflist {
		definition := node.GetColumnDef()
		c := &catalog.Column{Name: definition.Colname}
		if c.Type, c.Collation, err = r.columnType(definition.TypeName, definition.CollClause); err != nil {
			return err
		}
		if err := appendColumn(table, c); err != nil {
			return err
		}
	}
	return r.put(table)
}
