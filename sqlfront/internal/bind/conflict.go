package bind

import (
	"slices"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// onConflict binds ON CONFLICT. written names the target's row.
func (b *binder) onConflict(n *ast.OnConflictClause, target *plan.Target, written *entry, alias *ast.Alias) *plan.OnConflict {
	conflict := &plan.OnConflict{}
	updates := n.Action == ast.OnConflictAction_ONCONFLICT_UPDATE
	switch {
	case n.Infer != nil:
		b.seeing(fullyVisible(written), func() { conflict.Arbiters = b.arbiters(n.Infer, target) })
	case updates && !b.mysql:
		b.raise(n.Location, sqlerr.New(sqlerr.SyntaxError, "ON CONFLICT DO UPDATE requires inference specification or constraint name").
			WithHint("For example, ON CONFLICT (column_name)."))
	}
	if !updates {
		return conflict
	}
	old, existing := b.detachedRow(target.Table, alias)
	existing.written = true
	b.require(target.Table, catalog.Update)
	var proposed *entry
	conflict.Action = plan.DoUpdate
	conflict.Excluded, proposed = b.detachedRow(target.Table, &ast.Alias{Aliasname: "excluded"})
	visible := append(fullyVisible(existing), visibleEntry{entry: proposed, byName: true, byColumn: !b.mysql})
	b.seeing(visible, func() {
		conflict.Assignments = b.assignments(existing, old, n.TargetList)
		conflict.Where = b.conditionIn(inWhere, "WHERE", n.WhereClause)
	})
	return conflict
}

// arbiters finds the unique indexes that a conflict target describes.
func (b *binder) arbiters(n *ast.InferClause, target *plan.Target) (arbiters []*catalog.Index) {
	if n.Conname != "" {
		arbiters = append(arbiters, b.constraintIndex(target.Table, n.Conname))
	} else {
		keys := b.conflictKeys(n)
		given := plan.Conjuncts(b.conditionIn(inIndexPredicate, "WHERE", n.WhereClause))
		for _, index := range target.Table.Indexes {
			indexKeys, predicate := indexDefinition(target, index)
			if index.Unique && includes(keys, indexKeys) && includes(indexKeys, keys) && includes(given, plan.Conjuncts(predicate)) {
				arbiters = append(arbiters, index)
			}
		}
	}
	switch {
	case arbiters == nil:
		b.fail(nowhere, sqlerr.InvalidColumnReference, "there is no unique or exclusion constraint matching the ON CONFLICT specification")
	case slices.ContainsFunc(arbiters, func(index *catalog.Index) bool { return index.Deferrable }):
		b.fail(nowhere, sqlerr.ObjectNotInPrerequisiteState, "ON CONFLICT does not support deferrable unique constraints/exclusion constraints as arbiters")
	}
	return arbiters
}

func (b *binder) constraintIndex(table *catalog.Table, name string) *catalog.Index {
	if index := table.Index(name); index != nil && index.Constraint != catalog.NoConstraint {
		return index
	}
	if slices.ContainsFunc(table.Checks, func(check *catalog.Check) bool { return check.Name == name }) ||
		slices.ContainsFunc(table.ForeignKeys, func(key *catalog.ForeignKey) bool { return key.Name == name }) {
		b.fail(nowhere, sqlerr.WrongObjectType, "constraint in ON CONFLICT clause has no associated index")
	}
	b.fail(nowhere, sqlerr.UndefinedObject, `constraint "%s" for table "%s" does not exist`, name, table.Name)
	return nil
}

func (b *binder) conflictKeys(n *ast.InferClause) (keys []plan.Expr) {
	for _, node := range n.IndexElems {
		switch element := node.GetIndexElem(); {
		case element.Ordering > ast.SortByDir_SORTBY_DEFAULT:
			b.fail(n.Location, sqlerr.InvalidColumnReference, "ASC/DESC is not allowed in ON CONFLICT clause")
		case element.NullsOrdering > ast.SortByNulls_SORTBY_NULLS_DEFAULT:
			b.fail(n.Location, sqlerr.InvalidColumnReference, "NULLS FIRST/LAST is not allowed in ON CONFLICT clause")
		case element.Expr == nil:
			keys = append(keys, b.bareName(element.Name, n.Location))
		default:
			keys = append(keys, b.typed(b.exprIn(inIndexKey, element.Expr)))
		}
	}
	return keys
}

// indexDefinition returns an index's keys and predicate over the target's row.
func indexDefinition(target *plan.Target, index *catalog.Index) (keys []plan.Expr, predicate plan.Expr) {
	keys = make([]plan.Expr, len(index.Keys))
	for _, bound := range target.Indexes {
		if bound.Index == index {
			copy(keys, bound.Keys)
			predicate = bound.Predicate
		}
	}
	for i, key := range index.Keys {
		if key.Expression == nil {
			keys[i] = target.Row[target.Table.Ordinal(key.Column)]
		}
	}
	return keys, predicate
}

// includes reports whether each of some expressions is written like one of all.
func includes(all, some []plan.Expr) bool {
	return !slices.ContainsFunc(some, func(e plan.Expr) bool {
		return !slices.ContainsFunc(all, func(other plan.Expr) bool { return sameExpr(e, other) })
	})
}
