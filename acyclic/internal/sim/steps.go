package sim

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/warpsql/warpsql/acyclic/internal/checker"
	"github.com/warpsql/warpsql/acyclic/internal/client"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

type stepKind func(*transaction, context.Context, step) error

var (
	readingSteps = []stepKind{(*transaction).census, (*transaction).expectVersion, (*transaction).getMany, (*transaction).scan, (*transaction).get}
	writingSteps = []stepKind{
		(*transaction).appendBlindly, (*transaction).appendCommuting, (*transaction).rewrite, (*transaction).rewriteReserved,
		(*transaction).insert, (*transaction).scanAndInsert, (*transaction).dequeue, (*transaction).alterSchema,
	}
)

// step is an action with all its random choices made, so that a statement runs again as it first did.
type step struct {
	run            stepKind
	schema         kv.SchemaID
	row, end       int // a row, and for several the position after the last
	list           int
	delta          int64
	fields         kv.FieldSet // zero for all
	limit          int
	reverse        bool
	reserve        client.ReserveOptions
	nested, undone bool
}

func (l *workload) randomStep(kind stepKind) step {
	random := l.random
	s := step{
		run: kind, schema: kv.SchemaID(1 + random.IntN(l.schemas)), row: random.IntN(l.rows),
		list: random.IntN(listsPerRow), delta: pick[int64](random, -1, 0, 0, 1),
		limit: pick(random, 0, 0, 1, 3), reverse: random.IntN(3) == 0,
		reserve: client.ReserveOptions{NoWait: random.IntN(10) == 0, SkipLocked: random.IntN(10) == 0},
		nested:  random.IntN(10) == 0, undone: random.IntN(12) == 0,
	}
	s.end = s.row + 1 + random.IntN(l.rows-s.row)
	s.fields = pick(random, 0, listFields(s.list))
	return s
}

func (s step) key() kv.Key { return kv.Key(rowKey(s.row)) }

func (s step) observed() kv.FieldSet {
	if s.fields == 0 {
		return kv.AllFields
	}
	return s.fields
}

func (t *transaction) get(ctx context.Context, s step) error {
	row, err := t.txn.Get(ctx, s.schema, s.key(), client.ReadOptions{Fields: s.fields})
	if err == nil {
		t.observe(s.schema, s.key(), row, s.observed())
	}
	return err
}

func (t *transaction) getMany(ctx context.Context, s step) error {
	var keys []kv.Key
	for position := s.row; position < s.end; position++ {
		keys = append(keys, kv.Key(rowKey(position)))
	}
	rows, err := t.txn.GetMany(ctx, s.schema, keys, client.ReadOptions{Fields: s.fields, Once: s.row%2 == 0})
	for i, row := range rows {
		t.observe(s.schema, keys[i], row, s.observed())
	}
	return err
}

// scan reads rows and the items between them, and may stop early.
func (t *transaction) scan(ctx context.Context, s step) error {
	start, end := rowKey(s.row), rowKey(s.end)
	cursor := t.txn.Scan(s.schema, kv.Span{Start: kv.Key(start), End: kv.Key(end)}, client.ScanOptions{Fields: s.fields, Reverse: s.reverse, Batch: s.limit + s.list})
	scan := checker.Scan{Start: fullName(s.schema, start), End: fullName(s.schema, end)}
	rows := 0
	for count := 1; cursor.Next(ctx); count++ {
		name := fullName(s.schema, string(cursor.Key()))
		if !strings.Contains(name, "-") {
			rows++
			t.observe(s.schema, cursor.Key(), cursor.Record(), s.observed())
		} else if slices.Contains(t.record.Deletes, name) {
			t.load.fail(fmt.Errorf("transaction T%d sees %s, which it has deleted", t.id, name))
		} else if !slices.Contains(t.record.Inserts, name) {
			scan.Seen = append(scan.Seen, name)
		}
		if count == s.limit && s.reverse {
			scan.Start = name
			break
		} else if count == s.limit {
			scan.End = name + "\x00"
			break
		}
	}
	if cursor.Err() != nil {
		return cursor.Err()
	}
	if s.limit == 0 && rows != min(s.end, t.load.rows)-s.row {
		t.load.fail(&checker.Violation{Property: checker.Durability, Detail: fmt.Sprintf("T%d finds %d rows from %s to %s", t.id, rows, scan.Start, scan.End)})
	}
	t.record.Scans = append(t.record.Scans, scan)
	return nil
}

func (t *transaction) appendBlindly(ctx context.Context, s step) error {
	return t.appendWith(s.schema, s.key(), s.list, s.delta, func(ops []kv.Op) error {
		return t.txn.Apply(ctx, s.schema, s.key(), ops)
	})
}

func (t *transaction) appendCommuting(ctx context.Context, s step) error {
	s.reserve.Commuting, s.reserve.Fields, s.reserve.Hold = true, kv.Existence, s.fields
	if _, err := t.txn.Reserve(ctx, s.schema, []kv.Key{s.key()}, s.reserve); err != nil {
		return err
	}
	return t.appendBlindly(ctx, s)
}

// rewrite appends by reading a row and putting it back.
func (t *transaction) rewrite(ctx context.Context, s step) error {
	row, err := t.txn.Get(ctx, s.schema, s.key(), client.ReadOptions{})
	if err != nil {
		return err
	}
	t.observe(s.schema, s.key(), row, kv.AllFields)
	return t.appendWith(s.schema, s.key(), s.list, s.delta, func(ops []kv.Op) error {
		changed, err := kv.Write{Ops: ops}.Apply(row)
		if err != nil {
			return err
		}
		return t.txn.Put(s.schema, s.key(), changed)
	})
}

