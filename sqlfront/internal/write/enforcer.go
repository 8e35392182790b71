package write

import (
	"context"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/table"
)

// enforcer carries out pending tasks. It looks their constraints up by id, so
// that a task for one that has since been dropped comes to nothing.
type enforcer struct {
	ctx     context.Context
	session Session
	txn     *acyclic.Txn
	tables  map[catalog.ID]*catalog.Table
	links   map[catalog.ID]*link
}

func newEnforcer(ctx context.Context, session Session) *enforcer {
	return &enforcer{
		ctx: ctx, session: session, txn: session.Resolver().Txn(),
		tables: map[catalog.ID]*catalog.Table{}, links: map[catalog.ID]*link{},
	}
}

// table returns the table that has, or owns, an id; nil if it has been dropped.
func (e *enforcer) table(id catalog.ID) (*catalog.Table, error) {
	t, known := e.tables[id]
	if !known {
		object, err := e.session.Resolver().Object(e.ctx, id)
		if err != nil {
			return nil, err
		}
		t, _ = object.(*catalog.Table)
		e.tables[id] = t
	}
	return t, nil
}

// skips reports whether a task is for a foreign key that the written table does not enforce now.
func (e *enforcer) skips(t task) (bool, error) {
	if t.kind != releaseKey && t.kind != checkChild {
		return false, nil
	}
	written, err := e.table(t.table)
	if written == nil {
		return false, err
	}
	return e.session.Resolver().SkipsForeignKeys(e.ctx, written)
}

// check runs checks, a batch at a time.
func (e *enforcer) check(checks []task) error {
	for len(checks) > 0 {
		batch := checks[:min(len(checks), batchRows)]
		checks = checks[len(batch):]
		if err := e.prefetchParents(batch); err != nil {
			return err
		}
		for _, t := range batch {
			check := e.checkReference
			if t.kind == checkUnique {
				check = e.checkUnique
			}
			if err := check(t); err != nil {
				return err
			}
		}
	}
	return e.ctx.Err()
}

func (e *enforcer) checkUnique(t task) error {
	owner, err := e.table(t.table)
	if owner == nil || owner.IndexByID(t.object) == nil {
		return err
	}
	if err := t.checkStorage(owner); err != nil {
		return err
	}
	index := table.NewIndex(owner, owner.IndexByID(t.object), nil)
	holders := e.txn.Scan(index.Schema, kv.PrefixSpan(index.AppendValues(nil, t.values)), acyclic.ScanOptions{Batch: 2})
	for range 2 {
		if !holders.Next(e.ctx) {
			return holders.Err()
		}
	}
	key := formatKey(nil, owner.ColumnNames(index.KeyColumns()), index.Types, t.values)
	return withNamespace(e.ctx, e.session, owner, duplicateKey(owner, index.Index, key))
}
