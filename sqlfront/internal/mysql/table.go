package mysql

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	tidb "github.com/pingcap/tidb/pkg/parser/ast"
	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func (d *definer) createTable(n *tidb.CreateTableStmt) {
	refuseIf(n.Partition != nil, "PARTITION BY")
	refuseIf(n.TemporaryKeyword == tidb.TemporaryGlobal, "a GLOBAL TEMPORARY table")
	checkName("table", n.Table.Name.O)
	d.at(n.Table).makeRoomFor(n.Table.Name.O)
	if n.TemporaryKeyword == tidb.TemporaryLocal {
		d.relation = &ast.RangeVar{Schemaname: "pg_temp", Relname: n.Table.Name.O, Relpersistence: "t"}
	}
	existing, _, err := d.resolver().LookupRelation(d.ctx, d.name())
	if check(err); existing != nil && n.IfNotExists {
		return
	}
	d.collation = cmp.Or(statedCollation(n.Options), must(d.resolver().CreationNamespace(d.ctx, d.relation.Schemaname, false)).Collation)
	switch {
	case n.ReferTable != nil:
		d.createLike(n.ReferTable)
	case n.Select != nil:
		refuseIf(len(n.Cols)+len(n.Constraints) > 0, "CREATE TABLE with both definitions and a query")
		statement := &ast.CreateTableAsStmt{Query: wrap(d.query(n.Select)), Into: &ast.IntoClause{Rel: d.relation}, Objtype: ast.ObjectType_OBJECT_TABLE}
		d.run(&ast.Node{Node: &ast.Node_CreateTableAsStmt{CreateTableAsStmt: statement}})
	default:
		d.createFromDefinitions(n)
	}
	d.keepCollation()
	d.applyOptions(n.Options)
	d.checkAutoIncrement()
	d.adoptAwaited()
}

// createLike gives the indexes their own names, where PostgreSQL would make new ones.
func (d *definer) createLike(name *tidb.TableName) {
	source := must(d.resolver().Table(d.ctx, catalog.Name{Namespace: name.Schema.O, Object: name.Name.O}))
	like := &ast.TableLikeClause{Relation: relation(name), Options: math.MaxInt32}
	d.run(wrap(&ast.CreateStmt{Relation: d.relation, TableElts: []*ast.Node{{Node: &ast.Node_TableLikeClause{TableLikeClause: like}}}}))
	d.collation = source.Collation
	table := d.table()
	for i, index := range source.Secondary() {
		if copied := table.Secondary()[i]; copied.Constraint != catalog.PrimaryKeyConstraint {
			d.renameIndex(table, copied, indexName(index))
		}
	}
}

// checkAutoIncrement holds a table to one AUTO_INCREMENT column, which an index must cover.
func (d *definer) checkAutoIncrement() {
	table := d.table()
	columns := slices.DeleteFunc(slices.Clone(table.Columns), func(c *catalog.Column) bool { return !c.AutoIncrement })
	covers := func(index *catalog.Index) bool { return slices.Contains(index.KeyColumns(), columns[0].ID) }
	if len(columns) > 1 || len(columns) == 1 && !slices.ContainsFunc(table.Indexes, covers) {
		fail(sqlerr.InvalidTableDefinition, "Incorrect table definition; there can be only one auto column and it must be defined as a key")
	}
}

