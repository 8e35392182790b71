package ddl

import (
	"fmt"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/bind"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/deparse"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// A materialized view is a table that keeps its query, and that only REFRESH writes.

func (r *runner) createMaterialized(s *ast.CreateTableAsStmt) error {
	query, err := bind.View(r.ctx, r.binding(), r.statement.Inner(s.Query))
	if err != nil {
		return err
	}
	e, err := r.newTable(s.Into)
	if err != nil {
		return r.skipping(s.IfNotExists, err)
	}
	if e.table.Unlogged {
		return sqlerr.New(sqlerr.FeatureNotSupported, "materialized views cannot be unlogged")
	}
	if err := e.shapeAfter(query, s.Into.ColNames); err != nil {
		return err
	}
	e.table.View = &catalog.View{Uses: query.Uses, Unpopulated: s.Into.SkipData}
	if e.table.View.SQL, err = deparse.Query(r.ctx, r.binding(), query, deparse.Stored); err != nil {
		return err
	}
	if err := e.save(); err != nil || s.Into.SkipData {
		return err
	}
	count, err := e.populate()
	r.tag = fmt.Sprintf("SELECT %d", count)
	return err
}

// refresh fills new storage. Readers keep the old rows meanwhile, with or without CONCURRENTLY.
func (r *runner) refresh(s *ast.RefreshMatViewStmt) error {
	view, index, err := r.relationAt(s.Relation)
	switch {
	case err != nil:
		return err
	case index != nil || !view.IsMaterialized():
		return wrongKind(s.Relation.Relname, ast.ObjectType_OBJECT_MATVIEW)
	case s.Concurrent && s.SkipData:
		return sqlerr.New(sqlerr.SyntaxError, "CONCURRENTLY and WITH NO DATA options cannot be used together")
	}
	e, err := r.editTable(view.ID)
	if err != nil {
		return err
	}
	e.table.View.Unpopulated = s.SkipData
	if err := e.empty(false); err != nil || s.SkipData {
		return err
	}
	_, err = e.populate()
	return e.aboutExistingRows(err)
}

// populate runs the view's query with its owner's privileges, whoever asks.
func (e *editor) populate() (count int64, err error) {
	statement, err := syntax.ParseOne(e.table.View.SQL)
	if err != nil {
		return 0, err
	}
	owner, err := e.catalog.RoleByID(e.ctx, e.table.Owner)
	if err != nil {
		return 0, err
	}
	err = e.catalog.As(owner, func() error {
		query, err := bind.Statement(e.ctx, e.binding(), statement, nil)
		if err == nil {
			count, err = e.fillFrom(query.Plan)
		}
		return err
	})
	return count, err
}
