package pgwire_test

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"io"
	"net"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgproto3"

	"github.com/warpsql/warpsql/pgwire"
	"github.com/warpsql/warpsql/sqlfront"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// distantListener is on loopback, but says that its clients are on another machine.
type distantListener struct{ net.Listener }

type distantSocket struct{ net.Conn }

func (l distantListener) Accept() (net.Conn, error) {
	socket, err := l.Listener.Accept()
	return distantSocket{socket}, err
}

func (distantSocket) RemoteAddr() net.Addr { return &net.TCPAddr{IP: net.IPv4(192, 0, 2, 1)} }

// nearAndFar serves one engine twice. Its users are postgres, who has no
// password; ada, whose password is "sécret"; and a group that cannot log in.
func nearAndFar(t *testing.T, options pgwire.Options) (engine *sqlfront.Engine, near, far *pgwire.Server) {
	engine = newEngine(t)
	near, err := pgwire.Listen("127.0.0.1:0", engine, options)
	must(t, err)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	far = pgwire.Serve(distantListener{listener}, engine, options)
	t.Cleanup(func() { must(t, near.Close()); must(t, far.Close()) })
	run(t, connect(t, urlOf(near.Addr().String(), "postgres")), "CREATE USER ada PASSWORD 'sécret'; CREATE ROLE staff PASSWORD 'x'")
	return engine, near, far
}

func urlFor(server *pgwire.Server, credentials, options string) string {
	return "postgres://" + credentials + "@" + server.Addr().String() + "/postgres?" + options
}

func TestWhoMayLogIn(t *testing.T) {
	engine, near, far := nearAndFar(t, pgwire.Options{})
	for _, c := range []struct {
		server               *pgwire.Server
		user, password, code string
	}{
		{near, "postgres", "", ""},
		{near, "ada", "sécret", ""},
		{near, "ada", "wrong", "28P01"},
		{near, "ada", "", "28P01"},
		{near, "staff", "x", "28000"},
		{near, "nobody", "x", "28000"},
		{far, "ada", "sécret", ""},
		{far, "ada", "wrong", "28P01"},
		{far, "postgres", "", "28P01"},
		{far, "nobody", "x", "28P01"},
	} {
		config, err := pgconn.ParseConfig(urlFor(c.server, c.user, "sslmode=disable"))
		must(t, err)
		config.Password = c.password
		conn, err := pgconn.ConnectConfig(t.Context(), config)
		if c.code != "" {
			wantCode(t, err, c.code)
		} else if must(t, err); run(t, conn, "SELECT current_user") != c.user || conn.Close(t.Context()) != nil {
			t.Errorf("%s is someone else", c.user)
		}

		superuser, err := engine.CheckPassword(t.Context(), c.user, c.password, c.server == near)
		if (sqlerr.CodeOf(err) == sqlerr.InvalidPassword) != (c.code != "") || superuser != (err == nil && c.user == "postgres") {
			t.Errorf("CheckPassword for %+v: %v, %v", c, superuser, err)
		}
	}

	must(t, engine.SetFirstPassword(t.Context(), "first"))
	must(t, engine.SetFirstPassword(t.Context(), "second"))
	connect(t, urlFor(far, "postgres:first", "sslmode=disable"))
	_, err := pgconn.Connect(t.Context(), urlFor(near, "postgres", "sslmode=disable"))
	wantCode(t, err, "28P01")
}

func TestNothingRunsBeforeLogin(t *testing.T) {
	_, near, _ := nearAndFar(t, pgwire.Options{})
	asAda := func() *peer {
		p := dial(t, near).send(&pgproto3.StartupMessage{ProtocolVersion: pgproto3.ProtocolVersion30, Parameters: map[string]string{"user": "ada"}})
		p.expect("AuthenticationSASL")
		return p
	}
	asAda().query("SELECT 1").expect("FATAL 08P01; end")
	asAda().send(&pgproto3.SASLInitialResponse{AuthMechanism: "PLAIN"}).expect("FATAL 08P01; end")
	asAda().send(&pgproto3.SASLInitialResponse{AuthMechanism: "SCRAM-SHA-256", Data: []byte("n,,")}).expect("FATAL 08P01; end")
	long := asAda()
	_, err := io.WriteString(long.socket, "p\x00\x01\x00\x00")
	must(t, err)
	long.expect("FATAL 54000; end")
}

