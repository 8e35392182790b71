package exec

import (
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// VirtualSource produces the rows of a virtual table. It reaches the session and
// its catalog through the context.
type VirtualSource interface {
	plan.VirtualTable

	// Rows returns rows with a value for each of the table's columns. The caller
	// changes nothing in them, so they may be cached. It must not keep the request.
	Rows(c *builtin.Context, request VirtualRequest) ([][]types.Datum, error)
}

// VirtualRequest says which part of a virtual table is wanted. A source may
// ignore any of it, as the rows are filtered again.
type VirtualRequest struct {
	// Used tells for each column whether it is read. The others may be left NULL.
	Used []bool

	// Matches all hold for the rows that are wanted. No two are for one column.
	Matches []Match
}

// Match says that the column at Position equals one of Values. There is at
// least one; they are distinct, not NULL, and of the column's family.
type Match struct {
	Position int
	Values   []types.Datum
}

type virtualScan struct {
	run     *Run
	source  VirtualSource
	request VirtualRequest
	matches []keyMatch
	types   []*types.Type

	// output parallels the table's columns, with nil for the unused.
	output registers
	rows   [][]types.Datum
}

func (c *Compiler) virtualScan(n *plan.VirtualScan) Operator {
	source, ok := n.Table.(VirtualSource)
	if !ok {
		c.fail(sqlerr.New(sqlerr.InternalError, "virtual table %s has no source", n.Table.Name()))
	}
	s := &virtualScan{run: c.Run(), source: source, output: make(registers, len(n.Columns))}
	s.request.Used = make([]bool, len(n.Columns))
	for i, column := range n.Columns {
		if column != nil {
			s.output[i], s.request.Used[i] = c.Register(column), true
		}
	}
	for _, match := range n.Matches {
		s.request.Matches = append(s.request.Matches, Match{Position: match.Position})
		s.matches, s.types = append(s.matches, c.keyMatch(match.KeyMatch)), append(s.types, match.Column.Type)
		s.request.Used[match.Position] = true
	}
	c.OnClose(func() { s.rows = nil })
	return s
}

func (s *virtualScan) Open() (err error) {
	s.rows = nil
	for i := range s.matches {
		match := &s.request.Matches[i]
		if match.Values, err = s.matches[i].eval(match.Values[:0]); err != nil {
			return err
		}
		if match.Values = distinctValues(s.types[i], match.Values); len(match.Values) == 0 {
			return nil
		}
	}
	s.rows, err = s.source.Rows(s.run.Functions, s.request)
	return err
}

func (s *virtualScan) Next() (bool, error) {
	for len(s.rows) > 0 && !s.matched(s.rows[0]) {
		s.rows = s.rows[1:]
	}
	if err := s.run.Tick(); err != nil || len(s.rows) == 0 {
		return false, err
	}
	for i, register := range s.output {
		if register != nil {
			*register = s.rows[0][i]
		}
	}
	s.rows = s.rows[1:]
	return true, nil
}

func (s *virtualScan) matched(row []types.Datum) bool {
	for i, match := range s.request.Matches {
		if _, found := slices.BinarySearchFunc(match.Values, row[match.Position], s.types[i].Compare); !found {
			return false
		}
	}
	return true
}

// distinctValues sorts values in place, and drops duplicates and NULLs.
func distinctValues(t *types.Type, values []types.Datum) []types.Datum {
	values = slices.DeleteFunc(values, types.Datum.IsNull)
	slices.SortFunc(values, t.Compare)
	return slices.CompactFunc(values, func(a, b types.Datum) bool { return t.Compare(a, b) == 0 })
}
