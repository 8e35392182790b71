package bind

import (
	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/bind/query"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// CaseInsensitive is the name of the collation that MySQL's dialect gives text.
const CaseInsensitive = "case_insensitive"

// Collation reports whether the named collation ignores case. All others that
// exist order text by its bytes.
func Collation(name string) (ignoresCase bool, err error) {
	switch name {
	case "default", "C", "POSIX", "ucs_basic", "C.utf8", "C.UTF-8":
		return false, nil
	case CaseInsensitive:
		return true, nil
	}
	return false, sqlerr.New(sqlerr.UndefinedObject, `collation "%s" for encoding "UTF8" does not exist`, name)
}

func (b *binder) collateClause(n *ast.CollateClause) plan.Expr {
	arg := b.typed(b.expr(n.Arg))
	t := arg.ResultType()
	if !t.IsCollatable() {
		b.fail(n.Location, sqlerr.DatatypeMismatch, "collations are not supported by type %s", t)
	}
	name := b.objectName(syntax.Names(n.Collname), n.Location).Object
	ignoresCase, err := Collation(name)
	b.check(n.Location, err)

	t = t.WithCaseInsensitive(ignoresCase)
	var collated plan.Expr = &plan.Cast{Arg: arg, Type: t}
	if constant, ok := arg.(*plan.Const); ok {
		collated = &plan.Const{Value: constant.Value, Type: t}
	}
	b.spellings[collated] = query.Collated{Arg: arg, Collation: name} // needed by ignoresCase in any statement
	return collated
}

// ignoresCase derives the collation of an operation from its operands. A COLLATE
// clause decides. Otherwise case is ignored if all the text that is not constant
// ignores it, and if there is none, in MySQL's dialect.
func (b *binder) ignoresCase(operands ...plan.Expr) bool {
	anyVariable, variables, constants := false, true, b.mysql
	for _, e := range operands {
		t := e.ResultType()
		if t.Category != types.CategoryString {
			continue
		}
		if _, explicit := b.spellings[e].(query.Collated); explicit {
			return t.CaseInsensitive
		}
		switch e.(type) {
		case *plan.Const, *plan.Param:
			constants = constants || t.CaseInsensitive
		default:
			anyVariable, variables = true, variables && t.CaseInsensitive
		}
	}
	if anyVariable {
		return variables
	}
	return constants
}
