package mysql_test

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/go-sql-driver/mysql"
)

// TestScripts runs each line of testdata/*.sql on both databases, and compares
// the answers. Where MariaDB differs from MySQL 8, or WarpSQL says that it does,
// the line ends in " --> " and WarpSQL's answer, without the headings.
func TestScripts(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.sql")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no scripts: %v", err)
	}
	server := startMariaDB(t)
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".sql"), func(t *testing.T) {
			script, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			subject, oracle := connect(t, openWarpSQL(t, "parseTime=false")), connect(t, server.open(t, ""))
			for i, line := range strings.Split(string(script), "\n") {
				if line == "" || strings.HasPrefix(line, "--") {
					continue
				}
				statement, stated, isStated := strings.Cut(line, " --> ")
				got, want := answerTo(subject, statement), answerTo(oracle, statement)
				if isStated {
					want = answer{headings: got.headings, body: stated}
				}
				if got.headings != want.headings || got.body != want.body {
					t.Errorf("%s:%d: %s\n got: %s\nwant: %s", path, i+1, statement, got.unlike(want), want.unlike(got))
				}
			}
		})
	}
}

func connect(t *testing.T, db *sql.DB) *sql.Conn {
	conn, err := db.Conn(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { conn.Close() })
	return conn
}

type answer struct {
	headings, body string
	err            error
}

// unlike shows the part of an answer that differs from the other.
func (a answer) unlike(other answer) string {
	switch {
	case a.err != nil:
		return a.err.Error()
	case a.body == other.body:
		return a.headings
	}
	return a.body
}

func failed(err error) answer {
	if failure, ok := errors.AsType[*mysql.MySQLError](err); ok {
		return answer{body: fmt.Sprint("ERROR ", failure.Number), err: err}
	}
	return answer{body: "ERROR " + err.Error(), err: err}
}

func answerTo(db *sql.Conn, statement string, args ...any) answer {
	verb, _, _ := strings.Cut(strings.TrimLeft(statement, "("), " ")
	if slices.Contains([]string{"SELECT", "WITH", "SHOW", "DESCRIBE"}, verb) {
		return rowsOf(db, statement, args...)
	}
	result, err := db.ExecContext(context.Background(), statement, args...)
	if err != nil {
		return failed(err)
	}
	if !slices.Contains([]string{"INSERT", "REPLACE", "UPDATE", "DELETE"}, verb) {
		return answer{body: "OK"}
	}
	affected, _ := result.RowsAffected()
	id, _ := result.LastInsertId()
	return answer{body: fmt.Sprintf("%d affected, id %d", affected, id)}
}

// rowsOf sorts the rows unless the query does.
func rowsOf(db *sql.Conn, query string, args ...any) answer {
	rows, err := db.QueryContext(context.Background(), query, args...)
	if err != nil {
		return failed(err)
	}
	defer rows.Close()
	columns, _ := rows.Columns()
	values, targets := make([]sql.NullString, len(columns)), make([]any, len(columns))
	for i := range values {
		targets[i] = &values[i]
	}
	var lines []string
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return failed(err)
		}
		texts := make([]string, len(values))
		for i, value := range values {
			if texts[i] = strings.ReplaceAll(value.String, "\n", `\n`); !value.Valid {
				texts[i] = "NULL"
			}
		}
		lines = append(lines, strings.Join(texts, "|"))
	}
	if err := rows.Err(); err != nil {
		return failed(err)
	}
	if !strings.Contains(query, "ORDER BY") && strings.HasPrefix(query, "SELECT") {
		slices.Sort(lines)
	}
	return answer{headings: strings.Join(columns, "|"), body: strings.Join(lines, "; ")}
}
