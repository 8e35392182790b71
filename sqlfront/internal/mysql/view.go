package mysql

import (
	tidb "github.com/pingcap/tidb/pkg/parser/ast"
	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

func (d *definer) createView(n *tidb.CreateViewStmt) {
	checkName("table", n.ViewName.Name.O)
	d.at(n.ViewName).makeRoomFor(n.ViewName.Name.O)
	view := &ast.ViewStmt{View: d.relation, Aliases: names(n.Cols), Query: wrap(d.query(n.Select)), Replace: n.OrReplace}
	d.run(&ast.Node{Node: &ast.Node_ViewStmt{ViewStmt: view}})
}

// invalidateViews lets a relation be dropped from under its views, as MySQL
// does. Each keeps its columns, and its query only as text in the error that
// reading it gives.
func (d *definer) invalidateViews(dropped *catalog.Table) {
	for _, object := range must(d.resolver().Dependents(d.ctx, dropped.ID)) {
		view, ok := object.(*catalog.Table)
		if !ok || view.Kind != catalog.KindView {
			continue
		}
		failing := &ast.SelectStmt{WhereClause: own("invalid_view", text(view.Name), text(view.View.SQL))}
		for _, c := range view.Columns {
			value := &ast.Node{Node: &ast.Node_TypeCast{TypeCast: &ast.TypeCast{Arg: nullConstant(), TypeName: must(syntax.ParseTypeName(c.Type.SQL()))}}}
			if c.Type.Category == types.CategoryString && !c.Type.CaseInsensitive {
				value = &ast.Node{Node: &ast.Node_CollateClause{CollateClause: &ast.CollateClause{Arg: value, Collname: words("C")}}}
			}
			failing.TargetList = append(failing.TargetList, target(c.Name, value))
		}
		d.run(&ast.Node{Node: &ast.Node_ViewStmt{ViewStmt: &ast.ViewStmt{View: d.relationOf(view), Query: wrap(failing), Replace: true}}})
	}
}
