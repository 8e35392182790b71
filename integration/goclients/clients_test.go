// Package goclients runs small applications, one for each of Go's usual ORMs,
// migration tools and drivers, on PostgreSQL and on WarpSQL.
package goclients

import (
	"database/sql"
	"errors"
	"reflect"
	"testing"

	_ "github.com/warpsql/warpsql/driver"
	"github.com/warpsql/warpsql/integration/internal/harness"
)

// libraries run on any *sql.DB.
var libraries = map[string]func(*testing.T, *sql.DB){
	"gorm": gormApplication, "ent": entApplication, "bun": bunApplication, "sqlx": sqlxApplication,
	"goose": gooseApplication, "golang-migrate": migrateApplication,
}

func TestEmbedded(t *testing.T) {
	for name, application := range libraries {
		t.Run(name, func(t *testing.T) { application(t, harness.Open(t, "warpsql", ":memory:")) })
	}
}

func TestOverTheWire(t *testing.T) {
	harness.OnBoth(t, func(t *testing.T, server *harness.Server) {
		for name, application := range libraries {
			for _, driver := range []string{"pgx", "postgres"} {
				t.Run(name+"/"+driver, func(t *testing.T) { application(t, harness.Open(t, driver, server.NewDatabase(t))) })
			}
		}
		for _, mode := range []string{"cache_statement", "cache_describe", "describe_exec", "exec", "simple_protocol"} {
			t.Run("pgx/"+mode, func(t *testing.T) { pgxApplication(t, server.NewDatabase(t)+"&default_query_exec_mode="+mode) })
		}
		t.Run("pq", func(t *testing.T) { pqApplication(t, server.NewDatabase(t)) })
	})
}

var errChangedMind = errors.New("changed my mind")

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// check returns a function that fails the test if a call has failed, as in
// check(t)(db.Exec(…)).
func check(t *testing.T) func(any, error) {
	return func(_ any, err error) {
		t.Helper()
		must(t, err)
	}
}

func equal[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("got %+v, want %+v", got, want)
	}
}

func wantCode(t *testing.T, err error, code string) {
	t.Helper()
	if harness.SQLState(err) != code {
		t.Fatalf("got %v, want SQLSTATE %s", err, code)
	}
}

func valueOf[T any](t *testing.T, db *sql.DB, query string) (value T) {
	t.Helper()
	must(t, db.QueryRow(query).Scan(&value))
	return value
}
