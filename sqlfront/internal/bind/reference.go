package bind

import (
	"slices"
	"strings"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/bind/query"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func (b *binder) columnRef(ref *ast.ColumnRef) plan.Expr {
	if b.scope.clause == inDefault {
		b.fail(ref.Location, sqlerr.FeatureNotSupported, "cannot use column reference in DEFAULT expression")
	}
	names := syntax.Names(ref.Fields)
	qualifier, name := names[:len(names)-1], names[len(names)-1]
	if len(qualifier) == 0 {
		return b.bareName(name, ref.Location)
	}
	e := b.qualifiedEntry(qualifier, ref.Location)
	if isStar(ref.Fields) {
		return b.wholeRow(e)
	}
	if value := b.columnOf(e, name, ref.Location); value != nil {
		return value
	}
	b.fail(ref.Location, sqlerr.UndefinedColumn, "column %s.%s does not exist", e.Name, name)
	return nil
}

func isStar(fields []*ast.Node) bool {
	return len(fields) > 0 && fields[len(fields)-1].GetAStar() != nil
}

// bareName resolves a name to a column of the nearest level that has one, or
// else to a whole row.
func (b *binder) bareName(name string, at int32) plan.Expr {
	if b.scope.aliases != nil && (b.prefersAlias(name) || b.countColumns(b.scope, name) != 1) {
		if value := b.aliasNamed(name); value != nil {
			return value
		}
	}
	for s := b.scope; s != nil; s = s.parent {
		if value := b.columnIn(s, name, at); value != nil {
			return value
		}
		if s.domainValue != nil && name == "value" {
			return s.domainValue
		}
	}
	if e := b.findEntry("", name, at); e != nil && !b.mysql {
		return b.wholeRow(e)
	}
	err := sqlerr.New(sqlerr.UndefinedColumn, `column "%s" does not exist`, name)
	for s := b.scope; s != nil && err.Hint == ""; s = s.parent {
		for _, e := range s.entries {
			if e.Name != "" && slices.Contains(e.Columns, name) {
				err = err.WithHint(`There is a column named "%s" in table "%s", but it cannot be referenced from this part of the query.`, name, e.Name)
			}
		}
	}
	b.raise(at, err)
	return nil
}

// columnIn finds the one visible column of that name at a level, or gives nil.
func (b *binder) columnIn(s *scope, name string, at int32) (found plan.Expr) {
	for _, v := range s.visible {
		if !v.byColumn {
			continue
		}
		value := b.columnOf(v.entry, name, at)
		if value == nil {
			continue
		}
		if found != nil {
			b.fail(at, sqlerr.AmbiguousColumn, `column reference "%s" is ambiguous`, name)
		}
		b.checkUsable(v, at)
		found = value
	}
	return found
}

func (b *binder) columnOf(e *entry, name string, at int32) plan.Expr {
	i := b.indexOfName(e.Columns, name)
	if i < 0 {
		return b.systemColumn(e, name, at)
	}
	if b.indexOfName(e.Columns[i+1:], name) >= 0 {
		b.fail(at, sqlerr.AmbiguousColumn, `column reference "%s" is ambiguous`, name)
	}
	return b.valueOf(e, i)
}

// valueOf returns an entry's column, and records the use of what it stands for.
func (b *binder) valueOf(e *entry, position int) plan.Expr {
	if e.written {
		b.require(e.Table, catalog.Select)
	}
	if e.assigned != nil {
		if value := b.assignedEarlier(e, position); value != nil {
			return value
		}
	}
	value := e.values[position]
	if b.definition {
		plan.Inspect(value, func(part plan.Expr) bool {
			if spelling, ok := b.spellings[part].(query.ColumnOf); ok && spelling.Relation.Table != nil {
				table := spelling.Relation.Table
				b.use(table.ID, table.Columns[spelling.Position].ID)
			}
			return true
		})
	}
	return value
}

func (b *binder) systemColumn(e *entry, name string, at int32) plan.Expr {
	if e.Table == nil || e.Table.Kind == catalog.KindView || b.mysql {
		return nil
	}
	switch name {
	case "tableoid":
		if e.tableOID == nil {
			oid := &plan.Const{Value: types.NewOID(uint32(e.Table.ID)), Type: types.OID}
			e.tableOID = b.spelled(b.extraColumn(e, name, oid), query.SystemColumn{Relation: e.Relation, Name: name})
		}
		return e.tableOID
	case "ctid", "xmin", "xmax", "cmin", "cmax":
		b.refuse(at, "system column %s", name)
	}
	return nil
}

// wholeRow returns an entry's row as one value.
func (b *binder) wholeRow(e *entry) plan.Expr {
	if e.row != nil {
		return e.row
	}
	if e.written {
		b.require(e.Table, catalog.Select)
	}
	fields := make([]types.Field, len(e.values))
	for i, value := range e.values {
		fields[i] = types.Field{Name: e.Columns[i], Type: value.ResultType()}
	}
	t := types.RecordOf(fields)
	switch {
	case e.Table != nil && e.Table.RowTypeID != 0 && e.Renamed == 0:
		t = types.NewComposite(uint32(e.Table.RowTypeID), uint32(e.Table.ArrayTypeID), e.Table.Name, fields)
	case e.scalar:
		return e.values[0]
	}
	row := &plan.Row{Fields: slices.Clone(e.values), Type: t}
	e.row = b.spelled(b.extraColumn(e, e.Name, row), query.WholeRow{Relation: e.Relation})
	return e.row
}

