package ddl

import (
	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/bind"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/deparse"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func (r *runner) createView(s *ast.ViewStmt) error {
	switch {
	case s.WithCheckOption > ast.ViewCheckOption_NO_CHECK_OPTION:
		return sqlerr.Unsupported("WITH CHECK OPTION")
	case len(s.Options) > 0:
		return sqlerr.Unsupported("the view option %s", s.Options[0].GetDefElem().Defname)
	case s.View.Relpersistence == "u":
		return sqlerr.New(sqlerr.SyntaxError, "views cannot be unlogged because they do not have storage")
	}
	query, err := bind.View(r.ctx, r.binding(), r.statement.Inner(s.Query))
	if err != nil {
		return err
	}
	if len(s.Aliases) > len(query.Columns) {
		return sqlerr.New(sqlerr.SyntaxError, "CREATE VIEW specifies more column names than columns")
	}
	for i, alias := range syntax.Names(s.Aliases) {
		query.Columns[i].Name, query.Query.Targets[i].Name = alias, alias
	}
	view, err := r.viewToDefine(s, query)
	if err != nil {
		return err
	}
	if err := r.addOutputColumns(view, query.Columns[len(view.Columns):]); err != nil {
		return err
	}
	view.View = &catalog.View{Uses: query.Uses}
	if view.View.SQL, err = deparse.Query(r.ctx, r.binding(), query, deparse.Stored); err != nil {
		return err
	}
	if err := r.put(view); err != nil {
		return err
	}
	return r.touchUsers(view.RowTypeID)
}

// viewToDefine returns a new view, or a copy of the one to be replaced.
func (r *runner) viewToDefine(s *ast.ViewStmt, query *bind.Result) (*catalog.Table, error) {
	temporary := s.View.Relpersistence == "t"
	for _, use := range query.Uses {
		object, err := r.catalog.Object(r.ctx, use.Object)
		if err != nil {
			return nil, err
		}
		if table, ok := object.(*catalog.Table); ok && table.Temporary && !temporary {
			temporary = true
			r.notice(sqlerr.New(sqlerr.SuccessfulCompletion, `view "%s" will be a temporary view`, s.View.Relname))
		}
	}
	view, err := r.newRelation(s.View, catalog.KindView, temporary)
	if !s.Replace || sqlerr.CodeOf(err) != sqlerr.DuplicateTable {
		return view, err
	}
	namespace, err := r.catalog.CreationNamespace(r.ctx, s.View.Schemaname, temporary)
	if err != nil {
		return nil, err
	}
	if view, err = r.relationOfKind(&ast.RangeVar{Schemaname: namespace.Name, Relname: s.View.Relname}, ast.ObjectType_OBJECT_VIEW); err != nil {
		return nil, err
	}
	if view, err = edit[*catalog.Table](r, view.ID); err != nil {
		return nil, err
	}
	if len(query.Columns) > len(view.Columns) {
		if err := r.checkRowTypeUnused(view, nil); err != nil {
			return nil, err
		}
	}
	if err := r.checkNoCycle(view, query.Uses); err != nil {
		return nil, err
	}
	return view, checkReplacement(view, query.Columns)
}

func checkReplacement(view *catalog.Table, columns []bind.Column) error {
	if len(columns) < len(view.Columns) {
		return sqlerr.New(sqlerr.InvalidTableDefinition, "cannot drop columns from view")
	}
	for i, old := range view.Columns {
		switch c := columns[i]; {
		case c.Name != old.Name:
			return sqlerr.New(sqlerr.InvalidTableDefinition, `cannot change name of view column "%s" to "%s"`, old.Name, c.Name).
				WithHint("Use ALTER VIEW ... RENAME COLUMN ... to change name of view column instead.")
		case !c.Type.Identical(old.Type):
			return sqlerr.New(sqlerr.InvalidTableDefinition, `cannot change data type of view column "%s" from %s to %s`, old.Name, old.Type.SQL(), c.Type.SQL())
		}
	}
	return nil
}

// checkNoCycle refuses a definition that would make a view read itself.
func (r *runner) checkNoCycle(view *catalog.Table, uses []catalog.Use) error {
	readers, err := r.withDependents([]catalog.Object{view})
	for _, reader := range readers {
		for _, use := range uses {
			if table, ok := reader.(*catalog.Table); ok && table.View != nil && use.Object == table.ID {
				return sqlerr.New(sqlerr.InvalidObjectDefinition, `infinite recursion detected in rules for relation "%s"`, view.Name)
			}
		}
	}
	return err
}
