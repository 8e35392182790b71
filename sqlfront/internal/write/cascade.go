package write

import (
	"slices"
	"strconv"
	"strings"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
)

// Children are found and changed by ordinary SQL, which picks an index and
// upholds their own constraints. Values travel as parameters.

// release takes the action of each foreign key that refers to a key which is gone.
func (e *enforcer) release(t task) error {
	parent, err := e.table(t.table)
	if parent == nil {
		return err
	}
	for _, reference := range parent.ReferencedBy {
		l, err := e.link(reference.Child, reference.ForeignKey)
		if err == nil && l != nil && l.ParentIndex == t.object {
			err = e.act(l, t)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (e *enforcer) act(l *link, gone task) error {
	check := task{kind: checkParent, table: l.child.ID, object: l.ID, storage: gone.storage, values: l.fromIndexOrder(gone.values)}
	deleted, action, columns := gone.replacement == nil, l.OnUpdate, l.Columns
	if deleted {
		action = l.OnDelete
		if len(l.OnDeleteColumns) > 0 {
			columns = l.OnDeleteColumns
		}
	}
	// The default may be the very key that is gone.
	if action == catalog.NoAction || action == catalog.SetDefault {
		e.session.Pending().add(check)
	}
	switch action {
	case catalog.NoAction:
		return nil
	case catalog.Restrict:
		return e.refuseChildren(l, check)
	}

	child, err := e.sqlName(l.child)
	if err != nil {
		return err
	}
	paramTypes, args := l.parentTypes, check.values
	statement := "UPDATE " + child + " SET "
	switch {
	case action == catalog.SetNull:
		statement += l.equate(columns, ", ", func(int) string { return "NULL" })
	case action == catalog.SetDefault:
		statement += l.equate(columns, ", ", func(int) string { return "DEFAULT" })
	case deleted:
		statement = "DELETE FROM " + child
	default:
		statement += l.equate(columns, ", ", func(i int) string { return parameter(len(columns) + i) })
		paramTypes, args = slices.Concat(paramTypes, paramTypes), slices.Concat(args, l.fromIndexOrder(gone.replacement))
	}
	_, err = e.session.RunInternal(e.ctx, statement+l.where(), paramTypes, args)
	return err
}

func (e *enforcer) sqlName(t *catalog.Table) (string, error) {
	name, err := e.session.Resolver().NameOf(e.ctx, t.ID, true)
	return name.SQL(), err
}

// where picks the children whose columns equal the first parameters.
func (l *link) where() string { return " WHERE " + l.equate(l.Columns, " AND ", parameter) }

func (l *link) equate(columns []catalog.ColumnID, separator string, value func(int) string) string {
	terms := l.child.ColumnNames(columns)
	for i, name := range terms {
		terms[i] = syntax.QuoteIdentifier(name) + " = " + value(i)
	}
	return strings.Join(terms, separator)
}

func parameter(index int) string { return "$" + strconv.Itoa(index+1) }
