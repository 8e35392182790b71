package catalog

import (
	"strings"
	"unicode/utf8"

	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// MaxNameLength is the length of the longest identifier, in bytes.
const MaxNameLength = 63

// Name is a name as a statement spells it. An empty Namespace means the
// search path.
type Name struct {
	Namespace string
	Object    string
}

// String returns the name as error messages show it: dotted and unquoted.
func (n Name) String() string {
	if n.Namespace == "" {
		return n.Object
	}
	return n.Namespace + "." + n.Object
}

// SQL returns the name as a statement must spell it, quoted where needed.
func (n Name) SQL() string {
	if n.Namespace == "" {
		return syntax.QuoteIdentifier(n.Object)
	}
	return syntax.QuoteIdentifier(n.Namespace) + "." + syntax.QuoteIdentifier(n.Object)
}

// DottedName reads a name of up to three parts, of which the first must then be
// the session's database.
func (r *Resolver) DottedName(parts []string) (Name, error) {
	switch {
	case len(parts) == 1:
		return Name{Object: parts[0]}, nil
	case len(parts) == 2:
		return Name{parts[0], parts[1]}, nil
	case len(parts) != 3:
		return Name{}, sqlerr.New(sqlerr.SyntaxError, "improper qualified name (too many dotted names): %s", strings.Join(parts, "."))
	case parts[0] != r.database.Name:
		return Name{}, sqlerr.New(sqlerr.FeatureNotSupported, `cross-database references are not implemented: "%s"`, strings.Join(parts, "."))
	}
	return Name{parts[1], parts[2]}, nil
}

// ClipName cuts a name to at most n bytes, between characters.
func ClipName(name string, n int) string {
	if n >= len(name) {
		return name
	}
	for n > 0 && !utf8.RuneStart(name[n]) {
		n--
	}
	return name[:n]
}
