package ddl

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
)

// joinName builds a name such as orders_customer_id_fkey. To make it fit, it
// shortens the longer of the first two parts, as PostgreSQL does: migrations
// rely on these names.
func joinName(owner, columns, label string) string {
	room := catalog.MaxNameLength - len(label) - 1
	if columns != "" {
		room--
	}
	ownerLength, columnsLength := len(owner), len(columns)
	for ownerLength+columnsLength > room {
		if ownerLength > columnsLength {
			ownerLength--
		} else {
			columnsLength--
		}
	}
	if columns == "" {
		return catalog.ClipName(owner, ownerLength) + "_" + label
	}
	return catalog.ClipName(owner, ownerLength) + "_" + catalog.ClipName(columns, columnsLength) + "_" + label
}

// nameSpaces says among which names a generated one must be unique.
type nameSpaces struct{ relations, constraints bool }

// chooseName generates a name for a part of owner, numbering it if it is taken.
// owner may have parts that are not stored yet.
func (r *runner) chooseName(owner catalog.Object, columns []string, label string, among nameSpaces) (string, error) {
	for attempt := 0; ; attempt++ {
		suffix := label
		if attempt > 0 {
			suffix += strconv.Itoa(attempt)
		}
		name := joinName(owner.Head().Name, strings.Join(columns, "_"), suffix)
		if taken, err := r.nameTaken(owner, name, among); !taken || err != nil {
			return name, err
		}
	}
}

func (r *runner) nameTaken(owner catalog.Object, name string, among nameSpaces) (bool, error) {
	namespace := owner.Head().Parent
	if among.relations {
		if table, ok := owner.(*catalog.Table); ok && table.Index(name) != nil {
			return true, nil
		}
		if taken, err := r.catalog.RelationExists(r.ctx, namespace, name); taken || err != nil {
			return true, err
		}
	}
	if !among.constraints {
		return false, nil
	}
	_, own := catalog.FindConstraint(owner, name)
	others, err := r.catalog.ConstraintsNamed(r.ctx, namespace, name)
	return own || len(others) > 0, err
}

// expressionName is the name of an index's column that holds an expression.
func expressionName(node *ast.Node) string {
	last := func(names []*ast.Node) string { return names[len(names)-1].GetString_().GetSval() }
	switch n := node.GetNode().(type) {
	case *ast.Node_ColumnRef:
		return last(n.ColumnRef.Fields)
	case *ast.Node_FuncCall:
		return last(n.FuncCall.Funcname)
	case *ast.Node_CollateClause:
		return expressionName(n.CollateClause.Arg)
	case *ast.Node_AIndirection:
		return expressionName(n.AIndirection.Arg)
	case *ast.Node_TypeCast:
		if name := expressionName(n.TypeCast.Arg); name != "expr" {
			return name
		}
		return last(n.TypeCast.TypeName.Names)
	case *ast.Node_CoalesceExpr:
		return "coalesce"
	case *ast.Node_CaseExpr:
		return "case"
	case *ast.Node_MinMaxExpr:
		return strings.ToLower(strings.TrimPrefix(n.MinMaxExpr.Op.String(), "IS_"))
	}
	return "expr"
}

// distinctName numbers name until it is not among the others.
func distinctName(name string, others []string) string {
	candidate := name
	for n := 1; slices.Contains(others, candidate); n++ {
		number := strconv.Itoa(n)
		candidate = catalog.ClipName(name, catalog.MaxNameLength-len(number)) + number
	}
	return candidate
}
