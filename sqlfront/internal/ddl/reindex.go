package ddl

import (
	"cmp"
	"slices"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func (r *runner) reindex(s *ast.ReindexStmt) error {
	tables, err := r.reindexedTables(s)
	if err != nil {
		return err
	}
	return each(tables, func(table *catalog.Table) error {
		e, err := r.editTable(table.ID)
		if err != nil {
			return err
		}
		return each(e.table.Secondary(), func(index *catalog.Index) error {
			if s.Kind == ast.ReindexObjectType_REINDEX_OBJECT_INDEX && index.Name != s.Relation.Relname {
				return nil
			}
			index.Storage = r.newID()
			if err := e.save(); err != nil {
				return err
			}
			return e.backfill(index)
		})
	})
}

func (r *runner) reindexedTables(s *ast.ReindexStmt) ([]*catalog.Table, error) {
	switch s.Kind {
	case ast.ReindexObjectType_REINDEX_OBJECT_INDEX:
		table, err := r.relationOfKind(s.Relation, ast.ObjectType_OBJECT_INDEX)
		return []*catalog.Table{table}, err
	case ast.ReindexObjectType_REINDEX_OBJECT_TABLE:
		table, index, err := r.relationAt(s.Relation)
		if err == nil && (index != nil || table.Kind != catalog.KindTable) {
			err = wrongKind(s.Relation.Relname, ast.ObjectType_OBJECT_TABLE)
		}
		return []*catalog.Table{table}, err
	case ast.ReindexObjectType_REINDEX_OBJECT_SCHEMA:
		namespace, err := r.namespace(s.Name)
		if err != nil {
			return nil, err
		}
		tables, err := r.catalog.TablesOf(r.ctx, r.catalog.Database())
		return slices.DeleteFunc(tables, func(table *catalog.Table) bool { return table.Parent != namespace.ID }), err
	case ast.ReindexObjectType_REINDEX_OBJECT_DATABASE:
		database, err := r.database(cmp.Or(s.Name, r.catalog.Database().Name))
		if err != nil {
			return nil, err
		}
		if database.ID != r.catalog.Database().ID {
			return nil, sqlerr.New(sqlerr.FeatureNotSupported, "can only reindex the currently open database")
		}
		tables, err := r.catalog.TablesOf(r.ctx, database)
		return slices.DeleteFunc(tables, func(table *catalog.Table) bool { return table.Temporary }), err
	}
	return nil, sqlerr.Unsupported("REINDEX SYSTEM")
}
