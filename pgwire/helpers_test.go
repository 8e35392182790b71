package pgwire_test

import (
	"context"
	"flag"
	"fmt"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgproto3"
	"go.uber.org/goleak"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/pgwire"
	"github.com/warpsql/warpsql/sqlfront"
)

var oracle = flag.String("oracle", "", "hold the conversations with the PostgreSQL at this `address`, to check the tests")

const patience = time.Minute

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func newEngine(t testing.TB) *sqlfront.Engine {
	db, err := acyclic.OpenMemory(acyclic.Options{})
	must(t, err)
	t.Cleanup(func() { must(t, db.Close()) })
	engine, err := sqlfront.NewEngine(t.Context(), db, sqlfront.Options{})
	must(t, err)
	t.Cleanup(func() { must(t, engine.Close()) })
	return engine
}

func newServer(t testing.TB, options pgwire.Options) *pgwire.Server {
	server, err := pgwire.Listen("127.0.0.1:0", newEngine(t), options)
	must(t, err)
	t.Cleanup(func() { must(t, server.Close()) })
	return server
}

func urlOf(address, database string) string {
	return "postgres://postgres@" + address + "/" + database + "?sslmode=disable"
}

// newDatabase returns the URL of an empty database, on WarpSQL or on the oracle.
func newDatabase(t *testing.T) string {
	if *oracle == "" {
		return urlOf(newServer(t, pgwire.Options{}).Addr().String(), "postgres")
	}
	admin, name := connect(t, urlOf(*oracle, "postgres")), fmt.Sprintf("pgwire_%d", time.Now().UnixNano())
	run(t, admin, "CREATE DATABASE "+name)
	t.Cleanup(func() { run(t, admin, "DROP DATABASE "+name+" WITH (FORCE)") })
	return urlOf(*oracle, name)
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func connect(t testing.TB, url string) *pgconn.PgConn {
	t.Helper()
	conn, err := pgconn.Connect(t.Context(), url)
	must(t, err)
	t.Cleanup(func() { conn.Close(context.Background()) })
	return conn
}

// run returns the first value of the last result, if it has one.
func run(t testing.TB, conn *pgconn.PgConn, sql string) string {
	t.Helper()
	results, err := conn.Exec(context.Background(), sql).ReadAll()
	must(t, err)
	if rows := results[len(results)-1].Rows; len(rows) > 0 {
		return string(rows[0][0])
	}
	return ""
}

// peer is a client that speaks in single messages.
type peer struct {
	t        *testing.T
	socket   net.Conn
	frontend *pgproto3.Frontend
}

func newPeer(t *testing.T, socket net.Conn) *peer {
	t.Cleanup(func() { socket.Close() })
	must(t, socket.SetDeadline(time.Now().Add(patience)))
	return &peer{t, socket, pgproto3.NewFrontend(socket, socket)}
}

func logIn(t *testing.T, url string) *peer {
	hijacked, err := connect(t, url).Hijack()
	must(t, err)
	return newPeer(t, hijacked.Conn)
}

func dial(t *testing.T, server *pgwire.Server) *peer {
	socket, err := net.Dial("tcp", server.Addr().String())
	must(t, err)
	return newPeer(t, socket)
}

func (p *peer) send(messages ...pgproto3.FrontendMessage) *peer {
	p.t.Helper()
	for _, message := range messages {
		p.frontend.Send(message)
	}
	must(p.t, p.frontend.Flush())
	return p
}

func (p *peer) query(sql string) *peer { return p.send(&pgproto3.Query{String: sql}) }

// expect reads messages, which want lists as describe writes them, between "; ".
func (p *peer) expect(want string) {
	p.t.Helper()
	var got []string
	for wanted := range strings.SplitSeq(want, "; ") {
		if got = append(got, describe(p.frontend.Receive())); got[len(got)-1] != wanted {
			p.t.Fatalf("got %s\nwant %s", strings.Join(got, "; "), want)
		}
	}
}

func describe(message pgproto3.BackendMessage, err error) string {
	if err != nil {
		return "end"
	}
	switch m := message.(type) {
	case *pgproto3.ReadyForQuery:
		return "Ready " + string(m.TxStatus)
	case *pgproto3.CommandComplete:
		return string(m.CommandTag)
	case *pgproto3.ErrorResponse:
		return m.Severity + " " + m.Code
	case *pgproto3.NoticeResponse:
		return m.Severity + " " + m.Code
	case *pgproto3.ParameterStatus:
		return m.Name + "=" + m.Value
	case *pgproto3.NotificationResponse:
		return "Notification " + m.Channel + " " + m.Payload
	case *pgproto3.ParameterDescription:
		return fmt.Sprint("Parameters ", m.ParameterOIDs)
	case *pgproto3.DataRow:
		return strings.ReplaceAll(fmt.Sprintf("Row %+q", m.Values), `"`, "'")
	case *pgproto3.CopyData:
		return "CopyData " + strings.TrimSpace(string(m.Data))
	case *pgproto3.RowDescription:
		var columns []string
		for _, field := range m.Fields {
			columns = append(columns, fmt.Sprintf("%s:%d/%d", field.Name, field.DataTypeOID, field.Format))
		}
		return fmt.Sprint("Columns ", columns)
	}
	return strings.TrimPrefix(fmt.Sprintf("%T", message), "*pgproto3.")
}
