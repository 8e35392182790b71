package mysql_test

import (
	"database/sql"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	_ "github.com/go-sql-driver/mysql"

	_ "github.com/warpsql/warpsql/driver/mysql"
	"github.com/warpsql/warpsql/integration/internal/harness"
)

// mariaDB is a server that lasts as long as the test that started it.
type mariaDB struct {
	address   string
	admin     *sql.DB
	databases int
}

// startMariaDB runs a server without accounts, in the modes nearest to MySQL 8's.
func startMariaDB(t *testing.T) *mariaDB {
	t.Helper()
	server := &mariaDB{address: harness.FreeAddress(t)}
	host, port, _ := net.SplitHostPort(server.address)
	dir := t.TempDir()
	flags := []string{
		"--no-defaults", "--datadir=" + dir, "--socket=" + filepath.Join(dir, "socket"), "--bind-address=" + host, "--port=" + port,
		"--skip-grant-tables", "--innodb-flush-log-at-trx-commit=0", "--innodb-log-file-size=16M", "--default-time-zone=+00:00",
		"--character-set-server=utf8mb4", "--collation-server=utf8mb4_general_nopad_ci", "--explicit-defaults-for-timestamp",
		"--sql-mode=STRICT_TRANS_TABLES,NO_ZERO_IN_DATE,NO_ZERO_DATE",
	}
	if os.Geteuid() == 0 {
		flags = append(flags, "--user=root")
	}
	harness.Spawn(t, exec.Command(harness.Program(t, "mariadbd"), flags...))
	server.admin = harness.Open(t, "mysql", server.dsn("", ""))
	harness.Eventually(t, server.admin.Ping)
	return server
}

func (m *mariaDB) dsn(database, options string) string {
	return fmt.Sprintf("root@tcp(%s)/%s?collation=utf8mb4_general_ci&%s", m.address, database, options)
}

// open opens a new, empty database.
func (m *mariaDB) open(t *testing.T, options string) *sql.DB {
	t.Helper()
	m.databases++
	name := fmt.Sprintf("test%d", m.databases)
	execute(t, m.admin, "CREATE DATABASE "+name)
	return harness.Open(t, "mysql", m.dsn(name, options))
}

func openWarpSQL(t *testing.T, options string) *sql.DB {
	t.Helper()
	return harness.Open(t, "warpsql-mysql", ":memory:?"+options)
}

func execute(t *testing.T, db *sql.DB, statement string, args ...any) sql.Result {
	t.Helper()
	result, err := db.Exec(statement, args...)
	if err != nil {
		t.Fatalf("%s: %v", statement, err)
	}
	return result
}