// extraColumn computes value right above the entry's rows, so that an outer join
// makes it NULL along with the entry's own columns.
func (b *binder) extraColumn(e *entry, name string, value plan.Expr) plan.Expr {
	if e.detached {
		return value
	}
	column := b.newColumn(e.Name, name, value.ResultType(), columnInfo{role: inputColumn, scope: e.scope, entry: e})
	e.extras = append(e.extras, plan.Projection{Column: column, Expr: value})
	return column
}

// qualifiedEntry resolves what comes before a column's name or a star.
func (b *binder) qualifiedEntry(qualifier []string, at int32) *entry {
	name := b.objectName(qualifier, at)
	if e := b.findEntry(name.Namespace, name.Object, at); e != nil {
		return e
	}
	for s := b.scope; s != nil; s = s.parent {
		for _, e := range s.entries {
			err := sqlerr.New(sqlerr.UndefinedTable, `invalid reference to FROM-clause entry for table "%s"`, name.Object)
			if e.Name == name.Object {
				b.raise(at, err.WithHint(`There is an entry for table "%s", but it cannot be referenced from this part of the query.`, e.Name))
			}
			if e.Table != nil && e.Table.Name == name.Object {
				b.raise(at, err.WithHint(`Perhaps you meant to reference the table alias "%s".`, e.Name))
			}
		}
	}
	b.fail(at, sqlerr.UndefinedTable, `missing FROM-clause entry for table "%s"`, name.Object)
	return nil
}

func (b *binder) findEntry(namespace, name string, at int32) (found *entry) {
	for s := b.scope; s != nil && found == nil; s = s.parent {
		for _, v := range s.visible {
			if !v.byName || v.Name != name || namespace != "" && !b.isTableIn(v.entry, namespace) {
				continue
			}
			if found != nil {
				b.fail(at, sqlerr.AmbiguousAlias, `table reference "%s" is ambiguous`, name)
			}
			b.checkUsable(v, at)
			found = v.entry
		}
	}
	return found
}

func (b *binder) checkUsable(v visibleEntry, at int32) {
	if v.forbidden {
		b.raise(at, sqlerr.New(sqlerr.InvalidColumnReference, `invalid reference to FROM-clause entry for table "%s"`, v.Name).
			WithDetail("The combining JOIN type must be INNER or LEFT for a LATERAL reference."))
	}
}

// objectName reads a dotted name, which may begin with the current database's.
func (b *binder) objectName(parts []string, at int32) catalog.Name {
	switch len(parts) {
	case 1:
		return catalog.Name{Object: parts[0]}
	case 3:
		if parts[0] != b.databaseName() {
			b.fail(at, sqlerr.FeatureNotSupported, "cross-database references are not implemented: %s", strings.Join(parts, "."))
		}
		return catalog.Name{Namespace: parts[1], Object: parts[2]}
	case 2:
		return catalog.Name{Namespace: parts[0], Object: parts[1]}
	}
	b.fail(at, sqlerr.SyntaxError, "improper qualified name (too many dotted names): %s", strings.Join(parts, "."))
	return catalog.Name{}
}

// expand binds one item of a select list or row, in which a star stands for many columns.
func (b *binder) expand(node *ast.Node) []query.Target {
	var targets []query.Target
	switch ref, indirection := node.GetColumnRef(), node.GetAIndirection(); {
	case ref != nil && isStar(ref.Fields):
		for _, e := range b.starredEntries(ref) {
			for i, name := range e.Columns {
				targets = append(targets, query.Target{Name: name, Expr: b.valueOf(e, i)})
				b.origins = append(b.origins, origin{e.values[i], node, b.evaluatedAfterGrouping(e.values[i])})
			}
		}
	case indirection != nil && isStar(indirection.Indirection):
		// The row is bound again for each field, since a subquery cannot be shared.
		path := indirection.Indirection[:len(indirection.Indirection)-1]
		for i, count := 0, 1; i < count; i++ {
			row := b.indirect(b.expr(indirection.Arg), path)
			fields := b.fieldsOf(row)
			if count = len(fields); count > 0 {
				targets = append(targets, query.Target{Name: fields[i].Name, Expr: b.field(row, i)})
			}
		}
	default:
		e := b.expr(node)
		name, _ := b.columnName(node)
		targets = append(targets, query.Target{Name: name, Expr: e})
	}
	return targets
}

func (b *binder) starredEntries(ref *ast.ColumnRef) []*entry {
	if qualifier := syntax.Names(ref.Fields[:len(ref.Fields)-1]); len(qualifier) > 0 {
		return []*entry{b.qualifiedEntry(qualifier, ref.Location)}
	}
	var entries []*entry
	for _, v := range b.scope.visible {
		if v.byColumn {
			entries = append(entries, v.entry)
		}
	}
	if len(entries) == 0 {
		b.fail(ref.Location, sqlerr.SyntaxError, "SELECT * with no tables specified is not valid")
	}
	return entries
}
