package shell_test

import (
	"strings"
	"testing"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/cmd/warpsql/internal/link"
	"github.com/warpsql/warpsql/cmd/warpsql/internal/shell"
	"github.com/warpsql/warpsql/pgwire"
	"github.com/warpsql/warpsql/sqlfront"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// eachLink runs a test in process and over the wire, each on a database of its own.
func eachLink(t *testing.T, test func(t *testing.T, s *shell.Shell, out *strings.Builder)) {
	db := must(acyclic.OpenMemory(acyclic.Options{}))
	defer db.Close()
	engine := must(sqlfront.NewEngine(t.Context(), db, sqlfront.Options{}))
	defer engine.Close()
	server := must(pgwire.Listen("127.0.0.1:0", engine, pgwire.Options{}))
	defer server.Close()

	for name, dsn := range map[string]string{"local": ":memory:", "remote": "postgres://postgres@" + server.Addr().String()} {
		t.Run(name, func(t *testing.T) {
			var out strings.Builder
			s := &shell.Shell{Database: must(link.Open(t.Context(), dsn)), Out: &out, Messages: &out}
			defer s.Database.Close()
			if err := s.SetFormat("table"); err != nil {
				t.Fatal(err)
			}
			test(t, s, &out)
		})
	}
}

const script = "\ufeff" + `-- A comment; with a semicolon.
CREATE TABLE notes (id int PRIMARY KEY, body text, done bool); INSERT INTO notes VALUES (10, $$a;
\b$$, true);
COPY notes FROM stdin;
2		\N
3	日本	f
\.
SELECT * FROM notes ORDER BY id;
SELECT id FROM notes WHERE false;
\d
COPY (SELECT 1) TO STDOUT;
\format csv
SELECT * FROM notes ORDER BY id;
\format json
SELECT id, body, done, '{"a": 1}'::jsonb AS j, 'NaN'::numeric AS n FROM notes WHERE id = 2`

const transcript = `CREATE TABLE
INSERT 0 1
COPY 2
 id | body   | done
----+--------+------
  2 |        | NULL
  3 | 日本   | f
 10 | a;\n\b | t
(3 rows)
 id
----
(0 rows)
 schema | name  | kind
--------+-------+-------
 public | notes | table
(1 row)
1
id,body,done
2,"",
3,日本,f
10,"a;
\b",t
[
  {"id": 2, "body": "", "done": null, "j": {"a": 1}, "n": "NaN"}
]
`

func TestScriptPrintsEachFormat(t *testing.T) {
	eachLink(t, func(t *testing.T, s *shell.Shell, out *strings.Builder) {
		if err := s.RunScript(t.Context(), strings.NewReader(script)); err != nil || out.String() != transcript {
			t.Errorf("error %v, and printed:\n%s", err, out)
		}
	})
}

func TestScriptStopsAtItsFirstError(t *testing.T) {
	eachLink(t, func(t *testing.T, s *shell.Shell, out *strings.Builder) {
		err := s.RunScript(t.Context(), strings.NewReader("CREATE TABLE a ();\n\nSELECT 1 / 0;\nCREATE TABLE b ();\n"))
		if want := "line 3: division by zero (SQLSTATE 22012)"; err == nil || err.Error() != want || out.String() != "CREATE TABLE\n" {
			t.Errorf("error %v, want %s; printed:\n%s", err, want, out)
		}
	})
}

func TestCommandIsOneTransaction(t *testing.T) {
	eachLink(t, func(t *testing.T, s *shell.Shell, _ *strings.Builder) {
		if err := s.RunCommand(t.Context(), "CREATE TABLE a (); SELECT 1 / 0", strings.NewReader("")); err == nil {
			t.Fatal("division by zero succeeded")
		}
		if err := s.RunCommand(t.Context(), `\d a`, strings.NewReader("")); err == nil || !strings.Contains(err.Error(), "42P01") {
			t.Errorf("the table outlived its transaction: %v", err)
		}
	})
}

func TestCommandTakesACopyOnlyByItself(t *testing.T) {
	eachLink(t, func(t *testing.T, s *shell.Shell, _ *strings.Builder) {
		for _, step := range []struct {
			command string
			refused bool
		}{
			{"CREATE TABLE a (n int); COPY a FROM STDIN", true},
			{"CREATE TABLE a (n int)", false},
			{"COPY a FROM STDIN;;", false},
			{"COPY a TO STDOUT; SELECT 1", true},
		} {
			if err := s.RunCommand(t.Context(), step.command, strings.NewReader("1\n")); (err != nil) != step.refused {
				t.Errorf("%s: %v", step.command, err)
			}
		}
	})
}
