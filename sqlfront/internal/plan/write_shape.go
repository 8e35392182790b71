package plan

import (
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
)

// UpdateShape is what an update writes and must read. Conflicts are by field,
// so the less it reads, the less can abort it.
type UpdateShape struct {
	// Writes and Reads are ordinals of the table's columns, ascending.
	Writes, Reads []int

	// These are the indexes, checks and foreign keys that involve a written column.
	Indexes     []*catalog.Index
	Checks      []NamedCheck
	ForeignKeys []*catalog.ForeignKey

	// Commuting are the assignments that do without their column's old value.
	Commuting []Commuting
	// Obstacles says, by ordinal, why each other assignment does not commute.
	Obstacles map[int]string
	// Claim is commuting if all do, so that such updates need not queue.
	Claim Claim
}

// Commuting is an assignment in the form of an atomic operation.
type Commuting struct {
	Ordinal  int
	Atomic   builtin.Atomic
	Operands []Expr
}

// CommutingAt returns the commuting assignment to a column, or nil.
func (s *UpdateShape) CommutingAt(ordinal int) *Commuting {
	if i := slices.IndexFunc(s.Commuting, func(c Commuting) bool { return c.Ordinal == ordinal }); i >= 0 {
		return &s.Commuting[i]
	}
	return nil
}

// columnUse is a need for some columns of the new row, and whose it is.
type columnUse struct {
	columns ColumnSet
	reason  string
}

// shape works out Shape. returned holds the new row's columns that the
// statement uses, and inspected those of the old row that it uses outside Set.
func (a *Assignments) shape(t *Target, returned, inspected ColumnSet) {
	s := UpdateShape{Obstacles: map[int]string{}}
	written := a.written(t)
	s.Writes = ordinalsIn(t.Row, written)
	uses := append(s.constrain(t, written), columnUse{returned, "RETURNING needs its value"})

	for i, set := range a.Set {
		if set == nil {
			continue
		}
		commuting, obstacle := asAtomic(set, a.Old[i])
		if use := slices.IndexFunc(uses, func(u columnUse) bool { return u.columns.Has(t.Row[i]) }); use >= 0 && obstacle == "" {
			obstacle = uses[use].reason
		}
		others := slices.Concat(a.Set[:i], a.Set[i+1:], a.OnChange)
		if obstacle == "" && (inspected.Has(a.Old[i]) || ColumnsOf(others...).Has(a.Old[i])) {
			obstacle = "the statement reads its value"
		}
		if obstacle != "" {
			s.Obstacles[i] = obstacle
			continue
		}
		commuting.Ordinal = i
		s.Commuting = append(s.Commuting, commuting)
	}
	s.Claim.Commuting = len(s.Commuting) == len(s.Writes)
	a.Shape = s
	a.Shape.Reads = a.reads(t, written, uses, inspected)
}

// written returns the assigned columns of the new row, and those generated from them.
func (a *Assignments) written(t *Target) ColumnSet {
	var written ColumnSet
	for i, column := range t.Row {
		if a.Set[i] != nil || len(a.OnChange) > 0 && a.OnChange[i] != nil {
			written.Add(column)
		}
	}
	for i, generated := range t.Generated {
		if ColumnsOf(generated).Intersects(written) {
			written.Add(t.Row[i])
		}
	}
	return written
}

// constrain collects whatever involves a written column, and returns what that needs.
func (s *UpdateShape) constrain(t *Target, written ColumnSet) (uses []columnUse) {
	involved := func(columns ColumnSet, reason string) bool {
		if !columns.Intersects(written) {
			return false
		}
		uses = append(uses, columnUse{columns, reason})
		return true
	}
	for _, index := range t.Table.Indexes {
		if involved(t.rowColumns(index.Columns()), "index "+index.Name+" needs its value") {
			s.Indexes = append(s.Indexes, index)
		}
	}
	for _, check := range t.Checks {
		if involved(ColumnsOf(check.Condition), "constraint "+check.Name+" needs its value") {
			s.Checks = append(s.Checks, check)
		}
	}
	for _, key := range t.Table.ForeignKeys {
		if involved(t.rowColumns(key.Columns), "constraint "+key.Name+" needs its value") {
			s.ForeignKeys = append(s.ForeignKeys, key)
		}
	}
	for i, generated := range t.Generated {
		involved(ColumnsOf(generated), "generated column "+t.Table.Columns[i].Name+" needs its value")
	}
	return uses
}

// reads returns the ordinals whose old values the update depends on.
func (a *Assignments) reads(t *Target, written ColumnSet, uses []columnUse, inspected ColumnSet) []int {
	// A column that is kept supplies the new row.
	var needed ColumnSet
	for _, use := range uses {
		needed = needed.Union(use.columns.Minus(written))
	}
	// Old index entries and references have to be found.
	for _, index := range a.Shape.Indexes {
		needed = needed.Union(t.rowColumns(index.Columns()))
	}
	for _, key := range a.Shape.ForeignKeys {
		needed = needed.Union(t.rowColumns(key.Columns))
	}
	for _, e := range a.appendTo(nil) {
		inspected = inspected.Union(ColumnsOf(*e))
	}
	for i, old := range a.Old {
		compared := a.CountChanged && a.Set[i] != nil && a.Shape.CommutingAt(i) == nil
		if compared || inspected.Has(old) {
			needed.Add(t.Row[i])
		}
	}
	return ordinalsIn(t.Row, needed)
}

func (t *Target) rowColumns(ids []catalog.ColumnID) ColumnSet {
	var set ColumnSet
	for _, id := range ids {
		set.Add(t.Row[t.Table.Ordinal(id)])
	}
	return set
}
