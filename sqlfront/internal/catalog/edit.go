package catalog

import (
	"context"
	"slices"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Edit reserves an object for the rest of the transaction, and returns a copy
// to change and Put, or nil if it is gone. Other DDL on the object queues, and so
// do a table's writers: the table's rows then hold still for a backfill.
func (r *Resolver) Edit(ctx context.Context, id ID) (Object, error) {
	record, err := r.reserve(ctx, objectSchema, idKey(id))
	if err != nil || !record.Exists() {
		return nil, err
	}
	encoded, _ := record.Get(1)
	object, err := r.decode(ctx, id, encoded.Text())
	if err != nil {
		return nil, err
	}
	if table, ok := object.(*Table); ok && table.Kind == KindTable {
		err = r.LockRows(ctx, table, false)
	}
	return object, err
}

// LockRows waits for a table's writers, and keeps new ones waiting until the
// transaction ends.
func (r *Resolver) LockRows(ctx context.Context, table *Table, noWait bool) error {
	options := acyclic.ReserveOptions{Timeout: r.lockTimeout, NoWait: noWait}
	return r.txn.ReserveSchema(ctx, kv.SchemaID(table.Primary().Storage), options)
}

func (r *Resolver) reserve(ctx context.Context, schema kv.SchemaID, key kv.Key) (kv.Record, error) {
	reserved, err := r.txn.Reserve(ctx, schema, []kv.Key{key}, acyclic.ReserveOptions{Timeout: r.lockTimeout})
	if err != nil {
		return nil, err
	}
	return reserved[0].Record, nil
}

// Put stores a new or changed object as it is now, and sets its Version. It
// takes and frees names, records what the object uses, and leaves storage that
// the object no longer has to the sweeper.
func (r *Resolver) Put(ctx context.Context, object Object) error {
	head := object.Head()
	old, err := r.direct.object(ctx, head.ID)
	if err != nil {
		return err
	}
	if old != nil {
		head.Version = old.Head().Version + 1
	}
	if err := r.checkOutlived(ctx, object, without(usesOf(object), usesOf(old))); err != nil {
		return err
	}
	if role, ok := object.(*Role); ok && role.Verifier != "" {
		if err := r.catalog.requireSecret(); err != nil {
			return err
		}
	}
	encoded, err := encode(object)
	if err != nil {
		return err
	}
	if err := r.replace(ctx, head.ID, old, object); err != nil {
		return err
	}
	if table, ok := object.(*Table); ok && table.OnCommit != PreserveRows {
		r.onCommit = true
	}
	return r.txn.Put(objectSchema, idKey(head.ID), kv.NewRecord(kv.Int(int64(head.ID)), kv.Bytes(encoded)))
}

// Touch raises an object's version, so that every node reads it again.
func (r *Resolver) Touch(ctx context.Context, id ID) error {
	object, err := r.Edit(ctx, id)
	if object == nil || err != nil {
		return err
	}
	return r.Put(ctx, object)
}

// Delete removes an object, as it was last stored. What depends on it is the
// caller's concern.
func (r *Resolver) Delete(ctx context.Context, object Object) error {
	id := object.Head().ID
	if err := r.replace(ctx, id, object, nil); err != nil {
		return err
	}
	if table, ok := object.(*Table); ok && table.Kind == KindTable {
		if err := r.txn.Delete(statisticsSchema, idKey(id)); err != nil {
			return err
		}
	}
	return r.txn.Delete(objectSchema, idKey(id))
}

// replace brings the rows that derive from a descriptor up to date. Either of
// before and after may be nil.
func (r *Resolver) replace(ctx context.Context, id ID, before, after Object) error {
	if !r.Changed() {
		r.private, r.bypass = map[ID]*entry{}, true
	}
	r.changedIDs = append(r.changedIDs, id)
	if err := r.replaceNames(ctx, id, namesOf(before), namesOf(after)); err != nil {
		return err
	}
	if err := r.replaceRows(objectSchema, partsOf(before), partsOf(after), id, idKey); err != nil {
		return err
	}
	key := func(used ID) kv.Key { return dependentKey(used, id) }
	if err := r.replaceRows(dependentSchema, usesOf(before), usesOf(after), id, key); err != nil {
		return err
	}
	if err := r.replaceRows(counterSchema, without(countersOf(before), countersOf(after)), nil, id, idKey); err != nil {
		return err
	}
	for _, storage := range without(storageOf(before), storageOf(after)) {
		r.madeGarbage = true
		if err := r.txn.Put(garbageSchema, idKey(storage), idRecord(storage)); err != nil {
			return err
		}
	}
	cells := slices.Concat(cellsOf(after), without(cellsOf(before), cellsOf(after)))
	if before == nil || len(cells) == 0 {
		return nil // a new object has version 0, as does a schema that was never written
	}
	return r.txn.SetVersion(before.Head().Version+1, cells...)
}

func countersOf(object Object) []ID {
	if table, ok := object.(*Table); ok && table.Sequence != nil {
		return []ID{table.Sequence.Counter}
	}
	return nil
}

// replaceRows deletes the rows of the ids that have gone, and points those of
// the new ones at target.
func (r *Resolver) replaceRows(schema kv.SchemaID, before, after []ID, target ID, key func(ID) kv.Key) error {
	for _, id := range without(before, after) {
		if err := r.txn.Delete(schema, key(id)); err != nil {
			return err
		}
	}
	for _, id := range without(after, before) {
		if err := r.txn.Put(schema, key(id), idRecord(target)); err != nil {
			return err
		}
	}
	return nil
}

func (r *Resolver) replaceNames(ctx context.Context, owner ID, before, after []naming) error {
	for _, name := range without(before, after) {
		r.changedNames = append(r.changedNames, name.nameKey)
		if err := r.txn.Delete(nameSchema, name.key()); err != nil {
			return err
		}
	}
	for _, name := range without(after, before) {
		r.changedNames = append(r.changedNames, name.nameKey)
		if name.class != constraintClass {
			// Reserving lets two who want one name take turns instead of conflicting.
			holder, err := r.reserve(ctx, nameSchema, name.key())
			if err != nil {
				return err
			}
			if holder.Exists() {
				return duplicate(name.nameKey)
			}
		}
		if err := r.txn.Put(nameSchema, name.key(), kv.NewRecord(kv.Int(int64(owner)), kv.Int(int64(name.id)))); err != nil {
			return err
		}
	}
	return nil
}

func duplicate(key nameKey) error {
	switch key.class {
	case databaseClass:
		return sqlerr.New(sqlerr.DuplicateDatabase, `database "%s" already exists`, key.name)
	case namespaceClass:
		return sqlerr.New(sqlerr.DuplicateSchema, `schema "%s" already exists`, key.name)
	case roleClass:
		return sqlerr.New(sqlerr.DuplicateObject, `role "%s" already exists`, key.name)
	case relationClass:
		return sqlerr.New(sqlerr.DuplicateTable, `relation "%s" already exists`, key.name)
	}
	return sqlerr.New(sqlerr.DuplicateObject, `type "%s" already exists`, key.name)
}

// DeleteAll removes a database or a namespace with everything in it. Nothing
// outside may depend on the contents.
func (r *Resolver) DeleteAll(ctx context.Context, container Object) error {
	// All is read first: a table cannot be decoded once a type that it uses is gone.
	all := []Object{container}
	for i := 0; i < len(all); i++ {
		var contents []Object
		var err error
		switch container := all[i].(type) {
		case *Database:
			contents, err = r.children(ctx, container.ID, namespaceClass)
		case *Namespace:
			contents, err = r.Contents(ctx, container)
		}
		if err != nil {
			return err
		}
		all = append(all, contents...)
	}
	for _, object := range all {
		if err := r.Delete(ctx, object); err != nil {
			return err
		}
	}
	return nil
}
