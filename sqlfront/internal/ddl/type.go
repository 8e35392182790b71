package ddl

import (
	"slices"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func (r *runner) newType(parts []*ast.Node) (*catalog.Type, error) {
	name, err := r.catalog.DottedName(syntax.Names(parts))
	if err != nil {
		return nil, err
	}
	namespace, err := r.catalog.CreationNamespace(r.ctx, name.Namespace, false)
	if err != nil {
		return nil, err
	}
	return &catalog.Type{Header: r.header(namespace.ID, name.Object), ArrayID: r.newID()}, nil
}

func (r *runner) createEnum(s *ast.CreateEnumStmt) error {
	enum, err := r.newType(s.TypeName)
	if err != nil {
		return err
	}
	for i, name := range syntax.Names(s.Vals) {
		if err := checkLabel(enum, name); err != nil {
			return err
		}
		enum.Labels = append(enum.Labels, catalog.Label{ID: r.newID(), Name: name, Order: float64(i + 1)})
	}
	return r.put(enum)
}

func labelPosition(enum *catalog.Type, name string) int {
	return slices.IndexFunc(enum.Labels, func(label catalog.Label) bool { return label.Name == name })
}

func checkLabel(enum *catalog.Type, name string) error {
	switch {
	case len(name) > catalog.MaxNameLength:
		return sqlerr.New(sqlerr.InvalidName, `invalid enum label "%s"`, name).WithDetail("Labels must be %d bytes or less.", catalog.MaxNameLength)
	case labelPosition(enum, name) >= 0:
		return sqlerr.New(sqlerr.DuplicateObject, `enum label "%s" already exists`, name)
	}
	return nil
}

func unknownLabel(name string) error {
	return sqlerr.New(sqlerr.InvalidParameterValue, `"%s" is not an existing enum label`, name)
}

func (r *runner) alterEnum(s *ast.AlterEnumStmt) error {
	object, err := r.userType(syntax.Names(s.TypeName), ast.ObjectType_OBJECT_TYPE)
	if err != nil {
		return err
	}
	enum, ok := object.(*catalog.Type)
	if !ok || enum.Domain != nil {
		return sqlerr.New(sqlerr.WrongObjectType, "%s is not an enum", object.Head().Name)
	}
	if s.OldVal != "" {
		return r.renameLabel(enum, s.OldVal, s.NewVal)
	}
	if err := checkLabel(enum, s.NewVal); err != nil {
		return r.skipping(s.SkipIfNewValExists, err)
	}
	if err := change(r, enum.ID, func(enum *catalog.Type) error { return r.addLabel(enum, s) }); err != nil {
		return err
	}
	return r.touchUsers(enum.ID)
}

func (r *runner) addLabel(enum *catalog.Type, s *ast.AlterEnumStmt) error {
	labels, position := enum.Labels, len(enum.Labels)
	if s.NewValNeighbor != "" {
		if position = labelPosition(enum, s.NewValNeighbor); position < 0 {
			return unknownLabel(s.NewValNeighbor)
		}
		if s.NewValIsAfter {
			position++
		}
	}
	order := 1.0
	switch {
	case len(labels) == 0:
	case position == 0:
		order = labels[0].Order - 1
	case position == len(labels):
		order = labels[position-1].Order + 1
	default:
		before, after := labels[position-1], labels[position]
		if order = (before.Order + after.Order) / 2; order == before.Order || order == after.Order {
			return sqlerr.New(sqlerr.ProgramLimitExceeded, `there is no room for another label between "%s" and "%s"`, before.Name, after.Name)
		}
	}
	enum.Labels = slices.Insert(labels, position, catalog.Label{ID: r.newID(), Name: s.NewVal, Order: order})
	return nil
}

func (r *runner) renameLabel(enum *catalog.Type, from, to string) error {
	return r.renaming([]catalog.Object{enum}, func() error {
		return change(r, enum.ID, func(enum *catalog.Type) error {
			position := labelPosition(enum, from)
			if position < 0 {
				return unknownLabel(from)
			}
			err := checkLabel(enum, to)
			enum.Labels[position].Name = to
			return err
		})
	})
}
