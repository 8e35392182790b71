package harness

import (
	"context"
	"database/sql"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"sync/atomic"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	_ "github.com/jackc/pgx/v5/stdlib" // Registers the driver "pgx".
)

// Server is a running server that speaks PostgreSQL's protocol.
type Server struct {
	// Name is "warpsql" or "postgresql".
	Name    string
	Address string
	Process *Process

	databases atomic.Int64
}

// URL returns the address of one of the server's databases, for the user postgres.
func (s *Server) URL(database string) string {
	return "postgres://postgres@" + s.Address + "/" + database + "?sslmode=disable"
}

// NewDatabase creates an empty database and returns its URL.
func (s *Server) NewDatabase(t testing.TB) string {
	t.Helper()
	name := fmt.Sprintf("test_%d", s.databases.Add(1))
	if _, err := Open(t, "pgx", s.URL("postgres")).Exec("CREATE DATABASE " + name); err != nil {
		t.Fatal(err)
	}
	return s.URL(name)
}

// Open opens a pool that lasts as long as the test.
func Open(t testing.TB, driver, dsn string) *sql.DB {
	t.Helper()
	db, err := sql.Open(driver, dsn)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := db.Close(); err != nil {
			t.Error(err)
		}
	})
	return db
}

// StartWarpSQL runs `warpsql serve` on an empty directory.
func StartWarpSQL(t testing.TB) *Server {
	t.Helper()
	return Serve(t, t.TempDir())
}

// Serve runs `warpsql serve` on a directory, with any further flags.
func Serve(t testing.TB, dir string, flags ...string) *Server {
	t.Helper()
	server := &Server{Name: "warpsql", Address: FreeAddress(t)}
	args := append([]string{"serve", "--data", dir, "--listen", server.Address}, flags...)
	server.Process = Start(t, exec.Command(Binary(t), args...))
	server.await(t)
	return server
}

// OnBoth runs a test against PostgreSQL, which shows that the test is right, and against WarpSQL.
func OnBoth(t *testing.T, test func(*testing.T, *Server)) {
	t.Run("postgresql", func(t *testing.T) { test(t, StartPostgreSQL(t)) })
	t.Run("warpsql", func(t *testing.T) { test(t, StartWarpSQL(t)) })
}

func (s *Server) await(t testing.TB) {
	t.Helper()
	Eventually(t, func() error {
		ctx, cancel := context.WithTimeout(t.Context(), 10*time.Second)
		defer cancel()
		connection, err := pgx.Connect(ctx, s.URL("postgres"))
		if err != nil {
			return err
		}
		return connection.Close(ctx)
	})
}

// Start runs a server until the test ends, then interrupts it. If the test
// failed, the end of the server's output is logged.
func Start(t testing.TB, command *exec.Cmd) *Process {
	t.Helper()
	log, err := os.Create(filepath.Join(t.TempDir(), "output"))
	if err != nil {
		t.Fatal(err)
	}
	command.Stdout, command.Stderr = log, log
	process := Spawn(t, command)
	if err := log.Close(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		process.Stop(t)
		if output, _ := os.ReadFile(log.Name()); t.Failed() {
			t.Logf("%s printed:\n%s", filepath.Base(command.Path), output[max(0, len(output)-4096):])
		}
	})
	return process
}
