// Package pgcatalog presents the catalog as PostgreSQL does: the virtual tables
// of pg_catalog and information_schema, the functions that describe objects, and
// the names behind the reg* types.
package pgcatalog

import (
	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Session is what a builtin.Context's session must offer this package.
type Session interface {
	Resolver() *catalog.Resolver
}

// Tables returns the virtual tables, for catalog.Open.
func Tables() []*catalog.Table { return nil }

// Names returns the types.Names of the session behind c.
func Names(c *builtin.Context) types.Names { return names{c} }

type names struct{ c *builtin.Context }

func (names) ObjectID(*types.Type, string) (uint32, error) {
	return 0, sqlerr.Unsupported("naming objects")
}
func (names) ObjectName(*types.Type, uint32) (string, bool) { return "", false }
