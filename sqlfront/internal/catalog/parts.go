package catalog

import (
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// Constraint is a constraint of any sort. Exactly one of its pointers is set.
type Constraint struct {
	ID         ID
	Name       string
	Index      *Index
	Check      *Check
	ForeignKey *ForeignKey
}

// Deferral says when the constraint is checked.
func (c Constraint) Deferral() Deferral {
	switch {
	case c.Index != nil:
		return c.Index.Deferral
	case c.ForeignKey != nil:
		return c.ForeignKey.Deferral
	}
	return Deferral{}
}

// Comment returns the place of the constraint's comment.
func (c Constraint) Comment() *string {
	switch {
	case c.Index != nil:
		return &c.Index.ConstraintComment
	case c.ForeignKey != nil:
		return &c.ForeignKey.Comment
	}
	return &c.Check.Comment
}

// Constraints lists the constraints of a table or a domain.
func Constraints(object Object) []Constraint {
	var all []Constraint
	for _, check := range checksOf(object) {
		all = append(all, Constraint{ID: check.ID, Name: check.Name, Check: check})
	}
	if table, ok := object.(*Table); ok {
		for _, index := range table.Indexes {
			if index.Constraint != NoConstraint {
				all = append(all, Constraint{ID: index.ConstraintID, Name: index.Name, Index: index})
			}
		}
		for _, key := range table.ForeignKeys {
			all = append(all, Constraint{ID: key.ID, Name: key.Name, ForeignKey: key})
		}
	}
	return all
}

// FindConstraint returns the constraint of that name on a table or a domain.
func FindConstraint(object Object, name string) (Constraint, bool) {
	for _, constraint := range Constraints(object) {
		if constraint.Name == name {
			return constraint, true
		}
	}
	return Constraint{}, false
}

func checksOf(object Object) []*Check {
	switch o := object.(type) {
	case *Table:
		return o.Checks
	case *Type:
		if o.Domain != nil {
			return o.Domain.Checks
		}
	}
	return nil
}

// Expressions lists the stored expressions of a table or a domain.
func Expressions(object Object) []*Expression {
	var all []*Expression
	for _, check := range checksOf(object) {
		all = append(all, &check.Expression)
	}
	switch o := object.(type) {
	case *Type:
		if o.Domain != nil {
			all = append(all, o.Domain.Default)
		}
	case *Table:
		for _, column := range o.Columns {
			all = append(all, column.Default, column.Generated, column.OnUpdate)
		}
		for _, index := range o.Indexes {
			all = append(all, index.Expressions()...)
		}
	}
	return slices.DeleteFunc(all, func(e *Expression) bool { return e == nil })
}

// Expressions lists the index's key expressions and its predicate.
func (x *Index) Expressions() []*Expression {
	var all []*Expression
	for _, key := range x.Keys {
		if key.Expression != nil {
			all = append(all, key.Expression)
		}
	}
	if x.Predicate != nil {
		all = append(all, x.Predicate)
	}
	return all
}

// UserTypeID returns the id of the user's type that t is, or is an array of.
// It returns 0 for a built-in type.
func UserTypeID(t *types.Type) ID {
	if t.Base == nil && t.Element != nil {
		t = t.Element
	}
	if ID(t.OID) < FirstUserID {
		return 0
	}
	return ID(t.OID)
}
