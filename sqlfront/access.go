package sqlfront

import (
	"context"

	"github.com/warpsql/warpsql/sqlfront/internal/session"
)

// Verifier is what SCRAM-SHA-256 keeps of a password: Iterations, Salt,
// StoredKey and ServerKey.
type Verifier = session.Verifier

// Verifier returns what a client that logs in as user must prove. It is nil if
// the user has no password, or does not exist.
func (e *Engine) Verifier(ctx context.Context, user string) (*Verifier, error) {
	return e.inner().Verifier(ctx, user)
}

// CheckPassword fails with 28P01 unless a client may log in: with the user's
// password, or from loopback if the user has none.
func (e *Engine) CheckPassword(ctx context.Context, user, password string, loopback bool) (superuser bool, err error) {
	return e.inner().CheckPassword(ctx, user, password, loopback)
}

// HasPasswords reports whether any user has a password.
func (e *Engine) HasPasswords(ctx context.Context) (bool, error) { return e.inner().HasPasswords(ctx) }

// SetFirstPassword gives the user postgres a password, unless it has one.
func (e *Engine) SetFirstPassword(ctx context.Context, password string) error {
	return e.inner().SetFirstPassword(ctx, password)
}
