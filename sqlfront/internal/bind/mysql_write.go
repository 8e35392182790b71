package bind

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// enumLabels reads the labels out of a declared type such as enum('a','b').
func enumLabels(column *catalog.Column) (labels []plan.Expr) {
	list, _ := strings.CutPrefix(column.DeclaredType, "enum(")
	for strings.HasPrefix(list, "'") {
		length := syntax.QuotedLength(list, false)
		label := strings.ReplaceAll(list[1:length-1], "''", "'")
		labels, list = append(labels, &plan.Const{Value: types.NewText(label), Type: types.Text}), list[length+1:]
	}
	return labels
}

// mysqlStored gives a value the form in which a column of MySQL's type keeps it.
func (b *binder) mysqlStored(column *catalog.Column, value plan.Expr) plan.Expr {
	if labels := enumLabels(column); labels != nil {
		return b.mysqlCall("enum", append([]plan.Expr{value}, labels...)...)
	}
	if size, ok := strings.CutPrefix(column.DeclaredType, "binary("); ok {
		length, _ := strconv.ParseInt(strings.TrimSuffix(size, ")"), 10, 32) // the translation wrote it
		return b.mysqlCall("pad_binary", value, intConst(length, types.Int4))
	}
	return value
}

// enumRank is the number by which an ENUM column sorts and counts, or nil for any other value.
func (b *binder) enumRank(value plan.Expr) plan.Expr {
	e := b.infoOf(value).entry
	if e == nil || e.scan == nil || !slices.Contains(e.values, value) {
		return nil
	}
	labels := enumLabels(e.Table.Columns[slices.Index(e.values, value)])
	if labels == nil {
		return nil
	}
	return b.mysqlCall("enum_rank", append([]plan.Expr{value}, labels...)...)
}

// mysqlInsert fills in what MySQL adds to an INSERT: AUTO_INCREMENT, and the
// demand that every column without a default be given.
func (b *binder) mysqlInsert(in insertion, values []plan.Expr) {
	rowCount := int64(max(len(in.SelectStmt.GetSelectStmt().GetValuesLists()), 1))
	for ordinal, column := range in.table.Visible() {
		switch {
		case generatesIDs(column):

			given := values[ordinal]
			if given == nil {
				given = null(types.Int8)
			}
			id := b.mysqlCall("auto_increment", b.sequenceOf(column), given, intConst(rowCount, types.Int8))
			values[ordinal] = b.assign(id, column.Name, column.Type, "expression")
		case values[ordinal] == nil && column.NotNull && column.Default == nil && column.Generated == nil && column.Type.Base == nil:
			if labels := enumLabels(column); labels != nil {
				values[ordinal] = b.assign(labels[0], column.Name, column.Type, "expression")
				continue
			}
			b.raise(nowhere, &sqlerr.Error{Code: sqlerr.NotNullViolation, Message: "Field '" + column.Name + "' doesn't have a default value"})
		}
	}
}

// generatesIDs covers PostgreSQL's serial and identity columns too.
func generatesIDs(column *catalog.Column) bool {
	return len(column.Sequences) > 0 && column.Default != nil && strings.HasPrefix(column.Default.SQL, "nextval(")
}

func (b *binder) sequenceOf(column *catalog.Column) plan.Expr {
	b.dependOn(column.Sequences[0])
	return &plan.Const{Value: types.NewOID(uint32(column.Sequences[0])), Type: types.RegClass}
}

// reportIDs tells the session the id of each row that an INSERT writes. It is
// the plan's only output, and no column of the result.
func (b *binder) reportIDs(r *rows, target *plan.Target) {
	if ordinal := slices.IndexFunc(target.Table.Columns, generatesIDs); ordinal >= 0 && len(r.values) == 0 {
		r.values = append(r.values, b.mysqlCall("inserted", target.Row[ordinal]))
	}
}

// mysqlAssignments binds a SET list from the left: each item sees those before it.
func (b *binder) mysqlAssignments(e *entry, old []*plan.Column, list []*ast.Node) plan.Assignments {
	a := plan.Assignments{Old: old, Set: make([]plan.Expr, len(old)), CountChanged: true}
	b.within(inUpdate, func() {
		for i, node := range list {
			item := node.GetResTarget()
			ordinal := b.ordinalOf(e.Table, item.Name, item.Location)
			e.assigned = list[:i]
			column := e.Table.Columns[ordinal]
			if a.Set[ordinal] = b.assignment(column, old[ordinal], item); generatesIDs(column) && a.Set[ordinal] != old[ordinal] {
				a.Set[ordinal] = b.assign(b.mysqlCall("passing", b.sequenceOf(column), a.Set[ordinal]), column.Name, column.Type, "expression")
			}
		}
	})
	e.assigned = nil
	for ordinal, column := range e.Table.Columns {
		if column.OnUpdate == nil || a.Set[ordinal] != nil {
			continue
		}
		if a.OnChange == nil {
			a.OnChange = make([]plan.Expr, len(old))
		}
		a.OnChange[ordinal] = b.stored(column.OnUpdate, nil, Site{Kind: Default, Type: column.Type, Column: column.Name})
	}
	return a
}

// assignedEarlier binds again the last of the earlier items that sets a column, or gives nil.
func (b *binder) assignedEarlier(e *entry, position int) plan.Expr {
	earlier := e.assigned
	defer func() { e.assigned = earlier }()
	for i, node := range slices.Backward(earlier) {
		if item := node.GetResTarget(); b.sameName(item.Name, e.Columns[position]) {
			e.assigned = earlier[:i]
			value := b.assignment(e.Table.Columns[position], e.values[position], item)
			if value != nil && volatility(value) == builtin.Volatile {
				b.refuse(item.Location, "reading a column that the same statement sets to a volatile value")
			}
			return value
		}
	}
	return nil
}

// joinedRows chooses the rows of an UPDATE or DELETE whose table is one of several.
func (b *binder) joinedRows(name, column string, from []*ast.Node, where *ast.Node) (*entry, func() plan.Node) {
	build := b.from(nil, from)
	var e *entry
	if name != "" {
		e = b.qualifiedEntry([]string{name}, nowhere)
	} else {
		e = b.infoOf(b.bareName(column, nowhere)).entry
	}
	if e == nil || e.scan == nil || e.Table.ID < catalog.FirstUserID {
		b.fail(nowhere, sqlerr.WrongObjectType, "the target of the statement is not a table that can be written")
	}
	condition := b.conditionIn(inWhere, "WHERE", where)
	if e.nullable {
		condition = plan.Conjoin(append(plan.Conjuncts(condition), &plan.IsNull{Arg: b.keyOf(e.scan), Negated: true}))
	}
	return e, func() plan.Node { return filtering(build(), condition) }
}

// firstRows applies the ORDER BY and LIMIT of an UPDATE or DELETE.
func (b *binder) firstRows(rows func() plan.Node) func() plan.Node {
	var keys []plan.SortKey
	b.within(clause{name: "ORDER BY"}, func() { keys = b.sortKeys(b.statement.MySQL.OrderBy) })
	count := b.rowCount("LIMIT", b.statement.MySQL.Limit)
	return func() plan.Node {
		node := rows()
		if keys != nil {
			node = &plan.Sort{Input: node, Keys: keys}
		}
		if count != nil {
			node = &plan.Limit{Input: node, Count: count}
		}
		return node
	}
}
