package mysql_test

import (
	"os/exec"
	"testing"

	"github.com/warpsql/warpsql/integration/internal/harness"
)

func TestPsqlSharesTheTables(t *testing.T) {
	psql, address := harness.Program(t, "psql"), harness.FreeAddress(t)
	db := openWarpSQL(t, "listen="+address)
	execute(t, db, "CREATE TABLE t (id INT UNSIGNED AUTO_INCREMENT PRIMARY KEY, name VARCHAR(9))")
	execute(t, db, "INSERT INTO t (name) VALUES ('Ann')")

	output := harness.Run(t, exec.Command(psql, "postgres://postgres@"+address+"/postgres", "-XqAt",
		"-c", "INSERT INTO t (name) SELECT name || '!' FROM t WHERE name = 'ANN' RETURNING *"))
	expect(t, "psql's output", output, "2|Ann!\n")
	var id int
	check(t, db.QueryRow("SELECT id FROM t WHERE name = 'ann!'").Scan(&id))
	expect(t, "id", id, 2)
}
