package pgcatalog

import (
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// statisticsTables show what ANALYZE found. Nothing counts scans, writes or
// blocks by table, so those columns are NULL.
var statisticsTables = []*table{
	{id: 12146, name: "pg_stat_all_tables", columns: tableStatisticsColumns, keys: byRelation, rows: tableStatistics},
	{id: 12161, name: "pg_stat_user_tables", columns: tableStatisticsColumns, keys: byRelation, rows: tableStatistics},
	{id: 12170, name: "pg_statio_all_tables", columns: tableBlockColumns, keys: byRelation, rows: eachOfKind("rm", emitRelation)},
	{id: 12179, name: "pg_statio_user_tables", columns: tableBlockColumns, keys: byRelation, rows: eachOfKind("rm", emitRelation)},
	{id: 12183, name: "pg_stat_all_indexes", columns: indexStatisticsColumns, keys: byRelation, rows: indexStatistics},
	{id: 12192, name: "pg_stat_user_indexes", columns: indexStatisticsColumns, keys: byRelation, rows: indexStatistics},
	{id: 12196, name: "pg_statio_all_indexes", columns: indexBlockColumns, keys: byRelation, rows: indexStatistics},
	{id: 12205, name: "pg_statio_user_indexes", columns: indexBlockColumns, keys: byRelation, rows: indexStatistics},
	{
		id: 12218, name: "pg_statio_user_sequences", columns: "relid oid, schemaname name, relname name, blks_read int8, blks_hit int8",
		keys: byRelation, rows: eachOfKind("S", emitRelation),
	},
	{
		id: 12053, name: "pg_stats",
		columns: `schemaname name, tablename name, attname name, inherited bool, null_frac float4, avg_width int4, n_distinct float4,
			most_common_vals _text, most_common_freqs _float4, histogram_bounds _text, correlation float4, most_common_elems _text,
			most_common_elem_freqs _float4, elem_count_histogram _float4`,
		keys: keys{"schemaname": namespaceName, "tablename": objectName},
		rows: eachOfKind("rm", columnStatistics),
	},
	{
		id: 12266, name: "pg_stat_database",
		columns: `datid oid, datname name, numbackends int4, xact_commit int8, xact_rollback int8, blks_read int8, blks_hit int8,
			tup_returned int8, tup_fetched int8, tup_inserted int8, tup_updated int8, tup_deleted int8, conflicts int8, temp_files int8,
			temp_bytes int8, deadlocks int8, checksum_failures int8, checksum_last_failure timestamptz, blk_read_time float8,
			blk_write_time float8, session_time float8, active_time float8, idle_in_transaction_time float8, sessions int8,
			sessions_abandoned int8, sessions_fatal int8, sessions_killed int8, stats_reset timestamptz`,
		rows: func(q *query) {
			for _, database := range q.databases() {
				q.emit(row{"datid": oid(database.ID), "datname": text(database.Name), "numbackends": integer(q.catalog.Catalog().Sessions(database.ID))})
			}
		},
	},
}

const (
	tableStatisticsColumns = `relid oid, schemaname name, relname name, seq_scan int8, seq_tup_read int8, idx_scan int8,
		idx_tup_fetch int8, n_tup_ins int8, n_tup_upd int8, n_tup_del int8, n_tup_hot_upd int8, n_live_tup int8, n_dead_tup int8,
		n_mod_since_analyze int8, n_ins_since_vacuum int8, last_vacuum timestamptz, last_autovacuum timestamptz,
		last_analyze timestamptz, last_autoanalyze timestamptz, vacuum_count int8, autovacuum_count int8, analyze_count int8,
		autoanalyze_count int8`
	tableBlockColumns = `relid oid, schemaname name, relname name, heap_blks_read int8, heap_blks_hit int8, idx_blks_read int8,
		idx_blks_hit int8, toast_blks_read int8, toast_blks_hit int8, tidx_blks_read int8, tidx_blks_hit int8`

	indexNameColumns       = "relid oid, indexrelid oid, schemaname name, relname name, indexrelname name"
	indexStatisticsColumns = indexNameColumns + ", idx_scan int8, idx_tup_read int8, idx_tup_fetch int8"
	indexBlockColumns      = indexNameColumns + ", idx_blks_read int8, idx_blks_hit int8"
)

var (
	byRelation = keys{"relid": objectID, "schemaname": namespaceName, "relname": objectName}

	tableStatistics = eachOfKind("rm", func(q *query, t *catalog.Table) {
		if t.Statistics == nil {
			emitRelation(q, t)
			return
		}
		q.emit(q.relationRow(t).with(row{"n_live_tup": integer(int64(t.Statistics.Rows)), "n_dead_tup": integer(0)}))
	})

	indexStatistics = eachOfKind("rm", func(q *query, t *catalog.Table) {
		for _, index := range indexesOf(t) {
			q.emit(q.relationRow(t).with(row{"indexrelid": oid(index.ID), "indexrelname": text(index.Name)}))
		}
	})
)

func (r *reader) relationRow(t *catalog.Table) row {
	return row{"relid": oid(t.ID), "schemaname": r.schemaOf(t), "relname": text(t.Name)}
}

func emitRelation(q *query, t *catalog.Table) {
	if t.Kind != catalog.KindVirtual {
		q.emit(q.relationRow(t))
	}
}

func columnStatistics(q *query, t *catalog.Table) {
	if t.Statistics == nil || !q.holds(q.catalog.Role().ID, t, catalog.Select) {
		return
	}
	for _, c := range t.Visible() {
		if distinct, analyzed := t.Statistics.Distinct[c.ID]; analyzed {
			q.emit(row{
				"schemaname": q.schemaOf(t), "tablename": text(t.Name), "attname": text(c.Name), "inherited": boolean(false),
				"n_distinct": types.NewFloat(float64(float32(distinct))),
			})
		}
	}
}
