package ddl

import (
	"cmp"
	"math"
	"slices"

	"github.com/sqlc-dev/oliphant/ast"
	"google.golang.org/protobuf/proto"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// maxColumns bounds the columns that a table has had, as in PostgreSQL.
const maxColumns = 1600

// maxTypeParts bounds the fields, elements and base types within a column's
// type. A few row types nested in each other could otherwise have billions.
const maxTypeParts = 10_000

var systemColumns = []string{"tableoid", "cmax", "xmax", "cmin", "xmin", "ctid"}

var serialTypes = map[string]*types.Type{
	"smallserial": types.Int2, "serial2": types.Int2,
	"serial": types.Int4, "serial4": types.Int4,
	"bigserial": types.Int8, "serial8": types.Int8,
}

// declaration is a column's definition, sorted by what it is for.
type declaration struct {
	id catalog.ColumnID
	// serial is set for a serial type. At most one of it and value is.
	serial bool
	// value is the DEFAULT, GENERATED or IDENTITY clause.
	value *ast.Constraint
	// constraints are in the form of a table's.
	constraints []*ast.Constraint
	// extras are the attributes that only MySQL's dialect has.
	extras []*ast.Node
}

func appendColumn(table *catalog.Table, c *catalog.Column) error {
	switch {
	case table.Column(c.Name) != nil:
		return sqlerr.New(sqlerr.DuplicateColumn, `column "%s" specified more than once`, c.Name)
	case table.LastNumber >= maxColumns || table.LastColumnID == math.MaxUint16:
		return sqlerr.New(sqlerr.TooManyColumns, "tables can have at most %d columns", maxColumns)
	}
	if err := checkColumn(table, c); err != nil {
		return err
	}
	table.AddColumn(c)
	return nil
}

func checkColumn(table *catalog.Table, c *catalog.Column) error {
	element := c.Type
	if element.Element != nil {
		element = element.Element
	}
	switch {
	case table.Kind == catalog.KindTable && slices.Contains(systemColumns, c.Name):
		return sqlerr.New(sqlerr.DuplicateColumn, `column name "%s" conflicts with a system column name`, c.Name)
	case element.Category == types.CategoryPseudo || element.Category == types.CategoryUnknown:
		return sqlerr.New(sqlerr.InvalidTableDefinition, `column "%s" has pseudo-type %s`, c.Name, c.Type)
	}
	parts := []*types.Type{c.Type}
	for i := 0; i < len(parts); i++ {
		switch t := parts[i]; {
		case catalog.ID(t.OID) == table.RowTypeID:
			return sqlerr.New(sqlerr.InvalidTableDefinition, "composite type %s cannot be made a member of itself", table.Name)
		case len(parts) > maxTypeParts:
			return sqlerr.New(sqlerr.ProgramLimitExceeded, `the type of column "%s" has more than %d nested parts`, c.Name, maxTypeParts)
		case t.Base != nil || t.Element != nil:
			parts = append(parts, cmp.Or(t.Base, t.Element))
		default:
			for _, field := range t.Fields {
				parts = append(parts, field.Type)
			}
		}
	}
	return nil
}

// declareColumn adds a column with its type and NOT NULL.
func (e *editor) declareColumn(definition *ast.ColumnDef) (*declaration, error) {
	if definition.Compression != "" || definition.StorageName != "" {
		return nil, sqlerr.Unsupported("COMPRESSION or STORAGE on a column")
	}
	c := &catalog.Column{Name: definition.Colname, NotNull: definition.IsNotNull}
	d := &declaration{extras: definition.Fdwoptions}
	if names := syntax.Names(definition.TypeName.Names); len(names) == 1 || names[0] == "pg_catalog" {
		c.Type = serialTypes[names[len(names)-1]]
	}
	var err error
	if d.serial = c.Type != nil; !d.serial {
		c.Type, c.Collation, err = e.columnType(definition.TypeName, definition.CollClause)
	} else if len(definition.TypeName.ArrayBounds) > 0 {
		err = e.at(definition.TypeName.Location, sqlerr.New(sqlerr.FeatureNotSupported, "array of serial is not implemented"))
	}
	if err != nil {
		return nil, err
	}
	if err := e.sortClauses(definition, c, d); err != nil {
		return nil, err
	}
	if err := appendColumn(e.table, c); err != nil {
		return nil, err
	}
	d.id = c.ID
	return d, nil
}

func (e *editor) sortClauses(definition *ast.ColumnDef, c *catalog.Column, d *declaration) error {
	refuse := func(clause *ast.Constraint, format string) error {
		return e.at(clause.Location, sqlerr.New(sqlerr.SyntaxError, format+` for column "%s" of table "%s"`, c.Name, e.table.Name))
	}
	c.NotNull = c.NotNull || d.serial
	nullable := false
	for _, node := range definition.Constraints {
		clause := node.GetConstraint()
		switch clause.Contype {
		case ast.ConstrType_CONSTR_NULL:
			nullable = true
		case ast.ConstrType_CONSTR_NOTNULL:
			c.NotNull = true
		case ast.ConstrType_CONSTR_DEFAULT, ast.ConstrType_CONSTR_GENERATED, ast.ConstrType_CONSTR_IDENTITY:
			if d.serial || d.value != nil {
				return refuse(clause, secondValue(d.value.GetContype(), clause.Contype))
			}
			d.value = clause
			c.NotNull = c.NotNull || clause.Contype == ast.ConstrType_CONSTR_IDENTITY
		case ast.ConstrType_CONSTR_CHECK, ast.ConstrType_CONSTR_PRIMARY, ast.ConstrType_CONSTR_UNIQUE, ast.ConstrType_CONSTR_FOREIGN:
			constraint := proto.CloneOf(clause)
			constraint.Keys = stringNodes(c.Name)
			constraint.FkAttrs = constraint.Keys
			d.constraints = append(d.constraints, constraint)
		default:
			if err := e.applyAttribute(clause, d.constraints); err != nil {
				return err
			}
		}
		if nullable && c.NotNull {
			return refuse(clause, "conflicting NULL/NOT NULL declarations")
		}
	}
	return nil
}

// secondValue words the complaint about two clauses that both give a column its value.
func secondValue(first, second ast.ConstrType) string {
	words := func(kind ast.ConstrType) (rank int, one, several string) {
		switch kind {
		case ast.ConstrType_CONSTR_IDENTITY:
			return 1, "identity", "multiple identity specifications"
		case ast.ConstrType_CONSTR_GENERATED:
			return 2, "generation expression", "multiple generation clauses specified"
		}
		return 0, "default", "multiple default values specified"
	}
	firstRank, a, several := words(first)
	secondRank, b, _ := words(second)
	if firstRank == secondRank {
		return several
	}
	if firstRank > secondRank {
		a, b = b, a
	}
	return "both " + a + " and " + b + " specified"
}

// applyAttribute applies a clause such as DEFERRABLE to the constraint before it.
func (e *editor) applyAttribute(clause *ast.Constraint, before []*ast.Constraint) error {
	if clause.Contype == ast.ConstrType_CONSTR_ATTR_ENFORCED || clause.Contype == ast.ConstrType_CONSTR_ATTR_NOT_ENFORCED {
		return sqlerr.Unsupported("ENFORCED or NOT ENFORCED")
	}
	if len(before) == 0 || before[len(before)-1].Contype == ast.ConstrType_CONSTR_CHECK {
		return e.at(clause.Location, sqlerr.New(sqlerr.SyntaxError, "misplaced DEFERRABLE clause"))
	}
	switch constraint := before[len(before)-1]; clause.Contype {
	case ast.ConstrType_CONSTR_ATTR_DEFERRABLE:
		constraint.Deferrable = true
	case ast.ConstrType_CONSTR_ATTR_DEFERRED:
		constraint.Deferrable, constraint.Initdeferred = true, true
	case ast.ConstrType_CONSTR_ATTR_NOT_DEFERRABLE:
		if constraint.Initdeferred {
			return e.at(clause.Location, sqlerr.New(sqlerr.SyntaxError, "constraint declared INITIALLY DEFERRED must be DEFERRABLE"))
		}
	}
	return nil
}

func (e *editor) constraintSteps(d *declaration) []step {
	var steps []step
	for _, constraint := range d.constraints {
		steps = append(steps, e.constraintStep(constraint))
	}
	return steps
}

// defineValue gives a declared column its default, identity or generation.
func (e *editor) defineValue(d *declaration) (err error) {
	c := e.table.ColumnByID(d.id)
	switch {
	case d.serial:
		err = e.addOwnedSequence(c, nil)
	case d.value == nil:
	case d.value.Contype == ast.ConstrType_CONSTR_DEFAULT:
		err = e.setDefault(c, d.value.RawExpr)
	case d.value.Contype == ast.ConstrType_CONSTR_IDENTITY:
		err = e.addIdentity(c, d.value)
	case d.value.GeneratedKind == "v":
		err = sqlerr.Unsupported("a virtual generated column")
	default:
		err = e.setGenerated(c, d.value.RawExpr)
	}
	if err != nil {
		return err
	}
	return e.applyExtras(c, d.extras)
}

// setDefault sets a default, or with a nil node removes it.
func (e *editor) setDefault(c *catalog.Column, node *ast.Node) (err error) {
	c.Default, c.DefaultID = nil, 0
	if node == nil || isNull(node) && c.Type.Base == nil {
		return nil
	}
	c.DefaultID = e.newID()
	c.Default, err = e.expression(node, defaultSite(c.Name, c.Type))
	return err
}

// isNull recognises NULL, with or without a cast.
func isNull(node *ast.Node) bool {
	return node.GetAConst().GetIsnull() || node.GetTypeCast().GetArg().GetAConst().GetIsnull() && node.GetTypeCast().TypeName.Typmods == nil
}

func (e *editor) setGenerated(c *catalog.Column, node *ast.Node) (err error) {
	if c.Generated, err = e.expression(node, generationSite(e.table, c)); err != nil {
		return err
	}
	c.DefaultID = e.newID()
	for _, generated := range e.table.Columns {
		if generated.Generated == nil {
			continue
		}
		for _, id := range generated.Generated.Columns {
			if used := e.table.ColumnByID(id); used.Generated != nil {
				return sqlerr.New(sqlerr.InvalidObjectDefinition, `cannot use generated column "%s" in column generation expression`, used.Name).
					WithDetail("A generated column cannot reference another generated column.")
			}
		}
	}
	return nil
}

// applyExtras applies the attributes of a column in MySQL's dialect, which
// come as options of its definition.
func (e *editor) applyExtras(c *catalog.Column, extras []*ast.Node) error {
	if len(extras) > 0 && e.statement.MySQL == nil {
		return sqlerr.Unsupported("OPTIONS on a column")
	}
	return each(extras, func(node *ast.Node) error {
		switch option := node.GetDefElem(); option.Defname {
		case "declared_type":
			c.DeclaredType = optionText(option)
		case "comment":
			c.Comment = optionText(option)
		case "on_update":
			value, err := syntax.ParseExpr(optionText(option))
			if err == nil {
				c.OnUpdate, err = e.expression(value, defaultSite(c.Name, c.Type))
			}
			return err
		case "auto_increment":
			return e.makeAutoIncrement(c)
		case "first":
			e.placeColumn(c, nil)
		case "after":
			previous, err := column(e.table, optionText(option))
			if err == nil && previous != c {
				e.placeColumn(c, previous)
			}
			return err
		}
		return nil
	})
}

// placeColumn moves a column to just after another, or with nil to the front.
func (e *editor) placeColumn(c, previous *catalog.Column) {
	columns := remove(e.table.Columns, c)
	e.table.Columns = slices.Insert(columns, slices.Index(columns, previous)+1, c)
	for i, other := range e.table.Visible() {
		other.Number = int16(i + 1)
	}
}
