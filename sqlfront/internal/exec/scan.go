package exec

import (
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

type prefetch struct{}

func (c *Compiler) scan(*plan.Scan) Operator {
	c.fail(sqlerr.Unsupported("reading a table"))
	return nil
}

func (c *Compiler) prefetch(_ *plan.Join, input Operator, _ registers) Operator { return input }
