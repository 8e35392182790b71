package write

import (
	"errors"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/exec"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// commuting is an assignment that the store applies at commit, to whatever value is there by then.
type commuting struct {
	ordinal  int
	atomic   builtin.Atomic
	operands []exec.Expr
	values   []types.Datum
	// plain is the assignment as written, which needs the old value.
	plain exec.Expr
}

func newCommuting(c *exec.Compiler, assigned *plan.Commuting, plain plan.Expr) commuting {
	return commuting{
		ordinal: assigned.Ordinal, atomic: assigned.Atomic, plain: c.Expr(plain),
		operands: compileAll(c, assigned.Operands), values: make([]types.Datum, len(assigned.Operands)),
	}
}

// writeFields writes the changed columns of the row in the registers. Where an
// atomic operation will not do, it evaluates the assignments as written, so that
// results and errors are always those of the plain SQL.
func (u *updater) writeFields(key kv.Key) error {
	u.ops = u.ops[:0]
	for _, ordinal := range u.replaced {
		u.ops = append(u.ops, u.setOp(ordinal, *u.row[ordinal]))
	}
	if applied, err := u.applyAtomically(key); applied || err != nil {
		return err
	}

	if err := u.completeRow(key); err != nil {
		return err
	}
	if err := u.checkCommutingNotNull(); err != nil {
		return err
	}
	u.ops = u.ops[:len(u.replaced)]
	for i := range u.commuting {
		ordinal := u.commuting[i].ordinal
		u.ops = append(u.ops, u.setOp(ordinal, *u.row[ordinal]))
	}
	return u.run.Txn.Apply(u.run.Context(), u.schema, key, u.ops...)
}

func (u *updater) applyAtomically(key kv.Key) (bool, error) {
	for i := range u.commuting {
		assigned := &u.commuting[i]
		if err := evalAll(assigned.operands, assigned.values); err != nil {
			return false, err
		}
		op, ok := assigned.atomic(u.run.Functions, assigned.values)
		column := u.table.Columns[assigned.ordinal]
		// A NULL result comes only from a NULL operand or a NULL field.
		if !ok || column.NotNull && types.HasNull(assigned.values) {
			return false, nil
		}
		op.Field, op.Default = kv.Field(column.ID), column.Type.ToValue(column.Missing)
		u.ops = append(u.ops, op)
	}
	err := u.run.Txn.Apply(u.run.Context(), u.schema, key, u.ops...)
	if err == nil {
		return true, nil
	}
	if _, misfit := errors.AsType[*acyclic.WriteError](err); misfit {
		return false, nil
	}
	return false, err
}

// checkCommutingNotNull is for when the commuting assignments have been evaluated plainly.
func (u *updater) checkCommutingNotNull() error {
	for i := range u.commuting {
		if ordinal := u.commuting[i].ordinal; u.table.Columns[ordinal].NotNull && u.row[ordinal].IsNull() {
			return u.withRow(notNullViolation(u.table, u.table.Columns[ordinal]))
		}
	}
	return nil
}
