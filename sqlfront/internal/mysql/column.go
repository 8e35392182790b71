package mysql

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	tidb "github.com/pingcap/tidb/pkg/parser/ast"
	protocol "github.com/pingcap/tidb/pkg/parser/mysql"
	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// declaration is a column's definition, sorted by what it is for.
type declaration struct {
	columnType
	name, collation        string
	notNull, autoIncrement bool
	initial, generated     *ast.Node

	// extras are the attributes that PostgreSQL's syntax has no place for.
	extras []*ast.Node
	// constraints are in the form of a table's.
	constraints []*tidb.Constraint
}

func (d *definer) declare(n *tidb.ColumnDef) *declaration {
	c := &declaration{columnType: columnTypeOf(n.Tp), name: n.Name.Name.O, collation: cmp.Or(n.Tp.GetCollate(), d.collation)}
	checkName("column", c.name)
	if protocol.HasBinaryFlag(n.Tp.GetFlag()) {
		c.collation = "binary"
	}
	c.extras = append(c.extras, option("declared_type", word(c.declared)))
	self := []*tidb.IndexPartSpecification{{Column: n.Name}}
	for _, o := range n.Options {
		switch o.Tp {
		case tidb.ColumnOptionNotNull, tidb.ColumnOptionNull:
			c.notNull = o.Tp == tidb.ColumnOptionNotNull
		case tidb.ColumnOptionDefaultValue:
			c.initial = d.expr(o.Expr)
		case tidb.ColumnOptionGenerated:
			c.generated = d.expr(o.Expr)
		case tidb.ColumnOptionCollate:
			c.collation = o.StrValue
		case tidb.ColumnOptionAutoIncrement:
			c.autoIncrement, c.extras = true, append(c.extras, option("auto_increment", word("")))
		case tidb.ColumnOptionComment:
			c.extras = append(c.extras, option("comment", word(textOf(d.expr(o.Expr)))))
		case tidb.ColumnOptionOnUpdate:
			c.extras = append(c.extras, option("on_update", word(fmt.Sprintf("%snow(%d)", builtin.MySQLPrefix, max(n.Tp.GetDecimal(), 0)))))
		case tidb.ColumnOptionPrimaryKey:
			c.constraints = append(c.constraints, &tidb.Constraint{Tp: tidb.ConstraintPrimaryKey, Keys: self})
		case tidb.ColumnOptionUniqKey:
			c.constraints = append(c.constraints, &tidb.Constraint{Tp: tidb.ConstraintUniq, Keys: self})
		case tidb.ColumnOptionCheck:
			c.constraints = append(c.constraints, &tidb.Constraint{Tp: tidb.ConstraintCheck, Name: o.ConstraintName, Expr: o.Expr, Enforced: o.Enforced})
		case tidb.ColumnOptionReference:
			c.constraints = append(c.constraints, &tidb.Constraint{Tp: tidb.ConstraintForeignKey, Keys: self, Refer: o.Refer})
		default:
			refuseNode(o, 1)
		}
	}
	if _, isInteger := integerTypes[n.Tp.GetType()]; c.autoIncrement && !isInteger {
		fail(sqlerr.InvalidColumnDefinition, "Incorrect column specifier for column '%s'", c.name)
	}
	if c.autoIncrement && c.initial != nil || c.notNull && c.initial.GetAConst().GetIsnull() {
		fail(sqlerr.InvalidColumnDefinition, "Invalid default value for '%s'", c.name)
	}
	return c
}

// typeDefinition is the part of a definition that ALTER COLUMN TYPE takes.
func (c *declaration) typeDefinition() *ast.ColumnDef {
	definition := &ast.ColumnDef{Colname: c.name, TypeName: c.stored, Fdwoptions: c.extras}
	if c.isText {
		definition.CollClause = &ast.CollateClause{Collname: words(collationFor(c.collation))}
	}
	return definition
}

// definition defines a new column of a table, which is nil if it is new too.
func (c *declaration) definition(table *catalog.Table) *ast.ColumnDef {
	definition := c.typeDefinition()
	definition.IsNotNull = c.notNull
	add := func(constraint *ast.Constraint) {
		definition.Constraints = append(definition.Constraints, wrap(constraint))
	}
	if c.initial != nil {
		add(&ast.Constraint{Contype: ast.ConstrType_CONSTR_DEFAULT, RawExpr: c.initial})
	}
	if c.generated != nil {
		add(&ast.Constraint{Contype: ast.ConstrType_CONSTR_GENERATED, RawExpr: c.generated, GeneratedWhen: "a", GeneratedKind: "s"})
	}
	if c.checkKind != "" {
		add(c.typeCheck(table))
	}
	return definition
}

func (c *declaration) typeCheck(table *catalog.Table) *ast.Constraint {
	const room = len(LengthCheck + "$99")
	name := freeName(catalog.ClipName(c.name, catalog.MaxNameLength-room)+c.checkKind, "$", func(name string) bool {
		return table != nil && find(table.Checks, func(check *catalog.Check) bool { return check.Name == name }) != nil
	})
	condition := must(syntax.ParseExpr(fmt.Sprintf(c.condition, syntax.QuoteIdentifier(c.name))))
	return &ast.Constraint{Contype: ast.ConstrType_CONSTR_CHECK, Conname: name, RawExpr: condition}
}

