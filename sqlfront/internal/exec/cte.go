package exec

import (
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// commonTable holds the rows of a CTE that have been asked for so far.
type commonTable struct {
	input  Operator
	values exprList
	row    []types.Datum
	rows   *rowStore
	writes bool

	opened, exhausted bool

	// generation changes whenever the rows may.
	generation uint64
}

type with struct {
	tables []*commonTable
	input  Operator
}

func (c *Compiler) with(n *plan.With, used plan.ColumnSet) Operator {
	if c.ctes == nil {
		c.ctes = map[*plan.CTE]*commonTable{}
	}
	w := &with{}
	for _, cte := range n.CTEs {
		c.ctes[cte] = &commonTable{row: c.newRow(len(cte.Values)), rows: c.newRowStore(len(cte.Values))}
		w.tables = append(w.tables, c.ctes[cte])
	}
	for i, cte := range n.CTEs {
		t := w.tables[i]
		t.input, t.values, t.writes = c.node(cte.Input, plan.ColumnsOf(cte.Values...)), c.exprs(cte.Values), plan.Writes(cte.Input)
	}
	w.input = c.node(n.Input, used)
	return w
}

// generationsOf returns the counters of the tables that n defines, and of the one that it reads.
func (c *Compiler) generationsOf(n plan.Node) (defined []*uint64, read *uint64) {
	switch n := n.(type) {
	case *plan.With:
		for _, cte := range n.CTEs {
			defined = append(defined, &c.ctes[cte].generation)
		}
	case *plan.RecursiveUnion:
		defined = append(defined, &c.unions[n].generation)
	case *plan.CTEScan:
		read = &c.ctes[n.CTE].generation
	case *plan.WorkScan:
		read = &c.unions[n.Union].generation
	}
	return defined, read
}

func (w *with) unwrap() Operator { return w.input }

// Open runs the writing CTEs to their end, in order, before the main query starts.
func (w *with) Open() error {
	for _, t := range w.tables {
		t.rows.reset()
		t.opened, t.exhausted = false, false
		t.generation++
	}
	for _, t := range w.tables {
		for t.writes && !t.exhausted {
			if err := t.pull(); err != nil {
				return err
			}
		}
	}
	return w.input.Open()
}

func (w *with) Next() (bool, error) { return w.input.Next() }

// pull stores one more row, or finds that there is none.
func (t *commonTable) pull() error {
	if !t.opened {
		t.opened = true
		if err := t.input.Open(); err != nil {
			return err
		}
	}
	if ok, err := t.input.Next(); !ok || err != nil {
		t.exhausted = true
		return err
	}
	if err := t.values.evalInto(t.row); err != nil {
		return err
	}
	return t.rows.add(t.row)
}

type cteScan struct {
	table    *commonTable
	output   registers
	position int
}

func (s *cteScan) Open() error {
	s.position = 0
	return nil
}

func (s *cteScan) Next() (bool, error) {
	t := s.table
	if s.position == t.rows.count && !t.exhausted {
		if err := t.pull(); err != nil {
			return false, err
		}
	}
	if s.position == t.rows.count {
		return false, nil
	}
	s.position++
	return true, t.rows.replay(s.position-1, s.output)
}

type recursiveUnion struct {
	initial, step Operator
	active        Operator
	output        registers
	row           []types.Datum

	// previous is the round that the step reads, and current the one that it makes.
	previous, current *rowStore

	// seen is nil for UNION ALL.
	seen       *hashTable
	generation uint64
}

func (c *Compiler) recursiveUnion(n *plan.RecursiveUnion) Operator {
	width := len(n.Columns)
	u := &recursiveUnion{
		output: c.registersOf(n.Columns), row: c.newRow(width),
		previous: c.newRowStore(width), current: c.newRowStore(width),
	}
	if !n.All {
		u.seen = c.newHashTable(typesOf(plan.ColumnExprs(n.Columns)), width)
	}
	if c.unions == nil {
		c.unions = map[*plan.RecursiveUnion]*recursiveUnion{}
	}
	c.unions[n] = u
	u.initial, u.step = c.branch(n.Initial, u.output), c.branch(n.Step, u.output)
	return u
}

func (u *recursiveUnion) Open() error {
	u.current.reset()
	if u.seen != nil {
		u.seen.reset()
	}
	u.active = u.initial
	return u.active.Open()
}

func (u *recursiveUnion) Next() (bool, error) {
	for {
		ok, err := u.active.Next()
		switch {
		case err != nil || !ok && u.current.count == 0:
			return false, err
		case ok:
			ok, err = u.admit()
		default:
			err = u.nextRound()
		}
		if ok || err != nil {
			return err == nil, err
		}
	}
}

// admit adds the row to this round, unless it is a duplicate.
func (u *recursiveUnion) admit() (bool, error) {
	u.output.save(u.row)
	if u.seen != nil {
		if _, added, err := u.seen.intern(u.row); !added || err != nil {
			return false, err
		}
	}
	return true, u.current.add(u.row)
}

func (u *recursiveUnion) nextRound() error {
	u.previous, u.current = u.current, u.previous
	u.current.reset()
	u.generation++
	u.active = u.step
	return u.active.Open()
}

type workScan struct {
	union    *recursiveUnion
	output   registers
	position int
}

func (s *workScan) Open() error {
	s.position = 0
	return nil
}

func (s *workScan) Next() (bool, error) {
	if s.position == s.union.previous.count {
		return false, nil
	}
	s.position++
	return true, s.union.previous.replay(s.position-1, s.output)
}
