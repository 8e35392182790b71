package write

import (
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/exec"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/table"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// lock reserves rows one at a time, as they are asked for, so that a LIMIT
// above it takes no more than it returns.
type lock struct {
	exec.Operator
	run    *exec.Run
	tables []lockedTable
}

type lockedTable struct {
	schema kv.SchemaID
	key    *types.Datum
	claim  plan.Claim
	// seen holds what a SKIP LOCKED scan saw of the row without recording it.
	seen table.Codec
	keys [1]kv.Key
}

func newLock(c *exec.Compiler, n *plan.Lock) *lock {
	op := &lock{Operator: c.Node(n.Input), run: c.Run()}
	for _, locked := range n.Tables {
		var seen []table.Slot
		if locked.SkipLocked {
			seen = table.SlotsOf(locked.Table, locked.Columns, c.Register)
		}
		op.tables = append(op.tables, lockedTable{
			schema: kv.SchemaID(locked.Table.Primary().Storage), key: c.Register(locked.Key),
			claim: locked.Claim, seen: table.NewCodec(seen),
		})
	}
	return op
}

// Next implements exec.Operator.
func (op *lock) Next() (bool, error) {
	for {
		if ok, err := op.Operator.Next(); !ok || err != nil {
			return false, err
		}
		if taken, err := op.take(); taken || err != nil {
			return taken, err
		}
	}
}

func (op *lock) take() (bool, error) {
	source := latest(op.run)
	source.View = op.run.View
	for i := range op.tables {
		t := &op.tables[i]
		if t.key.IsNull() {
			continue
		}
		t.keys[0] = t.key.Bytes()
		reserved, err := source.Reserve(op.run.Context(), t.schema, t.keys[:], t.seen.Fields(), t.claim)
		if err != nil {
			return false, err
		}
		// A row that has changed since the scan was held by another meanwhile, and is skipped as such.
		if newest := reserved[0]; newest.Skipped || !newest.Record.Exists() || !t.seen.Matches(newest.Record) {
			return false, nil
		}
	}
	return true, nil
}
