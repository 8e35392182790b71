package session

import (
	"bytes"
	"fmt"
	"log/slog"
	"maps"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/copyformat"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func TestMain(m *testing.M) {
	builtin.Register(&builtin.Function{
		Name: "panic_at", Args: []*types.Type{types.Int4, types.Int4}, Result: types.Int4, Volatility: builtin.Volatile,
		Scalar: builtin.Fixed(func(_ *builtin.Context, args []types.Datum) (types.Datum, error) {
			if args[0].Int() == args[1].Int() {
				panic("as asked")
			}
			return args[0], nil
		}),
	})
	goleak.VerifyTestMain(m)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func openStore(t *testing.T) *acyclic.DB {
	db, err := acyclic.OpenMemory(acyclic.Options{})
	must(t, err)
	t.Cleanup(func() { must(t, db.Close()) })
	return db
}

// openEngine may be called twice for one store. The engines then know no more
// of each other than those of two nodes do.
func openEngine(t *testing.T, db *acyclic.DB, options EngineOptions) *Engine {
	engine, err := NewEngine(t.Context(), db, options)
	must(t, err)
	t.Cleanup(func() { must(t, engine.Close()) })
	return engine
}

type user struct {
	t *testing.T
	*Session
}

func connect(t *testing.T, engine *Engine) user {
	s, err := engine.Connect(t.Context(), Options{})
	must(t, err)
	return user{t, s}
}

func twoNodes(t *testing.T) (user, user) {
	db := openStore(t)
	return connect(t, openEngine(t, db, EngineOptions{})), connect(t, openEngine(t, db, EngineOptions{}))
}

// answer returns the values that the statements give, and then any SQLSTATE.
func (u user) answer(sql string) string {
	var values []string
	script, err := u.Query(sql, nil)
	for err == nil && script.More() {
		var p *Portal
		if p, err = script.Next(u.t.Context()); err != nil {
			break
		}
		for p.Next() {
			for i := range p.Columns() {
				values = append(values, fmt.Sprint(p.Value(i)))
			}
		}
		err = p.Err()
	}
	if err != nil {
		values = append(values, string(sqlerr.CodeOf(err)))
	}
	return strings.Join(values, " ")
}

func (u user) want(sql, want string) {
	u.t.Helper()
	if got := u.answer(sql); got != want {
		u.t.Fatalf("%s: got %q, want %q", sql, got, want)
	}
}

func TestAPanicFailsOnlyItsStatement(t *testing.T) {
	var log bytes.Buffer
	u := connect(t, openEngine(t, openStore(t), EngineOptions{Logger: slog.New(slog.NewTextHandler(&log, nil))}))
	u.want("CREATE TABLE t (n int); BEGIN; INSERT INTO t VALUES (1); SAVEPOINT s", "")
	u.want("INSERT INTO t SELECT panic_at(n, 900) FROM generate_series(1, 1000) AS n", "XX000")
	u.want("ROLLBACK TO s; COMMIT; SELECT sum(n) FROM t", "1")
	if got := u.answer("SELECT panic_at(n, 2000) FROM generate_series(1, 3000) AS n"); !strings.HasSuffix(got, " XX000") {
		t.Errorf("a panic among streamed rows ended in %q", got[len(got)-20:])
	}
	u.want("SELECT panic_at(1, 2)", "1")
	if !strings.Contains(log.String(), "as asked") {
		t.Errorf("the log is %q", log.String())
	}
}

func TestPlansFollowAnotherNodesSchemaChanges(t *testing.T) {
	a, b := twoNodes(t)
	a.want("CREATE TABLE t (id int PRIMARY KEY, n int NOT NULL CHECK (n > 0)); CREATE VIEW v AS SELECT 1 AS one", "")
	const reads, badWrite = "SELECT * FROM t; SELECT * FROM v", "INSERT INTO t VALUES (2, NULL)"
	b.want("INSERT INTO t VALUES (1, 1)", "")
	b.want(reads, "1 1 1")
	b.want(badWrite, "23502")

	a.want("ALTER TABLE t ALTER n DROP NOT NULL", "")
	b.want(badWrite, "")
	b.want(reads, "1 1 2 <nil> 1")
	a.want("DELETE FROM t WHERE id = 2; ALTER TABLE t ADD note text DEFAULT 'new'; CREATE OR REPLACE VIEW v AS SELECT 2 AS one", "")
	statement, err := b.Prepare(t.Context(), "", "SELECT * FROM t", nil)
	must(t, err)
	if len(statement.Columns()) != 3 {
		t.Errorf("Prepare described the old table: %v", statement.Columns())
	}
	b.want(reads, "1 1 new 2")

	b.want("BEGIN; SELECT * FROM v", "2")
	a.want("CREATE UNIQUE INDEX ON t (n)", "")
	b.want("INSERT INTO t VALUES (3, 1)", "23505")
	b.want("ROLLBACK", "")
	a.want("DROP TABLE t", "")
	b.want(reads, "42P01")
}

func TestARerunRepeatsNoSideEffect(t *testing.T) {
	a, b := twoNodes(t)
	a.want("CREATE TABLE t AS SELECT 1 AS n", "")
	b.want("SET app.runs = ''; SELECT n FROM t", "1")
	a.want("ALTER TABLE t ADD other int", "")
	b.want(`SELECT pg_try_advisory_lock(7), set_config('app.runs', current_setting('app.runs') || 'x', false)
		UNION ALL SELECT NULL, n::text FROM t`, "true x <nil> 1")
	b.want("SELECT pg_advisory_unlock(7), pg_advisory_unlock(7)", "true false")
}

func TestLocksAndNotificationsCrossNodes(t *testing.T) {
	a, b := twoNodes(t)
	a.want("LISTEN news; SELECT pg_try_advisory_lock(1)", "true")
	b.want("SELECT pg_try_advisory_lock(1); NOTIFY news, 'first'; NOTIFY news, 'second'", "false")
	var heard []Notification
	for deadline := time.Now().Add(time.Minute); len(heard) < 2 && time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		heard = append(heard, a.Notifications()...)
	}
	if want := []Notification{{b.processID, "news", "first"}, {b.processID, "news", "second"}}; fmt.Sprint(heard) != fmt.Sprint(want) {
		t.Errorf("heard %v", heard)
	}
	must(t, a.Close())
	b.want("SELECT pg_advisory_lock(1)", "")
}

