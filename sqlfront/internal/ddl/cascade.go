package ddl

import (
	"fmt"
	"slices"
	"strings"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// maxReported bounds the dependents that one message lists.
const maxReported = 100

// dropper drops things with all that depends on them. It always cascades, and
// notes each casualty that only CASCADE allows. Under RESTRICT the notes become
// the error, and the statement's rollback brings everything back.
type dropper struct {
	*runner
	// named holds the objects that the statement drops anyway.
	named map[catalog.ID]bool
	// begun holds the objects that are on their way out, or gone.
	begun      map[catalog.ID]bool
	casualties []casualty
}

type casualty struct{ what, dependsOn string }

func (r *runner) newDropper() *dropper {
	return &dropper{runner: r, named: map[catalog.ID]bool{}, begun: map[catalog.ID]bool{}}
}

// note records a casualty that is, or is part of, the object with that id.
func (d *dropper) note(owner catalog.ID, what, dependsOn string) {
	if !d.named[owner] && !d.begun[owner] {
		d.casualties = append(d.casualties, casualty{what, dependsOn})
	}
}

// finish takes the outcome of the drops, and reports or refuses the casualties.
func (d *dropper) finish(err error, cascade bool, targets []string) error {
	if err != nil || len(d.casualties) == 0 {
		return err
	}
	var lines []string
	for _, c := range d.casualties[:min(len(d.casualties), maxReported)] {
		if cascade {
			lines = append(lines, "drop cascades to "+c.what)
		} else {
			lines = append(lines, c.what+" depends on "+c.dependsOn)
		}
	}
	if more := len(d.casualties) - len(lines); more > 0 {
		lines = append(lines, fmt.Sprintf("and %d other objects", more))
	}
	detail := strings.Join(lines, "\n")
	switch {
	case cascade && len(lines) == 1:
		d.notice(sqlerr.New(sqlerr.SuccessfulCompletion, "%s", detail))
	case cascade:
		d.notice(sqlerr.New(sqlerr.SuccessfulCompletion, "drop cascades to %d other objects", len(d.casualties)).WithDetail("%s", detail))
	default:
		failure := sqlerr.New(sqlerr.DependentObjectsStillExist, "cannot drop desired object(s) because other objects depend on them")
		if len(targets) == 1 {
			failure.Message = "cannot drop " + targets[0] + " because other objects depend on it"
		}
		return failure.WithDetail("%s", detail).WithHint("Use DROP ... CASCADE to drop the dependent objects too.")
	}
	return nil
}

// describe words an object as in "table public.t".
func (d *dropper) describe(object catalog.Object) string {
	if namespace, ok := object.(*catalog.Namespace); ok {
		return "schema " + syntax.QuoteIdentifier(namespace.Name)
	}
	return catalog.Noun(object) + " " + d.displayName(object.Head().ID, object.Head().Name)
}

// displayName qualifies a name where it can. A failure to will come up again in the drop.
func (d *dropper) displayName(id catalog.ID, bare string) string {
	if name, err := d.catalog.NameOf(d.ctx, id, false); err == nil && name.Object != "" {
		return name.SQL()
	}
	return syntax.QuoteIdentifier(bare)
}

func (d *dropper) describeIndex(index *catalog.Index) string {
	return "index " + d.displayName(index.ID, index.Name)
}

func (d *dropper) describeColumn(table *catalog.Table, c *catalog.Column) string {
	return "column " + c.Name + " of " + d.describe(table)
}

func constraintPhrase(name, table string) string { return "constraint " + name + " on " + table }

// dropObject drops a namespace, a relation or a type.
func (d *dropper) dropObject(id catalog.ID) error {
	if d.begun[id] {
		return nil
	}
	d.begun[id] = true
	object, err := d.catalog.Edit(d.ctx, id)
	if object == nil || err != nil {
		return err
	}
	switch o := object.(type) {
	case *catalog.Namespace:
		err = d.dropContents(o)
	case *catalog.Table:
		err = d.detach(o)
	}
	if err != nil {
		return err
	}
	if err := d.dropDependents(object); err != nil {
		return err
	}
	return d.catalog.Delete(d.ctx, object)
}

func (d *dropper) dropContents(namespace *catalog.Namespace) error {
	contents, err := d.catalog.Contents(d.ctx, namespace)
	if err != nil {
		return err
	}
	for _, object := range contents {
		id := object.Head().ID
		if !isOwnedSequence(object) {
			d.note(id, d.describe(object), d.describe(namespace))
		}
		d.named[id] = true
	}
	return each(contents, func(object catalog.Object) error { return d.dropObject(object.Head().ID) })
}

// alter changes an object, unless it is on its way out.
func alter[T catalog.Object](d *dropper, id catalog.ID, apply func(T)) error {
	if d.begun[id] {
		return nil
	}
	return change(d.runner, id, func(object T) error {
		apply(object)
		return nil
	})
}

// detach cuts the links that the descriptors keep on both sides.
func (d *dropper) detach(table *catalog.Table) error {
	if s := table.Sequence; s != nil && s.OwnerTable != 0 {
		return alter(d, s.OwnerTable, func(owner *catalog.Table) {
			c := owner.ColumnByID(s.OwnerColumn)
			c.Sequences = remove(c.Sequences, table.ID)
		})
	}
	if err := d.dropReferences(table, d.describe(table), func(*catalog.ForeignKey) bool { return true }); err != nil {
		return err
	}
	if err := each(table.ForeignKeys, func(key *catalog.ForeignKey) error { return d.dropForeignKey(table.ID, key) }); err != nil {
		return err
	}
	return each(table.Columns, func(c *catalog.Column) error { return each(c.Sequences, d.dropObject) })
}

// dropReferences drops some of the foreign keys that point at a table.
func (d *dropper) dropReferences(parent *catalog.Table, cause string, affected func(*catalog.ForeignKey) bool) error {
	return each(parent.ReferencedBy, func(reference catalog.Reference) error {
		if d.begun[reference.Child] {
			return nil
		}
		child, err := d.catalog.TableByID(d.ctx, reference.Child)
		if err != nil {
			return err
		}
		key := child.ForeignKeyByID(reference.ForeignKey)
		if key == nil || !affected(key) {
			return nil
		}
		d.note(child.ID, constraintPhrase(key.Name, d.describe(child)), cause)
		return d.dropForeignKey(child.ID, key)
	})
}

func (d *dropper) dropForeignKey(child catalog.ID, key *catalog.ForeignKey) error {
	err := alter(d, child, func(table *catalog.Table) {
		table.ForeignKeys = remove(table.ForeignKeys, table.ForeignKeyByID(key.ID))
	})
	if err != nil {
		return err
	}
	return alter(d, key.Parent, func(parent *catalog.Table) {
		parent.ReferencedBy = remove(parent.ReferencedBy, catalog.Reference{Child: child, ForeignKey: key.ID})
	})
}

// dropDependents drops whatever names an object in its types or its SQL.
func (d *dropper) dropDependents(object catalog.Object) error {
	ids := identities(object)
	dependents, err := d.dependents(ids)
	if err != nil || len(dependents) == 0 {
		return err
	}
	cause := d.describe(object)
	return each(dependents, func(dependent catalog.Object) error {
		id := dependent.Head().ID
		if d.begun[id] || d.named[id] {
			return d.dropObject(id)
		}
		switch dependent := dependent.(type) {
		case *catalog.Table:
			if dependent.View == nil || !viewUses(dependent, ids) && !hasColumnOf(dependent, ids) {
				return d.dropPartsUsing(id, ids, cause)
			}
		case *catalog.Type:
			if domain := dependent.Domain; !slices.Contains(ids, catalog.UserTypeID(domain.Base)) && !uses(domain.Default, ids) {
				return d.dropChecksUsing(dependent, ids, cause)
			}
		}
		d.note(id, d.describe(dependent), cause)
		return d.dropObject(id)
	})
}

func uses(e *catalog.Expression, ids []catalog.ID) bool {
	return e != nil && slices.ContainsFunc(e.Uses, func(id catalog.ID) bool { return slices.Contains(ids, id) })
}

func viewUses(view *catalog.Table, ids []catalog.ID) bool {
	return slices.ContainsFunc(view.View.Uses, func(use catalog.Use) bool { return slices.Contains(ids, use.Object) })
}

func hasColumnOf(table *catalog.Table, types []catalog.ID) bool {
	return slices.ContainsFunc(table.Columns, func(c *catalog.Column) bool { return slices.Contains(types, catalog.UserTypeID(c.Type)) })
}
