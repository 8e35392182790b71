package driver_test

import (
	"bytes"
	"database/sql"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"
)

func TestValuesRoundTrip(t *testing.T) {
	db := open(t, ":memory:")
	type cents int32
	id, seven := uuid.MustParse("a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11"), 7
	for _, c := range []struct {
		column     string
		give, want any
	}{
		{"bigint", int64(math.MinInt64), int64(math.MinInt64)},
		{"int", cents(5), int64(5)},
		{"int", &seven, int64(7)},
		{"int", (*int)(nil), nil},
		{"int", sql.NullInt32{}, nil},
		{"int", "12", int64(12)},
		{"numeric", uint64(math.MaxUint64), "18446744073709551615"},
		{"numeric(5,2)", 1.005, "1.01"},
		{"float8", 0.1, 0.1},
		{"boolean", true, true},
		{"text", "", ""},
		{"text", "it's \\ é", "it's \\ é"},
		{"bytea", []byte{}, []byte{}},
		{"bytea", []byte(nil), nil},
		{"bytea", []byte("\x00\\x"), []byte("\x00\\x")},
		{"uuid", id, id.String()},
		{"uuid", [16]byte(id), id.String()},
		{"jsonb", json.RawMessage(`{"b":1,"a":[]}`), []byte(`{"a": [], "b": 1}`)},
		{"int[]", [][]int{{1, 2}, {3, 4}}, "{{1,2},{3,4}}"},
		{"text[]", []*string{nil, new("a b")}, `{NULL,"a b"}`},
		{"text[]", []string{}, "{}"},
		{"date", time.Date(1969, 12, 31, 0, 0, 0, 0, time.UTC), time.Date(1969, 12, 31, 0, 0, 0, 0, time.UTC)},
	} {
		run(t, db, "DROP TABLE IF EXISTS t; CREATE TABLE t (v "+c.column+")")
		run(t, db, "INSERT INTO t VALUES ($1)", c.give)
		wantValue(t, db, c.want, "SELECT v FROM t")
	}
}

func TestTimeRoundTrips(t *testing.T) {
	db := open(t, ":memory:?timezone=America/New_York")
	for _, want := range []time.Time{{}, time.Now().Truncate(time.Microsecond), time.Date(1890, 1, 2, 3, 4, 5, 6000, time.FixedZone("", 19800))} {
		var zoned, plain time.Time
		must(t, db.QueryRow("SELECT $1::timestamptz, $2::timestamp", want, want.UTC()).Scan(&zoned, &plain))
		if !zoned.Equal(want) || !plain.Equal(want) {
			t.Errorf("%v came back as %v and %v", want, zoned, plain)
		}
	}
}

func TestBytesAreNotShared(t *testing.T) {
	tx := begin(t, open(t, ":memory:"))
	run(t, tx, "CREATE TABLE t (v bytea)")
	given := []byte("kept")
	run(t, tx, "INSERT INTO t VALUES ($1)", given)
	clear(given)

	rows, err := tx.Query("SELECT v FROM t")
	must(t, err)
	var raw sql.RawBytes
	for rows.Next() {
		must(t, rows.Scan(&raw))
		clear(raw)
	}
	wantValue(t, tx, "kept", "SELECT v FROM t")
}

func TestBadArguments(t *testing.T) {
	db := openAccounts(t)
	for code, args := range map[string][]any{"22003": {int64(1) << 40}, "22P02": {"one"}, "08P01": {1, 2}, "42P02": nil} {
		_, err := db.Exec("DELETE FROM accounts WHERE id = $1", args...)
		wantCode(t, err, code)
	}
	_, err := db.Exec("SELECT $1; SELECT 2", 1)
	wantCode(t, err, "42601")

	endless := []any{nil}
	endless[0] = endless
	for _, argument := range []any{sql.Named("id", 1), struct{}{}, endless} {
		if _, err := db.Exec("SELECT $1", argument); err == nil {
			t.Errorf("a %T was accepted", argument)
		}
	}
}

