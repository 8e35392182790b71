package sim

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/checker"
	"github.com/warpsql/warpsql/acyclic/internal/client"
	"github.com/warpsql/warpsql/kv"
)

// errGaveUp ends a writer whose statement has been run again too often.
var errGaveUp = errors.New("too many reruns")

const maxReruns = 20

// transaction runs steps, and records what they see and do in the checker's terms.
type transaction struct {
	load        *workload
	process     *Client
	txn         *client.Txn
	id          checker.ID
	record      checker.Txn
	descriptors map[kv.SchemaID]checker.Read // the client's cache of the catalog
}

func (t *transaction) run(ctx context.Context, statements [][]step, rerunnable bool) error {
	defer t.txn.Rollback()
	for _, steps := range statements {
		if err := t.runStatement(ctx, steps, rerunnable); err != nil {
			return err
		}
		if t.load.random.IntN(3) == 0 {
			t.process.Sleep(t.load.world.upTo(t.load.thinking / 4))
		}
	}
	// The checker learns whether a transaction took effect from its appends.
	if len(t.record.Appends) == 0 && len(t.record.Inserts)+len(t.record.Deletes) > 0 {
		if err := t.appendBlindly(ctx, t.load.randomStep(nil)); err != nil {
			return err
		}
	}
	return t.txn.Commit(ctx)
}

func (t *transaction) runStatement(ctx context.Context, steps []step, rerunnable bool) error {
	if !rerunnable {
		return t.runSteps(ctx, steps)
	}
	t.txn.BeginStatement()
	before, publish := t.record, t.load.random.IntN(4) == 0
	for range maxReruns {
		err := t.runSteps(ctx, steps)
		if err == nil && publish {
			err = t.txn.PublishStatement(ctx)
		}
		if !errors.Is(err, client.ErrRerun) && !errors.Is(err, client.ErrStaleSchema) {
			t.txn.EndStatement()
			return err
		}
		t.record = before
		if err := t.txn.RerunStatement(ctx); err != nil {
			return err
		}
	}
	return errGaveUp
}

func (t *transaction) runSteps(ctx context.Context, steps []step) error {
	for _, step := range steps {
		if err := t.runStep(ctx, step); err != nil {
			if errors.Is(err, client.ErrStaleSchema) {
				clear(t.descriptors)
			}
			return err
		}
	}
	return nil
}

// runStep runs a step plainly, or in a nested transaction, or to be undone with only its reads kept.
func (t *transaction) runStep(ctx context.Context, step step) error {
	outer, savepoint, before := t.txn, t.txn.View(), t.record
	if step.nested {
		t.txn = outer.Begin()
		defer func() { t.txn = outer }()
	}
	err := step.run(t, ctx, step)
	if step.nested && err == nil {
		err = t.txn.Commit(ctx)
	} else if step.nested {
		t.txn.Rollback()
	}
	if step.undone {
		outer.RollbackTo(savepoint)
		t.record.Appends, t.record.Inserts, t.record.Deletes = before.Appends, before.Inserts, before.Deletes
	}
	return err
}

func fullName(schema kv.SchemaID, key string) string { return fmt.Sprint(schema, "/", key) }

func listName(schema kv.SchemaID, key kv.Key, list int) string {
	return fmt.Sprint(schema, "/", string(key), ".", list)
}

func listFields(list int) kv.FieldSet { return kv.Fields(kv.Field(2*list), kv.Field(2*list+1)) }

func (t *transaction) ownAppend(name string) (checker.Append, bool) {
	i := slices.IndexFunc(t.record.Appends, func(write checker.Append) bool { return write.List == name })
	if i < 0 {
		return checker.Append{}, false
	}
	return t.record.Appends[i], true
}

// decode returns a list of a row as it was before the transaction's own append.
func (t *transaction) decode(schema kv.SchemaID, key kv.Key, row kv.Record, list int) checker.Read {
	read := checker.Read{List: listName(schema, key, list)}
	ids, present := row.Get(kv.Field(2 * list))
	sum, _ := row.Get(kv.Field(2*list + 1))
	for id := range ids.Elements() {
		read.Seen = append(read.Seen, checker.ID(id.Int()))
	}
	own, appended := t.ownAppend(read.List)
	read.Sum = sum.Int() - own.Delta
	switch last := len(read.Seen) - 1; {
	case !present:
		t.load.fail(&checker.Violation{Property: checker.Durability, Detail: fmt.Sprintf("T%d finds no %s", t.id, read.List)})
	case appended && (last < 0 || read.Seen[last] != t.id):
		t.load.fail(fmt.Errorf("transaction T%d does not see its own append in %+v", t.id, read))
	case appended:
		read.Seen = read.Seen[:last]
	}
	return read
}

// observe records the lists of a row that lie within the fields read.
func (t *transaction) observe(schema kv.SchemaID, key kv.Key, row kv.Record, fields kv.FieldSet) {
	for list := range listsPerRow {
		if fields.Overlaps(listFields(list)) {
			t.record.Reads = append(t.record.Reads, t.decode(schema, key, row, list))
		}
	}
}

var sumBounds = &kv.Bounds{Min: kv.Int(-sumLimit), Max: kv.Int(sumLimit)}

// appendWith has write carry out the operations that append to a list, unless the transaction has
// appended to it before.
func (t *transaction) appendWith(schema kv.SchemaID, key kv.Key, list int, delta int64, write func([]kv.Op) error) error {
	name := listName(schema, key, list)
	if _, appended := t.ownAppend(name); appended {
		return nil
	}
	err := write([]kv.Op{
		{Kind: kv.OpAppend, Field: kv.Field(2 * list), Operand: kv.List(kv.Int(int64(t.id)))},
		{Kind: kv.OpAdd, Field: kv.Field(2*list + 1), Operand: kv.Int(delta), Bounds: sumBounds},
	})
	if err == nil {
		t.record.Appends = append(t.record.Appends, checker.Append{List: name, Delta: delta})
	}
	return err
}
