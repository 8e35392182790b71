package ddl

import (
	"context"
	"errors"
	"strings"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// runner runs one statement.
type runner struct {
	ctx       context.Context
	env       Env
	catalog   *catalog.Resolver
	statement *syntax.Statement
	tag       string

	// idFailure is why newID returned 0. No descriptor is put after that.
	idFailure error
}

func newRunner(ctx context.Context, env Env) *runner {
	return &runner{ctx: ctx, env: env, catalog: env.Resolver.Direct()}
}

func (r *runner) newID() catalog.ID {
	id, err := r.catalog.NewID(r.ctx)
	if err != nil {
		r.idFailure = err
	}
	return id
}

func (r *runner) put(object catalog.Object) error {
	if r.idFailure != nil {
		return r.idFailure
	}
	return r.catalog.Put(r.ctx, object)
}

// edit reserves an object and returns a copy of it.
func edit[T catalog.Object](r *runner, id catalog.ID) (T, error) {
	object, err := r.catalog.Edit(r.ctx, id)
	copied, ok := object.(T)
	if err == nil && !ok {
		err = sqlerr.New(sqlerr.UndefinedObject, "object %d does not exist", id)
	}
	return copied, err
}

// change is one whole step: edit, apply and put.
func change[T catalog.Object](r *runner, id catalog.ID, apply func(T) error) error {
	object, err := edit[T](r, id)
	if err != nil {
		return err
	}
	if err := apply(object); err != nil {
		return err
	}
	return r.put(object)
}

func (r *runner) notice(notice *sqlerr.Error) {
	if r.env.Notice != nil {
		r.env.Notice(notice)
	}
}

func asFailure(err error) (*sqlerr.Error, bool) { return errors.AsType[*sqlerr.Error](err) }

// skipping turns the error that an IF EXISTS or IF NOT EXISTS foresaw into a
// notice. It returns any other error as it is.
func (r *runner) skipping(foreseen bool, err error) error {
	failure, ok := asFailure(err)
	if !ok || !foreseen {
		return err
	}
	code := failure.Code
	switch code {
	case sqlerr.DuplicateTable, sqlerr.DuplicateSchema, sqlerr.DuplicateColumn, sqlerr.DuplicateObject:
	case sqlerr.UndefinedTable, sqlerr.UndefinedObject, sqlerr.UndefinedColumn, sqlerr.UndefinedFunction,
		sqlerr.InvalidSchemaName, sqlerr.InvalidCatalogName:
		code = sqlerr.SuccessfulCompletion
	default:
		return err
	}
	r.notice(sqlerr.New(code, "%s, skipping", failure.Message))
	return nil
}

// at gives an error the position of a location in the statement.
func (r *runner) at(location int32, failure *sqlerr.Error) error {
	failure.Position = r.statement.Position(location)
	return failure
}

func (r *runner) relationName(v *ast.RangeVar) (catalog.Name, error) {
	if v.Catalogname != "" {
		return r.catalog.DottedName([]string{v.Catalogname, v.Schemaname, v.Relname})
	}
	return catalog.Name{Namespace: v.Schemaname, Object: v.Relname}, nil
}

// nameParts returns the parts of an object's name, in any of the shapes that the grammar gives it.
func nameParts(object *ast.Node) []string {
	switch {
	case object.GetTypeName() != nil:
		return syntax.Names(object.GetTypeName().Names)
	case object.GetObjectWithArgs() != nil:
		return syntax.Names(object.GetObjectWithArgs().Objname)
	case object.GetList() != nil:
		return syntax.Names(object.GetList().Items)
	}
	return []string{object.GetString_().GetSval()}
}

// relation finds a relation that the current role owns, or an index with its
// table. noun is what a missing one is called.
func (r *runner) relation(name catalog.Name, noun string) (*catalog.Table, *catalog.Index, error) {
	table, index, err := r.userRelation(name, noun)
	if err != nil {
		return nil, nil, err
	}
	return table, index, r.checkOwned(table)
}

// checkOwned fails unless the current role may name a relation or a type, and owns
// it. To drop it, owning its namespace will do.
func (r *runner) checkOwned(object catalog.Object) error {
	namespace, err := r.catalog.NamespaceByID(r.ctx, object.Head().Parent)
	if err != nil {
		return err
	}
	if err := r.catalog.Check(r.ctx, namespace, catalog.Usage); err != nil {
		return err
	}
	if r.statement.Tree.GetDropStmt() != nil && r.catalog.CheckOwner(r.ctx, namespace) == nil {
		return nil
	}
	return r.catalog.CheckOwner(r.ctx, object)
}

// checkMayCreate fails unless the current role may take a name beside an object.
func (r *runner) checkMayCreate(beside catalog.Object) error {
	return r.catalog.CheckNamespace(r.ctx, beside.Head().Parent, catalog.Create)
}

// tableFor finds a table on which the current role has a privilege.
func (r *runner) tableFor(v *ast.RangeVar, privilege catalog.Privilege) (*catalog.Table, error) {
	name, err := r.relationName(v)
	if err != nil {
		return nil, err
	}
	table, index, err := r.userRelation(name, "relation")
	if err != nil {
		return nil, err
	}
	if kindOf(table, index) != ast.ObjectType_OBJECT_TABLE {
		return nil, wrongKind(name.Object, ast.ObjectType_OBJECT_TABLE)
	}
	return table, r.catalog.Require(r.ctx, table, nil, privilege)
}

func (r *runner) userRelation(name catalog.Name, noun string) (*catalog.Table, *catalog.Index, error) {
	table, index, err := r.catalog.LookupRelation(r.ctx, name)
	switch {
	case err != nil:
		return nil, nil, err
	case table == nil:
		return nil, nil, r.missing(name, noun)
	case table.Kind == catalog.KindVirtual:
		return nil, nil, sqlerr.New(sqlerr.InsufficientPrivilege, `permission denied: "%s" is a system catalog`, table.Name)
	}
	return table, index, nil
}

func (r *runner) missing(name catalog.Name, noun string) error {
	if name.Namespace != "" {
		if _, err := r.catalog.Namespace(r.ctx, name.Namespace); err != nil {
			return err
		}
	}
	switch noun {
	case "relation":
		return sqlerr.New(sqlerr.UndefinedTable, `relation "%s" does not exist`, name)
	case "index":
		return sqlerr.New(sqlerr.UndefinedObject, `index "%s" does not exist`, name.Object)
	}
	return sqlerr.New(sqlerr.UndefinedTable, `%s "%s" does not exist`, noun, name.Object)
}

func (r *runner) relationAt(v *ast.RangeVar) (*catalog.Table, *catalog.Index, error) {
	name, err := r.relationName(v)
	if err != nil {
		return nil, nil, err
	}
	return r.relation(name, "relation")
}

// relationOfKind finds a relation that must be a table, view, sequence or index.
func (r *runner) relationOfKind(v *ast.RangeVar, kind ast.ObjectType) (*catalog.Table, error) {
	table, index, err := r.relationAt(v)
	if err == nil && kindOf(table, index) != kind {
		return nil, wrongKind(v.Relname, kind)
	}
	return table, err
}

func kindOf(table *catalog.Table, index *catalog.Index) ast.ObjectType {
	switch {
	case index != nil:
		return ast.ObjectType_OBJECT_INDEX
	case table.IsMaterialized():
		return ast.ObjectType_OBJECT_MATVIEW
	case table.Kind == catalog.KindView:
		return ast.ObjectType_OBJECT_VIEW
	case table.Kind == catalog.KindSequence:
		return ast.ObjectType_OBJECT_SEQUENCE
	case table.Kind == catalog.KindComposite:
		return ast.ObjectType_OBJECT_TYPE
	}
	return ast.ObjectType_OBJECT_TABLE
}

func isRelationKind(kind ast.ObjectType) bool {
	switch kind {
	case ast.ObjectType_OBJECT_TABLE, ast.ObjectType_OBJECT_VIEW, ast.ObjectType_OBJECT_MATVIEW, ast.ObjectType_OBJECT_SEQUENCE, ast.ObjectType_OBJECT_INDEX:
		return true
	}
	return false
}

func wrongKind(name string, wanted ast.ObjectType) *sqlerr.Error {
	return sqlerr.New(sqlerr.WrongObjectType, `"%s" is not %s`, name, withArticle(wanted))
}

func withArticle(kind ast.ObjectType) string {
	if kind == ast.ObjectType_OBJECT_INDEX {
		return "an index"
	}
	return "a " + objectNoun(kind)
}

// objectWord returns the keywords for a kind of object, such as "TABLE".
func objectWord(kind ast.ObjectType) string {
	word := strings.TrimPrefix(kind.String(), "OBJECT_")
	return strings.NewReplacer("MATVIEW", "MATERIALIZED VIEW", "STATISTIC_EXT", "STATISTICS", "FOREIGN_SERVER", "SERVER", "FDW", "FOREIGN DATA WRAPPER",
		"TS", "TEXT SEARCH ", "OPCLASS", "OPERATOR CLASS", "OPFAMILY", "OPERATOR FAMILY", "_", " ").Replace(word)
}

func objectNoun(kind ast.ObjectType) string { return strings.ToLower(objectWord(kind)) }

// column finds a column that a statement names.
func column(table *catalog.Table, name string) (*catalog.Column, error) {
	if c := table.Column(name); c != nil {
		return c, nil
	}
	return nil, sqlerr.New(sqlerr.UndefinedColumn, `column "%s" of relation "%s" does not exist`, name, table.Name)
}

// columnIDs finds several columns. format is the complaint about a missing one.
func columnIDs(table *catalog.Table, names []*ast.Node, format string) ([]catalog.ColumnID, error) {
	var ids []catalog.ColumnID
	for _, name := range syntax.Names(names) {
		c := table.Column(name)
		if c == nil {
			return nil, sqlerr.New(sqlerr.UndefinedColumn, format, name)
		}
		ids = append(ids, c.ID)
	}
	return ids, nil
}

// qualified returns an object's name as stored SQL spells it.
func (r *runner) qualified(id catalog.ID) (string, error) {
	name, err := r.catalog.NameOf(r.ctx, id, true)
	return name.SQL(), err
}

// each applies do to the items until one fails.
func each[T any](items []T, do func(T) error) error {
	for _, item := range items {
		if err := do(item); err != nil {
			return err
		}
	}
	return nil
}
