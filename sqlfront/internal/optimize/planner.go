package optimize

import (
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/plan"
)

// maxEffort bounds the nodes that are planned before the search stops trying
// alternatives for whole subtrees, which could take time exponential in their depth.
const maxEffort = 20_000

// goal is what a node's consumer would like.
type goal struct {
	// order, if not empty, is required without sorting.
	order []plan.SortKey

	// rows is how many the consumer expects to take, or 0 for all.
	rows float64
}

// planner finds the cheapest physical form of a logical tree. It makes new
// nodes, so that one tree can be planned under different conditions and goals.
type planner struct {
	effort   int
	outputs  map[plan.Node]plan.ColumnSet
	distinct map[plan.Expr]float64

	// settled holds the nodes that others point to or that cannot be copied. They
	// are planned once, in place.
	settled map[plan.Node]*path
	cteRows map[*plan.CTE]float64
}

// choosePaths plans each subquery, from the innermost, and then the statement.
func choosePaths(statement *plan.Statement) {
	p := &planner{
		outputs: map[plan.Node]plan.ColumnSet{}, distinct: map[plan.Expr]float64{},
		settled: map[plan.Node]*path{}, cteRows: map[*plan.CTE]float64{},
	}
	transform(&statement.Root, func(n plan.Node) plan.Node {
		if scan, ok := n.(*plan.Scan); ok {
			p.recordStatistics(scan)
		}
		eachSubquery(n, p.subquery)
		return n
	})
	statement.Root = p.plan(statement.Root, nil, goal{}).node
}

func (p *planner) subquery(subquery *plan.Subquery) {
	var g goal
	if subquery.Kind == plan.ExistsSubquery {
		g.rows = 1
	}
	subquery.Input = p.plan(subquery.Input, nil, g).node
}

func (p *planner) output(n plan.Node) plan.ColumnSet {
	set, ok := p.outputs[n]
	if !ok {
		set = plan.SetOf(n.Output()...)
		p.outputs[n] = set
	}
	return set
}

// plan returns the best path for the rows of n that satisfy the conditions, none
// of which is volatile. It returns nil if no path has the goal's order.
func (p *planner) plan(n plan.Node, conditions []condition, g goal) *path {
	p.effort++
	if len(conditions) == 0 {
		return p.node(n, nil, g)
	}
	columns := p.output(n)
	own, gates := partition(conditions, func(c condition) bool { return c.columns.Intersects(columns) })
	return gated(p.node(n, own, g), gates)
}

// gated returns input behind conditions that read none of its columns. It is nil if input is.
func gated(input *path, conditions []condition) *path {
	if input == nil || len(conditions) == 0 {
		return input
	}
	return input.under(&plan.Filter{Input: input.node, Condition: plan.Conjoin(exprsOf(conditions)), Gate: true}, 0)
}

func (p *planner) node(n plan.Node, conditions []condition, g goal) *path {
	switch n := n.(type) {
	case *plan.Scan:
		return p.scan(n, conditions, g)
	case *plan.Filter:
		volatile, stable := partition(conditionsOf(n.Condition), func(c condition) bool { return c.volatile })
		return p.filter(p.plan(n.Input, append(stable, conditions...), g), volatile)
	case *plan.Project:
		return p.project(n, conditions, g)
	case *plan.Join:
		return p.join(n, conditions, g)
	case *plan.Distinct:
		return p.distinctRows(n, conditions, g)
	case *plan.With:
		return p.with(n, conditions, g)
	}
	if len(g.order) > 0 {
		return nil
	}
	return p.unordered(n, conditions, g)
}

// unordered plans the nodes through which no order is sought.
func (p *planner) unordered(n plan.Node, conditions []condition, g goal) *path {
	switch n := n.(type) {
	case *plan.VirtualScan:
		return p.virtualScan(n, conditions)
	case *plan.Sort:
		return p.sort(n, conditions, g)
	case *plan.Limit:
		return p.filter(p.limit(n), conditions)
	case *plan.Aggregate:
		return p.aggregate(n, conditions)
	case *plan.Window:
		return p.window(n, conditions)
	case *plan.Expand:
		return p.expand(n, conditions)
	case *plan.SetOperation:
		return p.setOperation(n, conditions, g)
	}
	if p.settled[n] == nil {
		p.settled[n] = p.inPlace(n, g)
	}
	return p.filter(p.settled[n], conditions)
}

