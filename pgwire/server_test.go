package pgwire_test

import (
	"encoding/binary"
	"errors"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgproto3"

	"github.com/warpsql/warpsql/pgwire"
)

func wantCode(t *testing.T, err error, code string) {
	t.Helper()
	failure, ok := errors.AsType[*pgconn.PgError](err)
	if !ok || failure.Code != code {
		t.Fatalf("got %v, want SQLSTATE %s", err, code)
	}
}

func TestOnlyLoopbackIsServedWithoutPasswords(t *testing.T) {
	engine := newEngine(t)
	for _, address := range []string{":0", "0.0.0.0:0", "[::]:0"} {
		if _, err := pgwire.Listen(address, engine, pgwire.Options{}); err == nil || !strings.Contains(err.Error(), "ALTER USER") {
			t.Errorf("%s: got %v", address, err)
		}
	}
	taken := newServer(t, pgwire.Options{}).Addr().String()
	if _, err := pgwire.Listen(taken, engine, pgwire.Options{}); err == nil || !strings.Contains(err.Error(), taken) {
		t.Errorf("a taken port: got %v", err)
	}
}

func TestStartUp(t *testing.T) {
	address := newServer(t, pgwire.Options{}).Addr().String()
	conn := connect(t, "postgres://postgres@"+address+
		"?sslmode=prefer&max_protocol_version=3.2&timezone=Asia/Tokyo&options=-c%20lock_timeout%3D5s%20--application-name%3Da%5C%20b")
	for name, want := range map[string]string{"TimeZone": "Asia/Tokyo", "application_name": "a b", "standard_conforming_strings": "on"} {
		if got := conn.ParameterStatus(name); got != want {
			t.Errorf("%s is %q, want %q", name, got, want)
		}
	}
	if got := run(t, conn, "SET lock_timeout = 0; RESET ALL; SHOW lock_timeout"); got != "5s" {
		t.Errorf("RESET gave %q", got)
	}
	run(t, conn, "BEGIN; SET timezone = 'UTC'")
	inside := conn.ParameterStatus("TimeZone")
	run(t, conn, "ROLLBACK")
	if after := conn.ParameterStatus("TimeZone"); inside != "UTC" || after != "Asia/Tokyo" {
		t.Errorf("the client was told %q and then %q", inside, after)
	}

	for url, code := range map[string]string{
		urlOf(address, "absent"):                               "3D000",
		urlOf(address, "postgres") + "&user=nobody":            "28000",
		urlOf(address, "postgres") + "&nonsense=1":             "42704",
		urlOf(address, "postgres") + "&client_encoding=LATIN1": "0A000",
		urlOf(address, "postgres") + "&replication=database":   "0A000",
	} {
		_, err := pgconn.Connect(t.Context(), url)
		wantCode(t, err, code)
	}
}

func TestTooManyConnections(t *testing.T) {
	url := urlOf(newServer(t, pgwire.Options{MaxConnections: 1}).Addr().String(), "postgres")
	connect(t, url)
	_, err := pgconn.Connect(t.Context(), url)
	wantCode(t, err, "53300")
}

func TestMalformedMessages(t *testing.T) {
	server := newServer(t, pgwire.Options{})
	url := urlOf(server.Addr().String(), "postgres")
	write := func(p *peer, data string) *peer {
		_, err := io.WriteString(p.socket, data)
		must(t, err)
		return p
	}
	write(dial(t, server), "\x00\x10\x00\x00").expect("FATAL 54000; end")
	write(dial(t, server), "\x00\x00\x00\x08\x00\x02\x00\x00").expect("FATAL 0A000; end")
	write(logIn(t, url), "Q\x7f\xff\xff\xff").expect("FATAL 54000; end")
	write(logIn(t, url), "Q\x00\x00\x00\x01").expect("FATAL 08P01; end")
	write(logIn(t, url), "?\x00\x00\x00\x04").expect("FATAL 08P01; end")
	write(logIn(t, url), "B\x00\x00\x00\x05x").send(sync).expect("ERROR 08P01; Ready I")

	long := strings.Repeat("x", 1<<20)
	if got := run(t, connect(t, url), "SELECT '"+long+"'"); got != long {
		t.Errorf("a long value came back with %d bytes", len(got))
	}
}

// FuzzConversation sends anything after logging in. The server must hang up when
// the client does, and go on serving.
func FuzzConversation(f *testing.F) {
	var seed []byte
	for _, message := range []pgproto3.FrontendMessage{
		&parse{Query: "SELECT $1::int[]"}, &bind{Parameters: texts("{1}")}, describePortal, &execute{MaxRows: 1}, sync,
		&pgproto3.Query{String: "BEGIN"}, &pgproto3.CopyData{}, &pgproto3.Close{ObjectType: 'P'}, &pgproto3.FunctionCall{},
	} {
		seed, _ = message.Encode(seed)
		f.Add(seed)
	}
	url := urlOf(newServer(f, pgwire.Options{}).Addr().String(), "postgres")
	witness := connect(f, url)
	f.Fuzz(func(t *testing.T, data []byte) {
		logIn(t, url).sendAndHangUp(data)
		run(t, witness, "SELECT 1")
	})
}

