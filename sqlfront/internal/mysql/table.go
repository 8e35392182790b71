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

	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func (d *definer) createTable(n *tidb.CreateTableStmt) {
	refuseIf(n.Partition != nil, "PARTITION BY")
	refuseIf(n.TemporaryKeyword == tidb.TemporaryGlobal, "a GLOBAL TEMPORARY table")
	d.at(n.Table).makeRoomFor(n.Table.Name.O)
	if n.TemporaryKeyword == tidb.TemporaryLocal {
		d.relation = &ast.RangeVar{Schemaname: "pg_temp", Relname: n.Table.Name.O, Relpersistence: "t"}
	}
	existing, _, err := d.resolver().LookupRelation(d.ctx, d.name())
	if check(err); existing != nil && n.IfNotExists {
		return
	}
	d.readCollation(n.Options)
	switch {
	case n.ReferTable != nil:
		like := &ast.TableLikeClause{Relation: relation(n.ReferTable), Options: math.MaxInt32}
		d.run(wrap(&ast.CreateStmt{Relation: d.relation, TableElts: []*ast.Node{{Node: &ast.Node_TableLikeClause{TableLikeClause: like}}}}))
	case n.Select != nil:
		refuseIf(len(n.Cols)+len(n.Constraints) > 0, "CREATE TABLE with both definitions and a query")
		statement := &ast.CreateTableAsStmt{Query: wrap(d.query(n.Select)), Into: &ast.IntoClause{Rel: d.relation}, Objtype: ast.ObjectType_OBJECT_TABLE}
		d.run(&ast.Node{Node: &ast.Node_CreateTableAsStmt{CreateTableAsStmt: statement}})
	default:
		d.createFromDefinitions(n)
	}
	d.applyOptions(n.Options)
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

func (d *definer) readCollation(options []*tidb.TableOption) {
	for _, option := range options {
		if option.Tp == tidb.TableOptionCollate {
			d.collation = option.StrValue
		}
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

// alterTable applies its changes in the order written.
func (d *definer) alterTable(n *tidb.AlterTableStmt) {
	d.at(n.Table).table()
	for _, spec := range n.Specs {
		d.readCollation(spec.Options)
		if !d.alterColumns(spec) && !d.alterKeys(spec) {
			d.alterWhole(spec)
		}
	}
}

func (d *definer) alterWhole(spec *tidb.AlterTableSpec) {
	switch spec.Tp {
	case tidb.AlterTableOption:
		converts := slices.ContainsFunc(spec.Options, func(o *tidb.TableOption) bool {
			return o.Tp == tidb.TableOptionCharset && o.UintValue == tidb.TableOptionCharsetWithConvertTo
		})
		refuseIf(converts && collationFor(d.collation) == "C", "CONVERT TO a collation in which case counts")
		d.applyOptions(spec.Options)
	case tidb.AlterTableRenameTable:
		d.renameTable(spec.NewTable)
	case tidb.AlterTableLock, tidb.AlterTableAlgorithm, tidb.AlterTableForce, tidb.AlterTableEnableKeys, tidb.AlterTableDisableKeys:
		// These say how MySQL is to do its work, not what is to result.
	default:
		refuseNode(spec, 2)
	}
}

func (d *definer) alterColumns(spec *tidb.AlterTableSpec) (handled bool) {
	switch spec.Tp {
	case tidb.AlterTableAddColumns:
		for _, definition := range spec.NewColumns {
			d.addColumn(definition, spec)
		}
		d.addConstraints(spec.NewConstraints)
	case tidb.AlterTableDropColumn:
		d.dropColumn(spec.OldColumnName.Name.O, spec.IfExists)
	case tidb.AlterTableModifyColumn, tidb.AlterTableChangeColumn:
		definition := spec.NewColumns[0]
		d.renameColumn(cmp.Or(spec.OldColumnName, definition.Name).Name.O, definition.Name.Name.O)
		d.modifyColumn(definition, spec.Position)
	case tidb.AlterTableRenameColumn:
		d.renameColumn(spec.OldColumnName.Name.O, spec.NewColumnName.Name.O)
	case tidb.AlterTableAlterColumn:
		var value *ast.Node
		if options := spec.NewColumns[0].Options; len(options) > 0 {
			value = d.expr(options[0].Expr)
		}
		d.alter(ast.AlterTableType_AT_ColumnDefault, columnNamed(d.table(), spec.NewColumns[0].Name.Name.O).Name, value)
	default:
		return false
	}
	return true
}

func (d *definer) alterKeys(spec *tidb.AlterTableSpec) (handled bool) {
	switch spec.Tp {
	case tidb.AlterTableAddConstraint:
		d.addConstraints([]*tidb.Constraint{spec.Constraint})
	case tidb.AlterTableDropPrimaryKey:
		d.dropIndex(primaryName, false)
	case tidb.AlterTableDropIndex:
		d.dropIndex(spec.Name, spec.IfExists)
	case tidb.AlterTableDropForeignKey:
		d.dropConstraint(spec.Name, spec.IfExists)
	case tidb.AlterTableDropCheck:
		d.dropConstraint(spec.Constraint.Name, false)
	case tidb.AlterTableRenameIndex:
		table := d.table()
		checkIndexName(table, spec.ToKey.O)
		d.renameIndex(table, indexNamed(table, spec.FromKey.O), spec.ToKey.O)
	default:
		return false
	}
	return true
}