func TestAdvisoryLocksDeadlock(t *testing.T) {
	a, b := twoNodes(t)
	a.want("BEGIN; SELECT pg_advisory_xact_lock(1)", "")
	b.want("BEGIN; SELECT pg_advisory_xact_lock(2)", "")
	first := make(chan string)
	go func() { first <- a.answer("SELECT pg_advisory_xact_lock(2)") }()
	if answers := b.answer("SELECT pg_advisory_xact_lock(1)") + <-first; answers != "40P01" {
		t.Errorf("the answers were %q, want one victim", answers)
	}
}

func TestTheSlowLogKeepsSecrets(t *testing.T) {
	var log bytes.Buffer
	options := EngineOptions{Logger: slog.New(slog.NewTextHandler(&log, nil)), SlowStatement: time.Nanosecond}
	connect(t, openEngine(t, openStore(t), options)).answer("SELECT /* hush */ 'hush', $$hush$$,\n\tE'hu\\'sh' AS \"a\nb\", 4711.5")
	if want := `statement="SELECT ?, ?, ? AS \"a\nb\", ?"`; !strings.Contains(log.String(), want) {
		t.Errorf("the log is %q", log.String())
	}
}

func TestTheCacheKeepsWhatIsInUseWithinItsBound(t *testing.T) {
	var cache textCache
	lookUp := func(sql string) *parsed {
		statements, err := cache.parse(syntax.PostgreSQL, sql)
		must(t, err)
		return statements[0]
	}
	const perGeneration = generationWeight / baseWeight
	hot, cold := lookUp("SELECT 'hot'"), lookUp("SELECT 'cold'")
	for i := range 3 * perGeneration {
		if lookUp(fmt.Sprint("SELECT ", i)); lookUp("SELECT 'hot'") != hot {
			t.Fatalf("a text in use was dropped after %d others", i)
		}
	}
	if size := len(cache.newer) + len(cache.older); size > 2*perGeneration || lookUp("SELECT 'cold'") == cold {
		t.Errorf("the cache has grown to %d texts", size)
	}
}

