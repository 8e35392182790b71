package mysql

import (
	"cmp"
	"slices"
	"strings"

	tidb "github.com/pingcap/tidb/pkg/parser/ast"
	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// With foreign_key_checks off, a dump creates children before their parents, and
// drops parents from under their children. Such a key waits in the namespace of
// its parent, until a table there takes the name.

var actions = map[tidb.ReferOptionType]catalog.Action{
	tidb.ReferOptionRestrict: catalog.Restrict, tidb.ReferOptionCascade: catalog.Cascade,
	tidb.ReferOptionSetNull: catalog.SetNull, tidb.ReferOptionSetDefault: catalog.SetDefault,
}

// actionCodes spells each catalog.Action as PostgreSQL's tree does.
var actionCodes = [...]string{"a", "r", "c", "n", "d"}

func (d *definer) checksForeignKeys() bool {
	return variableValue(d.session, foreignKeyChecks).Text() != "0"
}

// addForeignKey indexes the referring columns if nothing does, as MySQL does.
func (d *definer) addForeignKey(c *tidb.Constraint) {
	table := d.table()
	columns := keyColumns(c.Keys, func(name string) string { return columnNamed(table, name).Name })
	key := catalog.AwaitedKey{
		Child: table.ID, Name: d.constraintName(c.Name, "ibfk"), Parent: c.Refer.Table.Name.O,
		Columns:       mapped(columns, func(name string) catalog.ColumnID { return table.Column(name).ID }),
		ParentColumns: keyColumns(c.Refer.IndexPartSpecifications, func(name string) string { return name }),
		OnUpdate:      actions[c.Refer.OnUpdate.ReferOpt], OnDelete: actions[c.Refer.OnDelete.ReferOpt],
	}
	name := catalog.Name{Namespace: cmp.Or(c.Refer.Table.Schema.O, d.relationOf(table).Schemaname), Object: key.Parent}
	parent, err := d.resolver().Table(d.ctx, name)
	if sqlerr.CodeOf(err) == sqlerr.UndefinedTable && !d.checksForeignKeys() && !table.Temporary {
		check(d.resolver().CheckOwner(d.ctx, table))
		d.await(must(d.resolver().CreationNamespace(d.ctx, name.Namespace, false)).ID, key)
	} else {
		d.link(key, table, must(parent, err), d.checksForeignKeys())
	}
	if find(table.Indexes, func(index *catalog.Index) bool {
		return len(index.Keys) >= len(columns) && slices.Equal(index.KeyColumns()[:len(columns)], key.Columns)
	}) == nil {
		name := freeName(cmp.Or(c.Name, columns[0]), "_", func(name string) bool { return findIndex(table, name) != nil })
		d.addIndex(&tidb.Constraint{Name: name, Keys: c.Keys}, false)
	}
}

// link puts a key into effect.
func (d *definer) link(key catalog.AwaitedKey, child, parent *catalog.Table, validate bool) {
	d.on(child).alter(ast.AlterTableType_AT_AddConstraint, "", wrap(&ast.Constraint{
		Contype: ast.ConstrType_CONSTR_FOREIGN, Conname: key.Name, SkipValidation: !validate, Pktable: d.relationOf(parent),
		FkAttrs:     words(child.ColumnNames(key.Columns)...),
		PkAttrs:     words(mapped(key.ParentColumns, func(name string) string { return columnNamed(parent, name).Name })...),
		FkUpdAction: actionCodes[key.OnUpdate], FkDelAction: actionCodes[key.OnDelete],
	}))
}

// on returns a definer for another table.
func (d *definer) on(table *catalog.Table) *definer {
	other := *d
	other.relation = d.relationOf(table)
	return &other
}

// childOf returns nil if a waiting key's table, or one of its columns, has been dropped.
func (d *definer) childOf(key catalog.AwaitedKey) *catalog.Table {
	child, _ := must(d.resolver().Object(d.ctx, key.Child)).(*catalog.Table)
	if child == nil || slices.ContainsFunc(key.Columns, func(id catalog.ColumnID) bool { return child.ColumnByID(id) == nil }) {
		return nil
	}
	return child
}

func (d *definer) await(namespace catalog.ID, key catalog.AwaitedKey) {
	change(d, namespace, func(namespace *catalog.Namespace) {
		live := slices.DeleteFunc(namespace.Awaited, func(key catalog.AwaitedKey) bool { return d.childOf(key) == nil })
		namespace.Awaited = append(live, key)
	})
}

// takeAwaited removes some of a namespace's waiting keys, and returns them.
func (d *definer) takeAwaited(id catalog.ID, matches func(catalog.AwaitedKey) bool) []catalog.AwaitedKey {
	awaited := must(d.resolver().NamespaceByID(d.ctx, id)).Awaited
	taken := slices.DeleteFunc(slices.Clone(awaited), func(key catalog.AwaitedKey) bool { return !matches(key) })
	if len(taken) > 0 {
		change(d, id, func(namespace *catalog.Namespace) { namespace.Awaited = slices.DeleteFunc(namespace.Awaited, matches) })
	}
	return taken
}

// suspendReferences has the foreign keys that point at a table wait for the next of its name.
func (d *definer) suspendReferences(table *catalog.Table) {
	for _, reference := range table.ReferencedBy {
		if reference.Child == table.ID {
			continue
		}
		child := must(d.resolver().TableByID(d.ctx, reference.Child))
		key := child.ForeignKeyByID(reference.ForeignKey)
		d.on(child).alter(ast.AlterTableType_AT_DropConstraint, key.Name, nil)
		d.await(table.Parent, catalog.AwaitedKey{
			Child: child.ID, Name: key.Name, Columns: key.Columns, Parent: table.Name,
			ParentColumns: table.ColumnNames(key.ParentColumns), OnUpdate: key.OnUpdate, OnDelete: key.OnDelete,
		})
	}
}

// adoptAwaited links the keys that wait for the table's name. As in MySQL, their rows are not checked.
func (d *definer) adoptAwaited() {
	parent := d.table()
	for _, key := range d.takeAwaited(parent.Parent, func(key catalog.AwaitedKey) bool { return key.Parent == parent.Name }) {
		if child := d.childOf(key); child != nil {
			d.link(key, child, parent, false)
		}
	}
}

// dropAwaited drops a table's waiting key of that name, and reports whether there was one.
func (d *definer) dropAwaited(table *catalog.Table, name string) bool {
	check(d.resolver().CheckOwner(d.ctx, table))
	return len(d.takeAwaited(table.Parent, func(key catalog.AwaitedKey) bool { return key.Child == table.ID && strings.EqualFold(key.Name, name) })) > 0
}
