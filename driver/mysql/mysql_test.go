package mysql_test

import (
	"context"
	"database/sql"
	"errors"
	"os/exec"
	"strings"
	"sync"
	"testing"
	"time"

	gomysql "github.com/go-sql-driver/mysql"

	_ "github.com/warpsql/warpsql/driver/mysql"
)

func open(t *testing.T, driver, dsn string) *sql.DB {
	t.Helper()
	db, err := sql.Open(driver, dsn)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { db.Close() })
	return db
}

func execute(t *testing.T, db *sql.DB, statement string, args ...any) {
	t.Helper()
	if _, err := db.Exec(statement, args...); err != nil {
		t.Fatalf("%s: %v", statement, err)
	}
}

// expect compares the first column of a query's rows.
func expect(t *testing.T, db *sql.DB, query, want string, args ...any) {
	t.Helper()
	rows, err := db.Query(query, args...)
	if err != nil {
		t.Fatalf("%s: %v", query, err)
	}
	defer rows.Close()
	var values []string
	for rows.Next() {
		var value string
		if err := rows.Scan(&value); err != nil {
			t.Fatal(err)
		}
		values = append(values, strings.TrimSpace(value))
	}
	if got := strings.Join(values, "\n"); rows.Err() != nil || !strings.Contains(got, want) {
		t.Errorf("%s: got %q, %v; want %q in it", query, got, rows.Err(), want)
	}
}

func numberOf(err error) uint16 {
	if failure, ok := errors.AsType[*gomysql.MySQLError](err); ok {
		return failure.Number
	}
	return 0
}

func TestDialectsShareTables(t *testing.T) {
	dir := t.TempDir()
	my, pg := open(t, "warpsql-mysql", dir), open(t, "warpsql", dir)

	execute(t, my, `CREATE TABLE mine (id BIGINT UNSIGNED AUTO_INCREMENT PRIMARY KEY, name VARCHAR(9) UNIQUE,
		n TINYINT UNSIGNED DEFAULT 7, half DECIMAL(6,2) AS (n / 2), at DATETIME DEFAULT CURRENT_TIMESTAMP)`)
	execute(t, my, "INSERT INTO mine (name) VALUES ('Ann')")
	execute(t, pg, "INSERT INTO mine (name) VALUES ($1)", "Bo")
	expect(t, pg, "SELECT id || ' ' || half FROM mine WHERE name = 'BO' AND at <= now()", "2 3.50")
	for _, refused := range []string{"INSERT INTO mine (name) VALUES ('ANN')", "UPDATE mine SET n = -1"} {
		if _, err := pg.Exec(refused); err == nil {
			t.Errorf("%s succeeded", refused)
		}
	}

	execute(t, pg, "CREATE TYPE mood AS ENUM ('sad', 'glad'); CREATE TABLE theirs (id serial PRIMARY KEY, ok boolean, key uuid, m mood, s text)")
	const key = "6ccd780c-baba-1026-9564-5b8c656024db"
	execute(t, my, "INSERT INTO theirs VALUES (5, 1, ?, 'glad', 'a'), (NULL, FALSE, NULL, NULL, 'A')", key)
	expect(t, my, "SELECT CONCAT(id, ok, m) FROM theirs WHERE ok AND `key` = '"+key+"' AND m = 'glad' AND s = 'a'", "51glad")
	expect(t, pg, "SELECT id FROM theirs WHERE NOT ok", "6")
}

func TestRowsOfOneInsertGetConsecutiveIDs(t *testing.T) {
	db := open(t, "warpsql-mysql", ":memory:")
	execute(t, db, "CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, client INT, place INT)")
	var clients sync.WaitGroup
	for client := range 4 {
		clients.Go(func() {
			for range 25 {
				result, err := db.Exec("INSERT INTO t (client, place) VALUES (?, 0), (?, 1), (?, 2)", client, client, client)
				if err != nil {
					t.Error(err)
					return
				}
				first, _ := result.LastInsertId()
				var count int
				if err := db.QueryRow("SELECT COUNT(*) FROM t WHERE id = ? + place AND client = ?", first, client).Scan(&count); err != nil || count != 3 {
					t.Errorf("from id %d: %d of the 3 rows, %v", first, count, err)
				}
			}
		})
	}
	clients.Wait()
}

func TestPlansUseKeysAndCommute(t *testing.T) {
	db := open(t, "warpsql-mysql", ":memory:")
	execute(t, db, "CREATE TABLE t (id BIGINT UNSIGNED PRIMARY KEY, k INT, name VARCHAR(9), n INT NOT NULL, KEY by_k (k), KEY by_name (name))")
	expect(t, db, "EXPLAIN SELECT n FROM t WHERE k = '1'", "by_k")
	expect(t, db, "EXPLAIN SELECT n FROM t WHERE name = 'a'", "by_name")
	expect(t, db, "EXPLAIN SELECT n FROM t ORDER BY k DESC LIMIT 1", "by_k")
	expect(t, db, "EXPLAIN UPDATE t SET n = n + 1 WHERE id = 1", "Reservation: commuting")
	expect(t, db, "EXPLAIN INSERT INTO t (id, n) VALUES (1, 1) ON DUPLICATE KEY UPDATE n = n + VALUES(n)", "Reservation: commuting")
}

func TestDecimalsPassedAsStringsStayExact(t *testing.T) {
	expect(t, open(t, "warpsql-mysql", ":memory:"), "SELECT CONCAT(0.10 + ?, '.')", "0.30.", "0.20")
}

func TestNoInputPanics(t *testing.T) {
	db, repeat := open(t, "warpsql-mysql", ":memory:"), strings.Repeat
	const many = 100_000
	for name, statement := range map[string]string{
		"digits":       "SELECT " + repeat("9", 100),
		"fraction":     "SELECT 0." + repeat("9", 100),
		"exponent":     "SELECT 1e999",
		"parentheses":  "SELECT " + repeat("(", many),
		"negations":    "SELECT " + repeat("!", many) + "1",
		"disjunctions": "SELECT 1" + repeat(" OR 1", many),
		"tables":       "SELECT 1 FROM (a" + repeat(",a", many) + ")",
		"in a comment": "SELECT /*!40101 " + repeat("~", many) + "1 */",
		"rebinding":    "SELECT " + repeat("(SELECT COUNT(DISTINCT 1, ", 40) + "1" + repeat("))", 40),
	} {
		if _, err := db.Exec(statement); numberOf(err) != 1064 && numberOf(err) != 1436 {
			t.Errorf("%s: got %.200v", name, err)
		}
	}
}

func TestCancellationGivesTheContextsError(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if _, err := open(t, "warpsql-mysql", ":memory:").ExecContext(ctx, "DO SLEEP(600)"); !errors.Is(err, context.DeadlineExceeded) {
		t.Fatalf("got %v", err)
	}
}

func TestUnknownOptionsAreRefused(t *testing.T) {
	for _, option := range []string{"parseTime=maybe", "loc=Nowhere", "charset=latin1", "clientFoundRows=true"} {
		if _, err := sql.Open("warpsql-mysql", ":memory:?"+option); err == nil {
			t.Errorf("%s was accepted", option)
		}
	}
}

func TestOnlyThisDriverLinksTheParser(t *testing.T) {
	for path, want := range map[string]bool{".": true, "..": false} {
		packages, err := exec.Command("go", "list", "-deps", path).Output()
		if got := strings.Contains(string(packages), "pingcap/tidb"); err != nil || got != want {
			t.Errorf("%s links TiDB's parser: %t, %v", path, got, err)
		}
	}
}
