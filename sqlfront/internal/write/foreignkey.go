package write

import (
	"slices"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/table"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// link is a foreign key with both of its tables. Lists of values follow the order of its Columns.
type link struct {
	*catalog.ForeignKey
	child, parent           *catalog.Table
	childTypes, parentTypes []*types.Type
	// index is the parent's, and positions says where in its key each value goes.
	index     table.Index
	positions []int
}

// link returns nil for a foreign key that has been dropped.
func (e *enforcer) link(childID, id catalog.ID) (*link, error) {
	if l, known := e.links[id]; known {
		return l, nil
	}
	child, err := e.table(childID)
	if child == nil || child.ForeignKeyByID(id) == nil {
		return nil, err
	}
	l := &link{ForeignKey: child.ForeignKeyByID(id), child: child}
	if l.parent, err = e.table(l.Parent); l.parent == nil {
		return nil, err
	}
	l.index = table.NewIndex(l.parent, l.parent.IndexByID(l.ParentIndex), nil)
	for i, column := range l.ParentColumns {
		l.positions = append(l.positions, slices.Index(l.index.KeyColumns(), column))
		l.parentTypes = append(l.parentTypes, l.parent.ColumnByID(column).Type)
		l.childTypes = append(l.childTypes, child.ColumnByID(l.Columns[i]).Type)
	}
	e.links[id] = l
	return l, nil
}

func (l *link) typesOf(t task) []*types.Type {
	if t.kind == checkChild {
		return l.childTypes
	}
	return l.parentTypes
}

// parentKey returns the key that a check's parent must have in its index.
func (l *link) parentKey(t task) (kv.Key, error) {
	source := l.parent
	if t.kind == checkChild {
		source = l.child
	}
	if err := t.checkStorage(source); err != nil {
		return nil, err
	}
	ordered := make([]types.Datum, len(t.values))
	for i, value := range t.values {
		if from, to := l.typesOf(t)[i], l.parentTypes[i]; !from.Is(to) {
			// Integers of any size have one encoding, and need not fit the parent's type.
			cast, _ := builtin.FindCast(from, to)
			if cast.Convert != nil && (from.Family != to.Family || value.Kind() != types.KindInt) {
				var err error
				if value, err = cast.Convert(&builtin.Context{}, value); err != nil {
					return nil, err
				}
			}
		}
		ordered[l.positions[i]] = value
	}
	return l.index.AppendValues(nil, ordered), nil
}

// fromIndexOrder reorders the values of a key of the parent's index.
func (l *link) fromIndexOrder(values []types.Datum) []types.Datum {
	ordered := make([]types.Datum, len(values))
	for i, position := range l.positions {
		ordered[i] = values[position]
	}
	return ordered
}

// prefetchParents reads the parents that a batch of checks needs, with a request for each index.
func (e *enforcer) prefetchParents(checks []task) error {
	if len(checks) == 1 {
		return nil
	}
	keys := map[kv.SchemaID][]kv.Key{}
	for _, t := range checks {
		if t.kind != checkChild {
			continue
		}
		l, err := e.link(t.table, t.object)
		if l == nil {
			return err
		}
		key, err := l.parentKey(t)
		if err != nil {
			return err
		}
		keys[l.index.Schema] = append(keys[l.index.Schema], key)
	}
	for schema, keys := range keys {
		if _, err := e.txn.GetMany(e.ctx, schema, keys, acyclic.ReadOptions{Fields: kv.Existence}); err != nil {
			return err
		}
	}
	return nil
}

// checkReference fails if some child has the task's values and no parent does.
func (e *enforcer) checkReference(t task) error {
	l, err := e.link(t.table, t.object)
	if l == nil {
		return err
	}
	key, err := l.parentKey(t)
	if err != nil {
		return err
	}
	parent, err := e.txn.Get(e.ctx, l.index.Schema, key, acyclic.ReadOptions{Fields: kv.Existence})
	if err != nil || parent.Exists() {
		return err
	}
	return e.refuseChildren(l, t)
}

// refuseChildren fails if some child has the task's values.
func (e *enforcer) refuseChildren(l *link, t task) error {
	child, err := e.sqlName(l.child)
	if err != nil {
		return err
	}
	found, err := e.session.RunInternal(e.ctx, "SELECT FROM "+child+l.where()+" LIMIT 1", l.typesOf(t), t.values)
	if err != nil || !found {
		return err
	}
	var failure *sqlerr.Error
	if t.kind == checkChild {
		key := formatKey(nil, l.child.ColumnNames(l.Columns), l.childTypes, t.values)
		failure = childViolation(l.child, l.ForeignKey).
			WithDetail("Key %s is not present in table %s.", key, quoted(l.parent.Name))
	} else {
		key := formatKey(nil, l.parent.ColumnNames(l.ParentColumns), l.parentTypes, t.values)
		failure = parentViolation(l.parent, l.child, l.ForeignKey).
			WithDetail("Key %s is still referenced from table %s.", key, quoted(l.child.Name))
	}
	return withNamespace(e.ctx, e.session, l.child, failure)
}