func (p *planner) inPlace(n plan.Node, g goal) *path {
	result := &path{node: n}
	if _, streams := n.(plan.Streaming); !streams {
		g = goal{}
	}
	for _, slot := range n.Inputs() {
		input := p.plan(*slot, nil, g)
		*slot = input.node
		result.rows, result.total = result.rows+input.rows, result.total+input.total
	}
	switch n := n.(type) {
	case *plan.Values:
		result.rows, result.single = float64(len(n.Rows)), len(n.Rows) <= 1
	case *plan.CTEScan:
		result.rows = max(p.cteRows[n.CTE], assumedListSize)
	case *plan.WorkScan:
		result.rows = assumedListSize
	}
	result.total += result.rows
	return result
}

func (p *planner) with(n *plan.With, conditions []condition, g goal) *path {
	for _, cte := range n.CTEs {
		if _, planned := p.cteRows[cte]; !planned {
			query := p.plan(cte.Input, nil, goal{})
			cte.Input, p.cteRows[cte] = query.node, query.rows
		}
	}
	input := p.plan(n.Input, conditions, g)
	if input == nil {
		return nil
	}
	return input.under(&plan.With{CTEs: n.CTEs, Input: input.node}, 0)
}

func (p *planner) project(n *plan.Project, conditions []condition, g goal) *path {
	var below, above []condition
	if len(conditions)+len(g.order) > 0 {
		items := substitutionOf(n.Items)
		below, above = substitute(conditions, items)
		g.order = slices.Clone(g.order)
		for i := range g.order {
			var ok bool
			if g.order[i].Expr, ok = items.apply(g.order[i].Expr); !ok {
				return nil
			}
		}
	}
	input := p.plan(n.Input, below, g)
	if input == nil {
		return nil
	}
	return p.filter(input.under(&plan.Project{Input: input.node, Items: n.Items}, testCost), above)
}

func (p *planner) sort(n *plan.Sort, conditions []condition, g goal) *path {
	input := p.plan(n.Input, conditions, goal{})
	if input.single {
		return input
	}
	sorted := input.blocking(&plan.Sort{Input: input.node, Keys: n.Keys}, sortCostPerRow(input.rows))
	if p.effort > maxEffort {
		return sorted
	}
	return cheaper(p.plan(n.Input, conditions, goal{order: n.Keys, rows: g.rows}), sorted, g)
}

func (p *planner) distinctRows(n *plan.Distinct, conditions []condition, g goal) *path {
	columns := p.output(n)
	below, above := within(conditions, columns, plainColumns(n.On))
	if !slices.ContainsFunc(n.On, func(e plan.Expr) bool { return !isFixed(e, below, columns) }) {
		return p.filter(firstRow(p.plan(n.Input, below, goal{rows: 1})), above)
	}
	input := p.plan(n.Input, below, g)
	if input == nil || input.single {
		return p.filter(input, above)
	}
	result := input.under(&plan.Distinct{Input: input.node, On: n.On}, storeCost)
	result.rows = max(p.groupCount(n.On, input.rows), input.rows*defaultSelectivity)
	return p.filter(result, above)
}

func (p *planner) window(n *plan.Window, conditions []condition) *path {
	below, above := within(conditions, p.output(n), plainColumns(n.PartitionBy))
	input := p.plan(n.Input, below, goal{})
	windowed := *n
	windowed.Input = input.node
	return p.filter(input.blocking(&windowed, sortCostPerRow(input.rows)), above)
}

func (p *planner) expand(n *plan.Expand, conditions []condition) *path {
	below, above := within(conditions, p.output(n), p.output(n.Input))
	input := p.plan(n.Input, below, goal{})
	expanded := *n
	expanded.Input = input.node
	result := input.under(&expanded, assumedListSize)
	result.rows, result.single = input.rows*assumedListSize, false
	return p.filter(result, above)
}

func (p *planner) setOperation(n *plan.SetOperation, conditions []condition, g goal) *path {
	branch := func(b plan.Branch) substitution {
		s := substitution{}
		for i, column := range n.Columns {
			s[column] = b.Values[i]
		}
		return s
	}
	leftValues, rightValues := branch(n.Left), branch(n.Right)
	below, above := partition(conditions, func(c condition) bool {
		_, left := leftValues.apply(c.expr)
		_, right := rightValues.apply(c.expr)
		return left && right && !c.hasSubquery
	})
	leftConditions, _ := substitute(below, leftValues)
	rightConditions, _ := substitute(below, rightValues)
	left, right := p.plan(n.Left.Input, leftConditions, g), p.plan(n.Right.Input, rightConditions, goal{})
	combined := *n
	combined.Left.Input, combined.Right.Input = left.node, right.node
	result := &path{node: &combined, rows: left.rows, startup: left.startup, total: left.total + right.total}
	if n.Kind == plan.Union {
		result.rows += right.rows
	}
	return p.filter(result, above)
}
