//go:build unix

package cluster

import (
	"bufio"
	"context"
	"database/sql"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/warpsql/warpsql/integration/internal/harness"
	"github.com/warpsql/warpsql/tpcc"
)

// victimVariable makes the test binary a program that embeds the database in that directory.
const victimVariable = "WARPSQL_TEST_VICTIM"

func TestMain(m *testing.M) {
	if dir := os.Getenv(victimVariable); dir != "" {
		flag.Parse()
		fmt.Fprintln(os.Stderr, runVictim(dir))
		os.Exit(1)
	}
	os.Exit(m.Run())
}

// runVictim prints each transfer's outcome until it is killed.
func runVictim(dir string) error {
	db, err := sql.Open("warpsql", dir)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Minute)
	defer cancel()
	for range 4 {
		go func() {
			for ctx.Err() == nil {
				id := rand.Int64()
				outcome, _ := transfer(ctx, db, id)
				fmt.Println(id, int(outcome))
			}
		}()
	}
	if *allFaults {
		_, err = tpcc.Run(ctx, db, tpcc.RunOptions{Warehouses: 1, Clients: tpccClients, Duration: time.Hour})
		return err
	}
	<-ctx.Done()
	return ctx.Err()
}

// withEmbedded opens a directory in this process for the length of use.
func withEmbedded(t *testing.T, dir string, use func(*sql.DB)) {
	t.Helper()
	db, err := sql.Open("warpsql", dir)
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	use(db)
}

func TestKilledEmbeddedProgramLosesNothing(t *testing.T) {
	dir, rounds := filepath.Join(t.TempDir(), "data"), 3
	withEmbedded(t, dir, func(db *sql.DB) {
		openBank(t, db)
		if *allFaults {
			rounds = 20
			if err := tpcc.Load(t.Context(), db, tpcc.LoadOptions{Warehouses: 1}); err != nil {
				t.Fatal(err)
			}
		}
	})
	told := map[int64]outcome{}
	for range rounds {
		killVictim(t, dir, 50+rand.IntN(500), told)
	}
	withEmbedded(t, dir, func(db *sql.DB) {
		checkBank(t, db, told)
		if *allFaults {
			harness.CheckTPCC(t, db)
		}
	})
	t.Logf("%d kills during %d transfers", rounds, len(told))
}

// killVictim runs the program until it has acknowledged so many transfers.
func killVictim(t *testing.T, dir string, commits int, told map[int64]outcome) {
	t.Helper()
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer reader.Close()
	command := exec.Command(os.Args[0], fmt.Sprint("-faults=", *allFaults))
	command.Env, command.Stdout, command.Stderr = append(os.Environ(), victimVariable+"="+dir), writer, writer
	victim := harness.Spawn(t, command)
	writer.Close()

	for lines := bufio.NewScanner(reader); lines.Scan(); {
		var id int64
		var result outcome
		if _, err := fmt.Sscan(lines.Text(), &id, &result); err != nil {
			t.Fatalf("the program printed: %s", lines.Text())
		}
		if told[id] = result; result == committed {
			if commits--; commits == 0 {
				victim.Kill()
			}
		}
	}
	if commits > 0 {
		t.Fatalf("the program ended by itself: %v", victim.Wait())
	}
}

func TestEmbeddedDirectoryFoundsAClusterThatOutlivesIt(t *testing.T) {
	c := &cluster{t: t}
	founder := c.add()
	withEmbedded(t, founder.dir, func(db *sql.DB) {
		mustExec(t, db, "CREATE TABLE note (id serial PRIMARY KEY, body text)")
		mustExec(t, db, "INSERT INTO note (body) VALUES ('embedded')")
	})
	founder.start()
	c.start(2)
	c.nodes[2].psql("INSERT INTO note (body) VALUES ('clustered')")
	c.restart()
	c.decommission(founder)
	for _, n := range c.nodes {
		if got := n.psql("SELECT body FROM note ORDER BY id"); got != "embedded\nclustered" {
			t.Errorf("psql on %s sees %q", n.Name, got)
		}
	}
}
