package pgcatalog

import (
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// Lock is a reservation that a session of this process waits for, or an advisory lock that it holds.
type Lock struct {
	ProcessID  int32
	DatabaseID uint32
	// Type and Mode are in the words of pg_locks.
	Type, Mode string
	Advisory   builtin.AdvisoryLock

	// The rest is set for a wait. Since is a timestamp.
	Waiting  bool
	Schema   kv.SchemaID
	Key      kv.Key
	Since    int64
	Blockers []uint32
}

// The types of lock.
const (
	RowLock      = "tuple"
	TableLock    = "relation"
	AdvisoryLock = "advisory"
	// ObjectLock is on a row of the catalog, or on the log of notifications.
	ObjectLock = "object"
)

var lockTables = []*table{
	{
		id: 12073, name: "pg_locks",
		columns: `locktype text, database oid, relation oid, page int4, tuple int2, virtualxid text, transactionid xid, classid oid,
			objid oid, objsubid int2, virtualtransaction text, pid int4, mode text, granted bool, fastpath bool, waitstart timestamptz`,
		rows: func(q *query) {
			for _, l := range q.locks() {
				q.emit(q.lockedObject(l).with(row{
					"locktype": text(l.Type), "database": oid(l.DatabaseID), "pid": integer(l.ProcessID), "mode": text(l.Mode),
					"granted": boolean(!l.Waiting), "fastpath": boolean(false), "waitstart": pick(l.Waiting, integer(l.Since), types.Null),
				}))
			}
		},
	},
	{
		id: 12910, name: "warpsql_waits", private: true,
		columns: "pid int4, locktype text, relation text, key text, mode text, waitstart timestamptz, blocking_pids _int4",
		rows: func(q *query) {
			for _, l := range q.locks() {
				if l.Waiting {
					q.emit(row{
						"pid": integer(l.ProcessID), "locktype": text(l.Type), "relation": q.storageName(l.Schema),
						"key": pick(l.Type == RowLock, text(l.Key.String()), types.Null), "mode": text(l.Mode),
						"waitstart": integer(l.Since), "blocking_pids": processIDs(l.Blockers),
					})
				}
			}
		},
	},
}

func (r *reader) locks() []Lock {
	reporter, ok := r.functions.Session.(Reporter)
	if !ok {
		return nil
	}
	locks, err := reporter.Locks()
	r.ok(err)
	return locks
}

// lockedObject returns the columns of pg_locks that say what a lock is on.
func (r *reader) lockedObject(l Lock) row {
	switch l.Type {
	case AdvisoryLock:
		key := l.Advisory.Key
		return row{"classid": oid(uint32(key >> 32)), "objid": oid(uint32(key)), "objsubid": integer(pick(l.Advisory.Pair, 2, 1))}
	case RowLock, TableLock:
		if t := r.table(catalog.ID(l.Schema)); t != nil {
			return row{"relation": oid(t.ID)}
		}
	}
	return row{}
}

func processIDs(ids []uint32) types.Datum {
	return types.NewArray(mapped(ids, func(id uint32) types.Datum { return integer(int64(id)) }))
}

func defineLocks() {
	blockingProcesses := define(func(r *reader, a arguments) types.Datum {
		for _, l := range r.locks() {
			if l.Waiting && int64(l.ProcessID) == a[0].Int() {
				return processIDs(l.Blockers)
			}
		}
		return processIDs(nil)
	}, "pg_blocking_pids(int4) _int4")
	blockingProcesses[0].Volatility = builtin.Volatile
}
