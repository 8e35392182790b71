package write

import (
	"context"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/exec"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/table"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Session is what writes need of builtin.Context.Session.
type Session interface {
	Resolver() *catalog.Resolver
	Pending() *Pending
	// RunInternal runs SQL within the current statement, seeing all writes so
	// far, and reports whether it returned a row. It leaves Pending alone.
	RunInternal(ctx context.Context, sql string, paramTypes []*types.Type, args []types.Datum) (anyRow bool, err error)
}

// Compile is the exec.Extender for this package's nodes.
func Compile(c *exec.Compiler, node plan.Extension) (exec.Operator, error) {
	switch n := node.(type) {
	case *plan.Insert:
		return newInsert(c, n), nil
	case *plan.Update:
		return newUpdate(c, n), nil
	case *plan.Delete:
		return newDelete(c, n), nil
	case *plan.Lock:
		return newLock(c, n), nil
	case *plan.Feed:
		return newFeed(c, n), nil
	case *backfillNode:
		return newBackfill(c, n), nil
	}
	return nil, sqlerr.New(sqlerr.InternalError, "no operator for plan node %T", node)
}

// Count returns the number of rows that a finished statement wrote.
func Count(rows *exec.Rows) int64 {
	if root, ok := rows.Root().(interface{ count() int64 }); ok {
		return root.count()
	}
	return 0
}

func sessionOf(run *exec.Run) Session { return run.Functions.Session.(Session) }

// latest reads all the transaction's writes, the current statement's included.
func latest(run *exec.Run) table.Source {
	return table.Source{Txn: run.Txn, LockTimeout: run.LockTimeout}
}

func compileAll(c *exec.Compiler, exprs []plan.Expr) []exec.Expr {
	compiled := make([]exec.Expr, len(exprs))
	for i, e := range exprs {
		compiled[i] = c.Expr(e)
	}
	return compiled
}

func evalAll(exprs []exec.Expr, values []types.Datum) (err error) {
	for i := range exprs {
		if values[i], err = exprs[i].Eval(); err != nil {
			return err
		}
	}
	return nil
}
