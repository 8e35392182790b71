package exec

import (
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// sort stores each row as its keys, followed by the live columns that are not keys.
type sort struct {
	input  Operator
	keys   exprList
	others registers
	row    []types.Datum
	sorter *sorter
	demand *demand

	// output parallels a stored row. A key that is no live column goes to a register that nothing reads.
	output registers
}

func (c *Compiler) sort(n *plan.Sort, used plan.ColumnSet) Operator {
	s := &sort{input: c.node(n.Input, usedBelow(n, used)), keys: c.exprs(plan.KeyExprs(n.Keys)), others: c.live(n.Input, used)}
	for _, key := range s.keys {
		if i := slices.Index(s.others, key.place); i >= 0 {
			s.output, s.others = append(s.output, key.place), slices.Delete(s.others, i, i+1)
		} else {
			s.output = append(s.output, c.newRegister())
		}
	}
	s.output = append(s.output, s.others...)
	s.row, s.sorter = c.newRow(len(s.output)), c.newSorter(n.Keys, len(s.output))
	if d := c.demands[n]; d != nil && d.exact {
		s.demand = d
	}
	return s
}

func (s *sort) Open() error {
	s.sorter.reset()
	s.sorter.keep = s.demand.expected()
	if err := drain(s.input, s.add); err != nil {
		return err
	}
	return s.sorter.finish()
}

func (s *sort) add() error {
	if err := s.keys.evalInto(s.row); err != nil {
		return err
	}
	s.others.save(s.row[len(s.keys):])
	return s.sorter.add(s.row)
}

func (s *sort) Next() (bool, error) {
	row, ok, err := s.sorter.next()
	if ok {
		s.output.restore(row)
	}
	return ok, err
}