func selfSigned(t *testing.T) *tls.Config {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	must(t, err)
	template := &x509.Certificate{NotAfter: time.Now().Add(time.Hour)}
	certificate, err := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	must(t, err)
	return &tls.Config{Certificates: []tls.Certificate{{Certificate: [][]byte{certificate}, PrivateKey: key}}}
}

func TestTLS(t *testing.T) {
	_, near, far := nearAndFar(t, pgwire.Options{TLS: selfSigned(t)})
	const ada = "ada:s%C3%A9cret"
	connect(t, urlFor(near, ada, "sslmode=disable"))
	_, err := pgconn.Connect(t.Context(), urlFor(far, ada, "sslmode=disable"))
	wantCode(t, err, "28000")
	connect(t, urlFor(far, ada, "sslmode=require&channel_binding=disable"))

	// A notification interrupts the server's read, which TLS must survive.
	listener := connect(t, urlFor(far, ada, "sslmode=require&channel_binding=require"))
	run(t, listener, "LISTEN news")
	run(t, connect(t, urlFor(near, "postgres", "sslmode=require")), "NOTIFY news")
	must(t, listener.WaitForNotification(t.Context()))
	run(t, listener, "SELECT 1")

	dial(t, near).send(&pgproto3.SSLRequest{}, &pgproto3.Query{String: "SELECT 'before the handshake'"}).expect("FATAL 08P01; end")
}

func TestRolesLimitWhatASessionMayDo(t *testing.T) {
	_, near, _ := nearAndFar(t, pgwire.Options{})
	admin, ada := connect(t, urlFor(near, "postgres", "sslmode=disable")), connect(t, urlFor(near, "ada:s%C3%A9cret", "sslmode=disable"))
	fails := func(conn *pgconn.PgConn, sql, code string) {
		t.Helper()
		wantCode(t, conn.Exec(t.Context(), sql).Close(), code)
	}
	run(t, admin, "CREATE TABLE secrets (n int); SELECT * FROM secrets")
	fails(ada, "SELECT * FROM secrets", "42501")
	fails(ada, "COPY secrets TO STDOUT", "42501")
	fails(ada, "COPY secrets FROM STDIN", "42501")
	fails(ada, "SET ROLE postgres", "42501")
	fails(ada, "SELECT set_config('ROLE', 'postgres', false)", "42501")
	fails(ada, "SET SESSION AUTHORIZATION postgres", "0A000")
	fails(ada, "SELECT pg_terminate_backend("+run(t, admin, "SELECT pg_backend_pid()")+")", "42501")
	_, err := pgconn.Connect(t.Context(), urlFor(near, "ada:s%C3%A9cret", "sslmode=disable&role=postgres"))
	wantCode(t, err, "42501")

	for _, step := range [][2]string{
		{"SET ROLE ada", "ada"}, {"RESET ALL", "ada"}, {"BEGIN; SET ROLE staff", "staff"}, {"ROLLBACK", "ada"},
		{"SET LOCAL ROLE NONE; SELECT 1", "ada"}, {"DISCARD ALL", "postgres"},
	} {
		run(t, admin, step[0])
		if got := run(t, admin, "SELECT current_user"); got != step[1] {
			t.Errorf("after %s the user is %s", step[0], got)
		}
	}
	run(t, admin, "ALTER USER ada PASSWORD 'changed'")
	watcher := connect(t, urlOf(near.Addr().String(), "postgres"))
	if got := run(t, watcher, "SELECT query FROM pg_stat_activity WHERE query LIKE 'ALTER%'"); got != "ALTER USER ada PASSWORD ?" {
		t.Errorf("pg_stat_activity shows %q", got)
	}
}
