package differential

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/warpsql/warpsql/integration/internal/harness"
)

var (
	firstSeed = flag.Uint64("first", 1, "the first seed")
	seedCount = flag.Uint64("seeds", 20, "how many seeds to run")
)

const (
	statementsPerSeed = 200
	maxDifferences    = 3

	// maxRefused is the share of statements that PostgreSQL may refuse, lest the comparison be empty.
	maxRefused = 0.1
)

// pair is a session on each server, in a database of its own.
type pair struct{ subject, oracle *pgconn.PgConn }

func connect(t *testing.T, server *harness.Server) *pgconn.PgConn {
	t.Helper()
	connection, err := pgconn.Connect(t.Context(), server.NewDatabase(t))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { connection.Close(context.Background()) })
	return connection
}

func newPair(t *testing.T) pair {
	return pair{oracle: connect(t, harness.StartPostgreSQL(t)), subject: connect(t, harness.StartWarpSQL(t))}
}

func run(t *testing.T, connection *pgconn.PgConn, sql string) {
	t.Helper()
	if _, err := connection.Exec(t.Context(), sql).ReadAll(); err != nil {
		t.Fatalf("%s\n%v", sql, err)
	}
}

// must runs SQL on both servers.
func (p pair) must(t *testing.T, sql string) {
	t.Helper()
	run(t, p.oracle, sql)
	run(t, p.subject, sql)
}

// answer returns the column types and the tag, then the rows; or the error's code.
func answer(t *testing.T, connection *pgconn.PgConn, s statement) (lines []string, err error) {
	if s.simple {
		results := connection.Exec(t.Context(), s.sql)
		for results.NextResult() {
			lines, _ = read(results.ResultReader(), s.ordered) // Close returns the same error.
		}
		err = results.Close()
	} else {
		lines, err = read(connection.ExecParams(t.Context(), s.sql, nil, nil, nil, nil), s.ordered)
	}
	if failure, ok := errors.AsType[*pgconn.PgError](err); ok {
		return []string{failure.Code}, err
	} else if err != nil {
		t.Fatalf("%s\n%v", s.sql, err)
	}
	return lines, nil
}

func read(result *pgconn.ResultReader, ordered bool) ([]string, error) {
	var header []uint32
	for _, field := range result.FieldDescriptions() {
		header = append(header, field.DataTypeOID)
	}
	var rows []string
	for result.NextRow() {
		values := make([]string, len(header))
		for i, value := range result.Values() {
			if values[i] = strconv.Quote(string(value)); value == nil {
				values[i] = "NULL"
			}
		}
		rows = append(rows, strings.Join(values, "|"))
	}
	tag, err := result.Close()
	if !ordered {
		slices.Sort(rows)
	}
	return append([]string{fmt.Sprint(header, " ", tag)}, rows...), err
}

// compare reports whether PostgreSQL accepted the statement, and describes any difference in WarpSQL's answer.
func (p pair) compare(t *testing.T, s statement) (accepted bool, difference string) {
	t.Helper()
	if s.writes {
		p.must(t, "BEGIN")
		defer p.must(t, "ROLLBACK")
	}
	want, oracleErr := answer(t, p.oracle, s)
	got, err := answer(t, p.subject, s)
	// PostgreSQL cannot run a full join whose condition folds to something other than an equality.
	if slices.Equal(got, want) || oracleErr != nil && strings.Contains(oracleErr.Error(), "FULL JOIN is only supported") {
		return oracleErr == nil, ""
	}
	first := 0
	for first < min(len(got), len(want)) && got[first] == want[first] {
		first++
	}
	excerpt := func(lines []string) []string { return lines[first:min(len(lines), first+8)] }
	return oracleErr == nil, fmt.Sprintf("%s\nfrom line %d:\ngot:  %q (%v)\nwant: %q (%v)", s.sql, first, excerpt(got), err, excerpt(want), oracleErr)
}

// load gives both servers a seed's tables, and returns the SQL that made them and the generator of its statements.
func (p pair) load(t *testing.T, seed uint64) (schema string, g *generator) {
	g = &generator{Rand: rand.New(rand.NewPCG(seed, 0))}
	schema = strings.Join(g.schema(), ";\n")
	p.must(t, "DROP TABLE IF EXISTS t0, t1, t2, t3;"+schema)
	return schema, g
}

// compareRandom compares one seed's statements, and returns how many PostgreSQL refused and the first differences.
func (p pair) compareRandom(t *testing.T, g *generator) (refused int, differences []string) {
	for i := 0; i < statementsPerSeed && len(differences) < maxDifferences; i++ {
		s := g.statement()
		s.simple = i%2 == 0
		accepted, difference := p.compare(t, s)
		if !accepted {
			refused++
		}
		if difference != "" {
			differences = append(differences, difference)
		}
	}
	return refused, differences
}

// TestBesidePostgreSQL shares one pair of servers among its parts.
func TestBesidePostgreSQL(t *testing.T) {
	p := newPair(t)
	t.Run("random", p.testRandomStatements)
	t.Run("spilling", p.testSpilling)
	t.Run("planted answers", p.testPlantedAnswers)
	t.Run("planted row", p.testPlantedRow)
}

func (p pair) testRandomStatements(t *testing.T) {
	refused := 0
	for seed := *firstSeed; seed < *firstSeed+*seedCount; seed++ {
		schema, g := p.load(t, seed)
		more, differences := p.compareRandom(t, g)
		refused += more
		for _, difference := range differences {
			t.Errorf("seed %d: %s", seed, difference)
		}
		if t.Failed() && *seedCount == 1 {
			t.Log(schema)
		}
	}
	if total := *seedCount * statementsPerSeed; float64(refused) > maxRefused*float64(total) {
		t.Errorf("PostgreSQL refused %d of %d statements", refused, total)
	}
}