// rewriteReserved appends by reserving a list, reading it, and setting its fields.
func (t *transaction) rewriteReserved(ctx context.Context, s step) error {
	s.reserve.Fields, s.reserve.Hold = s.fields, s.fields
	reserved, err := t.txn.Reserve(ctx, s.schema, []kv.Key{s.key()}, s.reserve)
	if err != nil || reserved[0].Skipped {
		return err
	}
	t.observe(s.schema, s.key(), reserved[0].Record, s.observed())
	return t.appendWith(s.schema, s.key(), s.list, s.delta, func(ops []kv.Op) error {
		for i, op := range ops {
			old, _ := reserved[0].Record.Get(op.Field)
			if ops[i].Operand, err = op.Apply(old); err != nil {
				return err
			}
			ops[i].Kind = kv.OpSet
		}
		return t.txn.Apply(ctx, s.schema, s.key(), ops)
	})
}

func (t *transaction) insert(ctx context.Context, s step) error {
	key := fmt.Sprintf("%s-%03d", rowKey(s.row), t.id)
	if s.row%2 == 0 {
		if _, err := t.txn.Reserve(ctx, s.schema, []kv.Key{kv.Key(key)}, client.ReserveOptions{Fields: kv.Existence}); err != nil {
			return err
		}
	}
	if name := fullName(s.schema, key); !slices.Contains(t.record.Inserts, name) {
		t.record.Inserts = append(t.record.Inserts, name)
	}
	return t.txn.Put(s.schema, kv.Key(key), kv.NewRecord())
}

func (t *transaction) scanAndInsert(ctx context.Context, s step) error {
	if err := t.scan(ctx, s); err != nil {
		return err
	}
	return t.insert(ctx, s)
}

// dequeue deletes the first item that a scan finds, with or without reserving it.
func (t *transaction) dequeue(ctx context.Context, s step) error {
	if err := t.scan(ctx, s); err != nil {
		return err
	}
	seen := t.record.Scans[len(t.record.Scans)-1].Seen
	if len(seen) == 0 {
		return nil
	}
	_, key, _ := strings.Cut(seen[0], "/")
	if s.delta == 0 {
		if reserved, err := t.txn.Reserve(ctx, s.schema, []kv.Key{kv.Key(key)}, s.reserve); err != nil || reserved[0].Skipped {
			return err
		}
	}
	t.record.Deletes = append(t.record.Deletes, seen[0])
	return t.txn.Put(s.schema, kv.Key(key), nil)
}

// expectVersion uses a cached descriptor as a query engine does. Once the version cell agrees, that
// counts as a read of the descriptor.
func (t *transaction) expectVersion(ctx context.Context, s step) error {
	key := kv.Key(rowKey(int(s.schema)))
	if _, altered := t.ownAppend(listName(catalog, key, 0)); altered {
		return nil
	}
	descriptor, cached := t.descriptors[s.schema]
	if !cached {
		row, err := t.txn.Get(ctx, catalog, key, client.ReadOptions{Unrecorded: true})
		if err != nil {
			return err
		}
		descriptor = t.decode(catalog, key, row, 0)
		t.descriptors[s.schema] = descriptor
	}
	t.txn.ExpectVersion(uint64(len(descriptor.Seen)), []kv.SchemaID{s.schema})
	if s.delta != 0 {
		if err := t.get(ctx, s); err != nil {
			return err
		}
	}
	if err := t.txn.VerifyVersions(ctx); err != nil {
		return err
	}
	t.record.Reads = append(t.record.Reads, descriptor)
	return nil
}

func (t *transaction) alterSchema(ctx context.Context, s step) error {
	if s.delta == 0 {
		if err := t.txn.ReserveSchema(ctx, s.schema, s.reserve); err != nil {
			return err
		}
	}
	descriptor, err := t.readDescriptor(ctx, s.schema)
	if err != nil {
		return err
	}
	key := kv.Key(rowKey(int(s.schema)))
	return t.appendWith(catalog, key, 0, 0, func(ops []kv.Op) error {
		if err := t.txn.Apply(ctx, catalog, key, ops); err != nil {
			return err
		}
		return t.txn.SetVersion(uint64(len(descriptor.Seen)+1), []kv.SchemaID{s.schema})
	})
}

// census lists the schemas as a backup does. The table must be there, with its descriptor's version.
func (t *transaction) census(ctx context.Context, s step) error {
	if !t.txn.ReadOnly() {
		return t.get(ctx, s)
	}
	schemas, err := t.txn.Schemas(ctx)
	if err != nil {
		return err
	}
	descriptor, err := t.readDescriptor(ctx, s.schema)
	if err != nil {
		return err
	}
	listed := slices.DeleteFunc(schemas, func(entry wire.SchemaVersion) bool { return entry.Schema != s.schema })
	if len(listed) != 1 || listed[0].Version != uint64(len(descriptor.Seen)) {
		t.load.fail(fmt.Errorf("transaction T%d finds the versions %v for the descriptor %v", t.id, listed, descriptor))
	}
	return nil
}

func (t *transaction) readDescriptor(ctx context.Context, schema kv.SchemaID) (checker.Read, error) {
	key := kv.Key(rowKey(int(schema)))
	row, err := t.txn.Get(ctx, catalog, key, client.ReadOptions{})
	if err != nil {
		return checker.Read{}, err
	}
	descriptor := t.decode(catalog, key, row, 0)
	t.record.Reads = append(t.record.Reads, descriptor)
	return descriptor, nil
}
