package pgcatalog

import (
	"cmp"
	"fmt"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
	"github.com/warpsql/warpsql/sqlfront/internal/bind"
	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/exec"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/write"
)

// operationTables are WarpSQL's own, for whoever runs it. Keys are users' data,
// so those that show any are private. An embedded database is a cluster of one.
var operationTables = []*table{
	{
		id: 12900, name: "warpsql_nodes",
		columns: `node int8, address text, state text, is_local bool, is_voter bool, is_leader bool, low_on_space bool, partitions int8,
			bytes int8, commits int8, aborts int8, deadlocks int8, prepared int8, reservations int8, waiting int8`,
		rows: withStatus(func(q *query, status *acyclic.ClusterStatus) {
			for _, node := range status.Nodes {
				activity := node.Activity
				q.emit(row{
					"node": integer(int64(node.ID)), "address": optional(node.Address), "state": text(pick(node.Down, "down", pick(node.Leaving, "leaving", "up"))),
					"is_local": boolean(node.ID == status.From), "is_voter": boolean(node.Voter), "is_leader": boolean(node.Leader),
					"low_on_space": boolean(node.LowOnSpace), "partitions": integer(node.Partitions), "bytes": integer(node.Bytes),
					"commits": integer(int64(activity.Commits)), "aborts": integer(int64(activity.Aborts)), "deadlocks": integer(int64(activity.Deadlocks)),
					"prepared": integer(activity.Prepared), "reservations": integer(activity.Reservations), "waiting": integer(activity.Waiting),
				})
			}
		}),
	},
	{
		id: 12901, name: "warpsql_partitions", private: true,
		columns: "start_storage oid, start_relation text, start_key text, replica_set int8, nodes _int8, moving_to int8, bytes int8",
		rows: withStatus(func(q *query, status *acyclic.ClusterStatus) {
			nodes := map[meta.SetID]types.Datum{}
			for _, set := range status.Sets {
				nodes[set.ID] = array(set.Replicas, func(node meta.NodeID) types.Datum { return integer(int64(node)) })
			}
			for _, p := range status.Partitions {
				q.emit(row{
					"start_storage": oid(p.Start.Schema), "start_relation": q.storageName(kv.SchemaID(p.Start.Schema)),
					"start_key": text(kv.Key(p.Start.Key).String()), "replica_set": integer(int64(p.Set)), "nodes": nodes[p.Set],
					"moving_to": pick(p.MovingTo == 0, types.Null, integer(int64(p.MovingTo))), "bytes": integer(p.Bytes),
				})
			}
		}),
	},
	{
		id: 12902, name: "warpsql_check_indexes", private: true,
		columns: "database text, table_name text, index_name text, entries int8, missing int8, stray int8, first_missing text",
		rows: func(q *query) {
			for _, database := range q.databases() {
				visitor := q.visiting(database)
				tables, err := visitor.catalog.TablesOf(q.ctx, database)
				for _, t := range tables {
					if !t.Temporary {
						visitor.checkIndexes(t, q.emit)
					}
				}
				q.ok(cmp.Or(err, visitor.err))
			}
		},
	},
	{
		id: 12903, name: "warpsql_check_replicas", private: true,
		columns: "keys int8, differences _text",
		rows: func(q *query) {
			comparison, err := q.catalog.Catalog().DB().CompareReplicas(q.ctx)
			q.ok(err)
			q.emit(row{"keys": integer(comparison.Rows), "differences": types.NewArray(mapped(comparison.Differences, q.describeDifference))})
		},
	},
}

func withStatus(rows func(*query, *acyclic.ClusterStatus)) func(*query) {
	return func(q *query) {
		if status, err := q.catalog.Catalog().DB().Status(q.ctx); q.ok(err) {
			rows(q, status)
		}
	}
}

// storageName names the table or index of this database that a schema holds, or is NULL.
func (r *reader) storageName(schema kv.SchemaID) types.Datum {
	if t := r.table(catalog.ID(schema)); t != nil {
		for i, index := range t.Indexes {
			if index.Storage == catalog.ID(schema) {
				return text(r.nameOf(pick(i == 0, t.ID, index.ID), true).SQL())
			}
		}
	}
	return types.Null
}

func (r *reader) describeDifference(d acyclic.ReplicaDifference) types.Datum {
	name := cmp.Or(r.storageName(d.Schema).Text(), fmt.Sprint("storage ", d.Schema))
	return text(fmt.Sprintf("replica set %d disagrees on key %s of %s", d.Set, d.Key, name))
}

// visit is a session as it would be in another database.
type visit struct {
	builtin.Session
	resolver *catalog.Resolver
}

func (v visit) Resolver() *catalog.Resolver { return v.resolver }

// visiting returns a reader of any database, in the same transaction.
func (r *reader) visiting(database *catalog.Database) *reader {
	functions := *r.functions
	functions.Session, functions.Names = visit{functions.Session, r.catalog.Visiting(database)}, Names(&functions)
	return newReader(&functions)
}

func (r *reader) checkIndexes(t *catalog.Table, emit func(row)) {
	env := r.binding()
	env.Allocator = &plan.ColumnAllocator{}
	target, err := bind.Target(r.ctx, env, t)
	if !r.ok(err) {
		return
	}
	for _, index := range t.Indexes {
		findings, err := write.Verify(exec.Env{Txn: r.catalog.Txn(), Functions: r.functions}, target, index)
		if !r.ok(err) {
			return
		}
		emit(row{
			"database": r.databaseName(), "table_name": text(r.nameOf(t.ID, true).SQL()), "index_name": pick(index.Hidden, types.Null, text(index.Name)),
			"entries": integer(findings.Entries), "missing": integer(findings.Missing), "stray": integer(findings.Stray),
			"first_missing": pick(findings.Missing == 0, types.Null, text(findings.FirstMissing.String())),
		})
	}
}
