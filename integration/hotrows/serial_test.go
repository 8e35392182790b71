package hotrows

import (
	"database/sql"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/warpsql/warpsql/integration/internal/harness"
)

var seed = flag.Uint64("seed", 1, "the seed of the random transactions")

const racers = 4

// The filler tables put the others in partitions of their own.
const raceSchema = `
	CREATE TABLE a (id int PRIMARY KEY, n int NOT NULL, m int NOT NULL DEFAULT 0, tag int UNIQUE);
	CREATE TABLE filler_1 AS SELECT repeat(md5(g::text), 30) FROM generate_series(1, 1500) g;
	CREATE TABLE b (id int PRIMARY KEY, n int NOT NULL, m int NOT NULL DEFAULT 0, tag int);
	CREATE INDEX ON b (m);
	CREATE TABLE filler_2 AS SELECT repeat(md5(g::text), 30) FROM generate_series(1, 1500) g;
	CREATE TABLE c (id int PRIMARY KEY, n int NOT NULL, m int NOT NULL DEFAULT 0, tag int REFERENCES a ON DELETE SET NULL)`

// In these, @ stands for a table and each ? for a small number.
var raceStatements = []string{
	"SELECT n FROM @ WHERE id = ?",
	"SELECT n, m FROM @ WHERE id = ? FOR UPDATE",
	"SELECT count(*), sum(n) FROM @ WHERE id >= ?",
	"SELECT id FROM @ WHERE m = ? ORDER BY id LIMIT 1",
	"SELECT id, tag FROM @ ORDER BY id DESC LIMIT 2",
	"INSERT INTO @ (id, n) VALUES (?, ?) ON CONFLICT DO NOTHING",
	"INSERT INTO @ AS t (id, n) VALUES (?, ?) ON CONFLICT (id) DO UPDATE SET n = t.n + 1",
	"INSERT INTO @ VALUES (?, 0, ?, ?)",
	"UPDATE @ SET n = n + ? WHERE id = ?",
	"UPDATE @ SET n = GREATEST(n, ?) WHERE m < ?",
	"UPDATE @ SET n = (n * 3 + ?) % 100 WHERE id = ? RETURNING n",
	"UPDATE @ SET m = (SELECT coalesce(sum(n), 0) % 5 FROM @) WHERE id = ?",
	"UPDATE @ SET tag = ? WHERE id = ?",
	"DELETE FROM @ WHERE id = ? AND n > ?",
}

var finalState = []string{"SELECT * FROM a ORDER BY id", "SELECT * FROM b ORDER BY id", "SELECT * FROM c ORDER BY id"}

// history is what one transaction asked and was told. Even one that did not
// commit must have seen a state that some serial order passes through.
type history struct {
	statements, answers []string
	committed           bool
}

// TestRacesHaveASerialOrder races transactions on WarpSQL, and has PostgreSQL
// run them one at a time until it finds an order with the same answers.
func TestRacesHaveASerialOrder(t *testing.T) {
	postgresql := harness.StartPostgreSQL(t)
	onEachShape(t, func(t *testing.T, s shape) {
		oracle := harness.Open(t, "pgx", postgresql.NewDatabase(t))
		execute(t, oracle, raceSchema)
		execute(t, s.pool(0), raceSchema)
		s.settle()
		random, commits := rand.New(rand.NewPCG(*seed, 0)), 0
		for round := range sized(200, 5000) {
			histories := race(t, s, random)
			final := play(t, s.pool(round), finalState, nil)
			if err := transact(oracle, func(tx *sql.Tx) error { return explain(tx, histories, final) }); err != nil {
				t.Fatalf("seed %d, round %d: %v\n%s", *seed, round, err, describe(append(histories, final)))
			}
			for _, h := range histories {
				if h.committed {
					commits++
				}
			}
		}
		if total := racers * sized(200, 5000); commits < total/3 {
			t.Errorf("only %d of %d transactions committed", commits, total)
		}
	}, "--partition-size", "512KiB")
}

func race(t *testing.T, s shape, random *rand.Rand) []history {
	histories := make([]history, racers)
	var group sync.WaitGroup
	for client := range histories {
		statements, pauses := make([]string, 1+random.IntN(4)), make([]time.Duration, 4)
		for i := range statements {
			statements[i], pauses[i] = randomStatement(random), time.Duration(random.IntN(1000))*time.Microsecond
		}
		group.Go(func() { histories[client] = play(t, s.pool(client), statements, pauses) })
	}
	group.Wait()
	return histories
}

