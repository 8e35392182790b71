package mysql

import (
	"fmt"
	"slices"
	"strings"

	tidb "github.com/pingcap/tidb/pkg/parser/ast"
	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

const primaryName = "PRIMARY"

func indexName(index *catalog.Index) string {
	if index.Constraint == catalog.PrimaryKeyConstraint {
		return primaryName
	}
	return StoredNameStem(index.Name)
}

func findIndex(table *catalog.Table, name string) *catalog.Index {
	return find(table.Indexes, func(index *catalog.Index) bool { return !index.Hidden && strings.EqualFold(indexName(index), name) })
}

func indexNamed(table *catalog.Table, name string) *catalog.Index {
	index := findIndex(table, name)
	if index == nil {
		fail(sqlerr.UndefinedObject, "Key '%s' doesn't exist in table '%s'", name, table.Name)
	}
	return index
}

func checkIndexName(table *catalog.Table, name string) {
	if findIndex(table, name) != nil || strings.EqualFold(name, primaryName) {
		fail(sqlerr.DuplicateObject, "Duplicate key name '%s'", name)
	}
}

func (d *definer) storedIndexName(table *catalog.Table, name string) string {
	return freeName(name, "$", func(name string) bool { return must(d.resolver().RelationExists(d.ctx, table.Parent, name)) })
}

// addConstraints adds foreign keys last, so that they find the indexes that they need.
func (d *definer) addConstraints(constraints []*tidb.Constraint) {
	for _, c := range constraints {
		switch c.Tp {
		case tidb.ConstraintPrimaryKey:
			table := d.table()
			d.alter(ast.AlterTableType_AT_AddConstraint, "", primaryKey(c, func(name string) string { return columnNamed(table, name).Name }))
		case tidb.ConstraintKey, tidb.ConstraintIndex:
			d.addIndex(c, false)
		case tidb.ConstraintUniq, tidb.ConstraintUniqKey, tidb.ConstraintUniqIndex:
			d.addIndex(c, true)
		case tidb.ConstraintCheck:
			refuseIf(!c.Enforced, "NOT ENFORCED")
			check := &ast.Constraint{Contype: ast.ConstrType_CONSTR_CHECK, Conname: d.constraintName(c.Name, "chk"), RawExpr: d.expr(c.Expr)}
			d.alter(ast.AlterTableType_AT_AddConstraint, "", wrap(check))
		case tidb.ConstraintForeignKey:
		default:
			refuseNode(c, 1)
		}
	}
	for _, c := range constraints {
		if c.Tp == tidb.ConstraintForeignKey {
			d.addForeignKey(c)
		}
	}
}

// keyColumns spells whole columns as their table does.
func keyColumns(parts []*tidb.IndexPartSpecification, spell func(string) string) []string {
	return mapped(parts, func(part *tidb.IndexPartSpecification) string {
		refuseIf(part.Column == nil || part.Length > 0, "a prefix or an expression in a primary or foreign key")
		return spell(part.Column.Name.O)
	})
}

func primaryKey(c *tidb.Constraint, spell func(string) string) *ast.Node {
	return wrap(&ast.Constraint{Contype: ast.ConstrType_CONSTR_PRIMARY, Keys: words(keyColumns(c.Keys, spell)...)})
}

func (d *definer) constraintName(given, label string) string {
	table := d.table()
	awaited := must(d.resolver().NamespaceByID(d.ctx, table.Parent)).Awaited
	for n := 1; given == ""; n++ {
		suffix := fmt.Sprintf("_%s_%d", label, n)
		name := catalog.ClipName(table.Name, catalog.MaxNameLength-len(suffix)) + suffix
		isAwaited := func(key catalog.AwaitedKey) bool { return key.Child == table.ID && key.Name == name }
		if _, taken := catalog.FindConstraint(table, name); !taken && !slices.ContainsFunc(awaited, isAwaited) {
			return name
		}
	}
	return given
}

func (d *definer) createIndex(n *tidb.CreateIndexStmt) {
	refuseIf(n.KeyType != tidb.IndexKeyTypeNone && n.KeyType != tidb.IndexKeyTypeUnique, "a FULLTEXT, SPATIAL or VECTOR index")
	c := &tidb.Constraint{Name: n.IndexName, Keys: n.IndexPartSpecifications, IfNotExists: n.IfNotExists, Option: n.IndexOption}
	d.at(n.Table).addIndex(c, n.KeyType == tidb.IndexKeyTypeUnique)
}

func (d *definer) addIndex(c *tidb.Constraint, unique bool) {
	refuseIf(c.Option != nil && c.Option.Condition != nil, "a partial index")
	table, name := d.table(), c.Name
	switch {
	case name == "":
		name = "functional_index"
		if first := c.Keys[0].Column; first != nil {
			name = columnNamed(table, first.Name.O).Name
		}
		name = freeName(name, "_", func(name string) bool { return findIndex(table, name) != nil })
	case c.IfNotExists && findIndex(table, name) != nil:
		return
	}
	checkIndexName(table, name)
	index := &ast.IndexStmt{Idxname: d.storedIndexName(table, name), Relation: d.relation, Unique: unique, AccessMethod: "btree"}
	if c.Option != nil {
		index.Idxcomment = c.Option.Comment
	}
	for _, part := range c.Keys {
		index.IndexParams = append(index.IndexParams, &ast.Node{Node: &ast.Node_IndexElem{IndexElem: d.indexKey(table, part, unique)}})
	}
	d.run(&ast.Node{Node: &ast.Node_IndexStmt{IndexStmt: index}})
}

// indexKey puts NULLs where MySQL sorts them. A prefix matters only to uniqueness.
func (d *definer) indexKey(table *catalog.Table, part *tidb.IndexPartSpecification, unique bool) *ast.IndexElem {
	key := &ast.IndexElem{Expr: d.expr(part.Expr), NullsOrdering: ast.SortByNulls_SORTBY_NULLS_FIRST}
	if part.Desc {
		key.Ordering, key.NullsOrdering = ast.SortByDir_SORTBY_DESC, ast.SortByNulls_SORTBY_NULLS_LAST
	}
	if part.Column == nil {
		return key
	}
	c := columnNamed(table, part.Column.Name.O)
	switch {
	case !unique || part.Length <= 0:
		key.Name = c.Name
	case c.Type.IsCollatable():
		key.Expr = own("left", column(c.Name), integer(part.Length))
	default:
		key.Expr = call("substr", column(c.Name), integer(1), integer(part.Length))
	}
	if c.NotNull {
		key.NullsOrdering = ast.SortByNulls_SORTBY_NULLS_DEFAULT
	}
	return key
}

func cannotDrop(name string, ifExists bool) {
	if !ifExists {
		fail(sqlerr.UndefinedObject, "Can't DROP '%s'; check that column/key exists", name)
	}
}

func (d *definer) dropIndex(name string, ifExists bool) {
	table := d.table()
	switch index := findIndex(table, name); {
	case index == nil:
		cannotDrop(name, ifExists)
	case index.Constraint != catalog.NoConstraint:
		d.alter(ast.AlterTableType_AT_DropConstraint, index.Name, nil)
	default:
		stored := list(words(d.relationOf(table).Schemaname, index.Name)...)
		d.run(wrap(&ast.DropStmt{RemoveType: ast.ObjectType_OBJECT_INDEX, Objects: []*ast.Node{stored}}))
	}
}

// dropConstraint drops a foreign key, a check or a unique key.
func (d *definer) dropConstraint(name string, ifExists bool) {
	table := d.table()
	if key := find(table.ForeignKeys, func(key *catalog.ForeignKey) bool { return strings.EqualFold(key.Name, name) }); key != nil {
		d.alter(ast.AlterTableType_AT_DropConstraint, key.Name, nil)
	} else if check := find(table.Checks, func(check *catalog.Check) bool { return strings.EqualFold(check.Name, name) }); check != nil {
		d.alter(ast.AlterTableType_AT_DropConstraint, check.Name, nil)
	} else if d.dropAwaited(table, name) {
		return
	} else if index := findIndex(table, name); index != nil && index.Unique {
		d.dropIndex(name, ifExists)
	} else {
		cannotDrop(name, ifExists)
	}
}

func (d *definer) renameIndex(table *catalog.Table, index *catalog.Index, name string) {
	stored := &ast.RangeVar{Schemaname: d.relationOf(table).Schemaname, Relname: index.Name}
	d.run(wrap(&ast.RenameStmt{RenameType: ast.ObjectType_OBJECT_INDEX, Relation: stored, Newname: d.storedIndexName(table, name)}))
}
