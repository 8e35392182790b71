// Package languages runs small applications in Python, Java, Ruby and
// JavaScript through their usual PostgreSQL drivers. Each prints what it sees,
// and must print on WarpSQL what it prints on PostgreSQL.
package languages

import (
	"net"
	"net/url"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/warpsql/warpsql/integration/internal/harness"
)

// Debian installs the drivers for its own Python, which need not be the first on the PATH.
const (
	python  = "/usr/bin/python3"
	jdbcJar = "/usr/share/java/postgresql.jar"
)

var applications = []struct {
	name string
	// probe succeeds if the application's libraries are installed.
	probe, command []string
}{
	{"django", []string{python, "-c", "import django, psycopg2"}, []string{python, "django/main.py"}},
	{"sqlalchemy", []string{python, "-c", "import sqlalchemy, psycopg2"}, []string{python, "library.py"}},
	{"asyncpg", []string{python, "-c", "import asyncpg"}, []string{python, "telemetry.py"}},
	{"jdbc", []string{"javap", "-cp", jdbcJar, "org.postgresql.Driver"}, []string{"java", "-XX:TieredStopAtLevel=1", "-cp", jdbcJar, "Ledger.java"}},
	{"activerecord", []string{"ruby", "-e", "gem 'activerecord'; require 'pg'"}, []string{"ruby", "blog.rb"}},
	{"node", []string{"node", "-e", "require('./node/node_modules/pg')"}, []string{"node", "node/queue.js"}},
}

func TestApplications(t *testing.T) {
	postgres, warp := harness.StartPostgreSQL(t), harness.StartWarpSQL(t)
	for _, application := range applications {
		t.Run(application.name, func(t *testing.T) {
			if command(application.probe).Run() != nil {
				harness.Missing(t, application.name)
			}
			want, got := run(t, application.command, postgres), run(t, application.command, warp)
			if len(got) != len(want) {
				t.Errorf("WarpSQL gave %d lines, and PostgreSQL %d", len(got), len(want))
			}
			for i := range min(len(got), len(want)) {
				if got[i] != want[i] {
					t.Errorf("line %d:\n   WarpSQL: %s\nPostgreSQL: %s", i+1, got[i], want[i])
				}
			}
		})
	}
}

func command(words []string) *exec.Cmd {
	c := exec.Command(words[0], words[1:]...)
	c.Dir = "testdata"
	return c
}

// run gives an application an empty database, and returns the lines that it prints.
func run(t *testing.T, words []string, server *harness.Server) []string {
	t.Helper()
	database, err := url.Parse(server.NewDatabase(t))
	if err != nil {
		t.Fatal(err)
	}
	host, port, _ := net.SplitHostPort(database.Host)
	c := command(words)
	c.Env = append(os.Environ(), "PGHOST="+host, "PGPORT="+port, "PGUSER=postgres", "PGDATABASE="+database.Path[1:],
		"TZ=UTC", "PYTHONDONTWRITEBYTECODE=1", "PYTHONUNBUFFERED=1")
	t.Log("running on", server.Name)
	return strings.Split(harness.Run(t, c), "\n")
}
