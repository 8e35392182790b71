package mysql_test

import (
	"database/sql"
	"errors"
	"reflect"
	"testing"
	"testing/fstest"
	"time"

	"github.com/go-sql-driver/mysql"
	"github.com/jmoiron/sqlx"
	"github.com/pressly/goose/v3"
)

// TestApplications runs each on MariaDB, which shows that it is right, and on WarpSQL.
func TestApplications(t *testing.T) {
	server := startMariaDB(t)
	for name, application := range map[string]func(*testing.T, *sql.DB){
		"gorm": gormApplication, "sqlx": sqlxApplication, "goose": gooseApplication,
	} {
		t.Run(name+"/mariadb", func(t *testing.T) { application(t, server.open(t, "parseTime=true")) })
		t.Run(name+"/warpsql", func(t *testing.T) { application(t, openWarpSQL(t, "parseTime=true")) })
	}
	t.Run("arguments", func(t *testing.T) { compareArguments(t, server) })
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func expect[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("%s: got %v, want %v", what, got, want)
	}
}

func numberOf(err error) uint16 {
	if failure, ok := errors.AsType[*mysql.MySQLError](err); ok {
		return failure.Number
	}
	return 0
}

// compareArguments gives each kind of Go value to statements that want another.
func compareArguments(t *testing.T, server *mariaDB) {
	subject, oracle := connect(t, openWarpSQL(t, "parseTime=false&loc=Asia%2FTokyo")), connect(t, server.open(t, "loc=Asia%2FTokyo"))
	instant := time.Date(2020, 1, 2, 3, 4, 5, 6000, time.UTC)
	for _, step := range []struct {
		statement string
		args      []any
	}{
		{"CREATE TABLE t (id INT PRIMARY KEY, s VARCHAR(40), b BLOB, at DATETIME(6), ok BOOL, big BIGINT UNSIGNED, d DECIMAL(6,2))", nil},
		{"INSERT INTO t VALUES (?, ?, ?, ?, ?, ?, ?)", []any{1, "Text", []byte{0, 255}, instant, true, uint64(1 << 63), 1.25}},
		{"INSERT INTO t VALUES (?, ?, ?, ?, ?, ?, ?)", []any{"2", 5, "", "2020-01-02", 0, "7", "3.1"}},
		{"INSERT INTO t VALUES (?, ?, ?, ?, ?, ?, ?)", []any{2.6, []byte("bytes"), nil, nil, nil, nil, nil}},
		{"INSERT INTO t (id) VALUES (?)", []any{"x"}},
		{"SELECT id, s, HEX(b), at, ok, big, d FROM t", nil},
		{"SELECT id FROM t WHERE id = ? OR id = ? OR id = ?", []any{"1", "nope", 2.5}},
		{"SELECT id FROM t WHERE id > ? AND id IN (?, ?, ?)", []any{1.5, 1, "2", 3}},
		{"SELECT id FROM t WHERE s = ? OR s LIKE ?", []any{[]byte("TEXT"), "BY%"}},
		{"SELECT id FROM t WHERE at = ? AND ok = ? AND b = ? AND big = ? AND d = ?", []any{instant, true, []byte{0, 255}, uint64(1 << 63), "1.25"}},
		{"SELECT id FROM t WHERE ? IS NULL OR s = ? ORDER BY id LIMIT ?, ?", []any{nil, nil, 1, 1}},
		{"SELECT ? AS a, ? + ? AS b, CONCAT(?, ?) AS c, COALESCE(?, ?) AS d, ? AS e", []any{1, 1, 0.5, "a", 2, nil, "z", nil}},
		{"UPDATE t SET d = d + ?, s = CONCAT(s, ?) WHERE id = ? LIMIT ?", []any{1, "!", 1, 1}},
		{"SELECT s, d FROM t WHERE at > ? - INTERVAL ? DAY", []any{instant, 1}},
	} {
		got, want := answerTo(subject, step.statement, step.args...), answerTo(oracle, step.statement, step.args...)
		if got.body != want.body {
			t.Errorf("%s %v\n got: %s\nwant: %s", step.statement, step.args, got.unlike(want), want.unlike(got))
		}
	}
}

