package ddl

import (
	"slices"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// renamedKind returns the kind of object that a RENAME's ALTER names.
func renamedKind(s *ast.RenameStmt) ast.ObjectType {
	switch s.RenameType {
	case ast.ObjectType_OBJECT_COLUMN, ast.ObjectType_OBJECT_ATTRIBUTE:
		return s.RelationType
	case ast.ObjectType_OBJECT_TABCONSTRAINT:
		return ast.ObjectType_OBJECT_TABLE
	case ast.ObjectType_OBJECT_DOMCONSTRAINT:
		return ast.ObjectType_OBJECT_DOMAIN
	}
	return s.RenameType
}

// alteredObject finds the relation or type that an ALTER names.
func (r *runner) alteredObject(kind ast.ObjectType, relation *ast.RangeVar, name *ast.Node) (catalog.Object, *catalog.Index, error) {
	switch isType := kind == ast.ObjectType_OBJECT_TYPE || kind == ast.ObjectType_OBJECT_DOMAIN; {
	case isType && relation == nil:
		object, err := r.userType(nameParts(name), kind)
		return object, nil, err
	case !isType && !isRelationKind(kind):
		return nil, nil, sqlerr.Unsupported("%s", r.tag)
	}
	table, index, err := r.relationAt(relation)
	if err != nil {
		return nil, nil, err
	}
	return table, index, checkAlterable(relation.Relname, kindOf(table, index), kind)
}

func (r *runner) rename(s *ast.RenameStmt) error {
	switch s.RenameType {
	case ast.ObjectType_OBJECT_DATABASE:
		return r.renameDatabase(s)
	case ast.ObjectType_OBJECT_ROLE:
		return r.renameRole(s.Subname, s.Newname)
	case ast.ObjectType_OBJECT_SCHEMA:
		return r.renameNamespace(s.Subname, s.Newname)
	}
	object, index, err := r.alteredObject(renamedKind(s), s.Relation, s.Object)
	if err != nil {
		return r.skipping(s.MissingOk, err)
	}
	id := object.Head().ID
	isWhole := s.RenameType == renamedKind(s)
	if _, isRelation := object.(*catalog.Table); isRelation && isWhole {
		if err := r.checkMayCreate(object); err != nil {
			return err
		}
	}
	switch {
	case index != nil && !isWhole:
		return wrongKind(index.Name, ast.ObjectType_OBJECT_TABLE)
	case s.RenameType == ast.ObjectType_OBJECT_TABCONSTRAINT || s.RenameType == ast.ObjectType_OBJECT_DOMCONSTRAINT:
		return change(r, id, func(owner catalog.Object) error { return r.renameConstraint(owner, s.Subname, s.Newname) })
	case index != nil:
		return change(r, id, func(table *catalog.Table) error { return r.renameIndex(table, table.IndexByID(index.ID), s.Newname) })
	}
	return r.renaming([]catalog.Object{object}, func() error {
		return change(r, id, func(object catalog.Object) error {
			table, isRelation := object.(*catalog.Table)
			if !isWhole {
				return renameColumn(table, s.Subname, s.Newname)
			}
			if object.Head().Name = s.Newname; isRelation {
				return r.checkRelationName(table.Parent, s.Newname)
			}
			return nil
		})
	})
}

func renameColumn(table *catalog.Table, from, to string) error {
	c := table.Column(from)
	switch {
	case table.Kind == catalog.KindSequence:
		return sqlerr.New(sqlerr.WrongObjectType, `cannot rename columns of relation "%s"`, table.Name)
	case c == nil:
		return sqlerr.New(sqlerr.UndefinedColumn, `column "%s" does not exist`, from)
	case table.Column(to) != nil:
		return sqlerr.New(sqlerr.DuplicateColumn, `column "%s" of relation "%s" already exists`, to, table.Name)
	}
	c.Name = to
	return checkColumn(table, c)
}

func (r *runner) renameIndex(table *catalog.Table, index *catalog.Index, to string) error {
	if err := r.checkRelationName(table.Parent, to); err != nil {
		return err
	}
	if index.Constraint != catalog.NoConstraint {
		if err := checkConstraintName(table, to); err != nil {
			return err
		}
	}
	index.Name = to
	return nil
}

func (r *runner) renameConstraint(owner catalog.Object, from, to string) error {
	c, err := constraint(owner, from)
	if err != nil {
		return err
	}
	if c.Index != nil {
		return r.renameIndex(owner.(*catalog.Table), c.Index, to)
	}
	if err := checkConstraintName(owner, to); err != nil {
		return err
	}
	if c.Check != nil {
		c.Check.Name = to
	} else {
		c.ForeignKey.Name = to
	}
	return nil
}

func (r *runner) renameNamespace(from, to string) error {
	namespace, err := r.namespace(from)
	if err != nil {
		return err
	}
	if err := r.checkNamespaceName(to); err != nil {
		return err
	}
	contents, err := r.catalog.Contents(r.ctx, namespace)
	if err != nil {
		return err
	}
	err = r.renaming(contents, func() error {
		return change(r, namespace.ID, func(namespace *catalog.Namespace) error {
			namespace.Name = to
			return nil
		})
	})
	if err != nil {
		return err
	}
	return r.announceNamespace(to)
}

// move runs SET SCHEMA. A table's indexes and sequences go with it.
func (r *runner) move(s *ast.AlterObjectSchemaStmt) error {
	object, index, err := r.alteredObject(s.ObjectType, s.Relation, s.Object)
	if err != nil {
		return r.skipping(s.MissingOk, err)
	}
	if index != nil {
		return sqlerr.New(sqlerr.WrongObjectType, `cannot change schema of index "%s"`, index.Name)
	}
	namespace, err := r.userNamespace(s.Newschema)
	if err != nil {
		return err
	}
	if err := r.catalog.Check(r.ctx, namespace, catalog.Create); err != nil {
		return err
	}
	moved, err := r.movedWith(object)
	if err != nil {
		return err
	}
	return r.renaming(moved, func() error {
		return each(moved, func(object catalog.Object) error {
			return change(r, object.Head().ID, func(object catalog.Object) error {
				object.Head().Parent = namespace.ID
				return nil
			})
		})
	})
}

func (r *runner) movedWith(object catalog.Object) ([]catalog.Object, error) {
	switch {
	case object.Head().Parent == r.catalog.TemporaryID():
		return nil, sqlerr.New(sqlerr.FeatureNotSupported, "cannot move objects into or out of temporary schemas")
	case isOwnedSequence(object):
		return nil, sqlerr.New(sqlerr.FeatureNotSupported, "cannot move an owned sequence into another schema")
	}
	return r.withSequences(object)
}

// renaming runs apply, which changes names within some objects, and keeps the
// stored SQL that uses those names true. It binds that SQL first, which leaves
// only ids in it, and prints it again afterwards.
func (r *runner) renaming(objects []catalog.Object, apply func() error) error {
	affected, err := r.withDependents(objects)
	if err != nil {
		return err
	}
	restatements := make([]func(catalog.Object) error, len(affected))
	for i, object := range affected {
		if restatements[i], err = r.bindStoredSQL(object); err != nil {
			return err
		}
	}
	if err := apply(); err != nil {
		return err
	}
	if err := each(objects, func(object catalog.Object) error { return r.touchUsers(typeID(object)) }); err != nil {
		return err
	}
	for i, object := range affected {
		if err := change(r, object.Head().ID, restatements[i]); err != nil {
			return err
		}
	}
	return nil
}

// withDependents adds the objects whose SQL may spell a name within these: their
// dependents, and through a domain or a row type, the dependents of those.
func (r *runner) withDependents(objects []catalog.Object) ([]catalog.Object, error) {
	all := slices.Clone(objects)
	seen := map[catalog.ID]bool{}
	for _, object := range objects {
		seen[object.Head().ID] = true
	}
	for i := 0; i < len(all); i++ {
		dependents, err := r.dependents(identities(all[i]))
		if err != nil {
			return nil, err
		}
		for _, dependent := range dependents {
			if id := dependent.Head().ID; !seen[id] {
				seen[id], all = true, append(all, dependent)
			}
		}
	}
	return all, nil
}
