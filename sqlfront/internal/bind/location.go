package bind

import (
	"fmt"
	"strings"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
)

// location returns where the text of a node begins.
func location(node *ast.Node) int32 {
	var own int32
	var first *ast.Node
	switch n := node.GetNode().(type) {
	case nil:
		return nowhere
	case *ast.Node_AExpr:
		own, first = n.AExpr.Location, n.AExpr.Lexpr
	case *ast.Node_BoolExpr:
		own, first = n.BoolExpr.Location, n.BoolExpr.Args[0]
	case *ast.Node_NullTest:
		own, first = n.NullTest.Location, n.NullTest.Arg
	case *ast.Node_BooleanTest:
		own, first = n.BooleanTest.Location, n.BooleanTest.Arg
	case *ast.Node_TypeCast:
		own, first = leftmost(n.TypeCast.Location, n.TypeCast.TypeName.Location), n.TypeCast.Arg
	case *ast.Node_SubLink:
		own, first = n.SubLink.Location, n.SubLink.Testexpr
	case *ast.Node_CollateClause:
		own, first = nowhere, n.CollateClause.Arg
	case *ast.Node_AIndirection:
		own, first = nowhere, n.AIndirection.Arg
	default:
		own = ownLocation(node)
	}
	return leftmost(own, location(first))
}

// ownLocation reads the location that nodes of most kinds have.
func ownLocation(node *ast.Node) int32 {
	message := node.ProtoReflect()
	field := message.WhichOneof(message.Descriptor().Oneofs().Get(0))
	if located, ok := message.Get(field).Message().Interface().(interface{ GetLocation() int32 }); ok {
		return located.GetLocation()
	}
	return nowhere
}

func leftmost(a, b int32) int32 {
	if a < 0 || b < 0 {
		return max(a, b)
	}
	return min(a, b)
}

// featureName names a kind of node that the binder refuses.
func featureName(node *ast.Node) string {
	kind := strings.TrimPrefix(fmt.Sprintf("%T", node.GetNode()), "*ast.Node_")
	switch {
	case kind == "RangeTableFunc":
		return "XMLTABLE"
	case kind == "RangeTableSample":
		return "TABLESAMPLE"
	case kind == "CurrentOfExpr":
		return "WHERE CURRENT OF"
	case strings.HasPrefix(kind, "Merge"):
		return "MERGE"
	case strings.HasPrefix(kind, "Xml"):
		return "XML"
	case strings.HasPrefix(kind, "Json"):
		return "SQL/JSON syntax"
	}
	return kind
}

// unnamed is the name of a result column that suggests none.
const unnamed = "?column?"

// columnName chooses the name of a result column that has no alias. A name that
// is not firm, such as a cast's type, gives way to one further out.
func (b *binder) columnName(node *ast.Node) (name string, firm bool) {
	switch n := node.GetNode().(type) {
	case *ast.Node_ColumnRef:
		return lastName(n.ColumnRef.Fields), true
	case *ast.Node_AIndirection:
		if name := lastName(n.AIndirection.Indirection); name != "" {
			return name, true
		}
		return b.columnName(n.AIndirection.Arg)
	case *ast.Node_FuncCall:
		return lastName(n.FuncCall.Funcname), true
	case *ast.Node_AExpr:
		if n.AExpr.Kind == ast.A_Expr_Kind_AEXPR_NULLIF {
			return "nullif", true
		}
	case *ast.Node_TypeCast:
		if name, firm := b.columnName(n.TypeCast.Arg); firm {
			return name, true
		}
		return lastName(n.TypeCast.TypeName.Names), false
	case *ast.Node_CollateClause:
		return b.columnName(n.CollateClause.Arg)
	case *ast.Node_SubLink:
		return b.subqueryName(n.SubLink)
	case *ast.Node_CaseExpr:
		if name, firm := b.columnName(n.CaseExpr.Defresult); firm {
			return name, true
		}
		return "case", false
	case *ast.Node_GroupingFunc:
		return "grouping", true
	case *ast.Node_AArrayExpr:
		return "array", true
	case *ast.Node_RowExpr:
		return "row", true
	case *ast.Node_CoalesceExpr:
		return "coalesce", true
	case *ast.Node_MinMaxExpr:
		return strings.ToLower(extremumKeyword(n.MinMaxExpr)), true
	case *ast.Node_SqlvalueFunction:
		return strings.ToLower(keywordValues[n.SqlvalueFunction.Op].keyword), true
	}
	return unnamed, false
}

func (b *binder) subqueryName(link *ast.SubLink) (name string, firm bool) {
	switch link.SubLinkType {
	case ast.SubLinkType_EXISTS_SUBLINK:
		return "exists", true
	case ast.SubLinkType_ARRAY_SUBLINK:
		return "array", true
	case ast.SubLinkType_EXPR_SUBLINK:
		if name, ok := b.subqueryNames[link]; ok {
			return name, true
		}
	}
	return unnamed, false
}

func lastName(list []*ast.Node) string {
	name := ""
	for _, part := range syntax.Names(list) {
		if part != "" && part != "*" {
			name = part
		}
	}
	return name
}
