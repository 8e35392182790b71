package session

import (
	"context"
	"crypto/hmac"
	"encoding/base64"
	"errors"
	"strconv"
	"strings"

	"github.com/xdg-go/scram"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/settings"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Verifier is what SCRAM-SHA-256 keeps of a password.
type Verifier struct {
	Iterations                 int
	Salt, StoredKey, ServerKey []byte
}

// Verifier returns a user's, or nil if there is no such user or no password.
func (e *Engine) Verifier(ctx context.Context, user string) (*Verifier, error) {
	role, err := e.catalog.Role(ctx, user)
	if err != nil {
		return nil, sqlError(ctx, err)
	}
	return verifierOf(role)
}

// verifierOf reads "SCRAM-SHA-256$iterations:salt$StoredKey:ServerKey".
func verifierOf(role *catalog.Role) (*Verifier, error) {
	if role == nil || role.Verifier == "" {
		return nil, nil
	}
	var v Verifier
	keys := []*[]byte{&v.Salt, &v.StoredKey, &v.ServerKey}
	parts := strings.FieldsFunc(role.Verifier, func(r rune) bool { return r == '$' || r == ':' })
	err := errors.New("wrong number of parts")
	if len(parts) == 2+len(keys) {
		v.Iterations, err = strconv.Atoi(parts[1])
	}
	for i := 0; err == nil && i < len(keys); i++ {
		*keys[i], err = base64.StdEncoding.DecodeString(parts[2+i])
	}
	if err != nil {
		return nil, sqlerr.New(sqlerr.InvalidPassword, "the stored password of user %q is not valid", role.Name)
	}
	return &v, nil
}

func (v *Verifier) matches(password string) bool {
	client, err := scram.SHA256.NewClient("", password, "")
	if err != nil {
		// Clients use a password as it is when SASLprep refuses it.
		if client, err = scram.SHA256.NewClientUnprepped("", password, ""); err != nil {
			return false
		}
	}
	keys, err := client.GetStoredCredentialsWithError(scram.KeyFactors{Salt: string(v.Salt), Iters: v.Iterations})
	return err == nil && hmac.Equal(keys.StoredKey, v.StoredKey)
}

// decoyVerifier matches nothing, and takes as long to refuse as a real one.
var decoyVerifier = &Verifier{Iterations: 4096, Salt: make([]byte, 16)}

// CheckPassword applies the rule for logging in to a password in clear text.
func (e *Engine) CheckPassword(ctx context.Context, user, password string, loopback bool) (superuser bool, err error) {
	role, err := e.catalog.Role(ctx, user)
	if err != nil {
		return false, sqlError(ctx, err)
	}
	verifier, err := verifierOf(role)
	if err != nil {
		return false, err
	}
	trusted := verifier == nil && loopback
	if verifier == nil {
		verifier = decoyVerifier
	}
	if !trusted && !verifier.matches(password) || role == nil || !role.Login {
		return false, sqlerr.New(sqlerr.InvalidPassword, "password authentication failed for user %q", user)
	}
	return role.Superuser, nil
}

// HasPasswords reports whether any user has a password.
func (e *Engine) HasPasswords(ctx context.Context) (bool, error) {
	found, err := e.catalog.HasPasswords(ctx)
	if err != nil {
		return false, sqlError(ctx, err)
	}
	return found, nil
}

// SetFirstPassword gives the user postgres a password, unless it has one.
func (e *Engine) SetFirstPassword(ctx context.Context, password string) error {
	if err := e.catalog.SetFirstPassword(ctx, password); err != nil {
		return sqlError(ctx, err)
	}
	return nil
}

// checkIdentity checks a change to a setting that says who the session is. It
// keeps the role that it finds, since a rollback must be able to return to it
// without reading the catalog.
func (s *Session) checkIdentity(name, value string) error {
	switch name = strings.ToLower(name); {
	case name == "session_authorization" && value != s.user:
		return sqlerr.Unsupported("SET SESSION AUTHORIZATION to another user").WithHint("Use SET ROLE.")
	case name == "session_replication_role":
		return s.resolver.InTransaction(func() error {
			return s.resolver.CheckSuperuser(s.ctx(), `set parameter "session_replication_role"`)
		})
	case name != "role" || value == settings.NoRole:
		return nil
	}
	return s.resolver.InTransaction(func() error {
		role, err := s.resolver.AssumableRole(s.ctx(), value)
		if err == nil {
			s.roles[value] = role
		}
		return err
	})
}

// checkMaySignal lets a user cancel or end its own sessions, and a superuser any.
func (s *Session) checkMaySignal(target *Session) error {
	if target.user == s.resolver.User() {
		return nil
	}
	superuser, err := s.resolver.IsSuperuser(s.ctx())
	if err == nil && !superuser {
		err = sqlerr.New(sqlerr.InsufficientPrivilege, "must be a superuser to signal another user's session")
	}
	return err
}
