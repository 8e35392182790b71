package ddl_test

import (
	"fmt"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Engines over one store share nothing else, so each stands for a node with a
// cache of its own.
func newStore(t testing.TB) *acyclic.DB {
	db, err := acyclic.OpenMemory(acyclic.Options{})
	must(t, err)
	t.Cleanup(func() { db.Close() })
	return db
}

func newEngine(t testing.TB, db *acyclic.DB) *sqlfront.Engine {
	engine, err := sqlfront.NewEngine(t.Context(), db, sqlfront.Options{})
	must(t, err)
	t.Cleanup(func() { engine.Close() })
	return engine
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

type client struct {
	t       testing.TB
	session *sqlfront.Session
}

func connectAs(t testing.TB, engine *sqlfront.Engine, user string) client {
	session, err := engine.Connect(t.Context(), sqlfront.SessionOptions{User: user})
	must(t, err)
	t.Cleanup(func() { session.Close() })
	return client{t, session}
}

// connect returns a client on a new node.
func connect(t testing.TB, db *acyclic.DB) client { return connectAs(t, newEngine(t, db), "postgres") }

// try returns all the values that some statements give, with spaces between.
func (c client) try(sql string) (string, error) {
	script, err := c.session.Query(sql)
	if err != nil {
		return "", err
	}
	var values []string
	for {
		rows, err := script.Next(c.t.Context())
		if rows == nil || err != nil {
			return strings.Join(values, " "), err
		}
		for rows.Next() {
			for i := range rows.Columns() {
				if !rows.IsNull(i) {
					values = append(values, string(rows.AppendText(nil, i)))
				}
			}
		}
		if err := rows.Err(); err != nil {
			return "", err
		}
	}
}

func (c client) run(sql string) string {
	c.t.Helper()
	got, err := c.try(sql)
	if err != nil {
		c.t.Fatalf("%s: %v", sql, err)
	}
	return got
}

// expect checks the values, or the SQLSTATE.
func (c client) expect(sql, want string) {
	c.t.Helper()
	got, err := c.try(sql)
	if err != nil {
		got = string(sqlerr.CodeOf(err))
	}
	if got != want {
		c.t.Fatalf("%s: got %q (%v), want %q", sql, got, err, want)
	}
}

func TestAnotherNodeSeesEachChangeAtOnce(t *testing.T) {
	const setup = `CREATE TYPE e AS ENUM ('x'); CREATE DOMAIN d AS int; CREATE SCHEMA s; CREATE TABLE s.u AS SELECT 'old' AS a;
		CREATE TABLE t (id serial PRIMARY KEY, a int, b e); CREATE INDEX i ON t (a); CREATE TABLE child (id int);
		INSERT INTO t (a) VALUES (7); CREATE VIEW v AS SELECT 1 AS n`
	for _, test := range []struct{ statement, change, want string }{
		{"SELECT * FROM t", "ALTER TABLE t ADD c int DEFAULT 3", "1 7 3"},
		{"SELECT c FROM t", "ALTER TABLE t ADD c int DEFAULT 3", "3"},
		{"SELECT a FROM t", "ALTER TABLE t DROP a", "42703"},
		{"SELECT a FROM t LIMIT 0", "DROP TABLE t", "42P01"},
		{"SELECT a FROM t", "ALTER TABLE t RENAME TO u", "42P01"},
		{"SELECT a FROM t", "DROP TABLE t; CREATE TABLE t AS SELECT 8 AS a", "8"},
		{"SELECT id FROM t WHERE a = 7", "TRUNCATE t", ""},
		{"SELECT id FROM t WHERE a = 9", "DROP INDEX i; UPDATE t SET a = 9", "1"},
		{"INSERT INTO t (a) VALUES (1)", "CREATE UNIQUE INDEX ON t (a)", "23505"},
		{"INSERT INTO t (a) VALUES (0)", "ALTER TABLE t ADD CHECK (a > 0) NOT VALID", "23514"},
		{"DELETE FROM t WHERE id = 5", "INSERT INTO t VALUES (5); INSERT INTO child VALUES (5); ALTER TABLE child ADD FOREIGN KEY (id) REFERENCES t", "23503"},
		{"SELECT n FROM v", "CREATE OR REPLACE VIEW v AS SELECT 2 AS n", "2"},
		{"SELECT b FROM t", "ALTER TYPE e ADD VALUE 'y'; UPDATE t SET b = 'y'", "y"},
		{"SELECT 'y'::e", "ALTER TYPE e ADD VALUE 'y'", "y"},
		{"SELECT 0::d", "ALTER DOMAIN d ADD CHECK (VALUE > 0)", "23514"},
		{"SELECT a FROM s.u", "ALTER SCHEMA s RENAME TO r", "42P01"},
		{"SELECT a FROM s.u", "DROP SCHEMA s CASCADE; CREATE SCHEMA s; CREATE TABLE s.u AS SELECT 'new' AS a", "new"},
		{"SELECT a FROM t", "CREATE SCHEMA postgres; CREATE TABLE t AS SELECT 'mine' AS a", "mine"},
		{"SET search_path = s, public; SELECT a FROM t", "CREATE TABLE s.t AS SELECT 'nearer' AS a", "nearer"},
		{"SELECT min(nextval('t_id_seq')) > 5000 FROM generate_series(1, 98)", "SELECT setval('t_id_seq', 5000)", "t"},
		{"SELECT min(nextval('t_id_seq')) FROM generate_series(1, 98)", "ALTER SEQUENCE t_id_seq RESTART 70", "70"},
	} {
		t.Run(test.change, func(t *testing.T) {
			db := newStore(t)
			changer, user := connect(t, db), connect(t, db)
			changer.run(setup)
			_, _ = user.try(test.statement) // This fills the caches, whatever its outcome.
			changer.run(test.change)
			user.expect(test.statement, test.want)
		})
	}
}

func TestAnotherNodeSeesRevocationsAtOnce(t *testing.T) {
	for _, revocation := range []string{
		"REVOKE SELECT ON t FROM readers", "REVOKE readers FROM ann", "ALTER USER ann NOINHERIT", "REVOKE USAGE ON SCHEMA public FROM PUBLIC", "DROP USER ann",
	} {
		t.Run(revocation, func(t *testing.T) {
			db := newStore(t)
			admin := connect(t, db)
			admin.run("CREATE ROLE readers; CREATE USER ann IN ROLE readers; CREATE TABLE t AS SELECT 1 AS a")
			ann := connectAs(t, newEngine(t, db), "ann")
			ann.expect("SELECT a FROM public.t", "42501")
			admin.run("GRANT SELECT ON t TO readers")
			ann.expect("SELECT a FROM public.t", "1")
			ann.expect("SELECT a FROM public.t", "1")
			admin.run(revocation)
			ann.expect("SELECT a FROM public.t", "42501")
		})
	}
}

func TestSnapshotKeepsItsSchemaAndRows(t *testing.T) {
	db := newStore(t)
	changer, reader := connect(t, db), connect(t, db)
	changer.run("CREATE TABLE t AS SELECT 1 AS a; CREATE TABLE u AS SELECT 2 AS a")
	reader.expect("BEGIN READ ONLY; SELECT * FROM t", "1")
	changer.run("ALTER TABLE t ADD b int DEFAULT 5; TRUNCATE t; DROP TABLE u")
	reader.expect("SELECT * FROM t; SELECT * FROM u; COMMIT", "1 2")
	reader.expect("SELECT count(b) FROM t", "0")
}

func TestNodesBootstrapTogether(t *testing.T) {
	db := newStore(t)
	var group errgroup.Group
	for range 5 {
		group.Go(func() error {
			engine, err := sqlfront.NewEngine(t.Context(), db, sqlfront.Options{})
			if err != nil {
				return err
			}
			return engine.Close()
		})
	}
	must(t, group.Wait())
	connect(t, db).expect("SELECT datname FROM pg_database; SELECT count(*) FROM pg_namespace WHERE nspname = 'public'", "postgres 1")
}

func TestConcurrentDDLDoesNotAbort(t *testing.T) {
	db := newStore(t)
	connect(t, db).run("CREATE TABLE parent (id int PRIMARY KEY)")
	var group errgroup.Group
	for n := range 4 {
		c := connect(t, db)
		group.Go(func() error {
			for i := range 10 {
				own := fmt.Sprintf(`BEGIN; CREATE TABLE t%d_%d (id serial PRIMARY KEY, a int CHECK (a > 0)); CREATE INDEX ON t%[1]d_%[2]d (a);
					INSERT INTO t%[1]d_%[2]d (a) VALUES (1); ALTER TABLE t%[1]d_%[2]d ADD p int; COMMIT`, n, i)
				for _, sql := range []string{
					own,
					fmt.Sprintf("CREATE TABLE IF NOT EXISTS shared%d (id serial)", i),
					fmt.Sprintf("ALTER TABLE t%d_%d ADD FOREIGN KEY (p) REFERENCES parent", n, i),
				} {
					if _, err := c.try(sql); err != nil {
						return fmt.Errorf("%s: %w", sql, err)
					}
				}
			}
			return nil
		})
	}
	must(t, group.Wait())
	connect(t, db).expect("SELECT count(*) FROM pg_tables WHERE schemaname = 'public'; SELECT count(*) FROM pg_constraint WHERE confrelid = 'parent'::regclass", "51 40")
}

func TestDDLUnderWritesAbortsNeitherAndLosesNothing(t *testing.T) {
	db := newStore(t)
	admin := connect(t, db)
	admin.run("CREATE TABLE t (id serial, a int, n int DEFAULT 0); INSERT INTO t (a) VALUES (0)")
	var rounds atomic.Int64
	var stop atomic.Bool
	var writers sync.WaitGroup
	defer writers.Wait()
	defer stop.Store(true)
	for range 3 {
		c := connect(t, db)
		writers.Go(func() {
			for !stop.Load() {
				for _, sql := range []string{"INSERT INTO t (a) VALUES (1)", "UPDATE t SET n = n + 1 WHERE id = 1"} {
					if _, err := c.try(sql); err != nil {
						t.Errorf("%s: %v", sql, err)
						return
					}
				}
				rounds.Add(1)
			}
		})
	}
	for _, change := range []string{
		"CREATE INDEX ON t (a)", "ALTER TABLE t ADD PRIMARY KEY (id)", "ALTER TABLE t ADD b int DEFAULT 2", "CREATE UNIQUE INDEX ON t (b, id)",
		"ALTER TABLE t ALTER a TYPE numeric", "ALTER TABLE t ADD CHECK (n >= 0)", "ANALYZE t", "ALTER TABLE t DROP CONSTRAINT t_pkey",
	} {
		for before := rounds.Load(); rounds.Load() < before+3 && !t.Failed(); {
			time.Sleep(time.Millisecond)
		}
		admin.run(change)
	}
	stop.Store(true)
	writers.Wait()
	admin.expect("SELECT count(DISTINCT id) - 1, sum(a), sum(n) FROM t", fmt.Sprintf("%d %[1]d %[1]d", rounds.Load()))
	admin.expect("SELECT count(*), sum(missing + stray) FROM warpsql_check_indexes", "3 0")
}

func storageOf(c client, relation string) (schema kv.SchemaID) {
	_, err := fmt.Sscan(c.run("SELECT relfilenode FROM pg_class WHERE relname = '"+relation+"'"), &schema)
	must(c.t, err)
	return schema
}

func firstKey(t *testing.T, db *acyclic.DB, schema kv.SchemaID) (key kv.Key) {
	must(t, db.View(func(txn *acyclic.Txn) error {
		cursor := txn.Scan(schema, kv.Span{}, acyclic.ScanOptions{})
		if cursor.Next(t.Context()) {
			key = cursor.Key()
		}
		return cursor.Err()
	}))
	return key
}

func TestDroppedRowsAreSwept(t *testing.T) {
	db := newStore(t)
	c := connect(t, db)
	c.run("CREATE TABLE t AS SELECT generate_series(1, 4500) AS a; CREATE INDEX i ON t (a); CREATE TABLE kept AS SELECT 1")
	dropped := []kv.SchemaID{storageOf(c, "t"), storageOf(c, "i")}
	c.run("BEGIN; DROP TABLE kept; ROLLBACK; DROP TABLE t")
	for _, schema := range dropped {
		for deadline := time.Now().Add(time.Minute); firstKey(t, db, schema) != nil; time.Sleep(5 * time.Millisecond) {
			if time.Now().After(deadline) {
				t.Fatalf("storage %d still has rows", schema)
			}
		}
	}
	c.expect("SELECT * FROM kept", "1")
}

func TestAddingAColumnKeepsTheRowsWhereTheyAre(t *testing.T) {
	c := connect(t, newStore(t))
	c.run("CREATE TABLE t AS SELECT 1 AS a, 'x'::varchar(2) AS b")
	before := storageOf(c, "t")
	c.run("ALTER TABLE t ADD c timestamptz NOT NULL DEFAULT now(), ALTER a TYPE bigint, ALTER b TYPE text USING b::text")
	if after := storageOf(c, "t"); after != before {
		t.Fatalf("the rows moved from %d to %d", before, after)
	}
}

func TestCheckFindsADamagedIndex(t *testing.T) {
	db := newStore(t)
	c := connect(t, db)
	c.run("CREATE TABLE t (id int PRIMARY KEY, a int); CREATE INDEX i ON t (a) WHERE id > 1; INSERT INTO t SELECT n, n FROM generate_series(1, 600) n")
	const check = "SELECT index_name, entries, missing, stray FROM warpsql_check_indexes"
	c.expect(check, "t_pkey 600 0 0 i 599 0 0")
	index := storageOf(c, "i")
	lost := firstKey(t, db, index)
	must(t, db.Update(t.Context(), func(txn *acyclic.Txn) error {
		must(t, txn.Put(index, kv.Key("stray"), kv.NewRecord()))
		return txn.Delete(index, lost)
	}))
	c.expect(check, "t_pkey 600 0 0 i 599 1 1")
	c.run("REINDEX INDEX i")
	c.expect(check, "t_pkey 600 0 0 i 599 0 0")
}

func TestSequenceGoesOnWithoutAGapAfterAClose(t *testing.T) {
	db := newStore(t)
	engine := newEngine(t, db)
	first := connectAs(t, engine, "postgres")
	first.expect("CREATE SEQUENCE s; SELECT max(nextval('s')) FROM generate_series(1, 500)", "500")
	first.run("CREATE TEMP TABLE scratch (id serial)")
	must(t, first.session.Close())
	must(t, engine.Close())
	connect(t, db).expect("SELECT nextval('s'); SELECT count(*) FROM pg_class WHERE relname LIKE 'scratch%'", "501 0")
}

func TestDropDatabaseWithAColdCache(t *testing.T) {
	db := newStore(t)
	connect(t, db).run("CREATE DATABASE d")
	session, err := newEngine(t, db).Connect(t.Context(), sqlfront.SessionOptions{User: "postgres", Database: "d"})
	must(t, err)
	client{t, session}.run("CREATE TYPE e AS ENUM ('x'); CREATE SCHEMA later; CREATE TABLE later.t (a e)")
	must(t, session.Close())
	connect(t, db).expect("DROP DATABASE d", "")
}
