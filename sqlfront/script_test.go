package sqlfront_test

import (
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
)

// The format of the scripts is described in testdata/README.md.

var (
	record  = flag.String("record", "", "take the scripts' answers from the PostgreSQL at this `URL`")
	rewrite = flag.Bool("rewrite", false, "take the answers of WarpSQL-only scripts from WarpSQL")
)

// statementPatience bounds a statement that must finish, or begin to wait.
const statementPatience = time.Minute

func TestScripts(t *testing.T) {
	eachScript(t, "testdata/*/*.sql", func(t *testing.T, s *script) {
		switch {
		case *record == "":
			s.run(t, []string{startEmbedded(t)}, *rewrite && s.oursOnly)
		case !s.oursOnly:
			s.run(t, []string{*record}, true)
		}
	})
}

func TestIsolationOnACluster(t *testing.T) {
	servers := startCluster(t)
	eachScript(t, "testdata/isolation/*.sql", func(t *testing.T, s *script) { s.run(t, servers, false) })
}

func eachScript(t *testing.T, pattern string, test func(*testing.T, *script)) {
	paths, err := filepath.Glob(pattern)
	if err != nil || len(paths) == 0 {
		t.Fatalf("no scripts match %s (%v)", pattern, err)
	}
	for _, path := range paths {
		name := strings.TrimSuffix(strings.TrimPrefix(filepath.ToSlash(path), "testdata/"), ".sql")
		t.Run(name, func(t *testing.T) { test(t, readScript(t, path)) })
	}
}

// run plays the script in a new database, dealing its clients out among the servers.
func (s *script) run(t *testing.T, servers []string, save bool) {
	admin, database := connectTo(t, servers[0], ""), fmt.Sprintf("script_%d", time.Now().UnixNano())
	if _, err := admin.Exec(t.Context(), "CREATE DATABASE "+database).ReadAll(); err != nil {
		t.Fatal(err)
	}
	if *record != "" {
		t.Cleanup(func() { ask(admin, "DROP DATABASE "+database+" WITH (FORCE)") })
	}

	clients := map[string]*scriptClient{}
	for _, step := range s.steps {
		if clients[step.client] == nil {
			server := servers[len(clients)%len(servers)]
			clients[step.client] = &scriptClient{
				connection: connectTo(t, server, database),
				observer:   sync.OnceValue(func() *pgconn.PgConn { return connectTo(t, server, "") }),
			}
		}
		got := clients[step.client].play(step)
		if save {
			step.answer = got
		} else if !slices.Equal(got, step.answer) {
			t.Errorf("%s:%d:\n%s\ngot:\n\t%s\nwant:\n\t%s\n%s", s.path, step.line, step.sql,
				strings.Join(got, "\n\t"), strings.Join(step.answer, "\n\t"), clients[step.client].lastError)
		}
	}
	for name, client := range clients {
		if client.waiting != nil {
			<-client.waiting
			t.Errorf("%s never resumes", name)
		}
	}
	if save {
		if err := os.WriteFile(s.path, []byte(s.String()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

func connectTo(t *testing.T, url, database string) *pgconn.PgConn {
	t.Helper()
	config, err := pgconn.ParseConfig(url)
	if err != nil {
		t.Fatal(err)
	}
	if database != "" {
		config.Database = database
	}
	connection, err := pgconn.ConnectConfig(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { connection.Close(context.Background()) })
	return connection
}

type scriptClient struct {
	connection *pgconn.PgConn
	// observer is another connection to the same server.
	observer func() *pgconn.PgConn
	// waiting delivers the outcome of the statement that is under way.
	waiting   chan outcome
	lastError string
}

type outcome struct {
	lines []string
	err   error
}

func (c *scriptClient) play(s *step) []string {
	if (s.sql == resume) != (c.waiting != nil) {
		return []string{"a client must resume exactly when it waits"}
	}
	if c.waiting == nil {
		done := make(chan outcome, 1)
		go func() { done <- ask(c.connection, s.sql) }()
		c.waiting = done
	}
	if slices.Equal(s.answer, []string{waits}) && c.comesToWait() {
		return []string{waits}
	}
	result := <-c.waiting
	c.waiting, c.lastError = nil, ""
	if result.err != nil {
		c.lastError = result.err.Error()
	}
	return result.lines
}

// comesToWait watches the statement under way until it has its answer, or the server shows it
// waiting for a lock. So the next step comes after that, however slow the machine.
func (c *scriptClient) comesToWait() bool {
	question := fmt.Sprint("SELECT wait_event_type FROM pg_stat_activity WHERE pid = ", c.connection.PID())
	for ; len(c.waiting) == 0; time.Sleep(5 * time.Millisecond) {
		if slices.Contains(ask(c.observer(), question).lines, "Lock") {
			return true
		}
	}
	return false
}

// ask sends one Query message and writes down its answer.
func ask(connection *pgconn.PgConn, sql string) outcome {
	ctx, cancel := context.WithTimeout(context.Background(), statementPatience)
	defer cancel()
	var lines []string
	results := connection.Exec(ctx, sql)
	for results.NextResult() {
		lines = append(lines, describeResult(results.ResultReader(), isOrdered(sql))...)
	}
	err := results.Close()
	if err != nil {
		lines = append(lines, describeError(err))
	}
	return outcome{lines, err}
}
