package transport

import (
	"context"
	"crypto/ed25519"
	"crypto/hkdf"
	"crypto/rand"
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"math/big"
	"net"
	"strings"
)

// MinSecretBytes keeps a secret from being guessed: whoever can connect to a
// node sees a public key, against which guesses can be tried offline.
const MinSecretBytes = 32

var errWrongSecret = errors.New("it holds a different secret")

// Secret admits its holders to a cluster, and encrypts what they send. Every
// holder derives the same key pair, and accepts only that public key from the
// other end, so there are no certificates to issue or renew.
//
// A nil *Secret is valid. It admits anyone, and so allows only loopback addresses.
type Secret struct{ config *tls.Config }

// NewSecret derives the keys from a shared text, which it does not keep.
func NewSecret(shared []byte) (*Secret, error) {
	if len(shared) < MinSecretBytes {
		return nil, fmt.Errorf("a secret must have at least %d bytes, not %d", MinSecretBytes, len(shared))
	}
	seed, err := hkdf.Key(sha256.New, shared, nil, "WarpSQL peer identity", ed25519.SeedSize)
	if err != nil {
		return nil, err
	}
	key := ed25519.NewKeyFromSeed(seed)
	public := key.Public().(ed25519.PublicKey)
	template := &x509.Certificate{SerialNumber: big.NewInt(1)}
	certificate, err := x509.CreateCertificate(rand.Reader, template, template, public, key)
	if err != nil {
		return nil, err
	}
	return &Secret{&tls.Config{
		MinVersion:             tls.VersionTLS13,
		Certificates:           []tls.Certificate{{Certificate: [][]byte{certificate}, PrivateKey: key}},
		ClientAuth:             tls.RequireAnyClientCert,
		SessionTicketsDisabled: true,
		// Pinning the key replaces the check of names and issuers. TLS still
		// makes the other end prove that it holds the private half.
		InsecureSkipVerify: true,
		VerifyConnection: func(state tls.ConnectionState) error {
			if len(state.PeerCertificates) == 0 || !public.Equal(state.PeerCertificates[0].PublicKey) {
				return errWrongSecret
			}
			return nil
		},
	}}, nil
}

// secureDialed runs the dialer's half of TLS, if there is a secret.
func (s *Secret) secureDialed(ctx context.Context, conn net.Conn) (net.Conn, error) {
	if s == nil {
		return conn, nil
	}
	secured := tls.Client(conn, s.config)
	err := secured.HandshakeContext(ctx)
	if _, plain := errors.AsType[tls.RecordHeaderError](err); plain {
		return nil, fmt.Errorf("%w: what answers is not a WarpSQL node with a secret", ErrBadPeer)
	}
	if errors.Is(err, errWrongSecret) {
		return nil, fmt.Errorf("%w: %w", ErrBadPeer, err)
	}
	return secured, err
}

// secureAccepted runs the acceptor's half. It tells a dialer without a secret
// that one is needed, and nothing else.
func (s *Secret) secureAccepted(conn net.Conn) (net.Conn, error) {
	if s == nil {
		return conn, nil
	}
	secured := tls.Server(conn, s.config)
	err := secured.Handshake()
	if plain, ok := errors.AsType[tls.RecordHeaderError](err); ok && plain.Conn != nil && strings.HasPrefix(magic, string(plain.RecordHeader[:])) {
		refuse(conn, "it requires the cluster's secret file")
	}
	return secured, err
}

// refuse says why, and lets the dialer hang up first: closing with its bytes
// unread would reset the connection, and could lose the reason.
func refuse(conn net.Conn, reason string) {
	if writeHello(conn, hello{Refusal: reason}) == nil {
		_, _ = io.CopyN(io.Discard, conn, maxHelloBytes) // ends at the handshake's deadline
	}
}