func TestColumnTypes(t *testing.T) {
	db := open(t, ":memory:")
	rows, err := db.Query(`SELECT 1::int2 AS a, 'x'::varchar(9) AS b, 1::numeric(7,2) AS c, now() AS d, ''::bytea AS e,
		1::oid AS f, 'pg_class'::regclass AS g, '{}'::jsonb AS h, '1:00'::time AS i`)
	must(t, err)
	defer rows.Close()
	columns, err := rows.ColumnTypes()
	must(t, err)
	values, targets := make([]any, len(columns)), make([]any, len(columns))
	for i := range values {
		targets[i] = &values[i]
	}
	rows.Next()
	must(t, rows.Scan(targets...))

	var names []string
	for i, column := range columns {
		names = append(names, column.Name()+":"+column.DatabaseTypeName())
		if got := fmt.Sprintf("%T", values[i]); got != column.ScanType().String() {
			t.Errorf("%s is a %s, but its scan type is %v", column.Name(), got, column.ScanType())
		}
	}
	length, _ := columns[1].Length()
	precision, scale, _ := columns[2].DecimalSize()
	const want = "[a:INT2 b:VARCHAR c:NUMERIC d:TIMESTAMPTZ e:BYTEA f:OID g:REGCLASS h:JSONB i:TIME] 9 7 2 pg_class"
	if got := fmt.Sprint(names, length, precision, scale, " ", values[6]); got != want {
		t.Errorf("got %s", got)
	}
}

func TestSeveralResultSets(t *testing.T) {
	db := openAccounts(t)
	rows, err := db.Query("UPDATE accounts SET balance = id; SELECT sum(balance) FROM accounts; DELETE FROM accounts; VALUES (4), (5)")
	must(t, err)
	var got []int
	for more := true; more; more = rows.NextResultSet() {
		for n := 0; rows.Next(); got = append(got, n) {
			must(t, rows.Scan(&n))
		}
	}
	if !slices.Equal(got, []int{3, 4, 5}) || rows.Err() != nil {
		t.Fatalf("got %v, %v", got, rows.Err())
	}

	// Reading one row of a script still runs all of it.
	wantValue(t, db, 1, "SELECT 1; INSERT INTO accounts VALUES (9, 9)")
	wantValue(t, db, 9, "SELECT id FROM accounts")
}

func TestRowsAffected(t *testing.T) {
	db := openAccounts(t)
	for query, want := range map[string]int64{"UPDATE accounts SET balance = 0": 2, "SELECT generate_series(1, 5000)": 5000, "": 0} {
		result, err := db.Exec(query)
		must(t, err)
		if got, _ := result.RowsAffected(); got != want {
			t.Errorf("%q affected %d rows, want %d", query, got, want)
		}
		if _, err := result.LastInsertId(); err == nil {
			t.Errorf("%q has a LastInsertId", query)
		}
	}
}

func TestCopyTakesAStream(t *testing.T) {
	db := openAccounts(t)
	run(t, db, "COPY accounts FROM STDIN (FORMAT csv)", strings.NewReader("3,30\n4,40\n"))
	var output bytes.Buffer
	run(t, db, "COPY (SELECT * FROM accounts WHERE id > 2) TO STDOUT", &output)
	if output.String() != "3\t30\n4\t40\n" {
		t.Errorf("got %q", output.String())
	}
	_, err := db.Exec("COPY accounts FROM STDIN")
	wantCode(t, err, "22023")
}

func TestAPreparedStatementFollowsItsTable(t *testing.T) {
	db := openAccounts(t)
	statement, err := db.Prepare("SELECT * FROM accounts WHERE id = $1")
	must(t, err)
	defer statement.Close()
	run(t, db, "DROP TABLE accounts; CREATE TABLE accounts AS SELECT 'x' AS id")
	var id string
	if err := statement.QueryRow("x").Scan(&id); id != "x" {
		t.Errorf("got %q, %v", id, err)
	}
}
