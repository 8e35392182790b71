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
		id: 12043, name: "pg_indexes",
		columns: "schemaname name, tablename name, indexname name, tablespace name, indexdef text",
		keys:    keys{"schemaname": namespaceName, "tablename": objectName, "indexname": objectName},
		rows: eachOfKind("r", func(q *query, t *catalog.Table) {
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
	{id: 12146, name: "pg_stat_all_tables", columns: tableStatisticsColumns, keys: byRelation, rows: tableStatistics},
	{id: 12161, name: "pg_stat_user_tables", columns: tableStatisticsColumns, keys: byRelation, rows: tableStatistics},
	{id: 12170, name: "pg_statio_all_tables", columns: blockStatisticsColumns, keys: byRelation, rows: blockStatistics},
	{id: 12179, name: "pg_statio_user_tables", columns: blockStatisticsColumns, keys: byRelation, rows: blockStatistics},
}

// Nothing counts scans, writes or blocks by table, so those columns are NULL.
const (
	tableStatisticsColumns = `relid oid, schemaname name, relname name, seq_scan int8, seq_tup_read int8, idx_scan int8,
		idx_tup_fetch int8, n_tup_ins int8, n_tup_upd int8, n_tup_del int8, n_tup_hot_upd int8, n_live_tup int8, n_dead_tup int8,
		n_mod_since_analyze int8, n_ins_since_vacuum int8, last_vacuum timestamptz, last_autovacuum timestamptz,
		last_analyze timestamptz, last_autoanalyze timestamptz, vacuum_count int8, autovacuum_count int8, analyze_count int8,
		autoanalyze_count int8`
	blockStatisticsColumns = `relid oid, schemaname name, relname name, heap_blks_read int8, heap_blks_hit int8, idx_blks_read int8,
		idx_blks_hit int8, toast_blks_read int8, toast_blks_hit int8, tidx_blks_read int8, tidx_blks_hit int8`
)

var (
	byRelation = keys{"relid": objectID, "schemaname": namespaceName, "relname": objectName}

	blockStatistics = eachStoredTable(func(*catalog.Table) row { return nil })
	tableStatistics = eachStoredTable(func(t *catalog.Table) row {
		if t.Statistics == nil {
			return nil
		}
		return row{"n_live_tup": integer(int64(t.Statistics.Rows)), "n_dead_tup": integer(0)}
	})
)

func eachStoredTable(figures func(*catalog.Table) row) func(*query) {
	return eachOfKind("r", func(q *query, t *catalog.Table) {
		if t.Kind == catalog.KindTable {
			q.emit(row{"relid": oid(t.ID), "schemaname": q.schemaOf(t), "relname": text(t.Name)}.with(figures(t)))
		}
	})
}

func (r *reader) schemaOf(object catalog.Object) types.Datum {
	return text(r.namespaceName(object.Head().Parent))
}