func (c *declaration) place(table *catalog.Table, position *tidb.ColumnPosition) {
	switch {
	case position == nil:
	case position.Tp == tidb.ColumnPositionFirst:
		c.extras = append(c.extras, option("first", word("")))
	case position.Tp == tidb.ColumnPositionAfter:
		c.extras = append(c.extras, option("after", word(columnNamed(table, position.RelativeColumn.Name.O).Name)))
	}
}

func (d *definer) addColumn(n *tidb.ColumnDef, spec *tidb.AlterTableSpec) {
	table, c := d.table(), d.declare(n)
	if findColumn(table, c.name) != nil {
		if !spec.IfNotExists {
			fail(sqlerr.DuplicateColumn, "Duplicate column name '%s'", c.name)
		}
		return
	}
	c.place(table, spec.Position)
	implicit := c.notNull && c.initial == nil && c.generated == nil && !c.autoIncrement
	if implicit {
		c.initial = c.zero
	}
	d.alter(ast.AlterTableType_AT_AddColumn, "", wrap(c.definition(table)))
	if implicit {
		d.alter(ast.AlterTableType_AT_ColumnDefault, c.name, nil)
	}
	d.addConstraints(c.constraints)
}

// dropColumn takes the column out of its indexes, where PostgreSQL would drop them.
func (d *definer) dropColumn(name string, ifExists bool) {
	table := d.table()
	c := findColumn(table, name)
	if c == nil {
		cannotDrop(name, ifExists)
		return
	}
	if key := find(table.ForeignKeys, func(key *catalog.ForeignKey) bool { return slices.Contains(key.Columns, c.ID) }); key != nil {
		fail(sqlerr.DependentObjectsStillExist, "Cannot drop column '%s': needed in a foreign key constraint '%s'", c.Name, key.Name)
	}
	d.alter(ast.AlterTableType_AT_DropColumn, c.Name, nil)
	for _, index := range table.Indexes {
		if columns := index.KeyColumns(); len(columns) > 1 && slices.Contains(columns, c.ID) && !slices.Contains(columns, 0) {
			d.addConstraints([]*tidb.Constraint{withoutColumn(table, index, c.ID)})
		}
	}
}

func withoutColumn(table *catalog.Table, index *catalog.Index, dropped catalog.ColumnID) *tidb.Constraint {
	narrowed := &tidb.Constraint{Tp: tidb.ConstraintIndex, Name: indexName(index)}
	if index.Constraint == catalog.PrimaryKeyConstraint {
		narrowed.Tp = tidb.ConstraintPrimaryKey
	} else if index.Unique {
		narrowed.Tp = tidb.ConstraintUniq
	}
	for _, key := range index.Keys {
		if key.Column != dropped {
			name := &tidb.ColumnName{Name: tidb.NewCIStr(table.ColumnByID(key.Column).Name)}
			narrowed.Keys = append(narrowed.Keys, &tidb.IndexPartSpecification{Column: name, Desc: key.Descending})
		}
	}
	return narrowed
}

func (d *definer) renameColumn(from, to string) {
	table := d.table()
	c := columnNamed(table, from)
	checkName("column", to)
	if other := findColumn(table, to); other != nil && other != c {
		fail(sqlerr.DuplicateColumn, "Duplicate column name '%s'", to)
	}
	if c.Name != to {
		d.run(wrap(&ast.RenameStmt{
			RenameType: ast.ObjectType_OBJECT_COLUMN, RelationType: ast.ObjectType_OBJECT_TABLE, Relation: d.relation, Subname: c.Name, Newname: to,
		}))
	}
}

// modifyColumn replaces all of a column's definition but its keys.
func (d *definer) modifyColumn(n *tidb.ColumnDef, position *tidb.ColumnPosition) {
	table, c := d.table(), d.declare(n)
	old := columnNamed(table, c.name)
	refuseIf(c.generated != nil || old.Generated != nil, "MODIFY or CHANGE of a generated column")
	c.place(table, position)
	for _, check := range table.Checks {
		if _, kind := TypeCheck(check.Name); kind != "" && slices.Contains(check.Columns, old.ID) {
			d.alter(ast.AlterTableType_AT_DropConstraint, check.Name, nil)
		}
	}
	switch {
	case old.Identity == catalog.NotIdentity:
		d.alter(ast.AlterTableType_AT_ColumnDefault, c.name, nil)
	case !c.autoIncrement:
		d.alter(ast.AlterTableType_AT_DropIdentity, c.name, nil)
	}
	d.alter(ast.AlterTableType_AT_AlterColumnType, c.name, wrap(c.typeDefinition()))
	if c.notNull || c.autoIncrement {
		d.alter(ast.AlterTableType_AT_SetNotNull, c.name, nil)
	} else {
		d.alter(ast.AlterTableType_AT_DropNotNull, c.name, nil)
	}
	if c.initial != nil {
		d.alter(ast.AlterTableType_AT_ColumnDefault, c.name, c.initial)
	}
	if c.checkKind != "" {
		d.alter(ast.AlterTableType_AT_AddConstraint, "", wrap(c.typeCheck(d.table())))
	}
	d.addConstraints(c.constraints)
}

func isAutoIncrement(c *catalog.Column) bool {
	return len(c.Sequences) > 0 && c.Default != nil && strings.HasPrefix(c.Default.SQL, "nextval(")
}
