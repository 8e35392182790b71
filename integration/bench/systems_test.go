package bench

import (
	"database/sql"
	"fmt"
	"path/filepath"
	"testing"

	_ "github.com/mattn/go-sqlite3"
	_ "modernc.org/sqlite"

	_ "github.com/warpsql/warpsql/driver"
	"github.com/warpsql/warpsql/integration/internal/harness"
)

// startPostgreSQL syncs every commit, and has room for all the data in its buffers.
func startPostgreSQL(b *testing.B) *harness.Server {
	return harness.StartPostgreSQL(b, "fsync=on", "shared_buffers=4GB", "max_wal_size=16GB", "work_mem=32MB",
		"max_parallel_workers_per_gather=0", "max_pred_locks_per_transaction=1024", "random_page_cost=1.1")
}

// sqliteFlavour is one way to open a SQLite file.
type sqliteFlavour struct {
	driver, options string
	connections     int
}

const (
	mattnOptions   = "_journal_mode=WAL&_synchronous=FULL&_cache_size=-2000000&_busy_timeout=60000&_txlock=immediate"
	moderncOptions = "_pragma=busy_timeout(60000)&_pragma=journal_mode(WAL)&_pragma=synchronous(FULL)" +
		"&_pragma=cache_size(-2000000)&_txlock=immediate"
)

// sqliteFlavours are all tried, and the fastest counts.
func sqliteFlavours(clients int) []sqliteFlavour {
	flavours := []sqliteFlavour{{"sqlite3", mattnOptions, 1}, {"sqlite", moderncOptions, 1}}
	if clients > 1 {
		flavours = append(flavours, sqliteFlavour{"sqlite3", mattnOptions, clients})
	}
	return flavours
}

func (f sqliteFlavour) String() string {
	return fmt.Sprintf("SQLite (%s, pool of %d)", map[string]string{"sqlite3": "mattn", "sqlite": "modernc"}[f.driver], f.connections)
}

func (f sqliteFlavour) open(b *testing.B, path string) *sql.DB {
	db := harness.Open(b, f.driver, "file:"+path+"?"+f.options)
	db.SetMaxOpenConns(f.connections)
	return db
}

// embedded is an embedded WarpSQL and a SQLite file with the same contents.
type embedded struct {
	warpsql    *sql.DB
	sqlitePath string
}

func newEmbedded(b *testing.B, data dataset) embedded {
	return embedded{harness.Open(b, "warpsql", data.copy(b, false)), filepath.Join(data.copy(b, true), sqliteFile)}
}

func (e embedded) contenders(b *testing.B, clients int, work func(db *sql.DB, sqlite bool) float64) []contender {
	contenders := []contender{{"WarpSQL", func() float64 { return work(e.warpsql, false) }}}
	for _, flavour := range sqliteFlavours(clients) {
		db := flavour.open(b, e.sqlitePath)
		contenders = append(contenders, contender{flavour.String(), func() float64 { return work(db, true) }})
	}
	return contenders
}

func (e embedded) measure(b *testing.B, clients int, work func(db *sql.DB, sqlite bool) float64) []rates {
	return measure(e.contenders(b, clients, work)...)
}
