package pgwire

import (
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"io"
	"net"
	"slices"

	"github.com/jackc/pgx/v5/pgproto3"
	"github.com/xdg-go/scram"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

const (
	plainMechanism = "SCRAM-SHA-256"
	boundMechanism = "SCRAM-SHA-256-PLUS"

	// A decoy looks like the verifier of any password that is set through SQL.
	decoyIterations = 4096
	decoySaltBytes  = 16
)

// authenticate lets in a client that knows the user's password, or one on
// loopback if the user has none.
func (c *connection) authenticate(user string) error {
	address, _ := c.socket.RemoteAddr().(*net.TCPAddr)
	local := address != nil && address.IP.IsLoopback()
	if !local && c.server.options.TLS != nil && !c.encrypted() {
		return sqlerr.New(sqlerr.InvalidAuthorizationSpecification, "a connection from another machine must use TLS")
	}
	verifier, err := c.server.engine.Verifier(c.ctx, user)
	if err != nil || verifier == nil && local {
		return err
	}
	credentials := c.server.decoy(user)
	if verifier != nil {
		credentials = scram.StoredCredentials{
			KeyFactors: scram.KeyFactors{Salt: string(verifier.Salt), Iters: verifier.Iterations},
			StoredKey:  verifier.StoredKey, ServerKey: verifier.ServerKey,
		}
	}
	proven, err := c.exchange(credentials)
	if err == nil && (!proven || verifier == nil) {
		c.server.options.Logger.Warn("password authentication failed", "user", user, "client", c.socket.RemoteAddr())
		return sqlerr.New(sqlerr.InvalidPassword, "password authentication failed for user %q", user)
	}
	return err
}

// decoy returns credentials that no password matches, and that are the same each
// time, so that a stranger cannot tell which users exist.
func (s *Server) decoy(user string) scram.StoredCredentials {
	salt, key := sha256.Sum256([]byte(s.decoyKey+user)), make([]byte, sha256.Size)
	return scram.StoredCredentials{
		KeyFactors: scram.KeyFactors{Salt: string(salt[:decoySaltBytes]), Iters: decoyIterations},
		StoredKey:  key, ServerKey: key,
	}
}

// exchange runs SCRAM, and reports whether the client proved the password.
func (c *connection) exchange(credentials scram.StoredCredentials) (proven bool, err error) {
	server, err := scram.SHA256.NewServer(func(string) (scram.StoredCredentials, error) { return credentials, nil })
	if err != nil {
		return false, err
	}
	binding, mechanisms := c.channelBinding(), []string{plainMechanism}
	if binding.IsSupported() {
		mechanisms = []string{boundMechanism, plainMechanism}
	}
	var first pgproto3.SASLInitialResponse
	if err := c.ask(&pgproto3.AuthenticationSASL{AuthMechanisms: mechanisms}, &first); err != nil {
		return false, err
	}
	if !slices.Contains(mechanisms, first.AuthMechanism) {
		return false, sqlerr.New(sqlerr.ProtocolViolation, "client selected an invalid SASL authentication mechanism")
	}
	conversation := server.NewConversationWithChannelBinding(binding)
	if first.AuthMechanism == boundMechanism {
		conversation = server.NewConversationWithChannelBindingRequired(binding)
	}
	challenge, err := conversation.Step(string(first.Data))
	if err != nil {
		return false, sqlerr.New(sqlerr.ProtocolViolation, "malformed SCRAM message: %v", err)
	}
	var final pgproto3.SASLResponse
	if err := c.ask(&pgproto3.AuthenticationSASLContinue{Data: []byte(challenge)}, &final); err != nil {
		return false, err
	}
	if signature, refusal := conversation.Step(string(final.Data)); refusal == nil {
		c.out.send(&pgproto3.AuthenticationSASLFinal{Data: []byte(signature)})
	}
	return conversation.Valid(), nil
}

func (c *connection) ask(question pgproto3.BackendMessage, answer pgproto3.FrontendMessage) error {
	c.out.send(question)
	if err := c.out.flush(); err != nil {
		return err
	}
	kind, body, err := c.in.message(maxStartupBytes)
	switch {
	case err != nil:
		return err
	case kind == 'X':
		return io.EOF
	case kind != 'p':
		return sqlerr.New(sqlerr.ProtocolViolation, "expected SASL response, got message type %d", kind)
	}
	if err := answer.Decode(body); err != nil {
		return malformed(err)
	}
	return nil
}

// channelBinding ties the exchange to the server's certificate, where it is known
// which one the client saw. Otherwise it returns the zero binding, which is none.
func (c *connection) channelBinding() scram.ChannelBinding {
	config := c.server.options.TLS
	if !c.encrypted() || len(config.Certificates) != 1 || config.GetCertificate != nil || config.GetConfigForClient != nil {
		return scram.ChannelBinding{}
	}
	leaf, err := x509.ParseCertificate(config.Certificates[0].Certificate[0])
	if err != nil {
		return scram.ChannelBinding{}
	}
	// This fails for a signature algorithm without a hash, for which none is defined.
	binding, _ := scram.NewTLSServerEndpointBinding(&tls.ConnectionState{PeerCertificates: []*x509.Certificate{leaf}})
	return binding
}
