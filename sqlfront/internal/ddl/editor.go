package ddl

import (
	"slices"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// editor changes one table. CREATE TABLE and ALTER TABLE share it.
type editor struct {
	*runner
	table *catalog.Table
	// fresh means that the statement creates the table, so it has no rows.
	fresh     bool
	retypings []retyping
	// postponed holds the steps of an ALTER TABLE that wait for all its columns.
	postponed []step
}

func (r *runner) editTable(id catalog.ID) (*editor, error) {
	table, err := edit[*catalog.Table](r, id)
	return &editor{runner: r, table: table}, err
}

func (e *editor) save() error { return e.put(e.table) }

// elsewhere runs steps that edit the table through copies of their own.
func (e *editor) elsewhere(run func() error) (err error) {
	if err := e.save(); err != nil {
		return err
	}
	if err := run(); err != nil {
		return err
	}
	e.table, err = edit[*catalog.Table](e.runner, e.table.ID)
	return err
}

// keyByRowID makes a new hidden column the key of the rows.
func (e *editor) keyByRowID(storage catalog.ID) {
	rowID := &catalog.Column{Name: "rowid", Type: types.Int8, NotNull: true, Hidden: true}
	e.table.AddColumn(rowID)
	e.table.Indexes = slices.Insert(e.table.Indexes, 0, &catalog.Index{
		ID:      e.table.ID,
		Name:    e.table.Name,
		Storage: storage,
		Hidden:  true,
		Unique:  true,
		Keys:    []catalog.IndexKey{{Column: rowID.ID}},
	})
}

// rewrite applies reshape, if any, and copies the rows into new storage. A column takes
// its value from values, over the old row, or else keeps the old one.
func (e *editor) rewrite(values map[catalog.ColumnID]*ast.Node, reshape func() error) error {
	if reshape == nil {
		reshape = func() error { return nil }
	}
	if e.fresh || e.table.Kind != catalog.KindTable {
		return reshape()
	}
	if err := e.save(); err != nil {
		return err
	}
	old, err := e.catalog.TableByID(e.ctx, e.table.ID)
	if err != nil {
		return err
	}
	if err := reshape(); err != nil {
		return err
	}
	e.replaceStorage()
	if err := e.save(); err != nil {
		return err
	}
	return e.copyRows(old, values)
}

// replaceStorage leaves the table without rows.
func (e *editor) replaceStorage() {
	for _, index := range e.table.Indexes {
		index.Storage = e.newID()
	}
	for _, c := range e.table.Columns {
		c.Missing = types.Null
	}
}

// remove deletes an item from a slice.
func remove[T comparable](items []T, item T) []T {
	return slices.DeleteFunc(items, func(other T) bool { return other == item })
}
