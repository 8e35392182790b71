package client

import (
	"context"
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

// expectation is the version of some schemas whose versions always change together.
type expectation struct {
	schemas []kv.SchemaID
	version uint64
	checked bool // it holds at the snapshot
}

func (e *expectation) covers(schema kv.SchemaID) bool { return slices.Contains(e.schemas, schema) }

// versionWrite is a buffered change to a schema's version.
type versionWrite struct {
	wire.SchemaVersion
	position View
}

// ExpectVersion adds an expectation. One that contradicts an earlier one stands beside it, and fails.
func (t *Txn) ExpectVersion(version uint64, schemas []kv.SchemaID) {
	for i := range t.expected {
		if t.expected[i].version == version && slices.Equal(t.expected[i].schemas, schemas) {
			return
		}
	}
	if len(schemas) > 0 && !slices.ContainsFunc(schemas, t.hasSetVersion) {
		t.expected = append(t.expected, expectation{schemas: schemas, version: version})
	}
}

func (t *Txn) hasSetVersion(schema kv.SchemaID) bool {
	return slices.ContainsFunc(t.versions, func(write versionWrite) bool { return write.Schema == schema }) ||
		t.parent != nil && t.parent.hasSetVersion(schema)
}

// SetVersion buffers a write of each schema's version cell.
func (t *Txn) SetVersion(version uint64, schemas []kv.SchemaID) error {
	if err := t.writable(); err != nil {
		return err
	}
	for _, schema := range schemas {
		if err := checkKey(wire.Key{Schema: schema}); err != nil {
			return err
		}
		t.versions = append(t.versions, versionWrite{wire.SchemaVersion{Schema: schema, Version: version}, t.View()})
		t.logChange(nil, kv.Write{})
	}
	return nil
}

func (s *session) appendExpected(versions []wire.SchemaVersion, schema kv.SchemaID) []wire.SchemaVersion {
	for i := range s.expected {
		if s.expected[i].covers(schema) {
			versions = append(versions, wire.SchemaVersion{Schema: schema, Version: s.expected[i].version})
		}
	}
	return versions
}

func (s *session) markChecked(schema kv.SchemaID) {
	for i := range s.expected {
		s.expected[i].checked = s.expected[i].checked || s.expected[i].covers(schema)
	}
	s.noteRead()
}

// noteRead fixes a read-only transaction's snapshot, as it keeps no read set that could be rechecked.
func (s *session) noteRead() {
	if s.readOnly {
		s.stuck = ErrSnapshotTooOld
	}
}

// VerifyVersions reads, without keys, a schema of each expectation that is still unchecked.
func (t *Txn) VerifyVersions(ctx context.Context) error {
	if err := t.usable(); err != nil {
		return err
	}
	for i := 0; i < len(t.expected); i++ {
		if t.expected[i].checked {
			continue
		}
		schema := t.expected[i].schemas[0]
		err := t.route(ctx, func() error {
			if err := t.prepare(ctx); err != nil {
				return err
			}
			set := t.homeOf(schema)
			request := &wire.Get{View: t.view(set, schema)}
			call, err := t.ask(ctx, set, request, &request.ID)
			if err != nil {
				return err
			}
			return t.accept(ctx, schema, true, call)
		})
		if err != nil {
			return err
		}
	}
	return nil
}
