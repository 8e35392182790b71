package exec

import (
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// branch compiles an input so that its values land in the given registers.
func (c *Compiler) branch(b plan.Branch, output registers) Operator {
	return &project{input: c.node(b.Input, plan.ColumnsOf(b.Values...)), exprs: c.exprs(b.Values), output: output}
}

func (c *Compiler) setOperation(n *plan.SetOperation) Operator {
	output, columns := c.registersOf(n.Columns), plan.ColumnExprs(n.Columns)
	if n.Kind == plan.Union {
		all := &concatenation{}
		c.concatenate(all, n, n.All, output)
		if n.All {
			return all
		}
		return c.distinct(all, columns)
	}
	s := &setFilter{
		left: c.branch(n.Left, output), right: c.branch(n.Right, output), output: output, intersect: n.Kind == plan.Intersect, all: n.All,
		row: c.newRow(len(output)), table: c.newHashTable(typesOf(columns), len(output)),
	}
	c.OnClose(func() { s.counts = recycle(s.counts) })
	return s
}

// concatenate adds a union's branches. A chain of unions becomes one, or each
// row would pass through, and be stored by, every link. ANALYZE shows the links.
func (c *Compiler) concatenate(all *concatenation, n *plan.SetOperation, keepsDuplicates bool, output registers) {
	for _, b := range []plan.Branch{n.Left, n.Right} {
		inner, ok := b.Input.(*plan.SetOperation)
		if ok && inner.Kind == plan.Union && (inner.All || !keepsDuplicates) && c.profile == nil &&
			slices.Equal(b.Values, plan.ColumnExprs(inner.Columns)) {
			c.concatenate(all, inner, keepsDuplicates, output)
		} else {
			all.inputs = append(all.inputs, c.branch(b, output))
		}
	}
}

type concatenation struct {
	inputs  []Operator
	current int
}

func (u *concatenation) Open() error {
	u.current = 0
	return u.inputs[0].Open()
}

func (u *concatenation) Next() (bool, error) {
	for {
		if ok, err := u.inputs[u.current].Next(); ok || err != nil || u.current == len(u.inputs)-1 {
			return ok, err
		}
		u.current++
		if err := u.inputs[u.current].Open(); err != nil {
			return false, err
		}
	}
}

// setFilter is INTERSECT and EXCEPT: it counts the right rows, and filters the left by them.
type setFilter struct {
	left, right    Operator
	output         registers
	intersect, all bool

	row    []types.Datum
	table  *hashTable
	counts []int64
}

func (s *setFilter) Open() error {
	s.table.reset()
	s.counts = recycle(s.counts)
	if err := drain(s.right, s.count); err != nil {
		return err
	}
	return s.left.Open()
}

func (s *setFilter) count() error {
	s.output.save(s.row)
	index, added, err := s.table.intern(s.row)
	if err != nil {
		return err
	}
	if added {
		s.counts = append(s.counts, 0)
	}
	s.counts[index]++
	return nil
}

func (s *setFilter) Next() (bool, error) {
	for {
		if ok, err := s.left.Next(); !ok || err != nil {
			return false, err
		}
		if passes, err := s.passes(); passes || err != nil {
			return err == nil, err
		}
	}
}

func (s *setFilter) passes() (bool, error) {
	s.output.save(s.row)
	if !s.intersect && !s.all {
		_, added, err := s.table.intern(s.row)
		return added, err
	}
	index, err := s.table.find(s.row)
	if err != nil || index == noRow || s.counts[index] == 0 {
		return !s.intersect, err
	}
	if s.counts[index]--; !s.all {
		s.counts[index] = 0
	}
	return s.intersect, nil
}
