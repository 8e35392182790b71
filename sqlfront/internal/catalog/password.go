package catalog

import (
	"context"
	"crypto/rand"
	"encoding/base64"
	"fmt"
	"regexp"

	"github.com/xdg-go/scram"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// PostgreSQL's parameters for a new password.
const (
	scramIterations = 4096
	scramSaltSize   = 16
)

var (
	scramVerifier = regexp.MustCompile(`^SCRAM-SHA-256\$[1-9][0-9]{0,6}:[A-Za-z0-9+/]+={0,2}\$[A-Za-z0-9+/]{43}=:[A-Za-z0-9+/]{43}=$`)
	md5Verifier   = regexp.MustCompile(`^md5[0-9a-f]{32}$`)
)

// NewVerifier returns what is stored of a password. A password that is a verifier
// already, as psql's \password sends it, stays as it is. An empty one means none.
func NewVerifier(password string) (string, error) {
	switch {
	case password == "" || scramVerifier.MatchString(password):
		return password, nil
	case md5Verifier.MatchString(password):
		return "", sqlerr.Unsupported("an MD5 password")
	}
	client, err := scram.SHA256.NewClient("", password, "")
	if err != nil {
		// Clients use a password as it is when SASLprep refuses it. The error would quote it.
		if client, err = scram.SHA256.NewClientUnprepped("", password, ""); err != nil {
			return "", sqlerr.New(sqlerr.InvalidParameterValue, "the password cannot be used")
		}
	}
	salt := make([]byte, scramSaltSize)
	rand.Read(salt)
	keys, err := client.GetStoredCredentialsWithError(scram.KeyFactors{Salt: string(salt), Iters: scramIterations})
	encode := base64.StdEncoding.EncodeToString
	return fmt.Sprintf("SCRAM-SHA-256$%d:%s$%s:%s", scramIterations, encode(salt), encode(keys.StoredKey), encode(keys.ServerKey)), err
}

// SetFirstPassword gives the user postgres a password, unless it has one.
func (c *Catalog) SetFirstPassword(ctx context.Context, password string) error {
	verifier, err := NewVerifier(password)
	if err != nil {
		return err
	}
	return c.update(ctx, func(r *Resolver) error {
		object, err := r.Edit(ctx, PostgresRoleID)
		role, ok := object.(*Role)
		if !ok || role.Verifier != "" {
			return err
		}
		role.Verifier = verifier
		return r.Put(ctx, role)
	})
}
