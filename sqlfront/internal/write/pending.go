package write

import (
	"context"
	"maps"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Pending is a transaction's queue of work on constraints that span rows. Its
// zero value is ready, and a copy taken between statements serves as a savepoint.
//
// A check names a key, and asks whether the tables uphold the constraint for it
// by then. Cascades join the queue in place of recursing, so no depth of them is too great.
type Pending struct {
	// statement is due at the end of the statement, and deferred at commit.
	statement, deferred []task

	// What SET CONSTRAINTS has said, of all constraints and of single ones.
	all   timing
	named map[catalog.ID]timing
}

type timing uint8

const (
	asDeclared timing = iota
	immediate
	atCommit
)

type taskKind uint8

const (
	// releaseKey runs the referential actions for a key that left an index.
	releaseKey taskKind = iota
	// checkChild and checkParent both look for a child without its parent. They
	// differ in which side is blamed, and so in whose types the values have.
	checkChild
	checkParent
	// checkUnique looks for two rows with one key in a deferrable index.
	checkUnique
)

type task struct {
	kind taskKind
	// object is the index or foreign key, of this table.
	table, object catalog.ID
	// storage is that of the table which the values come from. If it has been
	// replaced by the time of the check, their types may have changed too.
	storage catalog.ID
	// replacement is the key that took the place of values; nil after a delete.
	values, replacement []types.Datum
}

func (t *task) checkStorage(source *catalog.Table) error {
	if source.Primary().Storage == t.storage {
		return nil
	}
	return sqlerr.New(sqlerr.ObjectInUse, "cannot rewrite or truncate %s while it has deferred constraint checks", quoted(source.Name)).
		WithHint("Run SET CONSTRAINTS ALL IMMEDIATE first.")
}

func (p *Pending) add(t task) { p.statement = append(p.statement, t) }

// DropStatement forgets the work of a statement that failed or will run again.
func (p *Pending) DropStatement() { p.statement = nil }

// FinishStatement runs the statement's cascades, and then the checks that are not deferred.
func (p *Pending) FinishStatement(ctx context.Context, session Session) error {
	if len(p.statement) == 0 {
		return nil
	}
	defer p.DropStatement()
	e := newEnforcer(ctx, session)
	var checks []task
	for len(p.statement) > 0 {
		round := p.statement
		p.statement = nil
		for _, t := range round {
			if skipped, err := e.skips(t); err != nil {
				return err
			} else if skipped {
				continue
			}
			if t.kind != releaseKey {
				checks = append(checks, t)
			} else if err := e.release(t); err != nil {
				return err
			}
		}
	}
	later, err := p.checkDue(e, checks)
	p.deferred = append(p.deferred, later...)
	return err
}

// FinishTransaction runs the deferred checks.
func (p *Pending) FinishTransaction(ctx context.Context, session Session) error {
	if len(p.deferred) == 0 {
		return nil
	}
	return newEnforcer(ctx, session).check(p.deferred)
}

// checkDue runs those of the checks that are not deferred, and returns the others.
func (p *Pending) checkDue(e *enforcer, checks []task) (later []task, err error) {
	var due []task
	for _, t := range checks {
		owner, err := e.table(t.table)
		if err != nil {
			return nil, err
		}
		if p.defers(constraintIn(owner, t.object)) {
			later = append(later, t)
		} else {
			due = append(due, t)
		}
	}
	if err := e.check(due); err != nil {
		return nil, err
	}
	return later, nil
}

func (p *Pending) defers(id catalog.ID, deferral catalog.Deferral) bool {
	chosen := p.named[id]
	if chosen == asDeclared {
		chosen = p.all
	}
	return deferral.Deferrable && (chosen == atCommit || chosen == asDeclared && deferral.InitiallyDeferred)
}

// SetConstraints is SET CONSTRAINTS, where no names stand for ALL. It runs the
// checks that are thereby no longer deferred.
func (p *Pending) SetConstraints(ctx context.Context, session Session, names []catalog.Name, deferred bool) error {
	e, chosen := newEnforcer(ctx, session), immediate
	if deferred {
		chosen = atCommit
	}
	earlier := p.named
	if p.named = map[catalog.ID]timing{}; len(names) == 0 {
		p.all = chosen
	} else {
		maps.Copy(p.named, earlier)
	}
	for _, name := range names {
		ids, err := constraintsNamed(ctx, session.Resolver().Direct(), name)
		if err != nil {
			return err
		}
		for _, id := range ids {
			owner, err := e.table(id)
			if err != nil {
				return err
			}
			id, deferral := constraintIn(owner, id)
			if deferred && !deferral.Deferrable {
				return sqlerr.New(sqlerr.WrongObjectType, "constraint %s is not deferrable", quoted(name.Object))
			}
			p.named[id] = chosen
		}
	}
	later, err := p.checkDue(e, p.deferred)
	if err == nil {
		p.deferred = later
	}
	return err
}

// constraintsNamed finds the constraints of that name in the first namespace that has any.
func constraintsNamed(ctx context.Context, r *catalog.Resolver, name catalog.Name) ([]catalog.ID, error) {
	namespaces, err := r.SearchPath(ctx, true)
	if name.Namespace != "" {
		namespaces = []*catalog.Namespace{nil}
		namespaces[0], err = r.Namespace(ctx, name.Namespace)
	}
	if err != nil {
		return nil, err
	}
	for _, namespace := range namespaces {
		ids, err := r.ConstraintsNamed(ctx, namespace.ID, name.Object)
		if err != nil || len(ids) > 0 {
			return ids, err
		}
	}
	return nil, sqlerr.New(sqlerr.UndefinedObject, "constraint %s does not exist", quoted(name.Object))
}

// constraintIn returns the id by which tasks know a constraint, and its declared timing.
func constraintIn(owner *catalog.Table, id catalog.ID) (catalog.ID, catalog.Deferral) {
	if owner == nil {
		return id, catalog.Deferral{}
	}
	if key := owner.ForeignKeyByID(id); key != nil {
		return key.ID, key.Deferral
	}
	for _, index := range owner.Indexes {
		if index.ID == id || index.ConstraintID == id {
			return index.ID, index.Deferral
		}
	}
	return id, catalog.Deferral{}
}