// untilDone repeats an action, which may come too early to count, until a statement ends.
func untilDone(t *testing.T, conn *pgconn.PgConn, sql string, action func()) error {
	done := make(chan error)
	go func() { done <- conn.Exec(t.Context(), sql).Close() }()
	for {
		select {
		case err := <-done:
			return err
		case <-time.After(10 * time.Millisecond):
			action()
		}
	}
}

func TestCancel(t *testing.T) {
	server := newServer(t, pgwire.Options{})
	url := urlOf(server.Addr().String(), "postgres")
	conn, other := connect(t, url), connect(t, url)
	run(t, other, "CREATE TABLE t (id int PRIMARY KEY)")
	run(t, other, "BEGIN; INSERT INTO t VALUES (1)")

	cancel := func() { must(t, conn.CancelRequest(t.Context())) }
	wantCode(t, untilDone(t, conn, "INSERT INTO t VALUES (1)", cancel), "57014")
	wantCode(t, untilDone(t, conn, "SELECT count(*) FROM generate_series(1, 1e15::bigint)", cancel), "57014")
	cancel() // while idle, which the next statement must not feel
	pid := run(t, conn, "SELECT pg_backend_pid()")

	wrongSecret := binary.BigEndian.AppendUint32(nil, ^binary.BigEndian.Uint32(conn.SecretKey()))
	must(t, untilDone(t, conn, "SELECT pg_sleep(0.1)", func() {
		dial(t, server).send(&pgproto3.CancelRequest{ProcessID: conn.PID(), SecretKey: wrongSecret}).expect("end")
	}))
	wantCode(t, untilDone(t, conn, "SELECT pg_sleep(60)", func() { run(t, other, "SELECT pg_cancel_backend("+pid+")") }), "57014")
	wantCode(t, untilDone(t, conn, "SELECT pg_sleep(60)", func() { run(t, other, "SELECT pg_terminate_backend("+pid+")") }), "57P01")
}

func TestALostClientLeavesNothingBehind(t *testing.T) {
	url := newDatabase(t)
	lost, other := logIn(t, url), connect(t, url)
	run(t, other, "CREATE TABLE t (id int PRIMARY KEY)")
	lost.query("SELECT pg_advisory_lock(1); COPY t FROM STDIN").
		expect("Columns [pg_advisory_lock:2278/0]; Row ['']; SELECT 1; CopyInResponse")
	must(t, lost.send(&pgproto3.CopyData{Data: []byte("1\n")}).socket.Close())
	run(t, other, "SELECT pg_advisory_lock(1)")
	if count := run(t, other, "SELECT count(*) FROM t"); count != "0" {
		t.Errorf("a COPY that was cut off stored %s rows", count)
	}
}

func TestAClientThatDoesNotReadCanBeTerminated(t *testing.T) {
	url := newDatabase(t)
	stuck, other := logIn(t, url), connect(t, url)
	stuck.query("COPY (SELECT pg_advisory_lock(1), repeat('x', 1000) FROM generate_series(1, 1e9::int)) TO STDOUT").expect("CopyOutResponse")
	time.Sleep(100 * time.Millisecond) // lets the socket fill, without which the test proves less
	run(t, other, "SELECT pg_terminate_backend(pid) FROM pg_locks WHERE locktype = 'advisory'")
	run(t, other, "SELECT pg_advisory_lock(1)")
}

func TestCloseTellsItsClients(t *testing.T) {
	server := newServer(t, pgwire.Options{})
	url := urlOf(server.Addr().String(), "postgres")
	idle, busy := logIn(t, url), logIn(t, url)
	dial(t, server) // never logs in
	busy.send(&parse{Query: "SELECT pg_sleep(600)"}, &bind{}, flush, &execute{}, sync).expect("ParseComplete; BindComplete")
	must(t, server.Close())
	idle.expect("FATAL 57P01; end")
	busy.expect("FATAL 57P01; end")
}

func TestAChangedResultTypeNamesItsRoutine(t *testing.T) {
	conn := connect(t, newDatabase(t))
	run(t, conn, "CREATE TABLE t (a int)")
	_, err := conn.Prepare(t.Context(), "all", "SELECT * FROM t", nil)
	must(t, err)
	run(t, conn, "ALTER TABLE t ADD b int")
	err = conn.ExecPrepared(t.Context(), "all", nil, nil, nil).Read().Err
	wantCode(t, err, "0A000")
	if failure, _ := errors.AsType[*pgconn.PgError](err); failure.Routine != "RevalidateCachedQuery" {
		t.Errorf("the routine is %q", failure.Routine)
	}
}
