package mysql

import (
	"cmp"
	"context"
	"regexp"
	"slices"
	"strconv"
	"strings"

	tidb "github.com/pingcap/tidb/pkg/parser/ast"
	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// definer carries out one of MySQL's definitions as a series of PostgreSQL's.
type definer struct {
	translator
	ctx     context.Context
	session session
	execute func(*ast.Node) error

	// relation is the table that is being defined or changed, and collation the
	// default for its columns.
	relation  *ast.RangeVar
	collation string
}

// definition defers a statement that defines something until it runs.
func (t *translator) definition(node tidb.StmtNode) *ast.Node {
	var work func(*definer)
	switch n := node.(type) {
	case *tidb.CreateTableStmt:
		work = func(d *definer) { d.createTable(n) }
	case *tidb.AlterTableStmt:
		work = func(d *definer) { d.alterTable(n) }
	case *tidb.DropTableStmt:
		work = func(d *definer) { d.dropTables(n) }
	case *tidb.RenameTableStmt:
		work = func(d *definer) { d.renameTables(n) }
	case *tidb.TruncateTableStmt:
		work = func(d *definer) { d.truncate(n) }
	case *tidb.CreateIndexStmt:
		work = func(d *definer) { d.createIndex(n) }
	case *tidb.DropIndexStmt:
		work = func(d *definer) { d.at(n.Table).dropIndex(n.IndexName, n.IfExists) }
	case *tidb.CreateViewStmt:
		work = func(d *definer) { d.createView(n) }
	case *tidb.CreateDatabaseStmt:
		work = func(d *definer) { d.createDatabase(n) }
	case *tidb.AlterDatabaseStmt:
		work = func(d *definer) { d.alterDatabase(n.Name.O, n.Options) }
	case *tidb.DropDatabaseStmt:
		return wrap(&ast.DropStmt{RemoveType: ast.ObjectType_OBJECT_SCHEMA, Objects: []*ast.Node{word(n.Name.O)}, MissingOk: n.IfExists, Behavior: ast.DropBehavior_DROP_CASCADE})
	default:
		refuseNode(node, 2)
	}
	t.extras.Define = func(ctx context.Context, s any, run func(*ast.Node) error) (err error) {
		defer catch(&err)
		work(&definer{ctx: ctx, session: s.(session), execute: run})
		return nil
	}
	return wrap(&ast.CreateStmt{Relation: &ast.RangeVar{}})
}

func (d *definer) run(tree *ast.Node) { check(d.execute(tree)) }

// change stores what only this dialect keeps in a descriptor. It checks no privilege.
func change[T catalog.Object](d *definer, id catalog.ID, apply func(T)) {
	object, exists := must(d.resolver().Edit(d.ctx, id)).(T)
	if !exists {
		fail(sqlerr.UndefinedObject, "object %d does not exist", id)
	}
	apply(object)
	check(d.resolver().Put(d.ctx, object))
}

// checkName refuses a name that stored SQL, which is PostgreSQL's, could not spell.
func checkName(kind, name string) {
	switch {
	case name == "" || types.CheckText(name) != nil:
		fail(sqlerr.InvalidName, "Incorrect %s name %q", kind, name)
	case len(name) > catalog.MaxNameLength:
		fail(sqlerr.NameTooLong, "Identifier name '%s' is longer than %d bytes", name, catalog.MaxNameLength)
	}
}

func (d *definer) at(name *tidb.TableName) *definer {
	d.relation = relation(name)
	return d
}

func (d *definer) resolver() *catalog.Resolver { return d.session.Resolver().Direct() }

func (d *definer) name() catalog.Name {
	return catalog.Name{Namespace: d.relation.Schemaname, Object: d.relation.Relname}
}

// table returns the table as the steps so far have left it.
func (d *definer) table() *catalog.Table { return must(d.resolver().Table(d.ctx, d.name())) }

func (d *definer) alter(kind ast.AlterTableType, name string, definition *ast.Node) {
	command := &ast.Node{Node: &ast.Node_AlterTableCmd{AlterTableCmd: &ast.AlterTableCmd{Subtype: kind, Name: name, Def: definition}}}
	statement := &ast.AlterTableStmt{Relation: d.relation, Objtype: ast.ObjectType_OBJECT_TABLE, Cmds: []*ast.Node{command}}
	d.run(&ast.Node{Node: &ast.Node_AlterTableStmt{AlterTableStmt: statement}})
}

func findColumn(table *catalog.Table, name string) *catalog.Column {
	return find(table.Visible(), func(c *catalog.Column) bool { return strings.EqualFold(c.Name, name) })
}

func columnNamed(table *catalog.Table, name string) *catalog.Column {
	c := findColumn(table, name)
	if c == nil {
		fail(sqlerr.UndefinedColumn, "Unknown column '%s' in '%s'", name, table.Name)
	}
	return c
}

func find[T any](items []*T, match func(*T) bool) *T {
	if i := slices.IndexFunc(items, match); i >= 0 {
		return items[i]
	}
	return nil
}

// MySQL names an index within its table, and PostgreSQL within its schema. An
// index whose name is taken there is stored with a suffix such as $2.
var nameSuffix = regexp.MustCompile(`\$\d+$`)

// StoredNameStem returns the name that MySQL's dialect gave an index or a constraint.
func StoredNameStem(stored string) string { return nameSuffix.ReplaceAllString(stored, "") }

// freeName appends a separator and a number to a name until it is not taken.
func freeName(name, separator string, taken func(string) bool) string {
	candidate := name
	for n := 2; taken(candidate); n++ {
		suffix := separator + strconv.Itoa(n)
		candidate = catalog.ClipName(name, catalog.MaxNameLength-len(suffix)) + suffix
	}
	return candidate
}

func (d *definer) relationOf(table *catalog.Table) *ast.RangeVar {
	name := must(d.resolver().NameOf(d.ctx, table.ID, true))
	return &ast.RangeVar{Schemaname: name.Namespace, Relname: name.Object}
}

func (d *definer) dropTables(n *tidb.DropTableStmt) {
	statement := &ast.DropStmt{RemoveType: ast.ObjectType_OBJECT_TABLE, MissingOk: n.IfExists}
	if n.IsView {
		statement.RemoveType = ast.ObjectType_OBJECT_VIEW
	}
	for _, name := range n.Tables {
		table, _, err := d.resolver().LookupRelation(d.ctx, d.at(name).name())
		check(err)
		switch missing := table == nil || n.TemporaryKeyword != tidb.TemporaryNone && !table.Temporary; {
		case missing && n.IfExists:
			continue
		case missing:
			fail(sqlerr.UndefinedTable, "Unknown table '%s'", d.name())
		case !d.checksForeignKeys():
			d.suspendReferences(table)
		}
		d.invalidateViews(table)
		statement.Objects = append(statement.Objects, list(words(name.Schema.O, name.Name.O)...))
	}
	d.run(wrap(statement))
}

func (d *definer) truncate(n *tidb.TruncateTableStmt) {
	if d.at(n.Table); !d.checksForeignKeys() {
		d.suspendReferences(d.table())
	}
	d.run(&ast.Node{Node: &ast.Node_TruncateStmt{TruncateStmt: &ast.TruncateStmt{Relations: []*ast.Node{wrap(d.relation)}, RestartSeqs: true}}})
	d.adoptAwaited()
}

func (d *definer) renameTables(n *tidb.RenameTableStmt) {
	for _, pair := range n.TableToTables {
		d.at(pair.OldTable).renameTable(pair.NewTable)
	}
}

func (d *definer) renameTable(to *tidb.TableName) {
	checkName("table", to.Name.O)
	if d.relation.Relname != to.Name.O {
		d.makeRoomFor(to.Name.O)
		d.run(wrap(&ast.RenameStmt{RenameType: ast.ObjectType_OBJECT_TABLE, Relation: d.relation, Newname: to.Name.O}))
		d.relation = &ast.RangeVar{Schemaname: d.relation.Schemaname, Relname: to.Name.O}
	}
	if to.Schema.O != "" && to.Schema.O != d.relationOf(d.table()).Schemaname {
		move := &ast.AlterObjectSchemaStmt{ObjectType: ast.ObjectType_OBJECT_TABLE, Relation: d.relation, Newschema: to.Schema.O}
		d.run(&ast.Node{Node: &ast.Node_AlterObjectSchemaStmt{AlterObjectSchemaStmt: move}})
	}
	d.relation = &ast.RangeVar{Schemaname: cmp.Or(to.Schema.O, d.relation.Schemaname), Relname: to.Name.O}
	d.adoptAwaited()
}

// makeRoomFor gives another stored name to an index that has the one a table is to take.
func (d *definer) makeRoomFor(name string) {
	table, index, err := d.resolver().LookupRelation(d.ctx, catalog.Name{Namespace: d.relation.Schemaname, Object: name})
	if check(err); index != nil {
		d.renameIndex(table, index, StoredNameStem(name))
	}
}
