package catalog

import (
	"errors"
	"testing"
	"time"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// twoProcesses returns a session in each of two catalogs over one store.
func twoProcesses(t *testing.T) (first, second *Resolver) {
	db, err := acyclic.OpenMemory(acyclic.Options{})
	must(t, err)
	t.Cleanup(func() { must(t, db.Close()) })
	connect := func() *Resolver {
		c, err := Open(t.Context(), db, System{}, nil)
		must(t, err)
		t.Cleanup(func() { must(t, c.Close(t.Context())) })
		r, err := c.Connect(t.Context(), Postgres, Postgres)
		must(t, err)
		return r
	}
	return connect(), connect()
}

func commit(t *testing.T, r *Resolver, work func() error) {
	t.Helper()
	defer r.End()
	must(t, r.catalog.db.Update(t.Context(), func(txn *acyclic.Txn) error {
		r.Begin(txn)
		return work()
	}))
}

func createTable(t *testing.T, r *Resolver, temporary bool) (id ID) {
	commit(t, r, func() error {
		namespace, err := r.CreationNamespace(t.Context(), "", temporary)
		must(t, err)
		id, err = r.NewID(t.Context())
		must(t, err)
		table := &Table{Header: Header{ID: id, Parent: namespace.ID, Name: "t"}, Indexes: []*Index{{ID: id, Storage: id, Hidden: true}}}
		table.AddColumn(&Column{Name: "a", Type: types.Int4})
		return r.Put(t.Context(), table)
	})
	return id
}

func lookUp(t *testing.T, r *Resolver) (table *Table) {
	commit(t, r, func() (err error) {
		table, _, err = r.LookupRelation(t.Context(), Name{Object: "t"})
		return err
	})
	return table
}

func TestTemporaryTableLastsWhileItsProcessVouchesForIt(t *testing.T) {
	owner, other := twoProcesses(t)
	id := createTable(t, owner, true)
	exists := func() (found bool) {
		commit(t, other, func() error {
			object, err := other.Direct().Object(t.Context(), id)
			found = object != nil
			return err
		})
		return found
	}
	future := time.Now().Add(time.Hour)
	must(t, owner.catalog.tendTemporaries(t.Context(), future))
	must(t, other.catalog.tendTemporaries(t.Context(), time.Now().Add(-orphanAge)))
	if !exists() {
		t.Fatal("a live session lost its table")
	}
	must(t, other.catalog.tendTemporaries(t.Context(), future))
	if exists() {
		t.Fatal("an orphan was kept")
	}
}

func TestStatisticsReachAnotherProcess(t *testing.T) {
	analyzer, planner := twoProcesses(t)
	id := createTable(t, analyzer, false)
	before := lookUp(t, planner)
	commit(t, analyzer, func() error { return analyzer.SetStatistics(id, &Statistics{Rows: 42}) })
	must(t, planner.catalog.refreshStatistics(t.Context()))
	if after := lookUp(t, planner); after.Statistics == nil || after.Statistics.Rows != 42 || after.Version != before.Version {
		t.Fatalf("got statistics %+v at version %d, from version %d", after.Statistics, after.Version, before.Version)
	}
}

func TestCachedTableCostsNoReadOfTheCatalog(t *testing.T) {
	r, _ := twoProcesses(t)
	createTable(t, r, false)
	lookUp(t, r)
	lookUp(t, r)
	commit(t, r, func() error {
		_, err := r.Table(t.Context(), Name{Object: "t"})
		if read := r.txn.Stats().KeysRead; read != 0 {
			t.Errorf("the lookup read %d keys", read)
		}
		return err
	})
}

func TestOpeningResumesTheSweep(t *testing.T) {
	db, err := acyclic.OpenMemory(acyclic.Options{})
	must(t, err)
	defer db.Close()
	const storage = FirstUserID + 1000
	must(t, db.Update(t.Context(), func(txn *acyclic.Txn) error {
		return errors.Join(txn.Put(kv.SchemaID(storage), idKey(1), kv.NewRecord()), txn.Put(garbageSchema, idKey(storage), idRecord(storage)))
	}))
	c, err := Open(t.Context(), db, System{}, nil)
	must(t, err)
	defer c.Close(t.Context())
	for deadline := time.Now().Add(maintenanceInterval * 9 / 10); time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		var row kv.Record
		must(t, db.View(func(txn *acyclic.Txn) (err error) {
			row, err = txn.Get(t.Context(), kv.SchemaID(storage), idKey(1), acyclic.ReadOptions{})
			return err
		}))
		if !row.Exists() {
			return
		}
	}
	t.Fatal("the dropped row was left for the first tick")
}
