package write

import (
	"github.com/warpsql/warpsql/sqlfront/internal/exec"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

type feed struct {
	run    *exec.Run
	read   func([]types.Datum) (bool, error)
	output registers
	row    []types.Datum
}

func newFeed(c *exec.Compiler, n *plan.Feed) *feed {
	return &feed{run: c.Run(), read: n.Read, output: registersOf(c, n.Columns), row: make([]types.Datum, len(n.Columns))}
}

// Open implements exec.Operator.
func (op *feed) Open() error { return nil }

// Next implements exec.Operator.
func (op *feed) Next() (bool, error) {
	if ok, err := op.read(op.row); !ok || err != nil {
		return false, err
	}
	for i, register := range op.output {
		*register = op.row[i]
	}
	return true, op.run.Tick()
}
