package pgcatalog

import (
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// viewTables are the friendlier views of pg_catalog.
var viewTables = []*table{
	{
		id: 12033, name: "pg_tables",
		columns: "schemaname name, tablename name, tableowner name, tablespace name, hasindexes bool, hasrules bool, hastriggers bool, rowsecurity bool",
		keys:    keys{"schemaname": namespaceName, "tablename": objectName},
		rows: eachOfKind("r", func(q *query, t *catalog.Table) {
			q.emit(row{
				"schemaname": q.schemaOf(t), "tablename": text(t.Name), "tableowner": q.ownerName(t), "hasindexes": boolean(len(indexesOf(t)) > 0),
				"hasrules": boolean(false), "hastriggers": boolean(hasTriggers(t)), "rowsecurity": boolean(false),
			})
		}),
	},
	{
		id: 12028, name: "pg_views",
		columns: "schemaname name, viewname name, viewowner name, definition text",
		keys:    keys{"schemaname": namespaceName, "viewname": objectName},
		rows: eachOfKind("v", func(q *query, t *catalog.Table) {
			definition := q.ifUsed("definition", func() types.Datum { return q.viewDefinition(t, false) })
			q.emit(row{"schemaname": q.schemaOf(t), "viewname": text(t.Name), "viewowner": q.ownerName(t), "definition": definition})
		}),
	},
	{
		id: 12038, name: "pg_matviews",
		columns: "schemaname name, matviewname name, matviewowner name, tablespace name, hasindexes bool, ispopulated bool, definition text",
		keys:    keys{"schemaname": namespaceName, "matviewname": objectName},
		rows: eachOfKind("m", func(q *query, t *catalog.Table) {
			q.emit(row{
				"schemaname": q.schemaOf(t), "matviewname": text(t.Name), "matviewowner": q.ownerName(t),
				"hasindexes": boolean(len(indexesOf(t)) > 0), "ispopulated": boolean(!t.View.Unpopulated),
				"definition": q.ifUsed("definition", func() types.Datum { return q.viewDefinition(t, false) }),
			})
		}),
	},
	{
		id: 12043, name: "pg_indexes",
		columns: "schemaname name, tablename name, indexname name, tablespace name, indexdef text",
		keys:    keys{"schemaname": namespaceName, "tablename": objectName, "indexname": objectName},
		rows: eachOfKind("rm", func(q *query, t *catalog.Table) {
			for _, index := range indexesOf(t) {
				definition := q.ifUsed("indexdef", func() types.Datum { return text(q.indexDefinition(t, index, false)) })
				q.emit(row{"schemaname": q.schemaOf(t), "tablename": text(t.Name), "indexname": text(index.Name), "indexdef": definition})
			}
		}),
	},
	{
		id: 12048, name: "pg_sequences",
		columns: `schemaname name, sequencename name, sequenceowner name, data_type regtype, start_value int8, min_value int8,
			max_value int8, increment_by int8, cycle bool, cache_size int8, last_value int8`,
		keys: keys{"schemaname": namespaceName, "sequencename": objectName},
		rows: eachOfKind("S", func(q *query, t *catalog.Table) {
			s := t.Sequence
			q.emit(row{
				"schemaname": q.schemaOf(t), "sequencename": text(t.Name), "sequenceowner": q.ownerName(t), "data_type": oid(s.Type().OID),
				"start_value": integer(s.Start), "min_value": integer(s.Min), "max_value": integer(s.Max), "increment_by": integer(s.Increment),
				"cycle": boolean(s.Cycle), "cache_size": integer(s.Cache),
				"last_value": q.ifUsed("last_value", func() types.Datum { return q.lastValue(t) }),
			})
		}),
	},
}

func (r *reader) schemaOf(object catalog.Object) types.Datum {
	return text(r.namespaceName(object.Head().Parent))
}
