package optimize

import (
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/plan"
)

// inlineCTEs puts the query of a CTE in the place of its only reader, where
// filters can reach it, and drops the CTEs that nothing reads.
func inlineCTEs(statement *plan.Statement) {
	transform(&statement.Root, func(n plan.Node) plan.Node {
		with, ok := n.(*plan.With)
		if !ok {
			return n
		}
		for i, cte := range slices.Backward(slices.Clone(with.CTEs)) {
			if inlineCTE(with, cte) {
				with.CTEs = slices.Delete(with.CTEs, i, i+1)
			}
		}
		if len(with.CTEs) == 0 {
			return with.Input
		}
		return with
	})
}

// inlineCTE reports whether the CTE is no longer needed.
func inlineCTE(with *plan.With, cte *plan.CTE) bool {
	var readers []*plan.CTEScan
	plan.Visitor{Node: func(n plan.Node) {
		if scan, ok := n.(*plan.CTEScan); ok && scan.CTE == cte {
			readers = append(readers, scan)
		}
	}}.WalkNode(with)
	if len(readers) == 0 {
		return !plan.Writes(cte.Input)
	}
	_, recursive := cte.Input.(*plan.RecursiveUnion)
	if len(readers) > 1 || cte.Materialized || recursive {
		return false
	}
	query := &plan.Project{Input: cte.Input}
	for i, column := range readers[0].Columns {
		query.Items = append(query.Items, plan.Projection{Column: column, Expr: cte.Values[i]})
	}
	if plan.IsVolatile(query) {
		return false
	}
	var root plan.Node = with
	transform(&root, func(n plan.Node) plan.Node {
		if n == plan.Node(readers[0]) {
			return query
		}
		return n
	})
	return true
}

// resolveAliases makes expressions read a column itself and not a projection
// that only renames it, so that views and subqueries in FROM leave no trace.
func resolveAliases(statement *plan.Statement) {
	sources := map[*plan.Column]*plan.Column{}
	transform(&statement.Root, func(n plan.Node) plan.Node {
		if project, ok := n.(*plan.Project); ok {
			recordAliases(project, sources)
		}
		return n
	})
	if len(sources) == 0 {
		return
	}
	statement.Output = slices.Clone(statement.Output)
	for i, column := range statement.Output {
		if source := sources[column]; source != nil {
			statement.Output[i] = source
		}
	}
	plan.RewriteTree(statement.Root, func(e plan.Expr) plan.Expr {
		if column, ok := e.(*plan.Column); ok && sources[column] != nil {
			return sources[column]
		}
		return e
	})
}

func recordAliases(project *plan.Project, sources map[*plan.Column]*plan.Column) {
	// An outer query's column is no alias: an outer join must be able to make the copy NULL.
	below := plan.SetOf(project.Input.Output()...)
	for _, item := range project.Items {
		source, ok := item.Expr.(*plan.Column)
		if !ok || !below.Has(source) || !source.Type.Identical(item.Column.Type) {
			continue
		}
		if original := sources[source]; original != nil {
			source = original
		}
		sources[item.Column] = source
	}
}
