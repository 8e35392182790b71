package ddl

import (
	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/bind"
	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func cascades(behavior ast.DropBehavior) bool { return behavior == ast.DropBehavior_DROP_CASCADE }

// target is one thing that a DROP names.
type target struct {
	object catalog.Object
	// index is set if the thing is that index of the object.
	index *catalog.Index
}

func (r *runner) drop(s *ast.DropStmt) error {
	d := r.newDropper()
	var targets []target
	var descriptions []string
	for _, name := range s.Objects {
		t, err := r.dropTarget(s.RemoveType, nameParts(name))
		if err != nil {
			if err := r.skipping(s.MissingOk, err); err != nil {
				return err
			}
			continue
		}
		targets = append(targets, t)
		if t.index != nil {
			descriptions = append(descriptions, d.describeIndex(t.index))
		} else {
			descriptions = append(descriptions, d.describe(t.object))
			d.named[t.object.Head().ID] = true
		}
	}
	err := each(targets, func(t target) error {
		if t.index != nil {
			return d.dropIndex(t.object.Head().ID, t.index.ID)
		}
		return d.dropObject(t.object.Head().ID)
	})
	return d.finish(err, cascades(s.Behavior), descriptions)
}

func (r *runner) dropTarget(kind ast.ObjectType, parts []string) (target, error) {
	switch kind {
	case ast.ObjectType_OBJECT_SCHEMA:
		namespace, err := r.namespace(parts[0])
		return target{object: namespace}, err
	case ast.ObjectType_OBJECT_TYPE, ast.ObjectType_OBJECT_DOMAIN:
		object, err := r.userType(parts, kind)
		return target{object: object}, err
	}
	if isRelationKind(kind) {
		return r.relationTarget(kind, parts)
	}
	if code := absence(kind, parts); code != "" {
		return target{}, sqlerr.New(code, `%s "%s" does not exist`, objectNoun(kind), parts[len(parts)-1])
	}
	return target{}, sqlerr.Unsupported("%s", r.tag)
}

// absence returns the code for a missing object, if none of that kind can be
// created and this one is not built in. DROP … IF EXISTS then has nothing to do.
func absence(kind ast.ObjectType, parts []string) sqlerr.Code {
	switch kind {
	case ast.ObjectType_OBJECT_FUNCTION, ast.ObjectType_OBJECT_PROCEDURE, ast.ObjectType_OBJECT_ROUTINE, ast.ObjectType_OBJECT_AGGREGATE:
		if builtin.Functions(parts[len(parts)-1]) == nil || len(parts) > 1 && parts[len(parts)-2] != "pg_catalog" {
			return sqlerr.UndefinedFunction
		}
	case ast.ObjectType_OBJECT_COLLATION:
		if _, err := bind.Collation(parts[len(parts)-1]); err != nil {
			return sqlerr.UndefinedObject
		}
	case ast.ObjectType_OBJECT_FOREIGN_TABLE, ast.ObjectType_OBJECT_FOREIGN_SERVER, ast.ObjectType_OBJECT_FDW, ast.ObjectType_OBJECT_EXTENSION,
		ast.ObjectType_OBJECT_TRIGGER, ast.ObjectType_OBJECT_EVENT_TRIGGER, ast.ObjectType_OBJECT_POLICY, ast.ObjectType_OBJECT_RULE,
		ast.ObjectType_OBJECT_STATISTIC_EXT, ast.ObjectType_OBJECT_PUBLICATION, ast.ObjectType_OBJECT_TSCONFIGURATION:
		return sqlerr.UndefinedObject
	}
	return ""
}

func (r *runner) relationTarget(kind ast.ObjectType, parts []string) (target, error) {
	name, err := r.catalog.DottedName(parts)
	if err != nil {
		return target{}, err
	}
	table, index, err := r.relation(name, objectNoun(kind))
	if err != nil {
		return target{}, err
	}
	if actual := kindOf(table, index); actual != kind {
		return target{}, wrongKind(name.Object, kind).WithHint("Use DROP %s to remove %s.", objectWord(actual), withArticle(actual))
	}
	d := r.newDropper()
	if index != nil && index.Constraint != catalog.NoConstraint {
		return target{}, errRequired(d.describeIndex(index), constraintPhrase(index.Name, d.describe(table)))
	}
	if s := table.Sequence; s != nil && s.OwnerTable != 0 {
		owner, err := r.catalog.TableByID(r.ctx, s.OwnerTable)
		if err != nil {
			return target{}, err
		}
		if c := owner.ColumnByID(s.OwnerColumn); c.IdentitySequence() == table.ID {
			return target{}, errRequired(d.describe(table), d.describeColumn(owner, c))
		}
	}
	return target{table, index}, nil
}

func errRequired(part, whole string) error {
	return sqlerr.New(sqlerr.DependentObjectsStillExist, "cannot drop %s because %s requires it", part, whole).
		WithHint("You can drop %s instead.", whole)
}

// userType finds an enum, a domain or a composite type. kind says whether the
// statement calls it a TYPE, which may be any of them, or a DOMAIN.
func (r *runner) userType(parts []string, kind ast.ObjectType) (catalog.Object, error) {
	name, err := r.catalog.DottedName(parts)
	if err != nil {
		return nil, err
	}
	t, err := r.catalog.Type(r.ctx, name)
	switch {
	case err != nil:
		return nil, err
	case kind == ast.ObjectType_OBJECT_DOMAIN && t.Base == nil:
		return nil, sqlerr.New(sqlerr.WrongObjectType, `"%s" is not a domain`, name)
	case types.ByOID(t.OID) != nil:
		return nil, sqlerr.New(sqlerr.InsufficientPrivilege, "permission denied: %s is a built-in type", t)
	}
	object, err := r.catalog.Object(r.ctx, catalog.ID(t.OID))
	if err != nil {
		return nil, err
	}
	if table, ok := object.(*catalog.Table); ok && table.Kind != catalog.KindComposite || typeID(object) != catalog.ID(t.OID) {
		whole := r.newDropper().describe(object)
		if r.statement.Tree.GetDropStmt() != nil {
			return nil, errRequired("type "+t.String(), whole)
		}
		return nil, sqlerr.New(sqlerr.WrongObjectType, "type %s is part of %s", t, whole)
	}
	return object, r.checkOwned(object)
}
