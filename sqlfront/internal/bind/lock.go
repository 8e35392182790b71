package bind

import (
	"slices"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/bind/query"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// lockRequest is a clause such as FOR UPDATE.
type lockRequest struct {
	query.Locking
	plan.Claim
	// names lists the relations after OF; none means all.
	names     []*ast.RangeVar
	inherited bool
}

var lockStrengths = map[ast.LockClauseStrength]string{
	ast.LockClauseStrength_LCS_FORKEYSHARE:    "FOR KEY SHARE",
	ast.LockClauseStrength_LCS_FORSHARE:       "FOR SHARE",
	ast.LockClauseStrength_LCS_FORNOKEYUPDATE: "FOR NO KEY UPDATE",
	ast.LockClauseStrength_LCS_FORUPDATE:      "FOR UPDATE",
}

func (b *binder) lockRequests(clauses []*ast.Node, inherited *lockRequest) (requests []lockRequest) {
	if inherited != nil {
		requests = append(requests, *inherited)
	}
	for _, node := range clauses {
		n := node.GetLockingClause()
		request := lockRequest{Locking: query.Locking{Strength: lockStrengths[n.Strength]}}
		request.Shared = n.Strength <= ast.LockClauseStrength_LCS_FORSHARE
		switch n.WaitPolicy {
		case ast.LockWaitPolicy_LockWaitError:
			request.NoWait, request.Wait = true, "NOWAIT"
		case ast.LockWaitPolicy_LockWaitSkip:
			request.SkipLocked, request.Wait = true, "SKIP LOCKED"
		}
		for _, item := range n.LockedRels {
			name := item.GetRangeVar()
			if name.Schemaname != "" {
				b.fail(name.Location, sqlerr.SyntaxError, "%s must specify unqualified relation names", request.Strength)
			}
			request.names = append(request.names, name)
		}
		requests = append(requests, request)
	}
	return requests
}

// lockOn combines the clauses that cover a relation, or gives nil if none does.
func (s *scope) lockOn(name string) (combined *lockRequest) {
	for _, request := range s.locks {
		if request.names != nil && !slices.ContainsFunc(request.names, func(v *ast.RangeVar) bool { return v.Relname == name }) {
			continue
		}
		if combined == nil {
			combined = &lockRequest{Locking: request.Locking, Claim: request.Claim, inherited: true}
		}
		combined.Shared = combined.Shared && request.Shared
		combined.NoWait = combined.NoWait || request.NoWait
		combined.SkipLocked = (combined.SkipLocked || request.SkipLocked) && !combined.NoWait
	}
	return combined
}

// lock reserves the rows that the current level's locking clauses cover.
func (b *binder) lock(input plan.Node) plan.Node {
	s := b.scope
	if s.locks == nil {
		return input
	}
	b.checkLockable(s.locks[0].Strength)
	for _, request := range s.locks {
		for _, name := range request.names {
			request.Of = append(request.Of, b.lockedRelation(request.Strength, name))
		}
		if !request.inherited {
			s.query.Locking = append(s.query.Locking, request.Locking)
		}
	}
	var tables []plan.LockedTable
	for _, e := range s.entries {
		request := s.lockOn(e.Name)
		if request == nil || e.scan == nil {
			continue
		}
		if e.nullable && !b.mysql {
			b.fail(nowhere, sqlerr.FeatureNotSupported, "%s cannot be applied to the nullable side of an outer join", request.Strength)
		}
		b.require(e.Table, catalog.Update)
		tables = append(tables, plan.LockedTable{Table: e.Table, Key: b.keyOf(e.scan), Columns: slices.Clone(e.scan.Columns), Claim: request.Claim})
	}
	if tables == nil {
		return input
	}
	return &plan.Lock{Input: input, Tables: tables}
}

func (b *binder) keyOf(scan *plan.Scan) *plan.Column {
	if scan.Key == nil {
		scan.Key = b.newLocal("key", types.Bytea)
	}
	return scan.Key
}

// checkLockable refuses a query whose rows are not those of its tables.
func (b *binder) checkLockable(strength string) {
	s, obstacle := b.scope, ""
	switch q := s.query; {
	case q.Set != nil:
		obstacle = "UNION/INTERSECT/EXCEPT"
	case q.Distinct || q.DistinctOn != nil:
		obstacle = "DISTINCT clause"
	case q.GroupBy != nil:
		obstacle = "GROUP BY clause"
	case q.Having != nil:
		obstacle = "HAVING clause"
	case s.aggregates != nil:
		obstacle = "aggregate functions"
	case s.windows != nil:
		obstacle = "window functions"
	case s.sets != nil:
		obstacle = "set-returning functions in the target list"
	default:
		return
	}
	b.fail(nowhere, sqlerr.FeatureNotSupported, "%s is not allowed with %s", strength, obstacle)
}

func (b *binder) lockedRelation(strength string, name *ast.RangeVar) *query.Relation {
	i := slices.IndexFunc(b.scope.entries, func(e *entry) bool { return e.Name == name.Relname })
	if i < 0 {
		b.fail(name.Location, sqlerr.UndefinedTable, `relation "%s" in %s clause not found in FROM clause`, name.Relname, strength)
	}
	relation := b.scope.entries[i].Relation
	switch {
	case relation.CTE != nil:
		b.fail(name.Location, sqlerr.FeatureNotSupported, "%s cannot be applied to a WITH query", strength)
	case relation.Functions != nil:
		b.fail(name.Location, sqlerr.FeatureNotSupported, "%s cannot be applied to a function", strength)
	case relation.Join != nil:
		b.fail(name.Location, sqlerr.FeatureNotSupported, "%s cannot be applied to a join", strength)
	}
	return relation
}
