package bench

import (
	"database/sql"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/warpsql/warpsql/integration/internal/harness"
)

var dataFolder = flag.String("data", "", "keep the loaded databases in this `folder`, and reuse those that it has")

const sqliteFile = "bench.db"

// TestMain gives the loaded databases a temporary folder, unless they are to be kept.
func TestMain(m *testing.M) {
	if flag.Parse(); *dataFolder == "" {
		temporary, err := os.MkdirTemp("", "warpsql-bench")
		if err != nil {
			panic(err)
		}
		defer func() { _ = os.RemoveAll(temporary) }()
		*dataFolder = temporary
	}
	m.Run()
}

// dataset is what a database holds before it is measured. It is loaded once, and then copied.
type dataset struct {
	name string
	// load must cope with what an interrupted load has left.
	load func(b *testing.B, db *sql.DB, sqlite bool)
}

// original returns the directory of a closed database that holds the data.
func (d dataset) original(b *testing.B, sqlite bool) string {
	dir := filepath.Join(*dataFolder, d.name)
	if sqlite {
		dir += "-sqlite"
	}
	if _, err := os.Stat(dir); !errors.Is(err, fs.ErrNotExist) {
		check(b, err)
		return dir
	}
	partial, start := dir+".partial", time.Now()
	check(b, os.MkdirAll(partial, 0o700))
	var db *sql.DB
	if sqlite {
		db = sqliteFlavours(1)[0].open(b, filepath.Join(partial, sqliteFile))
	} else {
		db = harness.Open(b, "warpsql", partial)
	}
	d.load(b, db, sqlite)
	check(b, db.Close())
	check(b, os.Rename(partial, dir))
	fmt.Printf("loaded %s in %v\n", dir, time.Since(start).Round(time.Second))
	return dir
}

// copy returns a directory of the benchmark's own that holds the data.
func (d dataset) copy(b *testing.B, sqlite bool) string {
	dir := b.TempDir()
	check(b, os.CopyFS(dir, os.DirFS(d.original(b, sqlite))))
	// Otherwise the first commits that are measured would wait for the copy to reach the disk.
	syscall.Sync()
	return dir
}
