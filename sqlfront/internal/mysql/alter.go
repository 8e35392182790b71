package mysql

import (
	"cmp"
	"slices"

	tidb "github.com/pingcap/tidb/pkg/parser/ast"
	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
)

func (d *definer) alterTable(n *tidb.AlterTableStmt) {
	d.collation = d.at(n.Table).table().Collation
	for _, spec := range n.Specs {
		d.collation = cmp.Or(statedCollation(spec.Options), d.collation)
	}
	d.keepCollation()
	specs := slices.Clone(n.Specs)
	slices.SortStableFunc(specs, func(a, b *tidb.AlterTableSpec) int { return cmp.Compare(turnOf(a), turnOf(b)) })
	for _, spec := range specs {
		if !d.alterColumns(spec) && !d.alterKeys(spec) {
			d.alterWhole(spec)
		}
	}
	d.checkAutoIncrement()
}

// turnOf orders the changes of an ALTER TABLE. MySQL makes them all at once: what
// is dropped is the old table's, and a new key may name any of the new columns.
func turnOf(spec *tidb.AlterTableSpec) int {
	switch spec.Tp {
	case tidb.AlterTableDropForeignKey, tidb.AlterTableDropCheck:
		return 0
	case tidb.AlterTableDropPrimaryKey, tidb.AlterTableDropIndex:
		return 1
	case tidb.AlterTableDropColumn:
		return 2
	case tidb.AlterTableAddConstraint:
		if spec.Constraint.Tp == tidb.ConstraintForeignKey {
			return 5
		}
		return 4
	case tidb.AlterTableOption, tidb.AlterTableRenameTable:
		return 6
	}
	return 3
}

func (d *definer) alterWhole(spec *tidb.AlterTableSpec) {
	switch spec.Tp {
	case tidb.AlterTableOption:
		converts := slices.ContainsFunc(spec.Options, func(o *tidb.TableOption) bool {
			return o.Tp == tidb.TableOptionCharset && o.UintValue == tidb.TableOptionCharsetWithConvertTo
		})
		differs := func(c *catalog.Column) bool {
			return c.Type.IsCollatable() && c.Type.CaseInsensitive != (storedCollation(d.collation) == "")
		}
		refuseIf(converts && slices.ContainsFunc(d.table().Columns, differs), "CONVERT TO a collation that treats case differently")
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
		old := cmp.Or(spec.OldColumnName, definition.Name).Name.O
		if spec.IfExists && findColumn(d.table(), old) == nil {
			break
		}
		d.renameColumn(old, definition.Name.Name.O)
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
