package goclients

import (
	"database/sql"
	"os"
	"testing"

	"github.com/golang-migrate/migrate/v4"
	"github.com/golang-migrate/migrate/v4/database/postgres"
	"github.com/golang-migrate/migrate/v4/source/iofs"
	"github.com/pressly/goose/v3"
	"github.com/pressly/goose/v3/lock"
)

func gooseApplication(t *testing.T, db *sql.DB) {
	ctx := t.Context()
	locker, err := lock.NewPostgresSessionLocker()
	must(t, err)
	provider, err := goose.NewProvider(goose.DialectPostgres, db, os.DirFS("testdata/goose"), goose.WithSessionLocker(locker))
	must(t, err)

	check(t)(provider.UpTo(ctx, 3))
	equal(t, valueOf[string](t, db, "SELECT string_agg(name || ' ' || title, ', ' ORDER BY title) FROM open_tickets"), "first Crash, first Untitled")

	// A migration that fails leaves nothing of itself.
	_, err = provider.Up(ctx)
	wantCode(t, err, "23505")
	equal(t, valueOf[bool](t, db, "SELECT to_regclass('half_done') IS NULL"), true)
	version, err := provider.GetDBVersion(ctx)
	must(t, err)
	equal(t, version, 3)

	check(t)(provider.DownTo(ctx, 0))
	equal(t, valueOf[string](t, db, "SELECT string_agg(tablename, ' ') FROM pg_tables WHERE schemaname = 'public'"), "goose_db_version")
	check(t)(provider.UpTo(ctx, 3))
	check(t)(db.Exec("DELETE FROM projects"))
	equal(t, valueOf[int](t, db, "SELECT count(*) FROM tickets"), 0)
}

func migrateApplication(t *testing.T, db *sql.DB) {
	conn, err := db.Conn(t.Context())
	must(t, err)
	target, err := postgres.WithConnection(t.Context(), conn, &postgres.Config{})
	must(t, err)
	source, err := iofs.New(os.DirFS("testdata"), "migrate")
	must(t, err)
	migrator, err := migrate.NewWithInstance("iofs", source, "postgres", target)
	must(t, err)
	defer migrator.Close()

	must(t, migrator.Up())
	equal(t, migrator.Up(), migrate.ErrNoChange)
	equal(t, valueOf[string](t, db, "SELECT sum(price) FROM shop.items"), "12.50")
	_, err = db.Exec("UPDATE shop.items SET price = 0")
	wantCode(t, err, "23514")

	must(t, migrator.Steps(-1))
	equal(t, valueOf[string](t, db, "SELECT sum(price) || ' at ' || min(version) FROM shop.items, schema_migrations WHERE NOT dirty"), "1250 at 1")
	must(t, migrator.Down())
	must(t, migrator.Drop())
	equal(t, valueOf[int](t, db, "SELECT count(*) FROM information_schema.tables WHERE table_schema IN ('public', 'shop')"), 0)
}
