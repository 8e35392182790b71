package workload

import (
	"context"
	"encoding/json"
	"errors"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	_ "modernc.org/sqlite"

	_ "github.com/warpsql/warpsql/driver"
	"github.com/warpsql/warpsql/integration/internal/harness"
	"github.com/warpsql/warpsql/tpcc"
)

// SQLite is the independent engine here: it shows that the workload keeps the
// conditions, and that each condition can fail.
func TestOnSQLite(t *testing.T) {
	db := harness.Open(t, "sqlite", filepath.Join(t.TempDir(), "tpcc.db")+"?_pragma=synchronous(OFF)&_pragma=cache_size(-500000)")
	db.SetMaxOpenConns(1)

	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	err := tpcc.Load(ctx, db, tpcc.LoadOptions{Dialect: tpcc.SQLite, Warehouses: 1, Progress: func(written, _ int64) {
		if written > 101_000 {
			interrupt()
		}
	}})
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("the interrupted load gave %v", err)
	}
	if err := tpcc.Load(t.Context(), db, tpcc.LoadOptions{Dialect: tpcc.SQLite, Warehouses: 1}); err != nil {
		t.Fatal(err)
	}
	// With this many clients some begin with a New-Order, however little fits in the second.
	report, err := tpcc.Run(t.Context(), db, tpcc.RunOptions{Dialect: tpcc.SQLite, Warehouses: 1, Clients: 20, Duration: time.Second})
	if err != nil || report.TpmC == 0 {
		t.Fatalf("got %v, %v", report, err)
	}
	harness.CheckTPCC(t, db)

	_, err = db.Exec(`UPDATE warehouse SET w_ytd = w_ytd + 0.02;
		UPDATE district SET d_ytd = d_ytd + 0.01, d_next_o_id = d_next_o_id + 1 WHERE d_id = 1;
		DELETE FROM new_order WHERE no_d_id = 2 AND no_o_id = 2999;
		DELETE FROM order_line WHERE ol_d_id = 3 AND ol_o_id = 1 AND ol_number = 1;
		UPDATE order_line SET ol_delivery_d = NULL WHERE ol_d_id = 4 AND ol_o_id = 1;
		UPDATE customer SET c_balance = c_balance + 0.01 WHERE c_d_id = 5 AND c_id = 1`)
	if err != nil {
		t.Fatal(err)
	}
	if numbers := harness.BrokenConditions(t, db); !slices.Equal(numbers, []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12}) {
		t.Errorf("with all of them broken, only conditions %v fail", numbers)
	}
}

func TestCommandInMySQLsDialect(t *testing.T) {
	dir := t.TempDir()
	run := func() *exec.Cmd {
		return exec.Command(harness.Binary(t), "tpcc", "--dsn", dir, "--dialect", "mysql", "--duration", "1s", "--json")
	}
	output, err := run().Output()
	var report tpcc.Report
	if err := errors.Join(err, json.Unmarshal(output, &report)); err != nil || report.TpmC == 0 || len(report.Aborts) > 0 {
		t.Fatalf("%v\n%s", err, output)
	}

	db := harness.Open(t, "warpsql", dir)
	_, err = db.Exec("UPDATE warehouse SET w_ytd = 0")
	if err := errors.Join(err, db.Close()); err != nil {
		t.Fatal(err)
	}
	output, err = run().CombinedOutput()
	if err == nil || !strings.Contains(string(output), "condition 1 fails") || strings.Contains(string(output), "Loading") {
		t.Errorf("a second run on damaged data should load nothing and fail; got %v\n%s", err, output)
	}
}