func (d *definer) createFromDefinitions(n *tidb.CreateTableStmt) {
	if len(n.Cols) == 0 {
		fail(sqlerr.InvalidTableDefinition, "A table must have at least 1 column")
	}
	statement := &ast.CreateStmt{Relation: d.relation}
	var constraints []*tidb.Constraint
	for i, definition := range n.Cols {
		if slices.ContainsFunc(n.Cols[:i], func(other *tidb.ColumnDef) bool { return other.Name.Name.L == definition.Name.Name.L }) {
			fail(sqlerr.DuplicateColumn, "Duplicate column name '%s'", definition.Name.Name.O)
		}
		c := d.declare(definition)
		statement.TableElts, constraints = append(statement.TableElts, wrap(c.definition(nil))), append(constraints, c.constraints...)
	}
	// The primary key comes with the table, since it decides how rows are stored.
	var others []*tidb.Constraint
	for _, constraint := range append(constraints, n.Constraints...) {
		if constraint.Tp != tidb.ConstraintPrimaryKey {
			others = append(others, constraint)
			continue
		}
		statement.TableElts = append(statement.TableElts, primaryKey(constraint, func(name string) string {
			if c := find(n.Cols, func(c *tidb.ColumnDef) bool { return strings.EqualFold(c.Name.Name.O, name) }); c != nil {
				return c.Name.Name.O
			}
			return name
		}))
	}
	d.run(wrap(statement))
	d.addConstraints(others)
}

// statedCollation returns "" if the options leave the collation as it is.
func statedCollation(options []*tidb.TableOption) (collation string) {
	for _, option := range options {
		switch option.Tp {
		case tidb.TableOptionCollate:
			collation = option.StrValue
		case tidb.TableOptionCharset:
			collation = cmp.Or(collation, charsetCollation(option.StrValue))
		}
	}
	return collation
}

// keepCollation stores the statement's collation as the table's default.
func (d *definer) keepCollation() {
	if table := d.table(); table.Collation != storedCollation(d.collation) {
		check(d.resolver().CheckOwner(d.ctx, table))
		change(d, table.ID, func(table *catalog.Table) { table.Collation = storedCollation(d.collation) })
	}
}

// applyOptions passes over those that only choose how MySQL stores a table.
func (d *definer) applyOptions(options []*tidb.TableOption) {
	for _, o := range options {
		switch o.Tp {
		case tidb.TableOptionComment:
			comment := &ast.CommentStmt{Objtype: ast.ObjectType_OBJECT_TABLE, Object: list(words(d.relation.Schemaname, d.relation.Relname)...), Comment: o.StrValue}
			d.run(&ast.Node{Node: &ast.Node_CommentStmt{CommentStmt: comment}})
		case tidb.TableOptionAutoIncrement:
			d.restartIDs(int64(min(o.UintValue, math.MaxInt64)))
		case tidb.TableOptionEngine, tidb.TableOptionCharset, tidb.TableOptionCollate, tidb.TableOptionRowFormat,
			tidb.TableOptionKeyBlockSize, tidb.TableOptionAvgRowLength, tidb.TableOptionMaxRows, tidb.TableOptionMinRows,
			tidb.TableOptionCheckSum, tidb.TableOptionCompression, tidb.TableOptionDelayKeyWrite, tidb.TableOptionPackKeys,
			tidb.TableOptionStatsPersistent, tidb.TableOptionStatsAutoRecalc, tidb.TableOptionStatsSamplePages:
		default:
			refuseNode(o, 1)
		}
	}
}

// restartIDs makes next the next id, or the one after the highest in use if that is later.
func (d *definer) restartIDs(next int64) {
	c := find(d.table().Columns, isAutoIncrement)
	if c == nil {
		return
	}
	sequence := must(d.resolver().TableByID(d.ctx, c.Sequences[0]))
	restart := option("restart", &ast.Node{Node: &ast.Node_Float{Float: &ast.Float{Fval: strconv.FormatInt(max(next, 1), 10)}}})
	d.run(&ast.Node{Node: &ast.Node_AlterSeqStmt{AlterSeqStmt: &ast.AlterSeqStmt{Sequence: d.relationOf(sequence), Options: []*ast.Node{restart}}}})
	name := d.relationOf(d.table())
	must(d.session.RunInternal(d.ctx, fmt.Sprintf("SELECT mysql_auto_increment(%d::regclass, max(%s)::bigint, 1) FROM %s.%s HAVING max(%[2]s) > 0",
		sequence.ID, syntax.QuoteIdentifier(c.Name), syntax.QuoteIdentifier(name.Schemaname), syntax.QuoteIdentifier(name.Relname)), nil, nil))
}
