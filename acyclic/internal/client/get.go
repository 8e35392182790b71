package client

import (
	"bytes"
	"context"
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

// maxKeysPerRequest keeps one request from occupying a head for long.
const maxKeysPerRequest = 4096

// ReadOptions is acyclic.ReadOptions.
type ReadOptions struct {
	Fields     kv.FieldSet
	View       View
	Unrecorded bool
	Once       bool
}

// resolve fills in the defaults.
func (t *Txn) resolve(options ReadOptions) ReadOptions {
	if options.Fields == 0 {
		options.Fields = kv.AllFields
	}
	if options.View == 0 {
		options.View = t.View()
	}
	options.Fields |= kv.Existence
	return options
}

// Get reads one key.
func (t *Txn) Get(ctx context.Context, schema kv.SchemaID, key kv.Key, options ReadOptions) (kv.Record, error) {
	var record [1]kv.Record
	err := t.read(ctx, schema, []kv.Key{key}, record[:], options)
	return record[0], err
}

// GetMany reads several keys.
func (t *Txn) GetMany(ctx context.Context, schema kv.SchemaID, keys []kv.Key, options ReadOptions) ([]kv.Record, error) {
	records := make([]kv.Record, len(keys))
	for start := 0; start < len(keys); start += maxKeysPerRequest {
		end := min(start+maxKeysPerRequest, len(keys))
		if err := t.read(ctx, schema, keys[start:end], records[start:end], options); err != nil {
			return nil, err
		}
	}
	return records, nil
}

// wanted is a key that must be fetched, and its place among the results.
type wanted struct {
	place int
	read  wire.KeyRead
	entry *entry // nil if the record is not to be cached
	set   meta.SetID
}

func (t *Txn) read(ctx context.Context, schema kv.SchemaID, keys []kv.Key, records []kv.Record, options ReadOptions) error {
	if err := t.usable(); err != nil {
		return err
	}
	if err := checkKey(wire.Key{Schema: schema}); err != nil {
		return err
	}
	options = t.resolve(options)
	missing, anyOwn := make([]wanted, 0, 1), false
	if len(keys) > 1 {
		t.wanted = slices.Grow(t.wanted[:0], len(keys))
		missing = t.wanted
	}
	for i, key := range keys {
		name := wire.Key{Schema: schema, Key: key}
		own := t.written(name, options.View)
		if anyOwn = anyOwn || own != nil; !options.Unrecorded {
			t.noteKey(name, options.Fields)
			if _, err := t.upgrade(ctx, name, own, options.Fields); err != nil {
				return err
			}
		}
		if own != nil && !own.isUpdate() {
			continue
		}
		if cached := t.reads.find(name); cached != nil && options.Fields&^cached.cached == 0 {
			records[i] = cached.record
		} else {
			missing = append(missing, t.want(i, name, options))
		}
	}
	if len(missing) > 0 {
		if err := t.route(ctx, func() error { return t.fetch(ctx, missing, records, !options.Unrecorded && !t.readOnly) }); err != nil {
			return err
		}
	}
	for i := 0; anyOwn && i < len(keys); i++ {
		name := wire.Key{Schema: schema, Key: keys[i]}
		var err error
		if records[i], err = overlay(name, records[i], t.written(name, options.View), options.Fields); err != nil {
			return err
		}
	}
	return t.reads.checkSize()
}

func (s *session) want(place int, key wire.Key, options ReadOptions) wanted {
	if options.Unrecorded || options.Once || s.readOnly {
		return wanted{place: place, read: wire.KeyRead{Key: s.reads.bytes.cloneKey(key), Fields: options.Fields}}
	}
	entry := s.reads.entry(key)
	return wanted{place: place, read: wire.KeyRead{Key: entry.key, Fields: options.Fields | entry.read}, entry: entry}
}

// fetch reads keys of one schema, with one request to each set.
func (s *session) fetch(ctx context.Context, missing []wanted, records []kv.Record, recorded bool) error {
	sets := make([]meta.SetID, 0, 4)
	for i := range missing {
		if missing[i].set = s.locate(missing[i].read.Key); !slices.Contains(sets, missing[i].set) {
			sets = append(sets, missing[i].set)
		}
	}
	if err := s.prepare(ctx, sets...); err != nil {
		return err
	}
	schema := missing[0].read.Key.Schema
	calls := append(make([]*call, 0, 4), &s.lastCall)
	for i, set := range sets {
		if i > 0 {
			calls = append(calls, new(call))
		}
		request := s.newGet(set, missing)
		*calls[i] = call{set: set, body: request, id: &request.ID}
	}
	if err := s.exchange(ctx, calls...); err != nil {
		return err
	}
	if err := s.accept(ctx, schema, recorded, calls...); err != nil {
		return err
	}
	for _, call := range calls {
		answers := call.reply.Records
		for _, want := range missing {
			if want.set != call.set {
				continue
			}
			records[want.place], answers = answers[0], answers[1:]
			if want.entry != nil {
				s.reads.record(want.entry, want.read.Fields, records[want.place])
			}
		}
		if recorded && missing[0].entry == nil {
			s.reads.recordOnce(call.body.(*wire.Get).Keys)
		}
	}
	s.stats.KeysRead += len(missing)
	return nil
}

// newGet asks a set for its share of the keys, in one allocation if that is one key.
func (s *session) newGet(set meta.SetID, missing []wanted) *wire.Get {
	request := new(struct {
		wire.Get
		keys   [1]wire.KeyRead
		expect [1]wire.SchemaVersion
	})
	request.View = s.view(set, missing[0].read.Key.Schema, request.expect[:]...)
	request.Keys = slices.Grow(request.keys[:0], len(missing))
	for i := range missing {
		if missing[i].set == set {
			request.Keys = append(request.Keys, missing[i].read)
		}
	}
	return &request.Get
}

// overlay shows a stored record as the transaction's own writes leave the given fields of it.
func overlay(key wire.Key, stored kv.Record, own *revision, fields kv.FieldSet) (kv.Record, error) {
	if own == nil {
		return stored, nil
	}
	write := own.write()
	if write.IsUpdate() && write.Fields()&^fields != 0 {
		// The other fields have not been read, so operations on them could fail for no reason.
		write.Ops = slices.DeleteFunc(slices.Clone(write.Ops), func(op kv.Op) bool { return !fields.Has(op.Field) })
		if !write.IsUpdate() {
			return stored, nil
		}
	}
	record, err := write.Apply(stored)
	if err != nil {
		return nil, &WriteError{Schema: key.Schema, Key: bytes.Clone(key.Key), Err: err}
	}
	return record, nil
}