func randomStatement(random *rand.Rand) string {
	var statement strings.Builder
	for _, c := range raceStatements[random.IntN(len(raceStatements))] {
		switch c {
		case '@':
			c = 'a' + random.Int32N(3)
		case '?':
			c = '0' + random.Int32N(4)
		}
		statement.WriteRune(c)
	}
	return statement.String()
}

func play(t *testing.T, db *sql.DB, statements []string, pauses []time.Duration) (h history) {
	err := transact(db, func(tx *sql.Tx) error {
		for i, statement := range statements {
			answer, err := ask(tx, statement)
			if !strings.HasPrefix(harness.SQLState(err), "40") {
				h.statements, h.answers = append(h.statements, statement), append(h.answers, answer)
			}
			if err != nil {
				return err
			}
			if pauses != nil {
				time.Sleep(pauses[i])
			}
		}
		return nil
	})
	if h.committed = err == nil; err != nil && !slices.Contains([]string{"40001", "40P01", "23503", "23505"}, harness.SQLState(err)) {
		t.Errorf("%q: %v", statements, err)
	}
	return h
}

// ask returns a statement's rows, its count or its SQLSTATE as text.
func ask(tx *sql.Tx, statement string) (answer string, err error) {
	if !strings.HasPrefix(statement, "SELECT") && !strings.Contains(statement, "RETURNING") {
		result, err := tx.Exec(statement)
		if err != nil {
			return harness.SQLState(err), err
		}
		count, err := result.RowsAffected()
		return fmt.Sprint(count, " rows"), err
	}
	rows, err := tx.Query(statement)
	if err != nil {
		return harness.SQLState(err), err
	}
	defer rows.Close()
	columns, err := rows.Columns()
	for err == nil && rows.Next() {
		values, into := make([]any, len(columns)), make([]any, len(columns))
		for i := range into {
			into[i] = &values[i]
		}
		err = rows.Scan(into...)
		answer += fmt.Sprint(values)
	}
	if err = errors.Join(err, rows.Err()); err != nil {
		return harness.SQLState(err), err
	}
	return answer, nil
}

var errNoOrder = errors.New("no serial order gives these answers")

// explain searches for an order of the histories that ends in the final state, and leaves tx there.
func explain(tx *sql.Tx, histories []history, final history) error {
	if len(histories) == 0 {
		return replay(tx, final)
	}
	savepoint := fmt.Sprint("before_", len(histories))
	if _, err := tx.Exec("SAVEPOINT " + savepoint); err != nil {
		return err
	}
	undo := func() error {
		_, err := tx.Exec("ROLLBACK TO " + savepoint)
		return err
	}
	for i, next := range histories {
		err := replay(tx, next)
		if err == nil && !next.committed {
			err = undo()
		}
		if err == nil {
			err = explain(tx, slices.Concat(histories[:i], histories[i+1:]), final)
		}
		if !errors.Is(err, errNoOrder) {
			return err
		}
		if err := undo(); err != nil {
			return err
		}
	}
	return errNoOrder
}

func replay(tx *sql.Tx, h history) error {
	for i, statement := range h.statements {
		if answer, _ := ask(tx, statement); answer != h.answers[i] {
			return errNoOrder
		}
	}
	return nil
}

func describe(histories []history) string {
	var text strings.Builder
	for _, h := range histories {
		fmt.Fprintf(&text, "committed: %v\n", h.committed)
		for i, statement := range h.statements {
			fmt.Fprintf(&text, "\t%s  --> %s\n", statement, h.answers[i])
		}
	}
	return text.String()
}

func TestTheSearchRejectsWriteSkew(t *testing.T) {
	oracle := harness.Open(t, "pgx", harness.StartPostgreSQL(t).NewDatabase(t))
	execute(t, oracle, "CREATE TABLE a (id int)")
	skewed := history{[]string{"SELECT count(*) FROM a", "INSERT INTO a VALUES (1)"}, []string{"[0]", "1 rows"}, true}
	err := transact(oracle, func(tx *sql.Tx) error { return explain(tx, []history{skewed, skewed}, history{}) })
	if !errors.Is(err, errNoOrder) {
		t.Errorf("got %v, want %v", err, errNoOrder)
	}
}
