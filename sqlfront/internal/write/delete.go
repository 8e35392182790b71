package write

import (
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/exec"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/table"
)

type deletion struct {
	results
	*target
	victims *victims
	reads   table.Codec
	entries []entry
}

func newDelete(c *exec.Compiler, n *plan.Delete) *deletion {
	t := newTarget(c, &n.Target)
	op := &deletion{
		results: results{returned: newRowStore(c, n.Returned)},
		target:  t,
		victims: newVictims(c, n, n.Key, n.Returned),
		reads:   t.codecOf(t.row, n.Reads),
		entries: make([]entry, len(t.indexes)),
	}
	op.victims.schema, op.victims.fields = t.schema, op.reads.Fields()
	return op
}

// Open implements exec.Operator.
func (op *deletion) Open() error {
	op.start()
	return op.victims.each(func(key kv.Key, record kv.Record) error {
		op.reads.Decode(record)
		op.add(1)
		return op.remove(key, op.entries)
	})
}
