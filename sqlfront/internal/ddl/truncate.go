package ddl

import (
	"slices"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// shareLock is LOCK TABLE's weakest mode that keeps writers out.
const shareLock = 5

// truncate gives each table new storage, so its cost does not grow with the rows.
func (r *runner) truncate(s *ast.TruncateStmt) error {
	var ids []catalog.ID
	for _, node := range s.Relations {
		table, err := r.tableFor(node.GetRangeVar(), catalog.Truncate)
		if err != nil {
			return err
		}
		if !slices.Contains(ids, table.ID) {
			ids = append(ids, table.ID)
		}
	}
	for i := 0; i < len(ids); i++ {
		e, err := r.editTable(ids[i])
		if err != nil {
			return err
		}
		for _, reference := range e.table.ReferencedBy {
			if !slices.Contains(ids, reference.Child) {
				if err := e.truncateChild(reference.Child, cascades(s.Behavior)); err != nil {
					return err
				}
				ids = append(ids, reference.Child)
			}
		}
		if err := e.empty(s.RestartSeqs); err != nil {
			return err
		}
	}
	return nil
}

// truncateChild announces that a TRUNCATE spreads to a table, or refuses that.
func (e *editor) truncateChild(id catalog.ID, cascade bool) error {
	child, err := e.catalog.TableByID(e.ctx, id)
	if err != nil {
		return err
	}
	if !cascade {
		return sqlerr.New(sqlerr.FeatureNotSupported, "cannot truncate a table referenced in a foreign key constraint").
			WithDetail(`Table "%s" references "%s".`, child.Name, e.table.Name).
			WithHint(`Truncate table "%s" at the same time, or use TRUNCATE ... CASCADE.`, child.Name)
	}
	e.notice(sqlerr.New(sqlerr.SuccessfulCompletion, `truncate cascades to table "%s"`, child.Name))
	return e.catalog.Check(e.ctx, child, catalog.Truncate)
}

func (e *editor) empty(restartSequences bool) error {
	e.replaceStorage()
	if err := e.save(); err != nil {
		return err
	}
	if err := e.catalog.SetStatistics(e.table.ID, nil); err != nil || !restartSequences {
		return err
	}
	return each(e.table.Columns, func(c *catalog.Column) error {
		return each(c.Sequences, func(id catalog.ID) error {
			return change(e.runner, id, func(sequence *catalog.Table) error {
				s := sequence.Sequence
				s.Counter, s.First = e.newID(), s.Start
				return e.catalog.CheckOwner(e.ctx, sequence)
			})
		})
	})
}

// emptyIfUsed is ON COMMIT DELETE ROWS.
func (r *runner) emptyIfUsed(table *catalog.Table) error {
	if occupied, err := r.hasRows(table); !occupied {
		return err
	}
	e, err := r.editTable(table.ID)
	if err != nil {
		return err
	}
	return e.empty(false)
}

// lock runs LOCK TABLE. Readers have snapshots and never wait, so a mode either
// keeps writers out or has nothing to do.
func (r *runner) lock(s *ast.LockStmt) error {
	return each(s.Relations, func(node *ast.Node) error {
		name, err := r.relationName(node.GetRangeVar())
		if err != nil {
			return err
		}
		table, err := r.catalog.Table(r.ctx, name)
		if err != nil {
			return err
		}
		wanted := catalog.Update | catalog.Delete | catalog.Truncate
		if s.Mode < shareLock {
			return r.catalog.Require(r.ctx, table, nil, wanted|catalog.Select|catalog.Insert)
		}
		if err := r.catalog.Require(r.ctx, table, nil, wanted); err != nil || table.Kind != catalog.KindTable {
			return err
		}
		return r.catalog.LockRows(r.ctx, table, s.Nowait)
	})
}