func sqlxApplication(t *testing.T, pool *sql.DB) {
	type place struct {
		ID      int64
		Country string
		City    sql.NullString
		Visited time.Time
		Open    bool
	}
	db := sqlx.NewDb(pool, "mysql")
	db.MustExec(`CREATE TABLE places (
		id BIGINT AUTO_INCREMENT PRIMARY KEY, country VARCHAR(40) NOT NULL, city VARCHAR(40),
		visited DATETIME NOT NULL, open TINYINT(1) NOT NULL, UNIQUE KEY (country, city))`)
	day := time.Date(2024, 2, 29, 12, 0, 0, 0, time.UTC)
	places := []place{{1, "Chile", sql.NullString{}, day, true}, {2, "Japan", sql.NullString{String: "Kyoto", Valid: true}, day, false}}
	result, err := db.NamedExec("INSERT INTO places (country, city, visited, open) VALUES (:country, :city, :visited, :open)", places)
	check(t, err)
	first, _ := result.LastInsertId()
	expect(t, "first id", first, 1)

	query, args, err := sqlx.In("SELECT * FROM places WHERE country IN (?) ORDER BY city", []string{"japan", "chile"})
	check(t, err)
	var found []place
	check(t, db.Select(&found, query, args...))
	expect(t, "places", found, places)

	tx := db.MustBegin()
	defer tx.Rollback()
	_, err = tx.Exec("INSERT INTO places (country, city, visited, open) VALUES ('JAPAN', 'kyoto', NOW(), 0)")
	expect(t, "a duplicate", numberOf(err), 1062)
	byID, err := tx.Preparex("UPDATE places SET open = ? WHERE id = ?")
	check(t, err)
	for want, id := range []int{1, 2} { // only a row that changes counts
		affected, _ := byID.MustExec(true, id).RowsAffected()
		expect(t, "rows affected", affected, int64(want))
	}
	check(t, tx.Commit())

	row := map[string]any{}
	check(t, db.QueryRowx("SELECT country, open FROM places WHERE id = ?", 2).MapScan(row))
	expect(t, "a row as a map", row, map[string]any{"country": []byte("Japan"), "open": int64(1)})
}

func gooseApplication(t *testing.T, db *sql.DB) {
	migration := func(up, down string) *fstest.MapFile {
		return &fstest.MapFile{Data: []byte("-- +goose Up\n" + up + "\n-- +goose Down\n" + down + "\n")}
	}
	provider, err := goose.NewProvider(goose.DialectMySQL, db, fstest.MapFS{
		"1_users.sql": migration(
			"CREATE TABLE users (id SERIAL PRIMARY KEY, name VARCHAR(10)) ENGINE=InnoDB;\nINSERT INTO users (name) VALUES ('ada');",
			"DROP TABLE users;"),
		"2_email.sql": migration(
			"ALTER TABLE users CHANGE name login VARCHAR(40) NOT NULL, ADD email VARCHAR(80);\n"+
				"UPDATE users SET email = CONCAT(login, '@example.com');\nCREATE UNIQUE INDEX by_email ON users (email);",
			"DROP INDEX by_email ON users;\nALTER TABLE users DROP email, CHANGE login name VARCHAR(10);"),
	})
	check(t, err)
	for _, want := range []int{2, 0} {
		applied, err := provider.Up(t.Context())
		check(t, err)
		expect(t, "migrations applied", len(applied), want)
	}
	var value string
	check(t, db.QueryRow("SELECT email FROM users WHERE login = 'ADA'").Scan(&value))
	expect(t, "email", value, "ada@example.com")

	_, err = provider.Down(t.Context())
	check(t, err)
	check(t, db.QueryRow("SELECT name FROM users").Scan(&value))
	_, err = provider.DownTo(t.Context(), 0)
	check(t, err)
	expect(t, "the dropped table", numberOf(db.QueryRow("SELECT 1 FROM users").Scan(&value)), 1146)
}
