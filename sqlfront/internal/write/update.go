package write

import (
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/exec"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
)

type update struct {
	results
	victims *victims
	updater *updater
}

func newUpdate(c *exec.Compiler, n *plan.Update) *update {
	t := newTarget(c, &n.Target)
	op := &update{
		results: results{returned: newRowStore(c, n.Returned)},
		victims: newVictims(c, n, n.Key, n.Returned),
		updater: newUpdater(c, t, &n.Target, &n.Assignments),
	}
	op.victims.schema, op.victims.fields, op.victims.claim = t.schema, op.updater.reads.Fields(), op.updater.claim
	return op
}

// Open implements exec.Operator.
func (op *update) Open() error {
	op.start()
	return op.victims.each(func(key kv.Key, record kv.Record) error {
		op.updater.reads.Decode(record)
		changed, err := op.updater.update(key)
		if changed {
			op.add(1)
		}
		return err
	})
}
