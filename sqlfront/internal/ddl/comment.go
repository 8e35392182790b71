package ddl

import (
	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func (r *runner) comment(s *ast.CommentStmt) error {
	name := s.Object
	parts := nameParts(name)
	if s.Objtype == ast.ObjectType_OBJECT_DOMCONSTRAINT {
		items := name.GetList().Items
		parts = append(nameParts(items[0]), nameParts(items[1])...)
	}
	object, err := r.commentedObject(s.Objtype, parts)
	if err != nil {
		return err
	}
	return change(r, object.Head().ID, func(object catalog.Object) error {
		comment, err := commentWithin(object, s.Objtype, parts[len(parts)-1])
		if err == nil {
			*comment = s.Comment
		}
		return err
	})
}

// commentedObject finds the descriptor that holds a comment.
func (r *runner) commentedObject(kind ast.ObjectType, parts []string) (catalog.Object, error) {
	switch kind {
	case ast.ObjectType_OBJECT_DATABASE:
		return r.database(parts[0])
	case ast.ObjectType_OBJECT_ROLE:
		role, err := r.catalog.RoleNamed(r.ctx, parts[0])
		if err != nil {
			return nil, err
		}
		return role, r.checkManages(role, "alter")
	case ast.ObjectType_OBJECT_SCHEMA:
		return r.namespace(parts[0])
	case ast.ObjectType_OBJECT_TYPE, ast.ObjectType_OBJECT_DOMAIN:
		return r.userType(parts, kind)
	case ast.ObjectType_OBJECT_DOMCONSTRAINT:
		return r.userType(parts[:len(parts)-1], ast.ObjectType_OBJECT_DOMAIN)
	case ast.ObjectType_OBJECT_COLUMN, ast.ObjectType_OBJECT_TABCONSTRAINT:
		return r.tableOfColumn(parts)
	}
	if !isRelationKind(kind) {
		return nil, sqlerr.Unsupported("COMMENT ON %s", objectWord(kind))
	}
	name, err := r.catalog.DottedName(parts)
	if err != nil {
		return nil, err
	}
	return r.relationOfKind(&ast.RangeVar{Schemaname: name.Namespace, Relname: name.Object}, kind)
}

func commentWithin(object catalog.Object, kind ast.ObjectType, name string) (*string, error) {
	switch kind {
	case ast.ObjectType_OBJECT_INDEX:
		return &object.(*catalog.Table).Index(name).Comment, nil
	case ast.ObjectType_OBJECT_COLUMN:
		c, err := column(object.(*catalog.Table), name)
		if err != nil {
			return nil, err
		}
		return &c.Comment, nil
	case ast.ObjectType_OBJECT_TABCONSTRAINT, ast.ObjectType_OBJECT_DOMCONSTRAINT:
		c, err := constraint(object, name)
		if err != nil {
			return nil, err
		}
		return c.Comment(), nil
	}
	return &object.Head().Comment, nil
}
