package ddl

import (
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// identities lists the ids by which others can use an object.
func identities(object catalog.Object) []catalog.ID {
	ids := []catalog.ID{object.Head().ID}
	if table, ok := object.(*catalog.Table); ok && table.RowTypeID != 0 {
		ids = append(ids, table.RowTypeID)
	}
	return ids
}

// typeID returns the id of the type that an object defines, or 0.
func typeID(object catalog.Object) catalog.ID {
	if table, ok := object.(*catalog.Table); ok {
		return table.RowTypeID
	}
	return object.Head().ID
}

// dependents lists the objects that use any of the ids, each once.
func (r *runner) dependents(ids []catalog.ID) ([]catalog.Object, error) {
	var all []catalog.Object
	seen := map[catalog.ID]bool{}
	err := each(ids, func(id catalog.ID) error {
		objects, err := r.catalog.Dependents(r.ctx, id)
		for _, object := range objects {
			if id := object.Head().ID; !seen[id] {
				seen[id], all = true, append(all, object)
			}
		}
		return err
	})
	return all, err
}

// typeUsers lists the objects whose descriptors have the type with that id built in.
func (r *runner) typeUsers(id catalog.ID) ([]catalog.Object, error) {
	if id == 0 {
		return nil, nil
	}
	objects, err := r.catalog.Dependents(r.ctx, id)
	return slices.DeleteFunc(objects, func(object catalog.Object) bool {
		if table, ok := object.(*catalog.Table); ok {
			return !hasColumnOf(table, []catalog.ID{id})
		}
		domain := object.(*catalog.Type).Domain
		return domain == nil || catalog.UserTypeID(domain.Base) != id
	}), err
}

// touchUsers raises the version of everything that has a changed type built in.
func (r *runner) touchUsers(id catalog.ID) error {
	users, err := r.typeUsers(id)
	if err != nil {
		return err
	}
	return each(users, func(user catalog.Object) error {
		if err := r.catalog.Touch(r.ctx, user.Head().ID); err != nil {
			return err
		}
		return r.touchUsers(typeID(user))
	})
}

// eachColumnOfType visits the stored columns that hold values of a type, at any depth.
func (r *runner) eachColumnOfType(id catalog.ID, visit func(*catalog.Table, *catalog.Column) error) error {
	users, err := r.typeUsers(id)
	if err != nil {
		return err
	}
	return each(users, func(user catalog.Object) error {
		if table, ok := user.(*catalog.Table); ok && table.Kind == catalog.KindTable {
			for _, c := range table.Columns {
				if catalog.UserTypeID(c.Type) != id {
					continue
				}
				if err := visit(table, c); err != nil {
					return err
				}
			}
		}
		return r.eachColumnOfType(typeID(user), visit)
	})
}

// checkRowTypeUnused refuses a change of shape to a row type that has stored
// values, other than in the tables that are doomed.
func (r *runner) checkRowTypeUnused(relation *catalog.Table, doomed map[catalog.ID]bool) error {
	return r.eachColumnOfType(relation.RowTypeID, func(table *catalog.Table, c *catalog.Column) error {
		if doomed[table.ID] {
			return nil
		}
		return sqlerr.New(sqlerr.FeatureNotSupported, `cannot alter %s "%s" because column "%s.%s" uses its row type`,
			catalog.Noun(relation), relation.Name, table.Name, c.Name)
	})
}

// viewsUsing lists the views that read a column.
func (r *runner) viewsUsing(table *catalog.Table, column catalog.ColumnID) ([]*catalog.Table, error) {
	objects, err := r.dependents(identities(table))
	var views []*catalog.Table
	for _, object := range objects {
		view, ok := object.(*catalog.Table)
		if ok && view.View != nil && slices.ContainsFunc(view.View.Uses, func(use catalog.Use) bool {
			return use.Object == table.ID && slices.Contains(use.Columns, column)
		}) {
			views = append(views, view)
		}
	}
	return views, err
}
