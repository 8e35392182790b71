package psql

import (
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/warpsql/warpsql/integration/internal/harness"
)

// psql runs psql and returns what it printed. Any error fails the test.
func psql(t *testing.T, url, input string, arguments ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), harness.Program(t, "psql"), append([]string{"-X", "-v", "ON_ERROR_STOP=1", "-d", url}, arguments...)...)
	command.Stdin = strings.NewReader(input)
	return harness.Run(t, command)
}

// varying matches what differs between any two dumps: the servers' versions, and a random key.
var varying = regexp.MustCompile(`(?m)^(-- Dumped .*|\\(un)?restrict .*)$`)

func dump(t *testing.T, url string, arguments ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), harness.Program(t, "pg_dump"), append([]string{"-d", url}, arguments...)...)
	return varying.ReplaceAllString(harness.Run(t, command), "")
}

// same shows the first line that differs, with those around it.
func same(t *testing.T, got, want string) {
	t.Helper()
	if got == want {
		return
	}
	gotLines, wantLines := strings.Split(got, "\n"), strings.Split(want, "\n")
	first := 0
	for first < min(len(gotLines), len(wantLines)) && gotLines[first] == wantLines[first] {
		first++
	}
	around := func(lines []string) string {
		return strings.Join(lines[max(first-4, 0):min(first+12, len(lines))], "\n")
	}
	t.Errorf("line %d differs; got:\n%s\n\nwant:\n%s", first+1, around(gotLines), around(wantLines))
}

var commands = []string{
	`\l shop`, `\dn`, `\dn+`, `\du`, `\du+`, `\d`, `\dt`, `\dt "Back Office".*`, `\di`, `\dv`, `\ds`, `\dT`, `\dT+`, `\dD`, `\dD+`, `\dp`, `\dd`,
	`\df`, `\dm`, `\dE`, `\dP`, `\dy`, `\dRp`,
	`\d customers`, `\d+ customers`, `\d orders`, `\d+ orders`, `\d+ lines`, `\d+ "Back Office"."Audit Log"`,
	`\d totals`, `\d+ totals`, `\d+ "Back Office".big_spenders`, `\sv totals`, `\d+ daily`,
	`\d recent`, `\d+ customers_lower_idx`, `\d lines_pkey`, `\d lines_order_each_key`,
	`\d invoice_numbers`, `\d customers_id_seq`, `\d orders_id_seq`, `\d address`,
	`\copy customers to stdout`, `\copy (SELECT * FROM totals) to stdout with (format csv, header)`,
}

// afterRestore uses what a restore must have brought: sequences, views and constraints.
const afterRestore = `
	INSERT INTO orders (customer) VALUES (2) RETURNING id, status, invoice, channel;
	INSERT INTO customers (email) VALUES ('cy@example.com') RETURNING id;
	SELECT * FROM "Back Office".big_spenders ORDER BY 1;
	SELECT * FROM busy ORDER BY 1;
	DELETE FROM orders WHERE id = 100;
	SELECT * FROM lines;`

func TestTools(t *testing.T) {
	postgres, warp := harness.StartPostgreSQL(t), harness.StartWarpSQL(t)
	for _, server := range []*harness.Server{postgres, warp} {
		psql(t, server.URL("postgres"), "CREATE DATABASE shop")
		psql(t, server.URL("shop"), "", "-f", filepath.Join("testdata", "shop.sql"))
	}
	onBoth := func(t *testing.T, input string) {
		t.Helper()
		same(t, psql(t, warp.URL("shop"), input), psql(t, postgres.URL("shop"), input))
	}

	for _, command := range commands {
		t.Run(command, func(t *testing.T) { onBoth(t, command) })
	}
	t.Run("copy through a file", func(t *testing.T) {
		file := "'" + filepath.Join(t.TempDir(), "log.csv") + "'"
		onBoth(t, `CREATE TEMP TABLE copied (LIKE "Back Office"."Audit Log");
			\copy "Back Office"."Audit Log" to `+file+` csv
			\copy copied from `+file+` csv
			TABLE copied;`)
	})

	want := dump(t, postgres.URL("shop"))
	t.Run("pg_dump prints the same", func(t *testing.T) {
		same(t, dump(t, warp.URL("shop")), want)
		options := []string{"--create", "--clean", "--if-exists", "--column-inserts"}
		same(t, dump(t, warp.URL("shop"), options...), dump(t, postgres.URL("shop"), options...))
	})
	t.Run("pg_dump moves a database both ways", func(t *testing.T) {
		toPostgres, toWarp := postgres.NewDatabase(t), warp.NewDatabase(t)
		psql(t, toPostgres, dump(t, warp.URL("shop")))
		psql(t, toWarp, want)
		same(t, dump(t, toWarp), dump(t, toPostgres))
		same(t, psql(t, toWarp, afterRestore), psql(t, toPostgres, afterRestore))
	})
	t.Run("pg_restore replaces what is there", func(t *testing.T) {
		archive, url := filepath.Join(t.TempDir(), "shop.dump"), warp.NewDatabase(t)
		dump(t, postgres.URL("shop"), "--format=custom", "--file", archive)
		for range 2 {
			harness.Run(t, exec.CommandContext(t.Context(), harness.Program(t, "pg_restore"),
				"--single-transaction", "--clean", "--if-exists", "-d", url, archive))
		}
		same(t, dump(t, url, "--data-only"), dump(t, postgres.URL("shop"), "--data-only"))
	})
}
