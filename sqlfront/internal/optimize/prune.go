package optimize

import (
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/plan"
)

// dropUnusedProjections removes computed columns that nothing reads, so that
// the joins beneath them can be ordered together with those above.
func dropUnusedProjections(statement *plan.Statement) { prune(statement, false) }

// dropUnusedColumns also tells the scans and the extensions what is read.
func dropUnusedColumns(statement *plan.Statement) { prune(statement, true) }

func prune(statement *plan.Statement, final bool) {
	p := pruner{final: final, used: plan.SetOf(statement.Output...)}
	p.node(&statement.Root)
}

// pruner visits every reader of a column before the node that produces it, so
// that one set of used columns serves the whole statement.
type pruner struct {
	final bool
	used  plan.ColumnSet
}

func (p *pruner) node(slot *plan.Node) {
	if project, ok := (*slot).(*plan.Project); ok {
		p.project(slot, project)
		return
	}
	n := *slot
	if join, ok := n.(*plan.Join); ok && p.isIdle(join) {
		*slot = join.Left
		p.node(slot)
		return
	}
	p.narrow(n)
	for _, e := range n.Expressions() {
		p.expr(*e)
	}
	for _, input := range slices.Backward(n.Inputs()) {
		p.node(input)
	}
}

// isIdle reports whether a join yields each left row once, and adds no column that is used.
func (p *pruner) isIdle(n *plan.Join) bool {
	return n.Kind == plan.LeftJoin && plan.LookupScan(n.Right) != nil && !slices.ContainsFunc(n.Right.Output(), p.used.Has) &&
		!plan.IsVolatile(&plan.Filter{Input: n.Right, Condition: n.On})
}

func (p *pruner) expr(e plan.Expr) {
	plan.Inspect(e, func(e plan.Expr) bool {
		switch e := e.(type) {
		case *plan.Column:
			p.used.Add(e)
		case *plan.Subquery:
			p.expr(e.Value)
			p.node(&e.Input)
			return false
		}
		return true
	})
}

func (p *pruner) project(slot *plan.Node, n *plan.Project) {
	// A mention of an outer column, even an unused one, has volatile items evaluated again for each outer row.
	var outer plan.ColumnSet
	if slices.ContainsFunc(n.Items, func(item plan.Projection) bool { return isVolatile(item.Expr) }) {
		outer = plan.OuterColumns(n)
	}
	var kept []plan.Projection
	for _, item := range slices.Backward(n.Items) {
		if p.used.Has(item.Column) || isVolatile(item.Expr) || !outer.Empty() && plan.ColumnsOf(item.Expr).Intersects(outer) {
			p.expr(item.Expr)
			kept = append(kept, item)
		}
	}
	slices.Reverse(kept)
	n.Items = kept
	p.node(&n.Input)
	if len(kept) == 0 {
		*slot = n.Input
	}
}

// narrow drops n's work for the columns that are not used.
func (p *pruner) narrow(n plan.Node) {
	switch n := n.(type) {
	case *plan.Aggregate:
		n.Carried, _ = partition(n.Carried, func(item plan.Projection) bool { return p.used.Has(item.Column) })
		n.Calls, _ = partition(n.Calls, func(call plan.AggregateCall) bool {
			return p.used.Has(call.Column) || slices.ContainsFunc(call.Args, isVolatile)
		})
	case *plan.Window:
		n.Calls, _ = partition(n.Calls, func(call plan.WindowCall) bool { return p.used.Has(call.Column) })
	case *plan.SetOperation:
		if n.Kind == plan.Union && n.All {
			p.narrowUnion(n)
		}
	case *plan.Scan:
		if p.final {
			n.Columns, n.Key = mapAll(n.Columns, p.ifUsed), p.ifUsed(n.Key)
		}
	case *plan.VirtualScan:
		if p.final {
			n.Columns = mapAll(n.Columns, p.ifUsed)
		}
	case plan.Extension:
		if p.final {
			p.used.Add(n.Require(p.used.Intersection(plan.SetOf(n.Output()...)))...)
			return
		}
		for _, input := range n.Inputs() {
			p.used.Add((*input).Output()...)
		}
	}
}

func (p *pruner) narrowUnion(n *plan.SetOperation) {
	var columns []*plan.Column
	var left, right []plan.Expr
	for i, column := range n.Columns {
		if p.used.Has(column) || isVolatile(n.Left.Values[i]) || isVolatile(n.Right.Values[i]) {
			columns, left, right = append(columns, column), append(left, n.Left.Values[i]), append(right, n.Right.Values[i])
		}
	}
	n.Columns, n.Left.Values, n.Right.Values = columns, left, right
}

func (p *pruner) ifUsed(column *plan.Column) *plan.Column {
	if p.used.Has(column) {
		return column
	}
	return nil
}
