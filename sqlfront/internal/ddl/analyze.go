package ddl

import (
	"hash/maphash"
	"math"
	"math/bits"
	"slices"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// vacuum runs ANALYZE. The store needs no vacuuming, so VACUUM is the same: as
// in PostgreSQL, it leaves the planner a fresh count of rows.
func (r *runner) vacuum(s *ast.VacuumStmt) error {
	tables, err := r.vacuumedTables(s)
	if err != nil {
		return err
	}
	return each(tables, func(table *catalog.Table) error {
		if table.Kind != catalog.KindTable {
			return nil
		}
		if err := r.catalog.CheckOwner(r.ctx, table); sqlerr.CodeOf(err) == sqlerr.InsufficientPrivilege {
			r.notice(sqlerr.New(sqlerr.Warning, `skipping "%s" --- only its owner can analyze it`, table.Name))
			return nil
		} else if err != nil {
			return err
		}
		return r.analyze(table)
	})
}

func (r *runner) vacuumedTables(s *ast.VacuumStmt) ([]*catalog.Table, error) {
	if len(s.Rels) == 0 {
		return r.catalog.TablesOf(r.ctx, r.catalog.Database())
	}
	var tables []*catalog.Table
	for _, node := range s.Rels {
		relation := node.GetVacuumRelation()
		name, err := r.relationName(relation.Relation)
		if err != nil {
			return nil, err
		}
		table, err := r.catalog.Table(r.ctx, name)
		if err != nil {
			return nil, err
		}
		for _, name := range relation.VaCols {
			if _, err := column(table, name.GetString_().GetSval()); err != nil {
				return nil, err
			}
		}
		tables = append(tables, table)
	}
	return tables, nil
}

// analyze reads outside validation, so that it neither aborts nor delays writers.
func (r *runner) analyze(table *catalog.Table) error {
	statistics := &catalog.Statistics{Distinct: map[catalog.ColumnID]float64{}}
	sketches := make([]sketch, table.LastColumnID+1)
	seed := maphash.MakeSeed()
	var encoded []byte
	cursor := r.catalog.Txn().Scan(kv.SchemaID(table.Primary().Storage), kv.Span{}, acyclic.ScanOptions{Unrecorded: true})
	for ; cursor.Next(r.ctx); statistics.Rows++ {
		for field, value := range cursor.Record().All() {
			if int(field) < len(sketches) && !value.IsNull() {
				encoded = value.Encode(encoded[:0])
				sketches[field].add(maphash.Bytes(seed, encoded))
			}
		}
	}
	if err := cursor.Err(); err != nil {
		return err
	}
	for _, c := range table.Columns {
		statistics.Distinct[c.ID] = min(max(math.Round(sketches[c.ID].count()), 1), statistics.Rows)
	}
	return r.catalog.SetStatistics(table.ID, statistics)
}

// sketchBits gives a sketch 1,024 buckets, and so an error of about 3%.
const sketchBits = 10

// sketch is a HyperLogLog counter of distinct hashes. Each bucket holds the
// longest run of leading zeros, plus one, among the hashes that fell in it.
type sketch []uint8

func (s *sketch) add(hash uint64) {
	if *s == nil {
		*s = make(sketch, 1<<sketchBits)
	}
	bucket := &(*s)[hash&(1<<sketchBits-1)]
	*bucket = max(*bucket, uint8(bits.LeadingZeros64(hash)+1))
}

func (s sketch) count() float64 {
	if !slices.ContainsFunc(s, func(rank uint8) bool { return rank > 0 }) {
		return 0
	}
	buckets := float64(len(s))
	var sum, empty float64
	for _, rank := range s {
		sum += math.Ldexp(1, -int(rank))
		if rank == 0 {
			empty++
		}
	}
	const bias = 0.7213
	if estimate := bias * buckets * buckets / sum; estimate > 2.5*buckets || empty == 0 {
		return estimate
	}
	// With few values, the number of empty buckets tells more.
	return buckets * math.Log(buckets/empty)
}
