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
		s.matches = append(s.matches, c.keyMatch(match.KeyMatch, n.Columns[match.Position].Type))
	}
	c.OnClose(func() { s.rows = nil })
	return s
}

func (s *virtualScan) Open() (err error) {
	s.rows = nil
	for i := range s.matches {
		match := &s.request.Matches[i]
		if match.Values, err = s.matches[i].eval(match.Values[:0]); err != nil || len(match.Values) == 0 {
			return err
		}
	}
	s.rows, err = s.source.Rows(s.run.Functions, s.request)
	return err
}

func (s *virtualScan) Next() (bool, error) {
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

// keyMatch is a compiled plan.KeyMatch.
type keyMatch struct {
	t         *types.Type
	values    exprList
	array     Expr
	matchNull bool
}

func (c *Compiler) keyMatch(match plan.KeyMatch, t *types.Type) keyMatch {
	return keyMatch{t: t, values: c.exprs(match.Values), array: c.Expr(match.Array), matchNull: match.MatchNull}
}

// eval fills the empty buffer with the distinct values that can match, in ascending order.
func (m *keyMatch) eval(buffer []types.Datum) ([]types.Datum, error) {
	for i := range m.values {
		value, err := m.values[i].Eval()
		if err != nil {
			return buffer, err
		}
		buffer = append(buffer, value)
	}
	array, err := m.array.Eval()
	if err != nil {
		return buffer, err
	}
	buffer = append(buffer, array.Array().Elements...)
	if !m.matchNull {
		buffer = slices.DeleteFunc(buffer, types.Datum.IsNull)
	}
	if len(buffer) > 1 {
		slices.SortFunc(buffer, m.t.Compare)
		buffer = slices.CompactFunc(buffer, func(a, b types.Datum) bool { return m.t.Compare(a, b) == 0 })
	}
	return buffer, nil
}
