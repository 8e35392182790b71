package limits

import (
	"encoding/binary"
	"errors"
	"io"
	"net"
	"os"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgproto3"

	"github.com/warpsql/warpsql/integration/internal/harness"
)

func dial(t *testing.T, server *harness.Server) net.Conn {
	t.Helper()
	socket, err := net.Dial("tcp", server.Address)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { socket.Close() })
	return socket
}

// announce sends the length of a message without its body, and returns the server's error.
func announce(socket net.Conn, kind string, bodyBytes uint32) error {
	const lengthBytes = 4
	_, err := socket.Write(binary.BigEndian.AppendUint32([]byte(kind), lengthBytes+bodyBytes))
	if err := errors.Join(err, socket.SetReadDeadline(time.Now().Add(patience))); err != nil {
		return err
	}
	answer, err := pgproto3.NewFrontend(socket, socket).Receive()
	if failure, ok := answer.(*pgproto3.ErrorResponse); ok {
		return pgconn.ErrorResponseToPgError(failure)
	}
	return err
}

func expectHangUp(t *testing.T, socket net.Conn, within time.Duration) {
	t.Helper()
	start := time.Now()
	if err := socket.SetReadDeadline(start.Add(within)); err != nil {
		t.Fatal(err)
	}
	if _, err := io.Copy(io.Discard, socket); errors.Is(err, os.ErrDeadlineExceeded) {
		t.Fatalf("the socket is still open after %v", within)
	}
	report(t, start)
}

func TestEachLimitOnConnectionsRefuses(t *testing.T) {
	for name, exceed := range map[string]func(*testing.T, *harness.Server){
		"message before login": func(t *testing.T, server *harness.Server) {
			defer report(t, time.Now())
			expectRefusal(t, announce(dial(t, server), "", 10_001), "54000", "10000")
		},
		"message after login": func(t *testing.T, server *harness.Server) {
			defer report(t, time.Now())
			expectRefusal(t, announce(connect(t, server.URL("postgres")).Conn(), "Q", 256*mebibyte+1), "54000", "268435456")
		},
		"sessions": func(t *testing.T, server *harness.Server) {
			defer report(t, time.Now())
			var err error
			for i := 0; i < 10 && err == nil; i++ {
				var session *pgconn.PgConn
				if session, err = pgconn.Connect(t.Context(), server.URL("postgres")); err == nil {
					defer session.Close(t.Context())
				}
			}
			expectRefusal(t, err, "53300", "too many clients")
		},
		"sockets": func(t *testing.T, server *harness.Server) {
			for range 300 {
				dial(t, server)
			}
			expectHangUp(t, dial(t, server), 50*time.Second) // before the time to log in is up
		},
		"time to log in": func(t *testing.T, server *harness.Server) {
			skipUnlessLong(t)
			expectHangUp(t, dial(t, server), patience)
		},
		"notifications not taken": outpaceListener,
	} {
		t.Run(name, func(t *testing.T) {
			server := harness.StartCapped(t, memoryCap, "--max-connections", "8")
			witness := connect(t, server.URL("postgres"))
			exceed(t, server)
			if err := expect("SELECT 1", "1")(t.Context(), witness); err != nil {
				t.Errorf("afterwards: %v", err)
			}
		})
	}
}

// outpaceListener notifies a session that takes nothing, as it is in a transaction.
func outpaceListener(t *testing.T, server *harness.Server) {
	skipUnlessLong(t)
	listener := connect(t, server.URL("postgres"))
	if err := inTurn(send("LISTEN c"), send("BEGIN"))(t.Context(), listener); err != nil {
		t.Fatal(err)
	}
	defer report(t, time.Now())
	flood := sendEach("BEGIN; SELECT pg_notify('c', repeat('x', 7000) || g) FROM generate_series(1, 1000) g; COMMIT", 11)
	if err := flood(t.Context(), connect(t, server.URL("postgres"))); err != nil {
		t.Fatal(err)
	}
	expectRefusal(t, listener.WaitForNotification(t.Context()), "54000", "too far behind")
}
