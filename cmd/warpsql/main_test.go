package main

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
)

func TestServePrintsHowToConnectAndKeepsItsData(t *testing.T) {
	dir := t.TempDir()
	for _, statement := range []string{"CREATE TABLE kept (id int)", "SELECT * FROM kept"} {
		ctx, interrupt := context.WithCancel(t.Context())
		reader, writer := io.Pipe()
		ended := make(chan error, 1)
		go func() {
			ended <- run(ctx, []string{"serve", "--data", dir, "--listen", "127.0.0.1:0"}, writer, io.Discard)
			writer.Close()
		}()
		var words []string
		for lines := bufio.NewScanner(reader); (len(words) == 0 || words[0] != "psql") && lines.Scan(); {
			words = strings.Fields(lines.Text())
		}
		if len(words) != 7 {
			t.Fatalf("no psql line was printed: %v", <-ended)
		}
		connection, err := pgx.Connect(ctx, "postgres://"+words[6]+"@"+net.JoinHostPort(words[2], words[4]))
		if err == nil {
			_, err = connection.Exec(ctx, statement)
		}
		if err != nil {
			t.Errorf("%s: %v", statement, err)
		}
		interrupt()
		if err := <-ended; err != nil {
			t.Fatalf("with a client connected, serve ended with %v", err)
		}
	}
}

func TestBadInputGetsOneLineWithTheCause(t *testing.T) {
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer taken.Close()
	go func() {
		for conn, err := taken.Accept(); err == nil; conn, err = taken.Accept() {
			_, _ = conn.Write([]byte("not a node of any cluster"))
			_, _ = io.Copy(io.Discard, conn)
			conn.Close()
		}
	}()
	foreign := t.TempDir()
	if err := os.WriteFile(filepath.Join(foreign, "letter.txt"), nil, 0o600); err != nil {
		t.Fatal(err)
	}
	for line, want := range map[string]string{
		"serve":                                                    "--data",
		"serve --data FOREIGN FREE":                                "not a WarpSQL database",
		"serve --data NEW --listen TAKEN":                          "address already in use",
		"serve --data NEW FREE --peer TAKEN":                       "address already in use",
		"serve --data NEW FREE --peer 7433":                        "not HOST:PORT",
		"serve --data NEW FREE --join TAKEN":                       "needs --peer",
		"serve --data NEW FREE PEER --replicas 0":                  "at least 1",
		"serve --data NEW FREE PEER --replicas 99":                 "from 1 to 9",
		"serve --data NEW FREE PEER --join TAKEN":                  "not a WarpSQL node",
		"serve --data NEW FREE --cache-size 3parsecs":              "such as 64MiB",
		"serve --data NEW FREE --log-level everything":             "debug, info",
		"serve --data NEW FREE --http TAKEN":                       "address already in use",
		"serve --data NEW FREE --http :0":                          "--tls-cert",
		"serve --data NEW --listen :0":                             "no user has a password",
		"serve --data NEW FREE --peer :0":                          "needs a secret file",
		"serve --data NEW FREE --tls-key NEW/key":                  "go together",
		"serve --data NEW FREE --password-file FOREIGN/letter.txt": "is empty",
		"serve --data NEW FREE PEER --password-file NEW/password":  "--secret-file",
		"secret FOREIGN/letter.txt":                                "exists",
		"check --dsn NEW/mistyped":                                 "no database",
		"import --dsn NEW --table t FOREIGN/letter.txt":            "no database",
		"demo --clients 0":                                         "clients",
		"status":                                                   "--peer",
		"status --peer TAKEN --wait 1h":                            "not a WarpSQL node",
		"decommission":                                             "--peer",
		"decommission --peer TAKEN --node 0":                       "--node",
	} {
		expand := strings.NewReplacer("FOREIGN", foreign, "NEW", t.TempDir(), "TAKEN", taken.Addr().String(),
			"FREE", "--listen 127.0.0.1:0", "PEER", "--peer 127.0.0.1:0")
		var printed bytes.Buffer
		err := run(t.Context(), strings.Fields(expand.Replace(line)), &printed, io.Discard)
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") || printed.Len() > 0 {
			t.Errorf("%s: printed %q and failed with %q, want %q", line, &printed, err, want)
		}
	}
}