func TestAPlainCursorKeepsOnlyASmallResult(t *testing.T) {
	u := connect(t, openEngine(t, openStore(t), EngineOptions{}))
	u.want("BEGIN; DECLARE c CURSOR FOR SELECT n, repeat('x', 100000 + n) FROM generate_series(1, 100) AS n", "")
	u.want("MOVE 30 IN c; MOVE BACKWARD 20 IN c; MOVE 80 IN c", "")
	if kept := u.portals.named["c"].rows.bytes; kept > 5<<20 {
		t.Errorf("the cursor keeps %d bytes", kept)
	}
	u.want("MOVE BACKWARD 1 IN c", "55000")
}

func TestAClientCannotBorrowThePlanOfAForeignKeyCheck(t *testing.T) {
	engine := openEngine(t, openStore(t), EngineOptions{})
	u := connect(t, engine)
	u.want(`CREATE USER clerk; CREATE TABLE parent (id int PRIMARY KEY); CREATE TABLE child (id int REFERENCES parent ON DELETE CASCADE);
		INSERT INTO parent VALUES (1); INSERT INTO child VALUES (1); GRANT DELETE ON parent TO clerk`, "")
	u.want("SET ROLE clerk; DELETE FROM parent", "")
	tried := 0
	for key, statements := range maps.Clone(engine.texts.newer) {
		if key.dialect == internalDialect {
			tried++
			_, err := u.Prepare(t.Context(), "", key.sql, (*statements[0].plans.Load())[0].parameterOIDs)
			if sqlerr.CodeOf(err) != sqlerr.InsufficientPrivilege {
				t.Errorf("%s: got %v", key.sql, err)
			}
		}
	}
	if tried == 0 {
		t.Error("the cascade ran no statement")
	}
}

func TestACancelReachesAStatementBetweenTwoBatches(t *testing.T) {
	engine := openEngine(t, openStore(t), EngineOptions{})
	reader, other := connect(t, engine), connect(t, engine)
	script, err := reader.Query("SELECT generate_series(1, 100000)", nil)
	must(t, err)
	rows, err := script.Next(t.Context())
	must(t, err)
	other.want(fmt.Sprintf("SELECT pg_cancel_backend(%d)", reader.processID), "true")
	for rows.Next() {
	}
	if sqlerr.CodeOf(rows.Err()) != sqlerr.QueryCanceled {
		t.Errorf("the rows ended with %v", rows.Err())
	}
	reader.want("SELECT count(*) FROM (SELECT generate_series(1, 2000)) s", "2000")
}

func TestCopyReadsARowWithoutAllocating(t *testing.T) {
	layout, err := copyformat.NewLayout(nil, []string{"id", "name"}, true)
	must(t, err)
	in := copyInput{
		columns: []*plan.Column{{Type: types.Int4}, {Type: types.Text}}, env: &types.Env{}, layout: layout,
		reader: layout.NewReader(strings.NewReader("1\tfirst\n" + strings.Repeat("12345\tone\\ttwo\n", 20_000))),
	}
	first, row := make([]types.Datum, 2), make([]types.Datum, 2)
	_, err = in.read(first)
	must(t, err)
	allocations := testing.AllocsPerRun(10_000, func() { _, err = in.read(row) })
	if must(t, err); allocations > 0 || first[1].Text() != "first" || row[1].Text() != "one\ttwo" {
		t.Errorf("%v allocations a row, giving %q and %q", allocations, first[1].Text(), row[1].Text())
	}
}

func TestChannelsFollowTheirLastCommand(t *testing.T) {
	u := connect(t, openEngine(t, openStore(t), EngineOptions{}))
	u.want("LISTEN a; LISTEN b; LISTEN a; LISTEN c; UNLISTEN b", "")
	u.want("SELECT pg_listening_channels()", "a c")
	u.want("LISTEN d; UNLISTEN *; LISTEN c", "")
	u.want("SELECT pg_listening_channels()", "c")
}

type noticeCounter struct {
	absentClient
	count int
}

func (c *noticeCounter) Notice(string, *sqlerr.Error) { c.count++ }

func TestNoticesAreBounded(t *testing.T) {
	var client noticeCounter
	s, err := openEngine(t, openStore(t), EngineOptions{}).Connect(t.Context(), Options{Client: &client})
	must(t, err)
	user{t, s}.want("SELECT bool_or(pg_advisory_unlock(n)) FROM generate_series(1, 100010) n", "false")
	if client.count != maxNotices+1 {
		t.Errorf("the client got %d", client.count)
	}
}
