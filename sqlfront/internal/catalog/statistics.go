package catalog

import (
	"context"
	"encoding/json"
	"reflect"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
)

// SetStatistics replaces a table's estimates. They are kept apart from the
// descriptor and have no version, so that ANALYZE aborts nobody. This process
// plans with them once the transaction ends, and others within a minute.
func (r *Resolver) SetStatistics(table ID, statistics *Statistics) error {
	encoded, err := json.Marshal(statistics)
	if err != nil {
		return err
	}
	r.changedIDs = append(r.changedIDs, table)
	return r.txn.Put(statisticsSchema, idKey(table), kv.NewRecord(kv.Int(int64(table)), kv.Bytes(encoded)))
}

func (r *Resolver) statistics(ctx context.Context, table ID) (*Statistics, error) {
	record, err := r.txn.Get(ctx, statisticsSchema, idKey(table), acyclic.ReadOptions{Unrecorded: true})
	return decodeStatistics(record), err
}

// decodeStatistics returns nil for a damaged record, as plans can do without.
func decodeStatistics(record kv.Record) *Statistics {
	var statistics *Statistics
	if encoded, present := record.Get(1); !present || json.Unmarshal([]byte(encoded.Text()), &statistics) != nil {
		return nil
	}
	return statistics
}

// refreshStatistics evicts the tables that another process has analyzed.
func (c *Catalog) refreshStatistics(ctx context.Context) error {
	return c.db.View(func(txn *acyclic.Txn) error {
		cursor := txn.Scan(statisticsSchema, kv.Span{}, acyclic.ScanOptions{})
		for cursor.Next(ctx) {
			id := recordID(cursor.Record())
			if table := c.cache.table(id); table != nil && !reflect.DeepEqual(table.Statistics, decodeStatistics(cursor.Record())) {
				c.cache.evict([]ID{id}, nil)
			}
		}
		return cursor.Err()
	})
}
