package pgwire_test

import (
	"errors"
	"io"
	"net"
	"testing"

	"github.com/jackc/pgx/v5/pgproto3"

	"github.com/warpsql/warpsql/pgwire"
)

// FuzzLogin sends anything from the first byte on, where a user has a password. The
// server must hang up when the client does, and go on serving.
func FuzzLogin(f *testing.F) {
	var seed []byte
	for _, message := range []pgproto3.FrontendMessage{
		&pgproto3.GSSEncRequest{}, &pgproto3.SSLRequest{},
		&pgproto3.StartupMessage{ProtocolVersion: pgproto3.ProtocolVersion30, Parameters: map[string]string{"user": "postgres", "options": "-c work_mem=1MB"}},
		&pgproto3.SASLInitialResponse{AuthMechanism: "SCRAM-SHA-256", Data: []byte("n,,n=,r=nonce")},
		&pgproto3.SASLResponse{Data: []byte("c=biws,r=nonce,p=cHJvb2Y=")},
	} {
		seed, _ = message.Encode(seed)
		f.Add(seed)
	}
	server := newServer(f, pgwire.Options{})
	witness := connect(f, urlOf(server.Addr().String(), "postgres"))
	_, err := witness.Exec(f.Context(), "ALTER USER postgres PASSWORD 'sesame'").ReadAll()
	must(f, err)
	f.Fuzz(func(t *testing.T, data []byte) {
		dial(t, server).sendAndHangUp(data)
		run(t, witness, "SELECT 1")
	})
}

// sendAndHangUp waits for the server to hang up too.
func (p *peer) sendAndHangUp(data []byte) {
	socket := p.socket.(*net.TCPConn)
	if _, err := socket.Write(data); err == nil && socket.CloseWrite() == nil {
		_, err = io.Copy(io.Discard, socket)
		if timeout, ok := errors.AsType[net.Error](err); ok && timeout.Timeout() {
			p.t.Fatal("the server did not hang up")
		}
	}
}
