package acyclic

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"runtime"

	"github.com/warpsql/warpsql/acyclic/internal/cluster"
	"github.com/warpsql/warpsql/acyclic/internal/transport"
)

// maxSecretBytes turns away a file that is plainly something else.
const maxSecretBytes = 64 << 10

// ErrNoSecret means that a cluster's peer addresses would be a way round a password.
var ErrNoSecret = cluster.ErrNoSecret

// Secret lets a cluster's nodes and direct clients authenticate each other, over
// TLS. Whoever holds it can read and change everything, whatever the SQL users may do.
type Secret struct{ keys *transport.Secret }

// ReadSecret reads a file of at least 32 random bytes, not counting white space
// around them, which only its owner and group may read.
func ReadSecret(path string) (*Secret, error) {
	shared, err := readPrivateFile(path)
	if err != nil {
		return nil, fmt.Errorf("secret file: %w", err)
	}
	keys, err := transport.NewSecret(bytes.TrimSpace(shared))
	if err != nil {
		return nil, fmt.Errorf("secret file %s: %w", path, err)
	}
	return &Secret{keys}, nil
}

func readPrivateFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // it was only read
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	if info.Mode().IsRegular() && info.Mode().Perm()&0o007 != 0 && runtime.GOOS != "windows" {
		return nil, fmt.Errorf("%s is open to all users; run chmod 600 on it", path)
	}
	content, err := io.ReadAll(io.LimitReader(file, maxSecretBytes+1))
	if err == nil && len(content) > maxSecretBytes {
		err = fmt.Errorf("%s is larger than %d bytes", path, maxSecretBytes)
	}
	return content, err
}

func (o Options) secret() *transport.Secret {
	if o.Secret == nil {
		return nil
	}
	return o.Secret.keys
}

// RequireSecret is for a layer above that is about to rely on its own access
// control, which a peer address without a secret would bypass. On such a cluster
// it returns [ErrNoSecret]. An embedded directory is marked, so that it cannot
// found a cluster without one.
func (db *DB) RequireSecret() error {
	embedded, isEmbedded := db.link.(*embeddedLink)
	switch {
	case isEmbedded && embedded.dir != "":
		return cluster.RequireSecret(embedded.dir)
	case !isEmbedded && db.shape().peerSecret() == nil:
		return ErrNoSecret
	}
	return nil
}

func (*embeddedLink) peerSecret() *transport.Secret { return nil }
func (l *memberLink) peerSecret() *transport.Secret { return l.secret }
func (l *remoteLink) peerSecret() *transport.Secret { return l.secret }
