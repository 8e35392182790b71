package syntax

import (
	"context"

	"github.com/sqlc-dev/oliphant/ast"
)

// Dialect is a grammar in which a session takes its statements.
type Dialect interface {
	// Parse parses any number of statements. It is safe for concurrent use.
	Parse(sql string) ([]*Statement, error)

	// IsMySQL reports whether the session follows MySQL's conventions: a failed
	// statement leaves its transaction open, and rows are counted in its way.
	IsMySQL() bool
}

// PostgreSQL is the default dialect.
var PostgreSQL Dialect = postgreSQL{}

type postgreSQL struct{}

func (postgreSQL) Parse(sql string) ([]*Statement, error) { return Parse(sql) }
func (postgreSQL) IsMySQL() bool                          { return false }

// MySQL carries what a statement in MySQL's dialect means beyond its tree. Its
// presence also selects MySQL's rules for names, conversions and grouping.
type MySQL struct {
	// Replace makes an INSERT first delete the rows that it collides with.
	Replace bool

	// OrderBy and Limit choose the rows of an UPDATE or a DELETE.
	OrderBy []*ast.Node
	Limit   *ast.Node

	// Joined marks an UPDATE or DELETE whose FROM or USING already holds its table.
	// Its Relation then gives only that table's name there, which an UPDATE may
	// leave empty for the table of the first column that it sets.
	Joined bool

	// Define, if not nil, carries out a definition as any number of PostgreSQL's,
	// which it hands to run in turn. Tree then only tells the statement's kind.
	// session is the statement's builtin.Session, a type that lies above this package.
	Define func(ctx context.Context, session any, run func(tree *ast.Node) error) error
}
